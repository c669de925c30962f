"""The passes that each size of a check needs. A later one is made only for what is still open.

1. The compiled engine takes every claim that has a statement in rows, if the map has one.
2. The function is called for the others, and for all if the first pass found no bijection.
3. If an inverse was to show `injective` and `surjective` and did not, the images are marked.
"""

from collections.abc import Iterator
from dataclasses import replace

from combi.checking.claims.claim import Claim
from combi.checking.claims.options import CERTIFY_LIMIT
from combi.checking.claims.task import Task
from combi.checking.engines.batches import PATIENCE, FunctionTask
from combi.checking.passes import Passes
from combi.checking.report import Result
from combi.checking.runs.ledger import Ledger
from combi.checking.trails import BITS_LIMIT, Hits
from combi.checking.verdicts import bare, by_hits, by_inverse, rows_of, skipped
from generators.errors import InputError
from generators.families import FAMILIES
from generators.sets import Pairs

_QUICK = 100_000
"""The inputs that are worth a pass in Python after a smaller size of a map in rows has failed."""

LEFT_OPEN = "it would take a further pass, and the size is too large for that"

Step = tuple[Task, Ledger]


def has_rows(claim: Claim) -> bool:
    return type(claim).faults is not Claim.faults


def _is_in_rows(task: FunctionTask) -> bool:
    arrow = task.arrow
    return (
        all(side.program for side in (arrow, arrow.inverse))
        and isinstance(arrow.domain, Pairs)
        and type(arrow.domain.family) in FAMILIES.values()
        and arrow.domain == arrow.codomain
        and task.n <= CERTIFY_LIMIT
    )


class Size:
    """`rows` has the results so far, by the name of the claim."""

    def __init__(self, task: FunctionTask) -> None:
        self.task, self.rows = task, dict[str, Result]()
        self.in_rows = _is_in_rows(task) and task.size > 0
        if task.sources.size > (limit := self.limit()):
            inputs = f"{task.sources.size:,} inputs"
            raise InputError(f"n = {task.n} has {inputs}, past the limit of {limit:,}")

    def limit(self) -> int:
        if self.in_rows and set(self.task.claims) <= set(self.compiled_claims()):
            return self.task.sources.size
        into_a_vast_set = self.task.sources.size <= BITS_LIMIT < self.task.targets.size
        return PATIENCE if into_a_vast_set else BITS_LIMIT

    @property
    def names(self) -> list[str]:
        closure, *others = (claim.name for claim in self.task.claims)
        return [closure, "injective", "surjective", *others]

    @property
    def failed(self) -> bool:
        return any(row.status == "failed" for row in self.rows.values())

    def holds(self, *names: str) -> bool:
        return all(name in self.rows and self.rows[name].status == "passed" for name in names)

    def compiled_claims(self) -> list[Claim]:
        return [claim for claim in self.task.claims if has_rows(claim)]

    def compiled_pass(self, after_failure: bool) -> Step | None:
        if not self.in_rows:
            return None
        task, claims = self.task, tuple(self.compiled_claims())
        return Task(task.family, task.n, task.name, task.inputs, claims, "compiled"), Ledger()

    def function_pass(self, after_failure: bool) -> Step | None:
        task = self.task
        if self.in_rows and not self.holds("closure", "inverse"):
            if not self.worth_python(after_failure):
                return None
            self.rows.clear()
        claims = tuple(claim for claim in task.claims[1:] if claim.name not in self.rows)
        if not claims and self.rows:
            return None
        task = replace(task, claims=(task.closure, *claims))
        if "inverse" in self.names and task.sources.size == task.targets.size:
            return task, Ledger()
        task = replace(task, leaves_trail=True)
        return task, Hits(task)

    def worth_python(self, after_failure: bool) -> bool:
        """After a failure on the compiled engine, which is some 10,000 times as fast."""
        return self.task.sources.size <= (_QUICK if after_failure else PATIENCE)

    def marking_pass(self, after_failure: bool) -> Step | None:
        closure, task = self.rows["closure"], bare(self.task)
        if "injective" in self.rows or closure.engine == "compiled" or not closure.checked:
            return None
        return None if after_failure and task.long else (task, Hits(task))

    def enter(self, task: Task, ledger: Ledger, passes: Passes) -> None:
        rows = rows_of(task, ledger)
        if isinstance(ledger, Hits) and (any(ledger) or not task.size):
            rows |= {row.claim: row for row in by_hits(ledger, passes)}
        if task.engine == "compiled" and rows["closure"].status == "failed":
            rows = {"closure": rows["closure"]}
        self.rows = rows | self.rows
        if "injective" not in self.rows:
            self.rows |= {row.claim: row for row in by_inverse(self.task, self.rows) or ()}

    def results(self) -> Iterator[Result]:
        closure = self.rows["closure"]
        for name in self.names:
            yield self.rows.get(name) or skipped(closure, closure.reason or LEFT_OPEN, name)


def examine(sizes: list[Size], passes: Passes) -> Iterator[Result]:
    for plan in ("compiled_pass", "function_pass", "marking_pass"):
        steps: dict[Size, Step] = {}
        after_failure = False
        for size in sizes:
            failed = size.failed
            if step := getattr(size, plan)(after_failure):
                steps[size] = step
            after_failure |= failed
        passes.run(dict(steps.values()))
        for size, (task, ledger) in steps.items():
            size.enter(task, ledger, passes)
    for size in sizes:
        yield from size.results()
