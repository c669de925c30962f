"""Decide whether two sums of products of weights and rates are equal, with no rounding.

A factor is a rational number, an `Expression`, or an expression of SymPy, SageMath or FLINT.
Rational functions are compared as `Expression`s, and anything else by its own library.
"""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import chain, islice
from math import prod
from operator import mul
from typing import Any

from combi.inputs.calling import Unusable
from combi.inputs.equality import hashable
from combi.inputs.expressions import (
    NotRational,
    as_expression,
    is_exact,
    shared_names,
    vanishes,
    variables,
)
from generators.errors import brief, rational
from generators.expression import Expression, without_denominators
from generators.monomial import Monomial

Product = Sequence[Any]
"""The factors of a product."""
Sum = Sequence[Product]
"""The terms of a sum, each of them a product."""

_TERMS_SHOWN = 12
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
    return not value if isinstance(value, _OURS) else _same([[value]], [])


def same_sum(left: Sum, right: Sum) -> bool:
    """Whether two sums of products are equal. A side with no product is 0.

    Raises:
        Unusable: The sums differ, and hold two different symbols of one name.

    >>> q = Expression.symbol("q")
    >>> same_sum([[q, q], [2, q], [1]], [[q + 1, q + 1]]), same_sum([[q], [-1, q]], [])
    (True, True)
    """
    if _same(left, right):
        return True
    if names := shared_names(chain(*left, *right)):
        raise _two_symbols(min(names))
    return False


def same_product(left: Product, right: Product) -> bool:
    """Whether two lists of factors have one product. See `same_sum`.

    >>> q = Expression.symbol("q")
    >>> same_product([Fraction(2), 1 - q**2], [2 + 2 * q, 1 - q])
    True
    """
    if left and right and all(isinstance(factor, Monomial) for factor in (*left, *right)):
        # Their exponents decide, which spares every `certify` the loading of FLINT.
        return bool(reduce(mul, left) == reduce(mul, right))
    return same_sum([left], [right])


def sum_text(side: Sum) -> str:
    """A sum of products, as a counterexample shows it. A long one is cut short.

    >>> q = Expression.symbol("q")
    >>> sum_text([[q + 1, 2], [q]]), sum_text([])
    ('(q + 1) × 2 + q', '0')
    """
    terms = [" × ".join(map(_factor_text, product)) or "1" for product in side[:_TERMS_SHOWN]]
    if len(side) > _TERMS_SHOWN:
        terms.append(f"… ({len(side)} terms in all)")
    return " + ".join(terms) or "0"


def _factor_text(value: object) -> str:
    text = brief(value, 100)
    return f"({text})" if " " in text else text


def _two_symbols(name: str) -> Unusable:
    return Unusable(
        f"the weights and rates have two different SymPy symbols named {brief(name)}: "
        "make the symbol once, with one set of assumptions, or give them two names"
    )


def _same(left: Sum, right: Sum) -> bool:
    factors = tuple(chain(*left, *right))
    decide = _decide if hashable(factors) else _decide.__wrapped__
    return decide(tuple(map(len, left)), tuple(map(len, right)), *factors)


@lru_cache(1 << 16, typed=True)
def _decide(left: tuple[int, ...], right: tuple[int, ...], *factors: Any) -> bool:
    """The sides are the lengths of their products, so that the cache sees each factor's type."""
    rest = iter(factors)
    difference = [list(islice(rest, length)) for length in left]
    difference += [[-1, *islice(rest, length)] for length in right]
    # An `Expression` knows a symbol by its name alone, and would take two of one name for one.
    if not shared_names(factors):
        with suppress(NotRational):
            return not sum(prod(map(as_expression, product)) for product in difference)
    return _vanishes_in_its_library(difference)


def _vanishes_in_its_library(products: Sum) -> bool:
    """Whether a sum is 0, once our factors are written in the symbols of the other factors.

    The sum is a polynomial in those of our symbols that the other factors lack, once denominators
    are cleared. It is 0 if each of its coefficients is.
    """
    ours = [Expression.of(prod(f for f in p if isinstance(f, _OURS))) for p in products]
    others = [[f for f in p if not isinstance(f, _OURS)] for p in products]
    symbols = {name: x for f in chain(*others) for name, x in variables(f).items()}
    ambiguous = shared_names(chain(*others))
    coefficients: dict[frozenset[tuple[str, int]], Any] = defaultdict(int)
    for polynomial, factors in zip(without_denominators(ours), others, strict=True):
        for powers, number in polynomial.terms():
            if names := ambiguous.intersection(powers):
                raise _two_symbols(min(names))
            lacking = frozenset(item for item in powers.items() if item[0] not in symbols)
            present = (symbols[name] ** k for name, k in powers.items() if name in symbols)
            coefficients[lacking] += prod(factors) * prod(present, start=number)
    return all(map(vanishes, coefficients.values()))
