"""From the tallies of a run to its results. Nothing passes unless its set was covered exactly."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from combi.checking.claims.claim import NO_IMAGE, Claim, WholeClaim
from combi.checking.claims.tally import Finding
from combi.checking.engines.task import Task
from combi.checking.report import Counterexample, Result, Status
from combi.checking.runs.ledger import Ledger

Ledgers = Mapping[str, Ledger]


def _spans(ranges: list[range]) -> str:
    shown = [f"{r.start} to {r.stop - 1}" for r in ranges[:4]]
    return "ranks " + ", ".join([*shown, "…"] if len(ranges) > 4 else shown)


def shortfall(task: Task, ledger: Ledger) -> str | None:
    """How a ledger fails to cover a task exactly once, if it does."""
    if task.skipped:
        return None
    problems = []
    if gaps := ledger.gaps(0, task.size):
        problems.append(f"a gap: {_spans(gaps)} of {task.size} were not examined")
    if overlaps := ledger.overlaps():
        problems.append(f"an overlap: {_spans(overlaps)} were examined more than once")
    if any(tally.stop > task.size for tally in ledger):
        problems.append(f"a range past the last of its {task.size} ranks")
    return "; and ".join(problems) or None


def results(tasks: list[Task], ledgers: Ledgers) -> Iterator[Result]:
    for _, group in groupby(tasks, key=lambda task: (task.family, task.n)):
        yield from Conclusion(list(group), ledgers).results()


def _with_failed(result: Result, premises: list[Result]) -> Result | None:
    """The result of a claim that fails with one of its premises, if any has failed."""
    if (premise := next((p for p in premises if p.status == "failed"), None)) is None:
        return None
    reason = f"it rests on {premise.claim}, which failed"
    return replace(result, status="failed", counterexample=premise.counterexample, reason=reason)


class Conclusion:
    """The tasks of one family at one size, whose claims may rest on each other."""

    def __init__(self, tasks: list[Task], ledgers: Ledgers) -> None:
        self.ledgers = ledgers
        self.claims: dict[str, tuple[Task, Claim]] = {}
        for task in tasks:
            if task.enumerates:
                self.claims[" ".join(filter(None, task.enumerates))] = task, task.enumeration
            self.claims |= {claim.key: (task, claim) for claim in task.claims}
        self.known: dict[tuple[Task, Claim], Result] = {}

    def results(self) -> Iterator[Result]:
        return (self.result(task, claim) for task, claim in self.claims.values())

    def result(self, task: Task, claim: Claim) -> Result:
        if (task, claim) not in self.known:
            if isinstance(claim, WholeClaim) and not claim.takes_inputs:
                result = self._decide_whole(task, claim)
            else:
                result = self._decide(task, claim)
                if isinstance(claim, WholeClaim) and result.status == "passed":
                    result = self._decide_whole(task, claim)
            self.known[task, claim] = result
        return self.known[task, claim]

    def _decide_whole(self, task: Task, claim: WholeClaim) -> Result:
        closure = self.result(task, task.claims[0])
        checked, fault, undecided = claim.decide(self.ledgers[task.key].images, closure)
        status: Status = "failed" if fault else "skipped" if undecided else "passed"
        return Result(
            task.family,
            task.n,
            claim.name,
            closure.map,
            status,
            checked,
            fault,
            undecided,
            closure.engine,
        )

    def _decide(self, task: Task, claim: Claim) -> Result:
        ledger = self.ledgers[task.key]
        tallies = list(ledger)
        objects = sum(tally.objects for tally in tallies)
        name, map_name = claim.name, claim.map.name if claim.map else None
        checked = sum(tally.inputs for tally in tallies)
        premises = []
        if claim is task.enumeration:
            (name, map_name), checked = task.enumerates or (name, None), objects
        else:
            rested_on = [(task, task.enumeration), *(self.claims[key] for key in claim.premises)]
            premises = [self.result(*premise) for premise in rested_on]
        finding = sum((tally.finding(claim.key) for tally in tallies), Finding())
        examined = checked - finding.passed_over
        result = Result(
            task.family, task.n, name, map_name, "passed", examined, engine=task.engine.name
        )

        if task.skipped and not (finding.fault or finding.disagreement):
            return replace(result, status="skipped", reason=task.skipped)
        if fallen := _with_failed(result, premises):
            return fallen
        fault, missing = finding.fault, shortfall(task, ledger)
        ready = not missing and all(premise.status == "passed" for premise in premises)
        if ready and not fault:
            fault = claim.conclude(finding, objects)
        if claim is task.enumeration:
            fault = fault or next(filter(None, (tally.miscount for tally in tallies)), None)
        elif checked != objects * task.walls and not fault:
            expected = f"{objects * task.walls} inputs"
            fault = Counterexample(repr(task.inputs), None, expected, f"{checked} were examined")
        if fault := fault or finding.disagreement:
            return replace(result, status="failed", counterexample=fault)
        assumed = [self.result(*self.claims[key]) for key in claim.assumes]
        if fallen := _with_failed(result, assumed):
            return fallen
        if not ready or any(other.status != "passed" for other in assumed):
            reason = f"partial: it has {missing}" if missing else "it rests on a partial claim"
            return replace(result, status="skipped", reason=reason)
        return replace(result, status="skipped", reason=NO_IMAGE) if finding.passed_over else result
