"""Hand out what is left of some tasks, and enter the tallies in their ledgers."""

import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing

from combi.checking.engines.task import Task
from combi.checking.plans.options import Shard
from combi.checking.runs.ledger import Ledger
from combi.checking.runs.workers import Workers, cost_of

log = logging.getLogger("combi.runs")

Progress = Callable[[int, int, str], None]
"""Is told the work done, the total, and the name of the current task."""


def _label(task: Task) -> str:
    return f"{task.family} n = {task.n} {task.name}"


def work(
    tasks: Sequence[Task],
    ledgers: Mapping[str, Ledger],
    workers: Workers,
    part: Shard,
    progress: Progress | None,
    advanced: Callable[[Task], None] = lambda task: None,
) -> None:
    """The short tasks run together, the longest first. Then come the long ones, by size.

    Once a size has failed, no long task of a larger size is begun.
    """
    tasks = [task for task in tasks if not task.skipped]
    left = {task: ledgers[task.key].gaps(*part.ranks(task.size)) for task in tasks}
    total = sum(cost_of(task, [range(*part.ranks(task.size))]) for task in tasks)
    done = total - sum(map(cost_of, left, left.values()))

    def rounds() -> Iterator[list[Task]]:
        yield [task for task in reversed(tasks) if not task.long]
        for task in tasks:
            if task.long and not any(ledgers[t.key].failed for t in tasks if t.n < task.n):
                yield [task]

    for together in rounds():
        if not (gaps := {task: left[task] for task in together if left[task]}):
            continue
        if progress:
            progress(done, total, _label(next(iter(gaps))))
        with closing(workers.run(gaps)) as tallies:
            for task, tally in tallies:
                if tally.faults and task.long and not ledgers[task.key].failed:
                    log.warning(f"{_label(task)} has a fault; going on to find its first one")
                ledgers[task.key].add(tally)
                done += (tally.stop - tally.start) * task.cost
                advanced(task)
                if progress:
                    progress(done, total, _label(task))
