"""Decide whether two products of weights and rates are equal, with no rounding.

A factor is a rational number, a `Monomial`, or an expression of SymPy, SageMath or FLINT. Nothing
here imports those libraries: an expression brings its own arithmetic.
"""

import re
import sys
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import prod
from typing import Any

from combi.inputs.calling import Unusable
from combi.inputs.equality import hashable
from generators.errors import brief, rational
from generators.monomial import Monomial
from generators.rates import RATE_NAMES

_LIBRARIES = ("sympy", "sage", "flint")
_INEXACT = re.compile(r"[0-9]\.|(?<![\w.])[0-9]+e[-+]?[0-9]|\b(?:nan|zoo|oo|NaN|[Ii]nfinity)\b")


def _library(value: object) -> str:
    return type(value).__module__.partition(".")[0]


@lru_cache(4096, typed=True)
def _prints_exactly(expression: Any) -> bool:
    return not _INEXACT.search(str(expression))


def _is_exact_expression(value: Any) -> bool:
    prints_exactly = _prints_exactly if hashable(value) else _prints_exactly.__wrapped__
    return _library(value) in _LIBRARIES and hasattr(value, "__mul__") and prints_exactly(value)


def exact(value: Any, what: str, where: object) -> Any:
    """The value in one of the three forms. Anything else is bad input."""
    if (number := rational(value)) is not None:
        value = number
    elif not isinstance(value, Monomial) and not _is_exact_expression(value):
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
    return not value if isinstance(value, Fraction | Monomial) else same_product([value], [0])


def same_product(left: Sequence[Any], right: Sequence[Any]) -> bool:
    """
    >>> same_product([Fraction(2), Monomial(beta=1)], [Monomial(beta=1), Fraction(4, 2)])
    True
    """
    factors = (*left, *right)
    decide = _same_product if hashable(factors) else _same_product.__wrapped__
    return decide(len(left), *factors)


@lru_cache(1 << 16, typed=True)
def _same_product(split: int, *factors: Any) -> bool:
    sides = factors[:split], factors[split:]
    a, b = (prod(f for f in side if isinstance(f, int | Fraction)) for side in sides)
    these, those = (
        prod((f for f in side if isinstance(f, Monomial)), start=Monomial()) for side in sides
    )
    others = [[f for f in side if not isinstance(f, int | Fraction | Monomial)] for side in sides]
    if not any(others):
        return bool(a == b and (these == those or not a))
    left = prod(others[0]) * a.numerator * b.denominator
    right = prod(others[1]) * b.numerator * a.denominator
    variables = {str(x): x for f in (*others[0], *others[1]) for x in _variables(f)}
    bases: list[Any] = [variables.get(name) for name in RATE_NAMES]
    bases.append(None if bases[-1] is None else 1 - bases[-1])
    for base, i, j in zip(bases, these.exponents, those.exponents, strict=True):
        if i != j and base is None:  # A rate that no expression has cannot cancel.
            return _vanishes(left) and _vanishes(right)
        if i != j:
            left, right = left * base ** max(i - j, 0), right * base ** max(j - i, 0)
    return _vanishes(left - right)


def _variables(expression: Any) -> Any:
    if _library(expression) == "sympy":
        return expression.free_symbols
    if _library(expression) == "flint":
        return expression.context().gens() if hasattr(expression, "context") else ()
    if hasattr(expression, "variables"):
        return expression.variables()
    return expression.parent().gens()


def _vanishes(expression: Any) -> bool:
    # SageMath's symbolic ring would ask Maxima, which is slow, and may not be installed.
    if hasattr(expression, "is_trivial_zero") and expression.numerator().expand().is_trivial_zero():
        return True
    if _library(expression) != "sympy":
        return bool(expression == 0)
    sympy = sys.modules["sympy"]
    if (rest := sympy.cancel(expression)) == 0:
        return True
    # Over the rationals `cancel` decides. Roots and functions need more.
    is_plain = all(power.exp.is_Integer for power in rest.atoms(sympy.Pow))
    return (not is_plain or rest.has(sympy.Function)) and bool(sympy.simplify(rest) == 0)
