"""`certify`: plan the tasks, hand out what is left of them, and draw the conclusion."""

import logging
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing

from combi.claims.options import REFERENCE_LIMIT, Families, Options, Shard
from combi.claims.plan import plan
from combi.claims.task import Task
from combi.files import FilePath, require_writable
from combi.runs.certificate import Certificate, Evidence
from combi.runs.checkpoint import Checkpoint
from combi.runs.provenance import code_hash, cores
from combi.runs.workers import LocalWorkers, Unit, Workers
from generators.errors import InputError, natural

log = logging.getLogger("combi.checker")

Progress = Callable[[int, int, str], None]

_LEAST_COST = 1 << 24
_WORTH_FINISHING = 1 << 31
"""Once a size has failed, larger tasks than this, about a second's worth, are not begun."""


def certify(
    families: Families = None,
    n: int | None = None,
    *,
    start: int = 0,
    core: bool = False,
    engine: str = "auto",
    jobs: int | None = None,
    printed_rates: bool = False,
    reference_limit: int = REFERENCE_LIMIT,
    checkpoint: FilePath | None = None,
    shard: tuple[int, int] | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Certificate:
    """Prove the paper's claims by exhaustion, at every size from `start` to `n`.

    The arguments are the options of `combi certify`; without `families`, all three are taken.
    `progress` is called with the work done, the total, and the name of the current task.

    >>> report = certify("tasep", 3, core=True)
    >>> report.passed, [r.checked for r in report.results if r.claim == "bijection"]
    (True, [1, 4, 15, 56])
    """
    if n is None:
        raise InputError("certify needs the largest size, as in certify(n=8)")
    options = Options.checked(families, start, n, core, engine, printed_rates, reference_limit)
    part = Shard.checked(*shard) if shard else Shard()
    workers: Workers = LocalWorkers(
        cores() if jobs is None else natural(jobs, "jobs", 1024, least=1)
    )
    evidence = Evidence(options, code_hash(), [part] if part.count > 1 else [])
    with ExitStack() as stack:
        if scheduler:
            from combi.runs.cluster import ClusterWorkers

            workers = stack.enter_context(closing(ClusterWorkers(scheduler, options)))
        store = None
        if checkpoint is not None:
            require_writable(checkpoint)
            store = stack.enter_context(closing(Checkpoint(checkpoint)))
            evidence = store.resume(evidence)
            stack.callback(store.save, evidence)
        _work(evidence, part, workers, store, progress)
    return Certificate.of(evidence)


def _work(
    evidence: Evidence,
    part: Shard,
    workers: Workers,
    store: Checkpoint | None,
    progress: Progress | None,
) -> None:
    tasks = [task for task in plan(evidence.options) if not task.skipped]
    left = {task: evidence.ledgers[task.key].gaps(*part.ranks(task.size)) for task in tasks}
    total = sum(_cost(task, [range(*part.ranks(task.size))]) for task in tasks)
    done = total - sum(_cost(task, gaps) for task, gaps in left.items())
    failed_at = None
    for task, gaps in left.items():
        ledger, label = evidence.ledgers[task.key], f"{task.family} n = {task.n} {task.name}"
        futile = failed_at is not None and failed_at < task.n
        if gaps and not (futile and task.size * task.cost > _WORTH_FINISHING):
            if progress:
                progress(done, total, label)
            evidence.machines |= workers.machines()
            with closing(workers.run(task, _units(task, gaps, workers))) as tallies:
                for tally in tallies:
                    if tally.faults and task.size * task.cost > _WORTH_FINISHING:
                        log.warning(f"{label} has a fault; going on to find its first one")
                    ledger.add(tally)
                    done += (tally.stop - tally.start) * task.cost
                    if store:
                        store.note(evidence, task.key)
                    if progress:
                        progress(done, total, label)
            evidence.machines |= workers.machines()
        if failed_at is None and any(tally.faults for tally in ledger):
            failed_at = task.n


def _cost(task: Task, ranges: list[range]) -> int:
    return task.cost * sum(ranks.stop - ranks.start for ranks in ranges)


def _units(task: Task, gaps: list[range], workers: Workers) -> Iterator[Unit]:
    """Enough units to keep all workers busy to the end, but none too small to be worth it."""
    cost = min(workers.unit_cost, max(_LEAST_COST, _cost(task, gaps) // (16 * workers.width())))
    step = max(1, cost // task.cost)
    for gap in gaps:
        for start in range(gap.start, gap.stop, step):
            yield start, min(start + step, gap.stop)
