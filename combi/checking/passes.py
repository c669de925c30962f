"""Run the tasks of a user's map. Nothing is known of its speed, so that is measured first."""

import time
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, replace

from combi.checking.claims.options import Shard
from combi.checking.claims.task import SECOND, Task
from combi.checking.engines.batches import FunctionTask
from combi.checking.engines.choice import examiner
from combi.checking.runs.ledger import Ledger
from combi.checking.runs.provenance import cores
from combi.checking.runs.schedule import Progress, work
from combi.checking.runs.workers import LocalWorkers
from generators.errors import natural

WARM_UP = 0.015
"""The seconds that a unit must take to show the speed of a function."""

_JITTED_PACE = SECOND >> 21


@dataclass(frozen=True)
class Passes:
    """Without `jobs`, machine code takes all the cores, and Python stays in this process."""

    jobs: int | None
    progress: Progress | None

    def __post_init__(self) -> None:
        if self.jobs is not None:
            object.__setattr__(self, "jobs", natural(self.jobs, "jobs", 1024, least=1))

    def run(self, ledgers: Mapping[Task, Ledger]) -> None:
        """The tasks come by increasing size."""
        pace = _warm_up(ledgers)
        tasks = [replace(t, pace=pace) if isinstance(t, FunctionTask) else t for t in ledgers]
        jobs = self.jobs or (1 if any(task.engine == "reference" for task in tasks) else cores())
        with closing(LocalWorkers(tasks, jobs)) as workers:
            by_key = {task.key: ledger for task, ledger in ledgers.items()}
            work(tasks, by_key, workers, Shard(), self.progress)


def _warm_up(ledgers: Mapping[Task, Ledger]) -> int:
    """Do the first of the work, in units that double, and give the cost of one input.

    A short unit shows only what it costs to set one up, and a single long one may have imported a
    library. So it takes two long ones.
    """
    paces, step = [], 1
    for task, ledger in ledgers.items():
        start = 0
        while task.engine == "reference" and start < task.size:
            began, stop = time.perf_counter(), min(start + step, task.size)
            ledger.add(examiner(task)(start, stop))
            if (taken := time.perf_counter() - began) > WARM_UP:
                paces.append(1 + int(SECOND * taken / ((stop - start) * task.walls)))
            else:
                paces, step = [], max(step, 2 * (stop - start))
            if len(paces) == 2:
                return min(paces)
            start = stop
    return _JITTED_PACE
