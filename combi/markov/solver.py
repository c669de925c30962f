"""What a `Law` asks of a solver. Both work in whole weights, and divide only at the end."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from numbers import Rational
from typing import Any, Literal, NamedTuple, cast

from flint import fmpq, fmpz

from combi.markov.process import Process, Value
from generators.expression import Expression, Symbols, without_denominators
from generators.notation import printable

Weight = Any
"""An integer of Python or FLINT, or a polynomial of FLINT over the integers."""


def whole(values: Sequence[Value], symbols: Symbols) -> tuple[Weight, list[Weight]]:
    """The least common denominator of some numbers or expressions, and each of them times it.

    >>> whole([Fraction(1, 2), Fraction(2, 3)], Symbols())
    (6, [3, 4])
    """
    scale, *cleared = without_denominators([Expression.of(value) for value in (1, *values)])
    weights = [value.parts_in(symbols)[0] for value in cleared]
    if not symbols.names:
        weights = [int(weight.leading_coefficient()) for weight in weights]
    return scale.parts_in(symbols)[0] if scale.number is None else int(scale.number), weights


@Rational.register
class _LowestTerms(NamedTuple):
    """`Fraction` takes a Rational as it is, where its own gcd of long integers would be slow."""

    numerator: int
    denominator: int


class Solver(ABC):
    """A solver does no work until it is asked, and refuses what is past its limits."""

    most_rows: int
    """The most rows that it gives at once."""

    def __init__(self, process: Process) -> None:
        self.symbols = process.symbols
        self.symbolic = bool(process.symbols.names)

    def ratio(self, above: Weight, below: Weight) -> Value:
        if self.symbolic:
            return Expression(above, below, self.symbols)
        if isinstance(above, int):
            return printable(Fraction(above, int(below)))
        ratio = fmpq(above, below)
        return printable(Fraction(cast(Rational, _LowestTerms(int(ratio.p), int(ratio.q)))))

    def without_common_factor(self, weights: Sequence[Weight]) -> list[Weight]:
        """Proportional weights that are coprime, and add up to a positive total."""
        if not self.symbolic:
            common = reduce(fmpz.gcd, weights, fmpz(0))
        else:
            common = reduce(lambda a, b: a.gcd(b), weights)
            # The total is never 0 where the rates are positive, so one such point gives its sign.
            total, point = Expression(sum(weights), common, self.symbols), self.positive_point
            if ((point and total.value(point)) or total.parts[0].leading_coefficient()) < 0:
                common = -common
        return [weight / common for weight in weights]

    @property
    @abstractmethod
    def positive_point(self) -> Mapping[str, Fraction] | None:
        """Values of the symbols at which every rate is positive, if any are known."""

    @property
    @abstractmethod
    def quick(self) -> Literal["rows", "density", "nothing"]:
        """The most that it can give in a fraction of a second, which is what a notebook shows."""

    @property
    @abstractmethod
    def total(self) -> Weight:
        """The weight of all the rows."""

    @abstractmethod
    def rows(self) -> Iterable[tuple[str, Weight]]:
        """Each row with its weight, in alphabetical order."""

    @abstractmethod
    def matching(self, pattern: str) -> Weight:
        """The weight of the rows that match a pattern."""

    @abstractmethod
    def partition(self) -> Value: ...

    @abstractmethod
    def density(self, particle: str) -> list[Value]: ...

    @abstractmethod
    def particles(self, particle: str) -> list[Value]: ...

    @abstractmethod
    def current(self, particle: str) -> Value: ...
