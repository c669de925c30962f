"""`dinv` and `bounce` on many Dyck paths at once, in NumPy.

These two have no recurrence, so their tables list every path. Each function here takes the steps
position by position, with an entry for each path, and follows its definition line by line.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from combi.inputs.statistics import Exact
from generators import statistics
from generators.errors import RunError

Numbers = NDArray[np.int32]

_FEW = 64


def _bounce(steps: Numbers) -> Numbers:
    ups = ball = np.full(steps.shape[1], len(steps) // 2, np.int32)
    total = np.zeros_like(ups)
    for position in range(len(steps), 0, -1):
        up, downs = steps[position - 1], position - ups
        hit = up * (ups == ball)
        ball = ball + hit * (downs - ball)
        total += hit * downs
        ups = ups - up
    return total


def _dinv(steps: Numbers) -> Numbers:
    """The counts of all the paths lie in one array, in which each has its own level 0."""
    levels, paths = len(steps) // 2 + 2, steps.shape[1]
    started, level = np.zeros(paths * levels, np.int32), np.arange(paths) * levels
    total = np.zeros(paths, np.int32)
    for up in steps:
        here = started.take(level)
        total += up * (here + started[1:].take(level))
        started[level] = here + up
        level += 2 * up - 1
    return total


_ON_BATCH: dict[Any, Callable[[Numbers], Numbers]] = {
    statistics.bounce: _bounce,
    statistics.dinv: _dinv,
}


def on_paths(exact: Exact, paths: Sequence[Any]) -> list[int] | None:
    """The values of a statistic on some members, if it is one of these two and they are many.

    The first and the last are held against the definition.
    """
    on_batch = _ON_BATCH.get(getattr(exact.statistic.definition, "loop", None))
    if on_batch is None or len(paths) < _FEW:
        return None
    steps = np.frombuffer("".join(paths).encode(), np.uint8).reshape(len(paths), -1)
    values: list[int] = on_batch(np.ascontiguousarray(steps.T & 1, np.int32)).tolist()
    if (values[0], values[-1]) != (exact(paths[0]), exact(paths[-1])):
        raise RunError(f"the two forms of {exact.name} differ on {paths[0]} or {paths[-1]}")
    return values
