"""Which engine examines a task."""

from collections.abc import Callable
from functools import partial
from typing import Protocol, runtime_checkable

from combi.checking.claims.tally import Tally
from combi.checking.claims.task import Task
from combi.checking.engines import reference
from combi.checking.engines.compiled.engine import CompiledTask


@runtime_checkable
class _BringsItsEngine(Protocol):
    """As the task of a user's function does."""

    def examine(self, start: int, stop: int) -> Tally: ...


def examiner(task: Task) -> Callable[[int, int], Tally]:
    """What examines a range of ranks of a task."""
    if task.engine == "compiled":
        return CompiledTask(task).examine
    if isinstance(task, _BringsItsEngine):
        return task.examine
    return partial(reference.examine, task)
