"""A program at one size n, as a circuit: a row is one traced bit for each of its places.

The compiled engine runs that circuit on a batch of objects, with a lane for each.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from generators.rows import numbers
from generators.rows.automaton import states_on_batch
from generators.rows.bits import GATES, ZERO, Bit, Bits, constant, some
from generators.rows.numbers import add, less, nudge, number, resized, subtract
from generators.rows.program import Kind, Program, ProgramStep


class Number(NamedTuple):
    """The value of the digits, plus a known offset, which may be negative."""

    digits: Bits
    offset: int = 0

    def settled(self) -> tuple[Bits, Bit]:
        """The digits of the number itself, or of 0 if it is negative; and whether it is."""
        if self.offset >= 0:
            return add(self.digits, number(self.offset)), ZERO
        below = less(self.digits, number(-self.offset))
        return tuple(d & ~below for d in subtract(self.digits, number(-self.offset))), below


class Heights(NamedTuple):
    """The height before each step of a path, and whether the path is complete."""

    heights: list[Bits]
    complete: Bit


def on_batch(program: Program, n: int, rows: Sequence[Bits]) -> list[Any]:
    """The value of each step. A flag is a row with one place."""
    return program.values(rows, lambda step, operands: _read(step, n, operands))


def _read(step: ProgramStep, n: int, operands: list[Any]) -> Any:
    ring, places = step.kind.ring, step.kind.places(n)
    if step.word in GATES:
        return tuple(map(GATES[step.word], *operands))
    word: Any = step.word
    match word, *operands:
        case ["constant"]:
            return (constant(step.parameter),) * places
        case "left", cells:
            return (cells[-1], *cells[:-1]) if ring else (constant(step.parameter), *cells)
        case "right", cells:
            return cells if ring else (*cells, constant(step.parameter))
        case "wall_before", walls:
            return walls[:n]
        case "wall_after", walls:
            return (*walls[1:], *walls[:1]) if ring else walls[1:]
        case "spread_right", seeds, through:
            return _spread(seeds, through, ring)
        case "spread_left", seeds, through:
            return _spread(seeds[::-1], through[::-1], ring)[::-1]
        case "anywhere", row:
            return (some(row),)
        case "once", row:
            return (_once(row),)
        case "everywhere", flag:
            return flag * places
        case "path", slopes, upward, anchors:
            return _path(slopes, upward, anchors, Kind(step.parameter).ring)
        case "complete", path:
            return (path.complete,)
        case "level", path:
            return tuple(~numbers.unequal(h, number(step.parameter)) for h in path.heights)
        case "automaton", *rows:
            return states_on_batch(step.parameter, rows)
        case "state", states:
            return states[step.parameter]
        case "count", row:
            return _count(row)
        case "sum", *terms:
            return _sum(terms, *step.parameter)
        case "unequal", a, b:
            least = min(a.offset, b.offset)
            return (numbers.unequal(*(add(x.digits, number(x.offset - least)) for x in (a, b))),)
        case "negative", total:
            return (total.settled()[1],)
        case "half", total:
            return Number(total.settled()[0][1:])
        case "first", row, total:
            return _first(row, total.settled()[0])
        case "reverse", row:
            return row[::-1]
        case "turn", row, start:
            return _turn(row, start)
        case "record_lows", slopes, upward:
            return _record_lows(slopes, upward)
        case "recast", row:
            return row
    raise LookupError(f"{step.word} is no word of the vocabulary")


def _spread(seeds: Bits, through: Bits, ring: bool) -> Bits:
    reached = ZERO
    # A first lap of the ring only finds what comes in over wall 0.
    for _ in range(2 if ring else 1):
        row = []
        for seed, open_place in zip(seeds, through, strict=True):
            reached = seed | (reached & open_place)
            row.append(reached)
    return tuple(row)


def _once(row: Bits) -> Bit:
    seen = twice = ZERO
    for bit in row:
        twice |= seen & bit
        seen |= bit
    return seen & ~twice


def _path(slopes: Bits, upward: Bits, anchors: Bits, ring: bool) -> Heights:
    """The counter is no wider than the greatest height from which the path could still come down.

    So a digit that is lost is a path that fails.
    """
    n = len(slopes)
    height = _since_last_anchor(slopes, upward, anchors) if ring else ()
    fails, heights = ~some(anchors) if ring else ZERO, []
    for done, (moves, up, anchor) in enumerate(zip(slopes, upward, anchors, strict=True), 1):
        heights.append(height)
        fails |= anchor & some(height)
        width = len(height) if ring else min(done, n - done).bit_length()
        height, wrapped = nudge(resized(height, max(width, len(height))), moves, up)
        fails |= wrapped | some(height[width:])
        height = height[:width]
    return Heights(heights, ~fails)


def _since_last_anchor(slopes: Bits, upward: Bits, anchors: Bits) -> Bits:
    """The height of a ring at wall 0."""
    most = (len(slopes) - 1) // 2
    height: Bits = ()
    for done, (moves, up, anchor) in enumerate(zip(slopes, upward, anchors, strict=True)):
        height, _ = nudge(resized(height, min(done, most).bit_length()), moves, up)
        height = tuple(digit & ~anchor for digit in height)
    return height


def _count(row: Bits) -> Number:
    if all(bit.circuit is None for bit in row):
        return Number((), sum(map(bool, row)))
    return Number(resized(numbers.count(row), len(row).bit_length()))


def _sum(terms: list[Number], offset: int, *factors: int) -> Number:
    """A sum of multiples. To subtract, it complements: that gives a constant minus the number."""
    parts = []
    for (digits, known), factor in zip(terms, factors, strict=True):
        offset += factor * known
        if factor < 0:
            offset += factor * ((1 << len(digits)) - 1)
            digits = tuple(~digit for digit in digits)
        shifts = (place for place, digit in enumerate(number(abs(factor))) if digit)
        parts += [(ZERO,) * shift + digits for shift in shifts]
    return Number(add(*parts), offset)


def _first(row: Bits, how_many: Bits) -> Bits:
    kept = []
    for bit in row:
        kept.append(bit & some(how_many))
        how_many, _ = nudge(how_many, kept[-1], ZERO)
    return tuple(kept)


def _turn(row: Bits, start: Bits) -> Bits:
    """Rotate a row to the place set in `start`, by each power of two in that place's number."""
    for power in (1 << k for k in range((len(row) - 1).bit_length())):
        turns = some(bit for place, bit in enumerate(start) if place & power)
        row = tuple(map(turns.select, row[power:] + row[:power], row))
    return row


def _record_lows(slopes: Bits, upward: Bits) -> Bits:
    above: Bits = ()
    records = []
    for done, (moves, up) in enumerate(zip(slopes, upward, strict=True), 1):
        records.append(moves & ~up & ~some(above))
        above, _ = nudge(resized(above, done.bit_length()), moves ^ records[-1], up)
    return tuple(records)
