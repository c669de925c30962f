"""The three bijections of §7, which count complete configurations.

Each trades the cross columns for the record lows of an unconstrained path.

>>> print(balanced("XB/XW"), cycle("WBW/WWW", 1), cycle_periodic("WWB/WWB"))
WBB/WWB BX/WX 2 WXB/WXB
"""

from more_itertools import locate

from bijections.bijection import Bijection
from generators.arrangements import (
    Balanced,
    Descending,
    MarkedDescending,
    last_record_lows,
    record_lows,
)
from generators.configuration import Configuration, levels, rotated, with_columns
from generators.families import Periodic, ThreeTasep
from generators.sets import Pair

_CROSS, _FLAT = Configuration("X", "X"), Configuration("B", "W")


def _phi(config: Configuration) -> Configuration:
    """Pad to an even number of crosses; the first half step down and the rest back up."""
    config += _CROSS if config.top.count("X") % 2 else _FLAT
    crosses = list(locate(config.top, "X".__eq__))
    half = len(crosses) // 2
    changes = dict.fromkeys(crosses[:half], "WW") | dict.fromkeys(crosses[half:], "BB")
    return with_columns(config, changes)


def _psi(config: Configuration) -> Configuration:
    """The first step down to each level below 0, and the last step up from it, were crosses."""
    path = levels(config)
    first = [wall - 1 for wall in record_lows(path)]
    last = [len(config) - wall for wall in record_lows(path[::-1])]
    return with_columns(config, dict.fromkeys(first + last, "XX"))[:-1]


def _lows_to_crosses(config: Configuration) -> Configuration:
    return with_columns(config, {wall - 1: "XX" for wall in last_record_lows(config)})


def _crosses_to_lows(config: Configuration) -> Configuration:
    return Configuration(config.top.replace("X", "W"), config.bottom.replace("X", "W"))


def _cycle(config: Configuration, wall: int) -> Pair:
    """Turn the marked column to the end, where it is the cross that gets dropped."""
    return Pair(rotated(_lows_to_crosses(config), wall)[:-1], len(config) - wall)


def _uncycle(config: Configuration, turn: int) -> Pair:
    return Pair(rotated(_crosses_to_lows(config + _CROSS), turn), len(config) + 1 - turn)


balanced = Bijection(_phi, _psi, name="balanced", domain=ThreeTasep, codomain=Balanced)
cycle = Bijection(
    _cycle,
    _uncycle,
    name="cycle",
    domain=MarkedDescending,
    codomain=lambda n: ThreeTasep(n).pairs(),
)
cycle_periodic = Bijection(
    _lows_to_crosses, _crosses_to_lows, name="cycle-periodic", domain=Descending, codomain=Periodic
)
