"""The weight q as a product over columns, in integers or in polynomials."""

from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

from flint import fmpq

from combi.markov.laws.expression import CONTEXT, NAMES, Expression
from combi.markov.laws.system import System

Weight = Any
"""An int, or a polynomial of flint."""

Value = Fraction | Expression


@dataclass(frozen=True)
class Weights:
    """What each kind of column contributes to q, times `scale` to clear the denominators."""

    plain: Weight
    y: Weight
    z: Weight
    cross: Weight
    scale: int
    rates: tuple[Weight, ...]
    """α, β, γ and 1−ε themselves, as fractions or polynomials."""
    symbolic: bool
    bits: int
    """About how many bits a weight, or each of its coefficients, gains with a column."""

    @classmethod
    def of(cls, system: System, *, symbolic: bool = False) -> "Weights":
        rates: dict[str, Any] = system.rates
        if symbolic:
            rates = dict(zip(NAMES, CONTEXT.gens(), strict=False))
            for name, rate in system.given:
                rates[name] = CONTEXT.constant(fmpq(rate.numerator, rate.denominator))
        alpha, beta, gamma, epsilon = rates.values()
        if system.family != "3tasep":
            epsilon *= 0
        stay = 1 - epsilon
        cross = beta * gamma if system.content else alpha * alpha * epsilon
        columns = [beta * gamma * stay, alpha * gamma * stay, alpha * beta * stay, cross]
        scale = 1 if symbolic else lcm(*(column.denominator for column in columns))
        plain, y, z, cross = columns if symbolic else (int(c * scale) for c in columns)
        if symbolic:
            given = (rate for name, rate in system.given if name in system.rate_names)
            bits = sum(max(rate.as_integer_ratio()).bit_length() for rate in given)
        else:
            bits = max(column.bit_length() for column in (plain, y, z, cross))
        return cls(plain, y, z, cross, scale, (alpha, beta, gamma, stay), symbolic, 2 + bits)

    @property
    def one(self) -> Weight:
        return CONTEXT.constant(1) if self.symbolic else 1

    def ratio(self, above: Weight, below: Weight) -> Value:
        if self.symbolic:
            return Expression(above * self.one, below * self.one)
        return Fraction(above, below)
