"""Share out some calls that do not depend on each other among worker processes."""

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import closing
from pickle import PickleError
from typing import TypeVar

from combi.checking.runs.workers import in_flight, may_have_workers, warn_of_one_core
from generators.errors import RunError

R = TypeVar("R")


def shared_out(
    calls: Sequence[Callable[[], R]], jobs: int
) -> Generator[tuple[Callable[[], R], R], None, None]:
    """Each call with its result, as it ends. They begin in their order, up to `jobs` at a time.

    They run in this process if workers cannot be had. Closing the generator abandons the rest.
    """
    left = list(calls)
    if (jobs := min(jobs, len(calls))) > 1 and may_have_workers():
        from combi.checking.runs.processes import Processes

        try:
            with closing(Processes(calls, jobs)) as pool:
                for call, result in in_flight(pool.call, calls, 2 * jobs, {}):
                    left.remove(call)
                    yield call, result
        except PickleError as error:
            warn_of_one_core(error)
        except BrokenExecutor:
            raise RunError("a worker process died") from None
    for call in left:
        yield call, call()
