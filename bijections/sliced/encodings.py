"""The path encodings and the bijections of §7, sliced."""

from more_itertools import interleave

from generators.sliced.bits import ONE, ZERO, Row, Rows, some, zeros
from generators.sliced.heights import last_record_lows, record_lows
from generators.sliced.numbers import count, first


def to_motzkin(top: Row, bottom: Row, cross: Row) -> Rows:
    return ~(top ^ bottom), top


def from_motzkin(slopes: Row, upper: Row) -> Rows:
    return upper, slopes.select(upper, ~upper), zeros(len(upper))


def to_dyck(top: Row, bottom: Row, cross: Row) -> Rows:
    return (Row([ONE, *interleave(top, bottom), ZERO]),)


def from_dyck(up: Row) -> Rows:
    return up[1:-1:2], up[2::2], zeros(len(up) // 2 - 1)


def phi(top: Row, bottom: Row, cross: Row) -> Rows:
    odd = some(count(cross)[:1])
    top, bottom, cross = Row([*top, ~odd]), Row([*bottom, ZERO]), Row([*cross, odd])
    rising = cross & ~first(cross, count(cross)[1:])
    return top | rising, bottom | rising, zeros(len(top))


def psi(top: Row, bottom: Row, cross: Row) -> Rows:
    """Read backward with the colours exchanged, the last steps up are record lows too."""
    cross = record_lows(top, bottom) | record_lows(~top[::-1], ~bottom[::-1])[::-1]
    return (top & ~cross)[:-1], (bottom & ~cross)[:-1], cross[:-1]


def lows_to_crosses(top: Row, bottom: Row, cross: Row) -> Rows:
    return top, bottom, last_record_lows(top, bottom)


def crosses_to_lows(top: Row, bottom: Row, cross: Row) -> Rows:
    return top, bottom, zeros(len(top))


def _rotated(row: Row, start: Row) -> Row:
    """The row read onward from the one place that is set in `start`."""
    return Row(some(start & Row([*row[shift:], *row[:shift]])) for shift in range(len(row)))


def cycle(top: Row, bottom: Row, cross: Row, mark: Row) -> Rows:
    """Read from the marked column, which is then the one to drop."""
    rows = lows_to_crosses(top, bottom, cross)
    return (*(_rotated(row, mark)[1:] for row in rows), mark[::-1])


def uncycle(top: Row, bottom: Row, cross: Row, turn: Row) -> Rows:
    top, bottom = (_rotated(Row([*row, ZERO]), turn) for row in (top, bottom))
    return top, bottom, zeros(len(top)), turn[::-1]
