"""Users' expressions of SymPy, SageMath and FLINT: which are exact, and which are ours.

Nothing here imports those libraries: an expression brings its own methods.
"""

import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from math import prod
from operator import add, mul
from typing import Any

from generators.errors import rational
from generators.expression import Expression

_OPERATIONS = {"Add": add, "add_vararg": add, "Mul": mul, "mul_vararg": mul}
"""Sums and products, as SymPy and SageMath's symbolic ring name them."""


class NotRational(Exception):
    """An expression is not a ratio of polynomials over the rationals: it has a root, say."""


def _library(value: object) -> str:
    """`sage` for an element of an algebraic ring of SageMath, and `SR` for a symbolic one."""
    module = type(value).__module__
    return "SR" if module == "sage.symbolic.expression" else module.partition(".")[0]


def is_exact(value: Any) -> bool:
    """Whether it is an expression of those libraries, with no float, infinity or NaN in it."""
    library = _library(value)
    if not hasattr(value, "__mul__") or type(value).__module__ == "sage.rings.infinity":
        return False
    if library == "sympy":
        sympy = sys.modules["sympy"]
        inexact = sympy.Float, sympy.nan, sympy.zoo, sympy.oo, -sympy.oo
        return isinstance(value, sympy.Basic) and not value.has(*inexact)
    if library == "SR":
        if value.is_numeric():
            return rational(value.pyobject()) is not None or is_exact(value.pyobject())
        finite = not value.is_infinity() and not value.has(value.parent()("NaN"))
        return finite and all(map(is_exact, value.operands()))
    if library == "sage":
        coefficients = value.base_ring() if hasattr(value, "base_ring") else None
        return coefficients is not None and bool(coefficients.is_exact())
    return library == "flint" and not type(value).__name__.startswith(("arb", "acb", "arf", "acf"))


def as_expression(value: Any) -> Expression | Fraction:
    """An exact value as a number or as our expression, whose symbols are told by their names.

    Raises:
        NotRational: It is not a ratio of polynomials over the rationals.
    """
    library, kind = _library(value), type(value).__name__
    if isinstance(value, Expression):
        return value
    if (number := rational(value)) is not None:
        return number
    if library == "sympy":
        if kind == "Symbol" and value.is_commutative:
            return Expression.symbol(value.name)
        return _from_operation(kind, value.args)
    if library == "SR":
        if value.is_symbol():
            return Expression.symbol(str(value))
        if value.is_numeric():
            return as_expression(value.pyobject())
        return _from_operation(getattr(value.operator(), "__name__", ""), value.operands())
    if library == "sage" and str(value.base_ring()) in ("Integer Ring", "Rational Field"):
        if kind.startswith("FractionFieldElement"):
            return as_expression(value.numerator()) / as_expression(value.denominator())
        if kind.startswith(("Polynomial_", "MPolynomial_")):
            return _from_terms(value.dict().items(), value.parent().variable_names())
    if kind in ("fmpz_mpoly", "fmpq_mpoly"):
        return _from_terms(value.terms(), value.context().names())
    if kind in ("fmpz_poly", "fmpq_poly"):
        return _from_terms(enumerate(value.coeffs()), ["x"])
    if kind == "fmpq":
        return Fraction(int(value.p), int(value.q))
    raise NotRational


def _from_operation(name: str, operands: Sequence[Any]) -> Expression | Fraction:
    if name in _OPERATIONS:
        return reduce(_OPERATIONS[name], map(as_expression, operands))
    if name.lower() == "pow":
        base, power = map(as_expression, operands)
        if isinstance(power, Fraction) and power.denominator == 1:
            return base**power.numerator
    raise NotRational


def _from_terms(terms: Iterable[tuple[Any, Any]], names: Sequence[str]) -> Expression:
    """Each term is its exponents, or in one variable its degree, and its coefficient."""
    symbols, total = list(map(Expression.symbol, names)), Expression.of(0)
    for exponents, coefficient in terms:
        powers = exponents if isinstance(exponents, Iterable) else [exponents]
        total += prod(map(pow, symbols, powers)) * as_expression(coefficient)
    return total


def variables(value: Any) -> dict[str, Any]:
    """The symbols of an expression of those libraries, by their names."""
    if _library(value) == "sympy":
        return {str(x): x for x in value.free_symbols}
    if _library(value) == "flint":
        return {str(x): x for x in value.context().gens()} if hasattr(value, "context") else {}
    found = value.variables() if hasattr(value, "variables") else value.parent().gens()
    return {str(x): x for x in found}


def shared_names(values: Iterable[Any]) -> set[str]:
    """The names that several symbols of some expressions have.

    To SymPy, `Symbol("p")` and `Symbol("p", positive=True)` are two symbols.
    """
    symbols = {x for value in values if _library(value) == "sympy" for x in value.free_symbols}
    return {name for name, count in Counter(map(str, symbols)).items() if count > 1}


def vanishes(value: Any) -> bool:
    """Whether its own library can show that an expression is 0."""
    if _library(value) == "sympy":
        sympy = sys.modules["sympy"]
        return bool((rest := sympy.cancel(value)) == 0 or sympy.simplify(rest) == 0)
    # SageMath's symbolic ring would ask Maxima, which is slow, and may not be installed.
    if _library(value) == "SR" and value.numerator().expand().is_trivial_zero():
        return True
    return bool(value == 0)
