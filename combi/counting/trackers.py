"""Each built-in statistic as a reader of columns, which remembers little and adds as it goes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from generators.configuration import RISE
from generators.statistics import UNSTABLE

Update = Callable[[Any, str, int], tuple[Any, int]]
"""From the memory, a column and the height before it: the new memory, and what to add."""


@dataclass(frozen=True)
class Tracker:
    step: Update
    values: Callable[[int], int] = lambda n: n + 1
    """About how many values the statistic has at size n, for a given memory."""
    memories: Callable[[int], int] = lambda n: 1
    start: Any = None
    at_border: Callable[[Any], int] = lambda memory: 0


def _counting(counts: Callable[[str, int], int]) -> Update:
    return lambda memory, column, height: (None, int(counts(column, height)))


def _y(after_z: bool, column: str, height: int) -> tuple[bool, int]:
    if height:
        return after_z, 0
    return column == "BW" or (after_z and column != "XX"), int(column[1] == "B" and not after_z)


def _height(greatest: int, column: str, height: int) -> tuple[int, int]:
    record = max(greatest, height + RISE[column])
    return record, record - greatest


TRACKERS = {
    "black": Tracker(_counting(lambda column, height: column[0] == "B")),
    "cross": Tracker(_counting(lambda column, height: column[0] == "X")),
    "white": Tracker(_counting(lambda column, height: column[0] == "W")),
    "y": Tracker(_y, memories=lambda n: 2, start=False),
    "z": Tracker(_counting(lambda column, height: column == "BW" and not height)),
    "up": Tracker(_counting(lambda column, height: column == "BB"), lambda n: n // 2 + 1),
    "primes": Tracker(_counting(lambda column, height: not height)),
    "height": Tracker(_height, lambda n: 1, lambda n: n // 4 + 1, start=0),
    "area": Tracker(_counting(lambda column, height: height), lambda n: n * n // 6 + 1),
    "unstable": Tracker(
        lambda left, column, height: (column[0], int(left + column[0] in UNSTABLE)),
        memories=lambda n: 2,
        start="|",
        at_border=lambda left: int(left + "|" in UNSTABLE),
    ),
}
