"""Run the same units on dask.distributed.

A unit travels as the run's options, a task's key and a range of ranks; the worker plans the task
for itself. Dask does not check that a worker has the client's code, so every unit does. A unit
whose worker dies is run again by the scheduler, and its tally still arrives only once.
"""

import logging
import time
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError
from functools import lru_cache
from itertools import islice
from threading import Lock
from typing import Any

from combi.claims.options import Options
from combi.claims.plan import plan
from combi.claims.tally import Tally
from combi.claims.task import Task
from combi.runs.provenance import code_hash, machine
from combi.runs.workers import Tallies, Unit, examiner
from generators.errors import InputError, RunError, brief, describe

log = logging.getLogger("combi.cluster")
_preparing = Lock()
_CONNECT_SECONDS = 10


@lru_cache(maxsize=2)
def _prepared(options: Options, key: str) -> Callable[[int, int], Tally]:
    return examiner(next(task for task in plan(options) if task.key == key))


def _examine(code: str, options: Options, key: str, start: int, stop: int) -> tuple[str, Tally]:
    if code_hash() != code:
        raise InputError(f"a worker has other kernel code: {code_hash()[:12]}, not {code[:12]}")
    with _preparing:
        examine = _prepared(options, key)
    return machine(), examine(start, stop)


class ClusterWorkers:
    # About a second on one core, so that the scheduler's cost for each unit does not count.
    unit_cost = 1 << 31

    def __init__(self, address: str, options: Options) -> None:
        try:
            from distributed import Client
            from distributed.comm.addressing import resolve_address
        except ImportError:
            raise InputError(
                "--scheduler needs the cluster extra: pip install '.[cluster]' in the source folder"
            ) from None
        self._options, self._machines = options, set[str]()
        self._asked, self._width = -1, 0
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
            log.info("waiting for a worker to join the scheduler")
            self._client.wait_for_workers(1)
        for worker, found in self._client.run(code_hash, on_error="return").items():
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
        return max(1, self._width)

    def machines(self) -> set[str]:
        return self._machines

    def _ask(self, question: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        """Whatever goes wrong with the cluster ends the run as incomplete, in one line."""
        try:
            return question(*arguments, **options)
        except InputError:
            raise
        except (Exception, CancelledError) as error:
            raise RunError(f"the cluster failed ({describe(error, 160)})") from None

    def run(self, task: Task, units: Iterable[Unit]) -> Tallies:
        from distributed import wait

        units, pending = iter(units), set[Any]()
        run = (code_hash(), self._options, task.key)
        while True:
            room = max(0, 3 * self.width() - len(pending))
            for unit in islice(units, room):
                pending.add(self._ask(self._client.submit, _examine, *run, *unit, pure=False))
            if not pending:
                return
            with self._client.as_current():
                done, pending = self._ask(wait, pending, return_when="FIRST_COMPLETED")
            for worker, tally in self._ask(self._client.gather, list(done)):
                self._machines.add(worker)
                yield tally
