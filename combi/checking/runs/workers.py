"""Run units of work on this machine: threads for long compiled work, and else processes."""

import logging
import sys
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ThreadPoolExecutor, wait
from itertools import islice
from pickle import PicklingError
from threading import Event
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

from combi.checking.claims.tally import Tally
from combi.checking.engines.task import SECOND, Task
from combi.checking.runs.provenance import machine
from generators.errors import RunError

if TYPE_CHECKING:
    from combi.checking.runs.processes import Processes

log = logging.getLogger("combi.runs")
R = TypeVar("R")

LEAST_COST = 1 << 24

Work = Mapping[Task, list[range]]
"""The ranks that are left of some tasks."""

Tallies = Generator[tuple[Task, Tally], None, None]


class Unit(NamedTuple):
    task: Task
    start: int
    stop: int


class Workers(Protocol):
    def machines(self) -> set[str]: ...

    def run(self, work: Work) -> Tallies:
        """The tally of each unit, in any order. Closing the generator abandons the rest."""

    def close(self) -> None: ...


def cost_of(task: Task, ranges: Iterable[range]) -> int:
    return task.cost * sum(ranks.stop - ranks.start for ranks in ranges)


def units_of(task: Task, gaps: list[range], width: int, most: int) -> Iterator[Unit]:
    """Enough units to keep `width` workers busy to the end, but none too small to be worth it."""
    cost = min(most, max(LEAST_COST, cost_of(task, gaps) // (16 * width)))
    step = max(1, cost // task.cost)
    for gap in gaps:
        for start in range(gap.start, gap.stop, step):
            yield Unit(task, start, min(start + step, gap.stop))


def _in_flight(
    submit: Callable[[Unit], "Future[R]"], units: Iterable[Unit], most: int
) -> Iterator[tuple[Task, R]]:
    """Keep a bounded number of units submitted, however many there are."""
    units = iter(units)
    pending: dict[Future[R], Task] = {}
    while True:
        pending |= {submit(unit): unit.task for unit in islice(units, most - len(pending))}
        if not pending:
            return
        done, _ = wait(pending, timeout=0.25, return_when=FIRST_COMPLETED)
        yield from ((pending.pop(future), future.result()) for future in done)


class LocalWorkers:
    unit_cost = SECOND // 16

    def __init__(self, tasks: Sequence[Task], jobs: int) -> None:
        self._tasks, self._jobs = tasks, jobs
        self._processes: Processes | None = None

    def machines(self) -> set[str]:
        return {machine()}

    def close(self) -> None:
        if self._processes:
            self._processes.close()

    def run(self, work: Work) -> Tallies:
        setting_up = sum(task.engine.setup_cost for task in work)
        # Setting a task up takes Python's lock, so several such tasks go to processes.
        if all(task.engine.threaded for task in work) and (len(work) == 1 or not setting_up):
            return self._in_threads(work)
        units = (unit for task, gaps in work.items() for unit in self._units(task, gaps))
        if pool := self._pool_for(sum(map(cost_of, work, work.values())) + setting_up):
            return self._in_processes(pool, units)
        return ((task, task.examiner()(start, stop)) for task, start, stop in units)

    def _units(self, task: Task, gaps: list[range]) -> Iterable[Unit]:
        """Among others, a task that must be set up is short. It stays whole, to be set up once."""
        if task.engine.setup_cost:
            return [Unit(task, gap.start, gap.stop) for gap in gaps]
        return units_of(task, gaps, self._jobs, self.unit_cost)

    def _pool_for(self, cost: int) -> "Processes | None":
        """The worker processes, if they pay and can be had."""
        if self._jobs == 1 or cost < SECOND // 2:
            return None
        multiprocessing = sys.modules.get("multiprocessing")
        if multiprocessing and multiprocessing.current_process().daemon:
            log.info("a daemonic process may start no others, so plain Python runs on one core")
            return None
        from combi.checking.runs.processes import Processes

        try:
            self._processes = self._processes or Processes(self._tasks, self._jobs)
        except PicklingError as error:
            log.warning(f"running on one core, as the work cannot be sent to another: {error}")
            self._jobs = 1
        return self._processes

    def _in_threads(self, work: Work) -> Tallies:
        cancelled, pool = Event(), ThreadPoolExecutor(self._jobs)
        examiners = {task: task.examiner(cancelled) for task in work}
        units = (u for task in work for u in units_of(task, work[task], self._jobs, self.unit_cost))
        try:
            yield from _in_flight(
                lambda u: pool.submit(examiners[u.task], u.start, u.stop), units, 2 * self._jobs
            )
            pool.shutdown()
        finally:
            # A user's compiled loop cannot be interrupted, so Ctrl-C does not wait for the threads.
            cancelled.set()
            pool.shutdown(wait=False, cancel_futures=True)

    def _in_processes(self, pool: "Processes", units: Iterable[Unit]) -> Tallies:
        try:
            answers = _in_flight(lambda unit: pool.submit(*unit), units, 2 * self._jobs)
            for task, (tally, notices) in answers:
                for notice in notices:
                    log.info(notice)
                yield task, tally
        except BrokenExecutor:
            raise RunError("a worker process died") from None
