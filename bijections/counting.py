"""The three bijections of §7, which count complete configurations.

Each trades the cross columns for the record lows of an unconstrained path. Where there are n + 1
columns, they are rows of walls: `right` adds a column at the end, and `wall_before` drops it.

>>> print(balanced("XB/XW"), cycle("WBW/WWW", 1), cycle_periodic("WWB/WWB"))
WBB/WWB BX/WX 2 WXB/WXB
"""

from bijections.bijection import document
from bijections.definition import in_rows
from generators.arrangements import Balanced, Descending, MarkedDescending
from generators.families import PairsOf, Periodic, ThreeTasep
from generators.layouts import last_lows, lows
from generators.rows.program import Row, Rows
from generators.rows.vocabulary import (
    as_line,
    as_ring,
    count,
    everywhere,
    first,
    half,
    reverse,
    right,
    turn,
    unequal,
    wall_after,
    wall_before,
)


def _phi(top: Row, bottom: Row, cross: Row) -> Rows:
    """The first half of the crosses step down and the rest back up, the last in a new column."""
    falling = first(cross, half(count(cross) + 1))
    rising = cross & ~falling
    top, bottom = right(top | rising, True), right(bottom | rising)
    odd = everywhere(unequal(count(falling), count(rising)), top)
    return top, bottom | odd & right(cross.alike(False), True), top.alike(False)


def _psi(top: Row, bottom: Row, cross: Row) -> Rows:
    """The first step down to each level below 0, and the last step up from it, were crosses."""
    cross = lows(top, bottom) | reverse(lows(reverse(~top), reverse(~bottom)))
    return wall_before(top & ~cross), wall_before(bottom & ~cross), wall_before(cross)


def _cycle(top: Row, bottom: Row, cross: Row, mark: Row) -> Rows:
    """Read from the marked column, which is then the cross that gets dropped."""
    rows = top, bottom, last_lows(top, bottom)
    return *(wall_after(turn(row, mark)) for row in rows), reverse(mark)


def _uncycle(top: Row, bottom: Row, cross: Row, wall: Row) -> Rows:
    return turn(right(top), wall), turn(right(bottom), wall), wall.alike(False), reverse(wall)


def _lows_to_crosses(top: Row, bottom: Row, cross: Row) -> Rows:
    return as_ring(top), as_ring(bottom), as_ring(last_lows(top, bottom))


def _crosses_to_lows(top: Row, bottom: Row, cross: Row) -> Rows:
    return as_line(top), as_line(bottom), as_line(cross.alike(False))


balanced = in_rows("balanced", _phi, _psi, ThreeTasep, Balanced)
cycle = in_rows("cycle", _cycle, _uncycle, MarkedDescending, PairsOf(ThreeTasep))
cycle_periodic = in_rows("cycle-periodic", _lows_to_crosses, _crosses_to_lows, Descending, Periodic)

document(balanced, "A configuration of `3tasep`.", "Its arrangement in Γ̄, with one more column.")
document(cycle, "An arrangement in Δ̄, and its wall j.", "A configuration of `3tasep` and a wall.")
document(cycle_periodic, "An arrangement in Δ.", "A configuration of `periodic`.")
