"""The one exact expression: a ratio of polynomials in some symbols, in lowest terms.

The polynomials are FLINT's, over the integers. FLINT is imported on first use, so that counting and
certifying, which need only a `Monomial`, start without it.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property
from math import prod
from typing import Any, NamedTuple
from zlib import crc32

from generators.errors import InputError, brief, integer, rational
from generators.rates import DEFAULT_RATES, RATE_NAMES, Rate, exact_number, given_rates, normal_name
from generators.values import Shown

Polynomial = Any
"""An `fmpz_mpoly` of FLINT."""
Terms = Iterable[tuple[Sequence[int], int]]
"""The exponents and the coefficient of each term of a polynomial."""
Condition = Callable[[Mapping[str, Fraction]], None]
"""A function that takes a value for each name, and raises `InputError` if it refuses them."""

_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε"}


class Symbols(NamedTuple):
    """What an expression is written in: a user's `own` names, and perhaps the paper's rates."""

    own: frozenset[str] = frozenset()
    paper: bool = False
    conditions: tuple[Condition, ...] = ()
    """What values of the names must satisfy, such as that no rate of a process is negative."""

    def union(self, other: "Symbols") -> "Symbols":
        conditions = tuple(dict.fromkeys(self.conditions + other.conditions))
        return Symbols(self.own | other.own, self.paper or other.paper, conditions)

    @property
    def names(self) -> tuple[str, ...]:
        """The names in one order, the paper's first, so that equal expressions have equal texts."""
        first = (name for name in RATE_NAMES if self.paper or name in self.own)
        return (*first, *sorted(self.own.difference(RATE_NAMES)))


PAPER = Symbols(paper=True)


def polynomial_ring(symbols: Symbols) -> Any:
    return _ring(symbols.own, symbols.paper)


@cache
def _ring(own: frozenset[str], paper: bool) -> Any:
    from flint import fmpz_mpoly_ctx

    names = (
        name.encode("ascii", "backslashreplace").decode() for name in Symbols(own, paper).names
    )
    return fmpz_mpoly_ctx.get(tuple(names), "lex")


def hash_point(name: str) -> Fraction:
    """An expression hashes as its value where each symbol has this arbitrary value in (0, 1)."""
    return Fraction(1, crc32(name.encode()) + 2)


class Expression(Shown):
    """An exact ratio of polynomials.

    It adds, subtracts, multiplies and divides, with other expressions, integers and fractions, and
    takes integer powers. One that is a number equals that number, and hashes like it.

    >>> q = Expression.symbol("q")
    >>> (1 - q**2) / (1 + q), q / (2 * q) == Fraction(1, 2)
    (-q + 1, True)

    Its text is in the syntax of SageMath and SymPy, and `sympy.sympify` takes the object itself.
    """

    symbols: Symbols
    parts: tuple[Polynomial, Polynomial]
    """The numerator and the denominator, which has a positive leading coefficient."""
    _at_any_numbers = False
    """Whether `at` takes values of the paper's rates that no chain can run at, such as 0."""

    def __init__(self, above: Polynomial | int, below: Polynomial | int, symbols: Symbols) -> None:
        if not below:
            raise ZeroDivisionError("an expression is divided by 0")
        one = polynomial_ring(symbols).constant(1)
        numerator, denominator = one * above, one * below
        common = numerator.gcd(denominator)
        if denominator.leading_coefficient() < 0:
            common = -common
        self.symbols, self.parts = symbols, (numerator / common, denominator / common)

    @staticmethod
    def symbol(name: str) -> "Expression":
        symbols = Symbols(frozenset([name]))
        return Expression(polynomial_ring(symbols).gen(0), 1, symbols)

    @staticmethod
    def of(value: "Expression | Fraction | int") -> "Expression":
        if isinstance(value, Expression):
            return value
        return Expression(value.numerator, value.denominator, Symbols())

    def provided(self, condition: Condition) -> "Expression":
        """The same expression, with a condition that `at` holds it and its results to."""
        return Expression(*self.parts, self.symbols.union(Symbols(conditions=(condition,))))

    def parts_in(self, symbols: Symbols) -> tuple[Polynomial, ...]:
        """The numerator and the denominator in the ring of more symbols."""
        return tuple(part.project_to_context(polynomial_ring(symbols)) for part in self.parts)

    def terms(self) -> Iterator[tuple[dict[str, int], int]]:
        """For each term of the numerator, the power of each symbol in it, and its coefficient."""
        for powers, coefficient in _terms(self.parts[0]):
            yield {x: k for x, k in zip(self.symbols.names, powers, strict=True) if k}, coefficient

    @cached_property
    def number(self) -> Fraction | None:
        """The number that the expression is, or None if it depends on a symbol."""
        if not all(part.is_constant() for part in self.parts):
            return None
        return Fraction(*(int(part.leading_coefficient()) for part in self.parts))

    def _combine(self, other: object, formula: Callable[..., tuple[Any, Any]]) -> "Expression":
        """`formula` gives the two parts of the result, where self is a/b and other is c/d."""
        if not isinstance(other, Expression):
            if (number := rational(other)) is None:
                return NotImplemented  # type: ignore[no-any-return]
            other = Expression.of(number)
        symbols = self.symbols.union(other.symbols)
        return Expression(*formula(*self.parts_in(symbols), *other.parts_in(symbols)), symbols)

    def __add__(self, other: object) -> "Expression":
        return self._combine(other, lambda a, b, c, d: (a * d + c * b, b * d))

    def __sub__(self, other: object) -> "Expression":
        return self._combine(other, lambda a, b, c, d: (a * d - c * b, b * d))

    def __rsub__(self, other: object) -> "Expression":
        return self._combine(other, lambda a, b, c, d: (c * b - a * d, b * d))

    def __mul__(self, other: object) -> "Expression":
        return self._combine(other, lambda a, b, c, d: (a * c, b * d))

    def __truediv__(self, other: object) -> "Expression":
        return self._combine(other, lambda a, b, c, d: (a * d, b * c))

    def __rtruediv__(self, other: object) -> "Expression":
        return self._combine(other, lambda a, b, c, d: (b * c, a * d))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Expression":
        return self * -1

    def __pow__(self, power: int) -> "Expression":
        power = integer(power, "the power")
        above, below = self.parts if power >= 0 else self.parts[::-1]
        return Expression(above ** abs(power), below ** abs(power), self.symbols)

    def __bool__(self) -> bool:
        return bool(self.parts[0])

    def __float__(self) -> float:
        if self.number is None:
            raise InputError(f"{brief(self)} is not a number")
        return float(self.number)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Expression):
            return self.number is not None and self.number == other
        symbols = self.symbols.union(other.symbols)
        return self.parts_in(symbols) == other.parts_in(symbols)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(self._value(map(hash_point, self.symbols.names)) or 0)

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_terms, (*map(_terms, self.parts), self.symbols)

    def _value(self, point: Iterable[Fraction]) -> Fraction | None:
        """The value at one number for each symbol, or None where the denominator is 0."""
        from flint import fmpq, fmpq_mpoly

        if self.number is not None:
            return self.number
        numbers = [fmpq(x.numerator, x.denominator) for x in point]
        above, below = (fmpq_mpoly(part)(*numbers) for part in self.parts)
        if not below:
            return None
        value = above / below
        return Fraction(int(value.p), int(value.q))

    def value(self, values: Mapping[str, Fraction]) -> Fraction | None:
        """The value at any numbers, whatever the conditions; None where the denominator is 0."""
        return self._value(values[name] for name in self.symbols.names)

    def at(
        self,
        /,
        alpha: Rate = None,
        beta: Rate = None,
        gamma: Rate = None,
        epsilon: Rate = None,
        **named: Rate,
    ) -> Fraction:
        """The exact value at given rates.

        Args:
            alpha, beta, gamma, epsilon: The paper's rates; by default 1, 1, 1 and 1/2.
            named: The same as `hop`, `entry`, `exit` and `neutral`; or the names that rules give
                to their rates, which have no defaults.

        Returns:
            The value, as a fraction.

        Raises:
            InputError: A name has no value or is unknown, a value is bad, or the denominator is 0;
                or the expression comes from a process that has a negative rate at these values,
                or no unique law.
        """
        keywords = {"alpha": alpha, "beta": beta, "gamma": gamma, "epsilon": epsilon, **named}
        given: dict[str, Rate] = {}
        for keyword, rate in keywords.items():
            if rate is not None:
                if (name := normal_name(keyword)) in given:
                    raise InputError(f"the rate {brief(name)} is given twice, in two spellings")
                given[name] = rate
        own, paper, conditions = self.symbols
        if wrong := own - given.keys() if paper else own ^ given.keys():
            cause = "is not in the rules" if min(wrong) in given else "needs a value"
            raise InputError(f"the rate {brief(min(wrong))} {cause}")
        rates = {name: exact_number(given[name], f"the rate {name}") for name in sorted(own)}
        if paper:
            of_paper = {x: rate for x, rate in given.items() if x in RATE_NAMES or x not in own}
            rates |= DEFAULT_RATES | given_rates(of_paper, of_chain=not self._at_any_numbers)
        for condition in conditions:
            condition(rates)
        if (value := self.value(rates)) is None:
            raise InputError("the denominator is 0 at these rates")
        from generators.notation import printable

        return printable(value)

    def _text(self, names: Sequence[str]) -> str:
        from generators.notation import polynomial

        above, below = map(_terms, self.parts)
        if self.parts[1].is_constant():
            ((_, divisor),) = below
            return polynomial(((powers, Fraction(c, divisor)) for powers, c in above), names)
        return f"({polynomial(above, names)})/({polynomial(below, names)})"

    def __repr__(self) -> str:
        return self._text(self.symbols.names)

    @property
    def greek(self) -> str:
        """The text with α, β, γ, δ and ε, which SymPy does not mistake for its own functions."""
        return self._text([_GREEK.get(name, name) for name in self.symbols.names])

    def _sympy_(self) -> Any:
        import sympy

        symbols = list(map(sympy.Symbol, self.symbols.names))
        above, below = (
            sympy.Add(*(prod(map(pow, symbols, powers), start=c) for powers, c in _terms(part)))
            for part in self.parts
        )
        return above / below


def without_denominators(values: Sequence[Expression]) -> list[Expression]:
    """Each value times the least common denominator of them all: polynomials over the integers."""
    scale = Expression.of(1)
    for value in values:
        scaled = value * scale
        scale *= Expression(scaled.parts[1], 1, scaled.symbols)
    return [value * scale for value in values]


def _terms(polynomial: Polynomial) -> Terms:
    return [(tuple(map(int, powers)), int(c)) for powers, c in polynomial.terms()]


def _from_terms(above: Terms, below: Terms, symbols: Symbols) -> Expression:
    ring = polynomial_ring(symbols)
    return Expression(ring.from_dict(dict(above)), ring.from_dict(dict(below)), symbols)
