"""Polynomials and ratios in the rates."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import lcm, prod
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly

from generators.errors import InputError, brief
from generators.notation import polynomial
from generators.rates import DEFAULT_RATES, RATE_NAMES, Rate, exact_number, given_rates

NAMES = tuple(RATE_NAMES)
CONTEXT = fmpq_mpoly_ctx.get((*NAMES, "marker"), "lex")
"""The fifth variable counts particles, and appears in no result."""
_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε"}

Terms = list[tuple[tuple[int, ...], Fraction]]


def ordered(names: Iterable[str]) -> tuple[str, ...]:
    """One order for all names, the paper's first, so that equal expressions have equal texts."""
    found = set(names)
    return (*(name for name in NAMES if name in found), *sorted(found.difference(NAMES)))


def _context(names: tuple[str, ...] | None) -> fmpq_mpoly_ctx:
    """As in `CONTEXT`, the last variable is spare."""
    return CONTEXT if names is None else fmpq_mpoly_ctx.get(("x", len(names) + 1), "lex")


def _terms(value: fmpq_mpoly) -> Iterator[tuple[tuple[int, ...], Fraction]]:
    for exponents, coefficient in value.terms():
        yield tuple(map(int, exponents[:-1])), Fraction(int(coefficient.p), int(coefficient.q))


def _from_terms(above: Terms, below: Terms, names: tuple[str, ...] | None = None) -> "Expression":
    numerator, denominator = (
        _context(names).from_dict({(*e, 0): fmpq(c.numerator, c.denominator) for e, c in terms})
        for terms in (above, below)
    )
    return Expression(numerator, denominator, names)


def named_ratio(above: fmpz_mpoly, below: fmpz_mpoly, names: tuple[str, ...]) -> "Expression":
    numerator, denominator = (
        _context(names).from_dict({(*e, 0): c for e, c in part.terms()}) for part in (above, below)
    )
    return Expression(numerator, denominator, names)


class Expression:
    """An exact ratio of polynomials, in lowest terms.

    `sympy.sympify` takes the object itself. Its text names the rates alpha, beta, gamma and
    epsilon; since SymPy has functions called beta and gamma, `greek` gives a text that needs no
    declaration of symbols. The law of some rules has the names that they give to their rates.
    """

    def __init__(
        self, numerator: fmpq_mpoly, denominator: fmpq_mpoly, names: tuple[str, ...] | None = None
    ) -> None:
        self._own_names, self._names = names, names or NAMES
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
        return self._text(self._names)

    __repr__ = __str__

    @property
    def greek(self) -> str:
        return self._text(tuple(_GREEK.get(name, name) for name in self._names))

    def _own_rates(self, keywords: dict[str, Rate]) -> list[Fraction]:
        given = {name: rate for name, rate in keywords.items() if rate is not None}
        if given.keys() != set(self._names):
            name = min(given.keys() ^ set(self._names))
            cause = "is not in the rules" if name in given else "needs a value"
            raise InputError(f"the rate {brief(name)} {cause}")
        return [exact_number(given[name], f"the rate {name}") for name in self._names]

    def at(
        self,
        /,
        alpha: Rate = None,
        beta: Rate = None,
        gamma: Rate = None,
        epsilon: Rate = None,
        **named: Rate,
    ) -> Fraction:
        """The exact value at given rates. One that is not given is 1, and epsilon is 1/2.

        The names in rules have no such defaults.
        """
        keywords = {"alpha": alpha, "beta": beta, "gamma": gamma, "epsilon": epsilon, **named}
        if self._own_names:
            rates = self._own_rates(keywords)
        else:
            rates = list((DEFAULT_RATES | given_rates(keywords)).values())
        point = [*(fmpq(rate.numerator, rate.denominator) for rate in rates), fmpq(1)]
        above, below = (part(*point) for part in self._parts)
        if not below:
            raise InputError("the denominator is 0 at these rates")
        value = above / below
        return Fraction(int(value.p), int(value.q))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_terms, (*(list(_terms(part)) for part in self._parts), self._own_names)

    def _sympy_(self) -> Any:
        import sympy

        symbols = list(map(sympy.Symbol, self._names))
        above, below = (
            sympy.Add(*(prod(map(pow, symbols, e), start=sympy.Rational(c)) for e, c in _terms(p)))
            for p in self._parts
        )
        return above / below
