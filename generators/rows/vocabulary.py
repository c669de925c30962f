"""The words in which maps and claims are written. None of them knows n.

Wall i has cell i − 1 on its left and cell i on its right. On a line, `border` is what is seen on
looking past an end; on a ring there is no end, and every word but `as_line` commutes with rotation.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_, invert, or_, xor
from typing import Any

from generators.rows.program import Kind, Program, ProgramStep, Row, Rows, Trace, VocabularyError

_WALLS_OF = {Kind.CELLS: Kind.WALLS, Kind.RING_CELLS: Kind.RING_WALLS}
_CELLS_OF = {walls: cells for cells, walls in _WALLS_OF.items()}
_ANY_ROW = {kind: kind for kind in (*_WALLS_OF, *_CELLS_OF)}


def _kind(word: str, row: Row, kinds: dict[Kind, Kind]) -> Kind:
    """The kind of a word's result, by that of its argument."""
    if not isinstance(row, Row) or row.kind not in kinds:
        wanted = "cells" if kinds is _WALLS_OF else "walls" if kinds is _CELLS_OF else "places"
        found = row.kind if isinstance(row, Row) else type(row).__name__
        raise VocabularyError(f"{word} takes a row of {wanted}, not {found}")
    return kinds[row.kind]


def _look(word: str, row: Row, kinds: dict[Kind, Kind], border: bool | None = None) -> Row:
    kind = _kind(word, row, kinds)
    border = None if border is None or row.ring else bool(border)
    if row.known is not None and border in (None, row.known):
        return row.trace.constant(kind, row.known)
    return row.trace.step(word, kind, row, parameter=border)


def left(cells: Row, border: bool = False) -> Row:
    """A row that has, for each wall, the cell on its left.

    Args:
        cells: A row of cells.
        border: The bit for the left border of a line, which has no such cell.
    """
    return _look("left", cells, _WALLS_OF, border)


def right(cells: Row, border: bool = False) -> Row:
    """A row that has, for each wall, the cell on its right.

    Args:
        cells: A row of cells.
        border: The bit for the right border of a line, which has no such cell.
    """
    return _look("right", cells, _WALLS_OF, border)


def wall_before(walls: Row) -> Row:
    """A row that has, for each cell, the bit of the row `walls` at the wall on its left."""
    return _look("wall_before", walls, _CELLS_OF)


def wall_after(walls: Row) -> Row:
    """A row that has, for each cell, the bit of the row `walls` at the wall on its right."""
    return _look("wall_after", walls, _CELLS_OF)


def before(cells: Row, border: bool = False) -> Row:
    """A row that has, for each cell, its left neighbour.

    Args:
        cells: A row of cells.
        border: The bit for the first cell of a line, which has no such neighbour.
    """
    return wall_before(left(cells, border))


def after(cells: Row, border: bool = False) -> Row:
    """A row that has, for each cell, its right neighbour.

    Args:
        cells: A row of cells.
        border: The bit for the last cell of a line, which has no such neighbour.
    """
    return wall_after(right(cells, border))


def _spread(word: str, seeds: Row, through: Row | bool) -> Row:
    kind, through = _kind(word, seeds, _ANY_ROW), seeds.alike(through)
    if seeds.known is not None or through.known is False:
        return seeds
    return seeds.trace.step(word, kind, seeds, through)


def spread_right(seeds: Row, through: Row | bool) -> Row:
    """A row that is set at each seed, and along the unbroken run of places on its right.

    Args:
        seeds: A row of cells or of walls.
        through: A row of the same kind, set at the places that a run may cover.
    """
    return _spread("spread_right", seeds, through)


def spread_left(seeds: Row, through: Row | bool) -> Row:
    """A row that is set at each seed, and along the unbroken run of places on its left.

    Args:
        seeds: A row of cells or of walls.
        through: A row of the same kind, set at the places that a run may cover.
    """
    return _spread("spread_left", seeds, through)


def anywhere(row: Row) -> Row:
    """A flag: whether the row is set in some place."""
    _kind("anywhere", row, _ANY_ROW)
    if row.known is False:
        return row.trace.constant(Kind.FLAG, False)
    return row.trace.step("anywhere", Kind.FLAG, row)


def once(row: Row) -> Row:
    """A flag: whether the row is set in exactly one place."""
    return row.trace.step("once", Kind.FLAG, row)


def everywhere(flag: Row, like: Row) -> Row:
    """A flag, repeated in every place of a row."""
    return flag.trace.step("everywhere", like.kind, flag)


def either(rows: Iterable[Row]) -> Row:
    """The union of one or more rows or flags."""
    return reduce(or_, rows)


def differ(these: Iterable[Row], those: Iterable[Row]) -> Row:
    """A flag: whether two objects differ in some place of some row."""
    return either(anywhere(a ^ b) for a, b in zip(these, those, strict=True))


class Path:
    """The heights along a row of steps, from 0 at the left border, or on a ring at the `anchors`.

    A step that `slopes` goes up if it is `upward`, and else down; the others, and the anchors, are
    flat. `complete` is a flag: the path never goes below 0, it is at 0 at every anchor and at the
    right border, and a ring has an anchor. The levels of any other path mean nothing, and may
    differ between the readings.
    """

    def __init__(self, slopes: Row, upward: Row, anchors: Row | bool = False) -> None:
        self._kind, self._trace, anchors = slopes.kind, slopes.trace, slopes.alike(anchors)
        steps = slopes & ~anchors, slopes.alike(upward), anchors
        self._path = self._trace.step("path", Kind.PATH, *steps, parameter=str(slopes.kind))
        self.complete = self._trace.step("complete", Kind.FLAG, self._path)

    def level(self, height: int) -> Row:
        """The places whose step starts at this height."""
        return self._trace.step("level", self._kind, self._path, parameter=height)


@dataclass(frozen=True, eq=False)
class Total:
    """A whole number: a constant, and multiples of some counts."""

    trace: Trace
    terms: tuple[tuple[Row, int], ...] = ()
    constant: int = 0

    def __add__(self, other: "Total | int") -> "Total":
        if isinstance(other, int):
            return Total(self.trace, self.terms, self.constant + other)
        factors = dict(self.terms)
        for term, factor in other.terms:
            factors[term] = factors.get(term, 0) + factor
        terms = tuple((term, factor) for term, factor in factors.items() if factor)
        return Total(self.trace, terms, self.constant + other.constant)

    def __rmul__(self, times: int) -> "Total":
        terms = tuple((term, times * factor) for term, factor in self.terms if times)
        return Total(self.trace, terms, times * self.constant)

    def __sub__(self, other: "Total | int") -> "Total":
        return self + -1 * other

    @property
    def value(self) -> Row:
        factors = (self.constant, *(factor for _, factor in self.terms))
        terms = (term for term, _ in self.terms)
        return self.trace.step("sum", Kind.NUMBER, *terms, parameter=factors)


def count(row: Row) -> Total:
    """The number of places in which a row, or a flag, is set."""
    if row.known is False:
        return Total(row.trace)
    return Total(row.trace, ((row.trace.step("count", Kind.NUMBER, row), 1),))


def unequal(a: Total, b: Total | int) -> Row:
    """A flag: whether two numbers differ."""
    gap = a - b
    if not gap.terms:
        return a.trace.constant(Kind.FLAG, gap.constant)
    return a.trace.step(
        "unequal", Kind.FLAG, a.value, (a - gap).value if isinstance(b, int) else b.value
    )


# The words below serve the encodings of §7 and the potential of a ring, and have no stream reading.


def negative(total: Total) -> Row:
    """A flag: whether a number is below 0."""
    return total.trace.step("negative", Kind.FLAG, total.value)


def half(total: Total) -> Total:
    """Half of a number that is not negative, rounded down."""
    return Total(total.trace, ((total.trace.step("half", Kind.NUMBER, total.value), 1),))


def first(row: Row, how_many: Total) -> Row:
    """The first so many of the places that are set."""
    return row.trace.step("first", row.kind, row, how_many.value)


def reverse(row: Row) -> Row:
    return row.trace.step("reverse", row.kind, row)


def turn(row: Row, start: Row) -> Row:
    """The row read onward, and round, from the one place that is set in `start`."""
    return row if row.known is not None else row.trace.step("turn", row.kind, row, row.alike(start))


def record_lows(slopes: Row, upward: Row) -> Row:
    """The steps down that take a path lower than it has been."""
    return slopes.trace.step("record_lows", slopes.kind, slopes, slopes.alike(upward))


def as_line(cells: Row) -> Row:
    """The cells of a ring, cut open at wall 0."""
    return _look("recast", cells, {Kind.RING_CELLS: Kind.CELLS}) if cells.ring else cells


def as_ring(cells: Row) -> Row:
    return _look("recast", cells, {Kind.CELLS: Kind.RING_CELLS})


_FOLDING: dict[str, Callable[..., Row]] = {
    "and": and_,
    "or": or_,
    "xor": xor,
    "not": invert,
    "select": Row.select,
    **{f.__name__: f for f in (wall_before, wall_after, spread_left, spread_right, anywhere)},
}


def restep(trace: Trace) -> Callable[[ProgramStep, list[Row]], Row]:
    """The reading in which a row is a row: it copies a program into a trace, folding anew."""

    def read(step: ProgramStep, operands: list[Any]) -> Row:
        if step.word in ("left", "right"):
            return _look(step.word, operands[0], _WALLS_OF, step.parameter)
        if step.word in _FOLDING:
            return _FOLDING[step.word](*operands)
        return trace.step(step.word, step.kind, *operands, parameter=step.parameter)

    return read


def applied(program: Program, rows: Sequence[Row]) -> Rows:
    """A program as a function on rows again."""
    return tuple(program.run(rows, restep(rows[0].trace)))
