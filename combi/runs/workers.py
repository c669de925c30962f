"""Run the units of a task on this machine: threads for kernels, processes for the reference."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import (
    FIRST_COMPLETED,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
    wait,
)
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from itertools import islice
from typing import Any, Protocol

from combi.claims.tally import Tally
from combi.claims.task import Task
from combi.engines import reference
from combi.engines.compiled.engine import CompiledTask
from combi.runs.provenance import machine
from generators.errors import RunError

Unit = tuple[int, int]
"""A range of ranks."""

Tallies = Generator[Tally, None, None]


class Workers(Protocol):
    unit_cost: int
    """The most work to put in one unit, on the scale of `Task.cost`."""

    def width(self) -> int:
        """How many units can run at once."""

    def machines(self) -> set[str]: ...

    def run(self, task: Task, units: Iterable[Unit]) -> Tallies:
        """The tally of each unit, in any order. Closing the generator abandons the rest."""


def examiner(task: Task) -> Callable[[int, int], Tally]:
    """What examines a range of ranks of a task, on the task's engine."""
    if task.engine == "compiled":
        return CompiledTask(task).examine
    return partial(reference.examine, task)


def _in_flight(
    pool: Executor, examine: Callable[[int, int], Tally], units: Iterable[Unit], most: int
) -> Tallies:
    """Keep a bounded number of units submitted, however many there are."""
    units = iter(units)
    pending: set[Future[Tally]] = set()
    while True:
        pending.update(pool.submit(examine, *unit) for unit in islice(units, most - len(pending)))
        if not pending:
            return
        done, pending = wait(pending, timeout=0.25, return_when=FIRST_COMPLETED)
        yield from (future.result() for future in done)


class LocalWorkers:
    # About a tenth of a second on one core.
    unit_cost = 1 << 28

    def __init__(self, jobs: int) -> None:
        self.jobs = jobs

    def width(self) -> int:
        return self.jobs

    def machines(self) -> set[str]:
        return {machine()}

    def run(self, task: Task, units: Iterable[Unit]) -> Tallies:
        if task.engine == "compiled":
            return self._in_threads(CompiledTask(task), units)
        can_fork = "fork" in multiprocessing.get_all_start_methods()
        can_fork &= not multiprocessing.current_process().daemon
        if self.jobs > 1 and can_fork and task.size * task.cost > self.unit_cost:
            return self._in_processes(task, units)
        return (reference.examine(task, *unit) for unit in units)

    def _in_threads(self, compiled: CompiledTask, units: Iterable[Unit]) -> Tallies:
        with ThreadPoolExecutor(self.jobs) as pool:
            try:
                yield from _in_flight(pool, compiled.examine, units, 2 * self.jobs)
            finally:
                compiled.cancelled.set()

    def _in_processes(self, task: Task, units: Iterable[Unit]) -> Tallies:
        """Forked, so that the workers have the very maps of this process, and need no pickling."""
        context = multiprocessing.get_context("fork")
        abandoned = context.RawValue("b", False)
        with ProcessPoolExecutor(
            self.jobs, context, _adopt, (task, os.getpid(), abandoned)
        ) as pool:
            try:
                yield from _in_flight(pool, _examine_adopted, units, self.jobs)
            except BrokenProcessPool:
                raise RunError("a worker process died") from None
            except BaseException:
                abandoned.value = True
                raise


_adopted: list[Task] = []


def _adopt(task: Task, parent: int, abandoned: Any) -> None:
    def follow_parent() -> None:
        while os.getppid() == parent and not abandoned.value:
            time.sleep(0.1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()
    _adopted.append(task)


def _examine_adopted(start: int, stop: int) -> Tally:
    return reference.examine(_adopted[0], start, stop)
