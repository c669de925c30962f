"""Decide whether two products of weights and rates are equal, with no rounding.

A factor is a rational number, an `Expression`, or an expression of SymPy, SageMath or FLINT.
Rational functions are compared as `Expression`s, and anything else by its own library.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from math import prod
from operator import mul
from typing import Any

from combi.inputs.calling import Unusable
from combi.inputs.equality import hashable
from combi.inputs.expressions import NotRational, as_expression, is_exact, vanishes, variables
from generators.errors import brief, rational
from generators.expression import Expression

_OURS = int | Fraction | Expression
_is_exact = lru_cache(4096, typed=True)(is_exact)


def exact(value: Any, what: str, where: object) -> Any:
    """A `weight` or a `rate` that a user's function gave at `where`; a number as a Fraction."""
    ours = isinstance(value, Expression)
    if (number := value.number if ours else rational(value)) is not None:
        value = number
    elif not ours and not (_is_exact if hashable(value) else is_exact)(value):
        raise Unusable(
            f"the {what} is {brief(repr(value))} on {where}, and must be exact: an integer, "
            "a Fraction, a monomial, or a SymPy or SageMath expression without floats"
        )
    # Any map transports the weight 0, however it is written.
    if (number and number < 0) or (what == "weight" and is_zero(value)):
        wanted = "be positive" if what == "weight" else "not be negative"
        raise Unusable(f"the {what} is {brief(number or 0)} on {where}, and must {wanted}")
    return value


def is_zero(value: Any) -> bool:
    return not value if isinstance(value, _OURS) else same_product([value], [0])


def same_product(left: Sequence[Any], right: Sequence[Any]) -> bool:
    """Whether two lists of factors, neither of them empty, have one product.

    >>> q = Expression.symbol("q")
    >>> same_product([Fraction(2), 1 - q**2], [2 + 2 * q, 1 - q])
    True
    """
    factors = (*left, *right)
    decide = _same_product if hashable(factors) else _same_product.__wrapped__
    return decide(len(left), *factors)


@lru_cache(1 << 16, typed=True)
def _same_product(split: int, *factors: Any) -> bool:
    sides = factors[:split], factors[split:]
    try:
        left, right = (reduce(mul, map(as_expression, side)) for side in sides)
    except NotRational:
        return _same_in_their_library(sides)
    return bool(left == right)


def _same_in_their_library(sides: Sequence[Sequence[Any]]) -> bool:
    """Whether a·left = b·right, where a and b are our factors, and left and right the others."""
    a, b = (Expression.of(prod(f for f in side if isinstance(f, _OURS))) for side in sides)
    others = [[f for f in side if not isinstance(f, _OURS)] for side in sides]
    left, right = map(prod, others)
    if a and b:
        symbols = {name: x for side in others for f in side for name, x in variables(f).items()}
        try:
            above, below = (a / b).parts_at(symbols)
        except KeyError:
            pass  # A symbol that the other factors lack cannot cancel, so both sides must be 0.
        else:
            return vanishes(left * above - right * below)
    return (not a or vanishes(left)) and (not b or vanishes(right))
