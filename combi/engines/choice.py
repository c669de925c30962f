"""Which engine examines a task."""

from collections.abc import Callable
from functools import partial

from combi.claims.tally import Tally
from combi.claims.task import Task
from combi.engines import reference
from combi.engines.compiled.engine import CompiledTask


def examiner(task: Task) -> Callable[[int, int], Tally]:
    """What examines a range of ranks of a task."""
    if task.engine == "compiled":
        return CompiledTask(task).examine
    return partial(reference.examine, task)
