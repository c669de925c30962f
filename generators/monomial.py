"""The paper's weights and rates: expressions that are held as their five exponents.

They multiply and compare without FLINT, and one comparison covers all values of the rates.
"""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import prod
from operator import add
from typing import Any, overload

from generators.errors import integer
from generators.expression import PAPER, Expression, Polynomial, hash_point, polynomial_ring
from generators.rates import RATE_NAMES

_FACTORS = (*RATE_NAMES, "(1-epsilon)")


@dataclass(frozen=True, slots=True)
class Monomial(Expression):
    """A product of powers of α (hop), β (entry), γ (exit), ε and 1−ε.

    >>> print(Monomial(alpha=2, gamma=1) * Monomial(alpha=-1, one_minus_epsilon=3))
    alpha*gamma*(1-epsilon)**3
    >>> Monomial(epsilon=1) + Monomial(one_minus_epsilon=1) == 1
    True
    >>> Monomial(beta=2, epsilon=1).at(beta=3)
    Fraction(9, 2)
    """

    alpha: int = 0
    beta: int = 0
    gamma: int = 0
    epsilon: int = 0
    one_minus_epsilon: int = 0

    symbols = PAPER
    _at_any_numbers = True

    @property
    def exponents(self) -> tuple[int, int, int, int, int]:
        """The powers of α, β, γ, ε and 1−ε."""
        return self.alpha, self.beta, self.gamma, self.epsilon, self.one_minus_epsilon

    @property
    def parts(self) -> tuple[Polynomial, Polynomial]:  # type: ignore[override]
        factors = _factors(*polynomial_ring(PAPER).gens())
        above = prod(x ** max(k, 0) for x, k in zip(factors, self.exponents, strict=True))
        below = prod(x ** max(-k, 0) for x, k in zip(factors, self.exponents, strict=True))
        return Expression(above, below, PAPER).parts

    @property
    def number(self) -> Fraction | None:
        return None if any(self.exponents) else Fraction(1)

    @overload
    def __mul__(self, other: "Monomial") -> "Monomial": ...
    @overload
    def __mul__(self, other: object) -> Expression: ...
    def __mul__(self, other: object) -> Expression:
        if isinstance(other, Monomial):
            return Monomial(*map(add, self.exponents, other.exponents))
        return Expression.__mul__(self, other)

    def __pow__(self, power: int) -> "Monomial":
        return Monomial(*(k * integer(power, "the power") for k in self.exponents))

    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Monomial):
            return self.exponents == other.exponents
        return Expression.__eq__(self, other)

    def __hash__(self) -> int:
        return _hash(self.exponents)

    def __reduce__(self) -> tuple[Any, ...]:
        return Monomial, self.exponents

    def _value(self, point: Iterable[Fraction]) -> Fraction:
        factors = zip(_factors(*point), self.exponents, strict=True)
        return prod((rate**power for rate, power in factors if power), start=Fraction(1))

    def __str__(self) -> str:
        factors = [
            factor if power == 1 else f"{factor}**{power}"
            for factor, power in zip(_FACTORS, self.exponents, strict=True)
            if power
        ]
        return "*".join(factors) or "1"


def _factors(*rates: Any) -> tuple[Any, ...]:
    """α, β, γ, ε and 1−ε, from the first four."""
    return *rates, 1 - rates[-1]


@lru_cache(1 << 12)
def _hash(exponents: tuple[int, ...]) -> int:
    """The hash of the equal `Expression`. A positive number hashes as its residue."""
    modulus, factors = sys.hash_info.modulus, _factors(*map(hash_point, RATE_NAMES))
    return prod(pow(hash(x), k, modulus) for x, k in zip(factors, exponents, strict=True)) % modulus
