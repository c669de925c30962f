"""Polynomials and ratios in the rates."""

from collections.abc import Iterator
from fractions import Fraction
from math import lcm, prod
from typing import Any, Unpack

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from combi.notation import polynomial
from generators.errors import InputError
from generators.rates import DEFAULT_RATES, RATE_NAMES, NamedRates, Rate, given_rates

NAMES = tuple(RATE_NAMES)
CONTEXT = fmpq_mpoly_ctx.get((*NAMES, "marker"), "lex")
"""The fifth variable counts particles, and appears in no result."""


def _terms(value: fmpq_mpoly) -> Iterator[tuple[tuple[int, ...], Fraction]]:
    for exponents, coefficient in value.terms():
        yield tuple(map(int, exponents[:4])), Fraction(int(coefficient.p), int(coefficient.q))


def _from_terms(*parts: list[tuple[tuple[int, ...], Fraction]]) -> "Expression":
    above, below = (
        CONTEXT.from_dict({(*e, 0): fmpq(c.numerator, c.denominator) for e, c in terms})
        for terms in parts
    )
    return Expression(above, below)


class Expression:
    """An exact ratio of polynomials, in lowest terms.

    `sympy.sympify` takes the object itself. Its text names the rates alpha, beta, gamma and
    epsilon; since SymPy has functions called beta and gamma, `greek` gives a text that needs no
    declaration of symbols.
    """

    def __init__(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> None:
        common = numerator.gcd(denominator)
        numerator, denominator = numerator / common, denominator / common
        leading = denominator.leading_coefficient()
        numerator, denominator = numerator / leading, denominator / leading
        if not denominator.is_constant():
            scale = lcm(*(int(c.q) for part in (numerator, denominator) for c in part.coeffs()))
            numerator, denominator = numerator * scale, denominator * scale
        self._parts = numerator, denominator

    def _text(self, names: tuple[str, ...]) -> str:
        above, below = (polynomial(_terms(part), names) for part in self._parts)
        return above if below == "1" else f"({above})/({below})"

    def __str__(self) -> str:
        return self._text(NAMES)

    __repr__ = __str__

    @property
    def greek(self) -> str:
        return self._text(("α", "β", "γ", "ε"))

    def at(
        self,
        alpha: Rate = None,
        beta: Rate = None,
        gamma: Rate = None,
        epsilon: Rate = None,
        **named: Unpack[NamedRates],
    ) -> Fraction:
        """The exact value at given rates. One that is not given is 1, and epsilon is 1/2."""
        keywords = {"alpha": alpha, "beta": beta, "gamma": gamma, "epsilon": epsilon, **named}
        rates = (DEFAULT_RATES | given_rates(keywords)).values()
        point = [*(fmpq(rate.numerator, rate.denominator) for rate in rates), fmpq(1)]
        above, below = (part(*point) for part in self._parts)
        if not below:
            raise InputError("the denominator is 0 at these rates")
        value = above / below
        return Fraction(int(value.p), int(value.q))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self._parts == other._parts

    def __hash__(self) -> int:
        return hash(str(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_terms, tuple(list(_terms(part)) for part in self._parts)

    def _sympy_(self) -> Any:
        import sympy

        symbols = sympy.symbols(NAMES)
        above, below = (
            sympy.Add(*(prod(map(pow, symbols, e), start=sympy.Rational(c)) for e, c in _terms(p)))
            for p in self._parts
        )
        return above / below
