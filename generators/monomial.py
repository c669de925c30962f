"""Weights and rates as exponent vectors, so that one comparison covers all values of the rates."""

from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Unpack

from generators.rates import DEFAULT_RATES, NamedRates, Rate, given_rates

_SYMBOLS = ("alpha", "beta", "gamma", "epsilon", "(1-epsilon)")


@dataclass(frozen=True, slots=True)
class Monomial:
    """A product of powers of α (hop), β (entry), γ (exit), ε and 1−ε.

    >>> print(Monomial(alpha=2, gamma=1) * Monomial(alpha=-1, one_minus_epsilon=3))
    alpha*gamma*(1-epsilon)**3
    """

    alpha: int = 0
    beta: int = 0
    gamma: int = 0
    epsilon: int = 0
    one_minus_epsilon: int = 0

    @property
    def exponents(self) -> tuple[int, int, int, int, int]:
        return self.alpha, self.beta, self.gamma, self.epsilon, self.one_minus_epsilon

    def __mul__(self, other: "Monomial") -> "Monomial":
        return Monomial(*map(int.__add__, self.exponents, other.exponents))

    def at(
        self,
        alpha: Rate = None,
        beta: Rate = None,
        gamma: Rate = None,
        epsilon: Rate = None,
        **named: Unpack[NamedRates],
    ) -> Fraction:
        """The exact value at given rates. One that is not given is 1, and epsilon is 1/2.

        >>> Monomial(beta=2, epsilon=1).at(beta=3)
        Fraction(9, 2)
        """
        keywords = {"alpha": alpha, "beta": beta, "gamma": gamma, "epsilon": epsilon, **named}
        rates = [*(DEFAULT_RATES | given_rates(keywords, of_chain=False)).values()]
        factors = zip([*rates, 1 - rates[-1]], self.exponents, strict=True)
        return prod((rate**power for rate, power in factors if power), start=Fraction(1))

    def __str__(self) -> str:
        factors = [
            symbol if power == 1 else f"{symbol}**{power}"
            for symbol, power in zip(_SYMBOLS, self.exponents, strict=True)
            if power
        ]
        return "*".join(factors) or "1"
