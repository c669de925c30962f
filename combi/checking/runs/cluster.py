"""Run the same units on dask.distributed.

A unit travels as the run's options, a task's key and a range of ranks; the worker plans the task
for itself. Dask does not check that a worker has the client's code, so every unit does. A unit
whose worker dies is run again by the scheduler, and its tally still arrives only once.
"""

import logging
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from threading import Lock, Thread
from typing import Any

from combi.checking.claims.tally import Tally
from combi.checking.engines.task import SECOND, Examiner
from combi.checking.plans.options import Options
from combi.checking.plans.paper import plan
from combi.checking.runs.provenance import code_hash, machine
from combi.checking.runs.workers import Tallies, Unit, Work, units_of
from generators.errors import InputError, RunError, brief, describe

log = logging.getLogger("combi.cluster")
_preparing = Lock()
_CONNECT_SECONDS = 10
_MOST_LOSSES = 5
"""How often Dask may give a unit up, each time after several of its workers have died."""


@lru_cache(maxsize=2)
def _prepared(options: Options, key: str) -> Examiner:
    return next(task for task in plan(options) if task.key == key).examiner()


def _examine(code: str, options: Options, key: str, start: int, stop: int) -> tuple[str, Tally]:
    if code_hash() != code:
        raise InputError(f"a worker has other kernel code: {code_hash()[:12]}, not {code[:12]}")
    with _preparing:
        examine = _prepared(options, key)
    return machine(), examine(start, stop)


def _fetched(future: Any) -> tuple[str, Tally] | None:
    """The result of a unit, or None if Dask gave the unit up.

    A result lies on its worker until it is fetched. If that worker dies first, this waits until
    another has run the unit again.
    """
    from distributed import KilledWorker

    try:
        result: tuple[str, Tally] = future.result()
    except KilledWorker:
        return None
    return result


class ClusterWorkers:
    # So that the scheduler's cost for each unit does not count.
    unit_cost = SECOND // 2

    def __init__(self, address: str, options: Options) -> None:
        try:
            from distributed import Client
            from distributed.comm.addressing import resolve_address
        except ImportError:
            raise InputError(
                "--scheduler needs the cluster extra: pip install '.[cluster]' in the source folder"
            ) from None
        self._options, self._machines = options, set[str]()
        self._asked, self._width, self._waiting = -1, 0, False
        try:
            resolve_address(address)  # a client that fails on this later prints a traceback
            self._client: Any = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError) as error:
            cause = brief(error, 120)
            raise InputError(f"cannot reach a scheduler at {brief(address)}: {cause}") from None
        try:
            self._ask(self._check_workers)
        except BaseException:
            self.close()
            raise

    def _check_workers(self) -> None:
        if not self._client.nthreads():
            log.warning("waiting for a worker to join the scheduler")
            self._waiting = True
            self._watch(lambda: self._client.wait_for_workers(1))
        hashes = self._watch(lambda: self._client.run(code_hash, on_error="return"))
        for worker, found in hashes.items():
            if isinstance(found, Exception):
                raise InputError(f"the worker {worker} cannot run combi: {brief(found, 120)}")
            if found != code_hash():
                raise InputError(
                    f"the worker {worker} has other kernel code: {found[:12]}, not "
                    f"{code_hash()[:12]}; install the same version everywhere"
                )

    def close(self) -> None:
        self._client.close()

    def width(self) -> int:
        """Workers come and go, so the scheduler is asked again each second."""
        if self._asked != (second := int(time.monotonic())):
            self._asked, self._width = second, sum(self._ask(self._client.nthreads).values())
            if not self._width and not self._waiting:
                log.warning("no worker is left; waiting for one to join the scheduler")
            self._waiting = not self._width
        return max(1, self._width)

    def machines(self) -> set[str]:
        return self._machines

    def _ask(self, question: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        """Whatever goes wrong with the cluster ends the run as incomplete, in one line."""
        try:
            return question(*arguments, **options)
        except (InputError, RunError):
            raise
        except (Exception, CancelledError) as error:
            raise RunError(f"the cluster failed ({describe(error, 160)})") from None

    def _watch(self, question: Callable[..., Any], *arguments: Any) -> Any:
        """Ask what needs a worker, and so may take for ever.

        Another thread waits for the answer. This one says when no worker is left, and takes Ctrl-C.
        """
        answer: Future[Any] = Future()

        def ask() -> None:
            try:
                answer.set_result(question(*arguments))
            except BaseException as error:
                answer.set_exception(error)

        Thread(target=ask, daemon=True).start()
        while not wait([answer], timeout=1).done:
            self.width()
        return self._ask(answer.result)

    def run(self, work: Work) -> Tallies:
        width = self.width()
        units = (
            u for task, gaps in work.items() for u in units_of(task, gaps, width, self.unit_cost)
        )
        pending: dict[Any, Unit] = {}
        losses: Counter[Unit] = Counter()

        def submit(unit: Unit) -> None:
            arguments = code_hash(), self._options, unit.task.key, unit.start, unit.stop
            pending[self._ask(self._client.submit, _examine, *arguments, pure=False)] = unit

        while True:
            for unit in islice(units, max(0, 3 * self.width() - len(pending))):
                submit(unit)
            if not pending:
                return
            for future in self._ask(self._some_done, list(pending)):
                unit = pending.pop(future)
                if (result := self._watch(_fetched, future)) is None:
                    losses[unit] += 1
                    if losses[unit] > _MOST_LOSSES:
                        raise RunError(
                            f"every worker that takes {unit.task.key} dies; is it memory?"
                        )
                    submit(unit)
                    continue
                worker, tally = result
                self._machines.add(worker)
                yield unit.task, tally

    def _some_done(self, futures: list[Any]) -> set[Any]:
        """Those that are finished, after a second at most, so that lost workers are noticed."""
        import distributed

        with self._client.as_current(), suppress(TimeoutError):
            done: set[Any] = distributed.wait(futures, 1, "FIRST_COMPLETED").done  # type: ignore[no-untyped-call]
            return done
        return set()
