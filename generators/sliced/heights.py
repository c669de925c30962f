"""Paths in every lane: where they touch the ground, whether they stay above it, their labels."""

from generators.sliced.bits import ZERO, Bit, Row, some
from generators.sliced.line import Line
from generators.sliced.numbers import count, first, nudge, number, subtract, widened


def excursion(moves: Row, upward: Row) -> tuple[Row, Bit]:
    """Which steps start on the ground; and whether the path stays above it and ends on it.

    The counter is no wider than the greatest height from which the path could still come down,
    so a digit that is lost is a path that fails.
    """
    n = len(moves)
    height, fails, ground = Row(), ZERO, []
    for done, (move, up) in enumerate(zip(moves, upward, strict=True), 1):
        ground.append(~some(height))
        width = min(done, n - done).bit_length()
        height, wrapped = nudge(widened(height, width), move, up)
        fails |= wrapped | some(height[width:])
        height = height[:width]
    return Row(ground), ~fails


def _around_ring(moves: Row, upward: Row, cross: Row) -> tuple[Row, Bit]:
    """The same on a ring. A first lap finds the height at wall 0: the rise since the last cross."""
    most = (len(moves) - 1) // 2
    height = Row()
    for done, (move, up, reset) in enumerate(zip(moves, upward, cross, strict=True)):
        height, _ = nudge(widened(height, min(done, most).bit_length()), move, up)
        height = Row(digit & ~reset for digit in height)
    fails, ground = ~some(cross), []
    for move, up in zip(moves, upward, strict=True):
        ground.append(~some(height))
        height, wrapped = nudge(height, move, up)
        fails |= wrapped
    return Row(ground), ~fails


def completeness(line: Line, top: Row, bottom: Row, cross: Row) -> tuple[Row, Bit]:
    """Which columns start at height 0; and whether balance and positivity hold."""
    moves = ~(top ^ bottom) & ~cross
    ground, holds = _around_ring(moves, top, cross) if line.ring else excursion(moves, top)
    return ground, holds & ~some(cross & ~ground)


def labels(line: Line, top: Row, bottom: Row, cross: Row) -> tuple[Row, Row]:
    """The columns labelled y, and those labelled z."""
    ground, _ = completeness(line, top, bottom, cross)
    z = ground & top & ~bottom
    return ground & bottom & ~line.spread_right(z, ~cross), z


def record_lows(top: Row, bottom: Row) -> Row:
    """The WW columns that take the path lower than it has been."""
    above, records = Row(), []
    for done, (upper, lower) in enumerate(zip(top, bottom, strict=True), 1):
        records.append(~(upper | lower | some(above)))
        above, _ = nudge(widened(above, done.bit_length()), ~(upper ^ lower) ^ records[-1], upper)
    return Row(records)


def drop(top: Row, bottom: Row) -> Row:
    """How far below its start the path ends."""
    return subtract(number(len(top)), count([*top, *bottom]))


def last_record_lows(top: Row, bottom: Row) -> Row:
    return first(record_lows(top, bottom)[::-1], drop(top, bottom))[::-1]
