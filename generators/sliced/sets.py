"""The sliced twin of each set: how its members lie in rows, its membership test, its census."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import Any, ClassVar

from generators import arrangements, paths
from generators.families import Family
from generators.language import BB, BW, WB, WW, XX, Language
from generators.sets import FiniteSet, Pair, Pairs
from generators.sliced import heights
from generators.sliced.bits import ONE, Bit, Row, Rows, constant, some
from generators.sliced.line import Line
from generators.sliced.numbers import add, count, exactly_one, less, number, subtract, unequal

Values = Sequence[Sequence[object]]
"""The rows of one lane, as truth values."""


@dataclass(frozen=True)
class Garbled:
    """Bits that spell no object. It is a member of nothing."""

    text: str

    def __str__(self) -> str:
        return self.text


class Twin(ABC):
    @abstractmethod
    def member(self, rows: Rows) -> Bit: ...

    @abstractmethod
    def census(self, rows: Rows) -> Rows:
        """The three numbers of `Census`."""

    @abstractmethod
    def encode(self, item: Any) -> Rows:
        """An object as rows of constants."""

    @abstractmethod
    def decode(self, values: Values) -> Any:
        """The object that one lane holds, or else something `Garbled`."""


def _garbled(values: Values) -> Garbled:
    return Garbled("bits " + "/".join("".join(str(int(bool(v))) for v in row) for row in values))


class WordTwin(Twin):
    """`code` gives each letter its bit in each row."""

    code: ClassVar[dict[str, tuple[int, ...]]]

    def __init__(self, language: Language[Any]) -> None:
        self.language = language
        self.depth = len(next(iter(self.code.values())))
        self._letters = {bits: letter for letter, bits in self.code.items()}

    def member(self, rows: Rows) -> Bit:
        if [len(row) for row in rows] != [self.language.length] * self.depth:
            return constant(False)
        return self.conditions(*rows)

    conditions: Callable[..., Bit]
    """Membership, given rows of the right shape as its arguments."""

    def encode(self, item: Any) -> Rows:
        word = self.language.sort_key(item)
        return tuple(Row(constant(self.code[c][row]) for c in word) for row in range(self.depth))

    def decode(self, values: Values) -> Any:
        try:
            cells = zip(*(map(bool, row) for row in values), strict=True)
            return self.language.build("".join(self._letters[cell] for cell in cells))
        except (KeyError, ValueError):
            return _garbled(values)


class ColumnTwin(WordTwin):
    code: ClassVar = {BB: (1, 1, 0), BW: (1, 0, 0), WB: (0, 1, 0), WW: (0, 0, 0), XX: (0, 0, 1)}


class FamilyTwin(ColumnTwin):
    def __init__(self, family: Family) -> None:
        super().__init__(family)
        self.line = Line(family.ring)

    def conditions(self, top: Row, bottom: Row, cross: Row) -> Bit:
        stray = cross & (top | bottom) if XX in self.language.alphabet else cross
        return heights.completeness(self.line, top, bottom, cross)[1] & ~some(stray)

    def census(self, rows: Rows) -> Rows:
        top, bottom, cross = rows
        return count(top), count(cross), count(top & bottom)

    def weight(self, rows: Rows) -> Rows:
        """The exponents in q of β, γ, ε and 1−ε, up to constants that depend on n alone.

        That of α is left out: q has degree 2n in α, β and γ, so the other two fix it.
        """
        top, bottom, cross = rows
        y, z = heights.labels(self.line, top, bottom, cross)
        if self.line.ring or XX not in self.language.alphabet:
            return count(~y), count(~z), Row(), Row()
        # The complement of a number's digits is a constant minus that number.
        return count(~(y | cross)), count(~(z | cross)), count(cross), ~count(cross)


class BalancedTwin(ColumnTwin):
    def conditions(self, top: Row, bottom: Row, cross: Row) -> Bit:
        return ~unequal(count([*top, *bottom]), number(len(top))) & top[-1] & ~some(cross)

    def census(self, rows: Rows) -> Rows:
        top, bottom, _ = rows
        depth = count(heights.record_lows(top, bottom))
        return (
            subtract(count(top), add(depth, Row(), ~bottom[-1])),
            subtract(add(depth, depth), bottom[-1:]),
            subtract(count(top & bottom), depth),
        )


def _descends(top: Row, bottom: Row, cross: Row) -> Bit:
    return less(count([*top, *bottom]), number(len(top))) & ~some(cross)


class DescendingTwin(ColumnTwin):
    conditions = staticmethod(_descends)

    def census(self, rows: Rows) -> Rows:
        top, bottom, _ = rows
        return count(top), heights.drop(top, bottom), count(top & bottom)


class MarkedDescendingTwin(WordTwin):
    """The fourth row marks the column on the left of the wall j."""

    code: ClassVar = {letter: (*ColumnTwin.code[letter], 0) for letter in (BB, BW, WB, WW)} | {
        arrangements.MARKED: (0, 0, 0, 1)
    }

    def conditions(self, top: Row, bottom: Row, cross: Row, mark: Row) -> Bit:
        on_low = some(mark & heights.last_record_lows(top, bottom))
        return _descends(top, bottom, cross) & exactly_one(mark) & on_low

    def census(self, rows: Rows) -> Rows:
        top, bottom, _, _ = rows
        return count(top), subtract(heights.drop(top, bottom), number(1)), count(top & bottom)

    def decode(self, values: Values) -> Any:
        marks = sum(map(bool, values[-1]))
        return super().decode(values) if marks == 1 else _garbled(values)


class MotzkinTwin(WordTwin):
    """The rows say whether a step slopes, and whether it is the upper of its two kinds."""

    code: ClassVar = {"U": (1, 1), "D": (1, 0), "B": (0, 1), "W": (0, 0)}

    def conditions(self, slopes: Row, upper: Row) -> Bit:
        return heights.excursion(slopes, upper)[1]

    def census(self, rows: Rows) -> Rows:
        slopes, upper = rows
        return count(upper), Row(), count(slopes & upper)


class DyckTwin(WordTwin):
    code: ClassVar = {"0": (0,), "1": (1,)}

    def conditions(self, up: Row) -> Bit:
        return heights.excursion(Row([ONE] * len(up)), up)[1]

    def census(self, rows: Rows) -> Rows:
        (up,) = rows
        return count(up[1:-1:2]), Row(), count(up[1:-1:2] & up[2::2])


class PairsTwin(Twin):
    def __init__(self, pairs: Pairs) -> None:
        self.family, self.walls = twin(pairs.family), pairs.walls

    def member(self, rows: Rows) -> Bit:
        wall = rows[-1]
        return self.family.member(rows[:-1]) & exactly_one(wall) & constant(len(wall) == self.walls)

    def census(self, rows: Rows) -> Rows:
        return self.family.census(rows[:-1])

    def encode(self, item: Pair) -> Rows:
        wall = Row(constant(i == item[1]) for i in range(self.walls))
        return (*self.family.encode(item[0]), wall)

    def decode(self, values: Values) -> Any:
        config = self.family.decode(values[:-1])
        walls = [i for i, chosen in enumerate(values[-1]) if chosen]
        if isinstance(config, Garbled) or len(walls) != 1:
            return Garbled(f"{config} with walls {walls}")
        return Pair(config, walls[0])


@singledispatch
def twin(members: FiniteSet[Any]) -> Twin:
    raise LookupError(f"{members!r} has no sliced twin")


twin.register(Family, FamilyTwin)
twin.register(Pairs, PairsTwin)
twin.register(arrangements.Balanced, BalancedTwin)
twin.register(arrangements.Descending, DescendingTwin)
twin.register(arrangements.MarkedDescending, MarkedDescendingTwin)
twin.register(paths.MotzkinWords, MotzkinTwin)
twin.register(paths.DyckWords, DyckTwin)
