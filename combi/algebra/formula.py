"""A counting formula as a function of variables that range over 0, 1, 2, …; and its proof.

Python code that computes a formula from integers is run on a `Formula` instead, and so gives the
formula itself: a sum of terms, each a rational function times factorials and powers. A comparison
is answered only if the answer is the same for all values of the variables.

In each variable, the ratio of two neighbouring values of one term is a rational function p/q. That
is a recurrence, and a differential operator which sends the formula's series to 0. A series that
all these operators send to 0, and that has the right first term, is the formula's.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from math import factorial, prod
from typing import Any, NamedTuple

from combi.algebra.field import Element, Field
from combi.algebra.polynomials import variable
from generators.binomials import Indeterminate
from generators.expression import Expression, Polynomial, Symbols

Linear = tuple[int, ...]
"""A constant, and then the coefficient of each variable."""


class Unreadable(TypeError):
    """Code did something with a formula that cannot be followed for all values at once."""


class _Shape(NamedTuple):
    factorials: frozenset[tuple[Linear, int]]
    """Each is of a form that is never negative, and has a power."""
    bases: tuple[int, ...]
    """The number that is raised to each variable."""

    def times(self, other: "_Shape") -> "_Shape":
        powers = Counter(dict(self.factorials))
        powers.update(dict(other.factorials))
        bases = tuple(a * b for a, b in zip(self.bases, other.bases, strict=True))
        return _Shape(frozenset((form, k) for form, k in powers.items() if k), bases)


@dataclass(frozen=True, eq=False)
class Formula(Indeterminate):
    """An integer that depends on some variables: the sum of `terms`, rounded down."""

    names: tuple[str, ...]
    terms: dict[_Shape, Expression]
    is_rounded: bool = False
    """Whether the sum of the terms may fail to be an integer."""

    @classmethod
    def variables(cls, names: Sequence[str]) -> list["Formula"]:
        plain = _Shape(frozenset(), (1,) * len(names))
        return [cls(tuple(names), {plain: Expression.symbol(name)}) for name in names]

    @property
    def _plain(self) -> _Shape:
        return _Shape(frozenset(), (1,) * len(self.names))

    def _of(self, other: object) -> "Formula":
        if isinstance(other, int):
            return self._sum([(self._plain, Expression.of(int(other)))])
        if not isinstance(other, Formula):
            raise Unreadable(f"it combines a number with {type(other).__name__}")
        return other

    def _sum(self, terms: Iterable[tuple[_Shape, Expression]], rounded: bool = False) -> "Formula":
        total: dict[_Shape, Expression] = {}
        for shape, factor in terms:
            total[shape] = factor + total.get(shape, 0)
        return Formula(self.names, {shape: k for shape, k in total.items() if k}, rounded)

    def _linear(self) -> Linear:
        above, below = self.parts(self.terms.get(self._plain, Expression.of(0)))
        if self.terms.keys() - {self._plain} or below != 1 or above.total_degree() > 1:
            raise Unreadable("it compares, divides by or chooses from a number that is not linear")
        slopes = (above.derivative(name).leading_coefficient() for name in self.names)
        return int(above(*[0] * len(self.names))), *map(int, slopes)

    def parts(self, value: Expression) -> tuple[Polynomial, ...]:
        """The numerator and the denominator of a rational function, in all the variables."""
        return value.parts_in(Symbols(frozenset(self.names)))

    def __add__(self, other: object) -> "Formula":
        other = self._of(other)
        if self.is_rounded and other.is_rounded:
            raise Unreadable("it adds two rounded quotients")
        terms = *self.terms.items(), *other.terms.items()
        return self._sum(terms, self.is_rounded or other.is_rounded)

    def __mul__(self, other: object) -> "Formula":
        other = self._of(other)
        if self.is_rounded or other.is_rounded:
            raise Unreadable("it multiplies a rounded quotient")
        theirs = other.terms.items()
        return self._sum((a.times(b), j * k) for a, j in self.terms.items() for b, k in theirs)

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: object) -> "Formula":
        return self + self._of(other) * -1

    def __rsub__(self, other: object) -> "Formula":
        return self * -1 + other

    def __floordiv__(self, other: object) -> "Formula":
        if not (divisor := self._of(other)) > 0:
            raise Unreadable("it divides by a number that is not positive")
        below = divisor.terms[self._plain]
        return self._sum(((shape, k / below) for shape, k in self.terms.items()), True)

    def __rpow__(self, base: int) -> "Formula":
        if not (isinstance(base, int) and base > 0 and self >= 0):
            raise Unreadable("it has a power that may not be a positive integer")
        constant, *slopes = self._linear()
        shape = self._plain._replace(bases=tuple(base**slope for slope in slopes))
        return self._sum([(shape, Expression.of(base**constant))])

    def __rlshift__(self, other: int) -> "Formula":
        return other * 2**self

    def choose(self, k: Any) -> "Formula":
        shape = self._plain
        for form, power in ((self, 1), (self._of(k), -1), (self - k, -1)):
            if not form >= 0:
                raise Unreadable("it has a binomial coefficient outside Pascal's triangle")
            shape = shape.times(
                self._plain._replace(factorials=frozenset({(form._linear(), power)}))
            )
        return self._sum([(shape, Expression.of(1))])

    def __ge__(self, other: object) -> bool:
        constant, *slopes = (self - other)._linear()
        if constant >= 0 and min(slopes) >= 0:
            return True
        if constant < 0 and max(slopes) <= 0:
            return False
        raise Unreadable("it makes a comparison whose answer depends on the size")

    def __le__(self, other: object) -> bool:
        return self._of(other) >= self

    def __gt__(self, other: object) -> bool:
        return self - 1 >= other

    def __lt__(self, other: object) -> bool:
        return self + 1 <= other

    def __eq__(self, other: object) -> bool:
        return other is not None and self >= other and self <= other

    def __bool__(self) -> bool:
        return self < 0 or self > 0

    def _value_of(self, form: Linear) -> Expression:
        symbols = map(Expression.symbol, self.names)
        return sum((k * v for k, v in zip(form[1:], symbols, strict=True)), Expression.of(form[0]))

    @property
    def first_value(self) -> Fraction:
        """The sum of the terms where every variable is 0."""
        origin, total = [0] * len(self.names), Fraction()
        for shape, factor in self.terms.items():
            factorials = (Fraction(factorial(form[0])) ** k for form, k in shape.factorials)
            above, below = (int(part(*origin)) for part in self.parts(factor))
            total += Fraction(above, below) * prod(factorials)
        return total

    def ratio(self, name: str) -> Expression:
        """For a formula of one term, by what it is multiplied when one variable grows by 1."""
        ((shape, factor),) = self.terms.items()
        place = self.names.index(name)
        above, below = (_moved(part, name, 1) for part in self.parts(factor))
        ratio = Expression(above, below, Symbols(frozenset(self.names))) / factor
        for form, power in shape.factorials:
            for step in range(form[1 + place]):
                ratio *= (self._value_of(form) + step + 1) ** power
        return ratio * shape.bases[place]

    def __str__(self) -> str:
        """The sum in Python's syntax, with `factorial`."""

        def factors(shape: _Shape, factor: Expression) -> Iterator[str]:
            yield f"({factor})"
            yield from (f"*{b}**{v}" for b, v in zip(shape.bases, self.names, strict=True) if b > 1)
            for form, power in sorted(shape.factorials, key=lambda entry: (entry[1] < 0, entry)):
                yield f"{'*' if power > 0 else '/'}factorial({self._value_of(form)})" * abs(power)

        return " + ".join("".join(factors(*term)) for term in self.terms.items()) or "0"


def _moved(polynomial: Polynomial, name: str, by: int) -> Polynomial:
    """A polynomial with a number added to one variable."""
    ring = polynomial.context()
    pairs = zip(ring.gens(), ring.names(), strict=True)
    return polynomial.compose(*(gen + by if own == name else gen for gen, own in pairs))


def is_series_of(formula: Formula, equation: Polynomial, marks: Sequence[str], first: int) -> bool:
    """Whether a formula gives every coefficient of an algebraic series, before it is rounded.

    `marks` are the variables of the series, one for each of the formula's, and `first` is its
    constant term. The coefficients are integers, so rounding then changes nothing.
    """
    field, gens = Field(equation), [variable(equation, mark) for mark in marks]
    if formula.first_value != first:
        return False
    # Geometric terms have a rational series, which is taken over to the other side.
    series, terms = field.series, dict(formula.terms)
    for shape, factor in formula.terms.items():
        if len(terms) > 1 and not shape.factorials and (k := factor.number) is not None:
            below = prod(1 - base * gen for base, gen in zip(shape.bases, gens, strict=True))
            geometric = Element(field.one, k.denominator * below)
            series = field.combination([(1, series), (-k.numerator, geometric)])
            del terms[shape]
    if len(terms) != 1:
        raise Unreadable("it is not one product of factorials, with or without some powers")
    mark_of = dict(zip(formula.names, marks, strict=True))

    @cache
    def derivative(names: tuple[str, ...]) -> Element:
        return field.euler(derivative(names[:-1]), mark_of[names[-1]]) if names else series

    def applied(operator: Polynomial, times: Polynomial) -> Iterator[tuple[Polynomial, Element]]:
        for powers, k in operator.terms():
            counted = Counter(dict(zip(operator.context().names(), map(int, powers), strict=True)))
            yield k * times, derivative(tuple(counted.elements()))

    for name, gen in zip(formula.names, gens, strict=True):
        p, q = formula.parts(replace(formula, terms=terms).ratio(name))
        if min(q.coeffs()) < 0 or not q(*[0] * len(marks)):
            raise Unreadable("the ratio of two neighbouring values may divide by 0")
        # v·(q(v − 1)·a(v) − p(v − 1)·a(v − 1)) = 0, where the factor v excuses the border v = 0.
        v = variable(q, name)
        sides = *applied(v * _moved(q, name, -1), field.one), *applied((v + 1) * p, -gen)
        if field.combination(sides).above:
            return False
    return True
