"""From the passes over one size to its results.

`injective` and `surjective` need all the inputs together. If the inverse takes every image back
and the sets are equally large, both hold and nothing is kept. Otherwise the images are marked, one
bit each: in the first pass if there is no inverse, and else in a second.
"""

from collections.abc import Iterator
from dataclasses import replace

from combi.checking.claims.task import Task
from combi.checking.engines.batches import FunctionTask
from combi.checking.passes import Passes
from combi.checking.report import Counterexample, Result
from combi.checking.runs.conclusion import NO_IMAGE, results
from combi.checking.runs.ledger import Ledger
from combi.checking.trails import Found, Hits, Search

NOT_BEGUN = "a smaller size has failed"


def rows_of(task: Task, ledger: Ledger) -> dict[str, Result]:
    """The results of the claims that one input can refute, by name."""
    rows = {row.claim: row for row in results([task], {task.key: ledger})}
    if task.size and not any(ledger):
        return {name: skipped(row, NOT_BEGUN) for name, row in rows.items()}
    return rows


def skipped(row: Result, reason: str, claim: str | None = None) -> Result:
    name = claim or row.claim
    return replace(row, claim=name, status="skipped", checked=0, counterexample=None, reason=reason)


def decided(row: Result, claim: str, checked: int, fault: Counterexample | None) -> Result:
    status = "failed" if fault else "passed"
    return Result(row.family, row.n, claim, row.map, status, checked, fault, engine=row.engine)  # type: ignore[arg-type]


def bare(task: FunctionTask) -> FunctionTask:
    """The pass that only finds the images."""
    return replace(task, claims=task.claims[:1], leaves_trail=True, readings=())


def by_inverse(task: FunctionTask, rows: dict[str, Result]) -> list[Result] | None:
    proofs = [rows.get(claim) for claim in ("closure", "inverse")]
    if task.sources.size != task.targets.size or not all(
        p and p.status == "passed" for p in proofs
    ):
        return None
    return [replace(rows["closure"], claim=claim) for claim in ("injective", "surjective")]


def by_hits(hits: Hits, passes: Passes) -> Iterator[Result]:
    task = hits.task
    closure = rows_of(task, hits)["closure"]
    row = decided(closure, "injective", hits.images, _collision(hits, passes))
    if row.status == "passed" and closure.status != "passed":
        row = replace(row, status="skipped", reason=closure.reason or NO_IMAGE)
    yield row
    if closure.checked != task.sources.size or (closure.reason and closure.status == "failed"):
        yield skipped(closure, closure.reason or "not every input was examined", "surjective")
    elif (rank := hits.missed) is None:
        yield decided(closure, "surjective", task.targets.size, None)
    else:
        text = task.arrow.codomain.format(task.targets[rank])
        fault = Counterexample(text, None, "an input with this image", "there is none")
        yield decided(closure, "surjective", rank + 1, fault)


def _collision(hits: Hits, passes: Passes) -> Counterexample | None:
    """A bit does not say whose image it was, so the earlier input is sought in a further pass."""
    if hits.collision is None:
        return None
    (later, image), task = hits.collision, bare(hits.task)
    earlier = later
    try:
        passes.run({task: Search(task, image)})
    except Found as found:
        earlier = found.args[0]
    text, other = (task.inputs.format(task.sources[rank]) for rank in (later, earlier))
    shown, expected = task.arrow.codomain.format(task.targets[image]), "an image of its own"
    if earlier >= later:
        return Counterexample(text, shown, expected, "an earlier call gave it too, but not again")
    return Counterexample(text, shown, expected, f"{other} has the same one", other)
