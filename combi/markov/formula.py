"""Read rates that are written as formulas, such as `1-q`, `(1+q)/2` and `p*q^2`.

The reader descends through sums, products and powers. Before each operation it bounds the size of
the result, so that an absurd formula is refused and never expanded.
"""

import re
from collections.abc import Iterable
from math import comb, prod
from typing import NoReturn

from generators.errors import InputError, brief
from generators.expression import Expression, Polynomial
from generators.rates import exact_number, normal_name

_MOST_CHARACTERS, _MOST_DEPTH, _MOST_NAMES = 4000, 50, 100
_MOST_DEGREE, _MOST_TERMS, _MOST_BITS = 100, 2000, 40_000

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_SPELLINGS = {"**": "^", "−": "-", "–": "-", "×": "*"}
_SIGNS = re.escape("+-*/^()[]{}−–×")
_NUMBER = re.compile(r"(?:\d[\d_]*\.?|\.\d)[\d_]*(?:[eE][-+]?\d[\d_]*)?")
_TOKEN = re.compile(rf"(\s*)({_NUMBER.pattern}|\*\*|[{_SIGNS}]|[^\s{_SIGNS}]+)")
_NOT_NAMES = ("nan", "inf", "infinity", "oo")


def require_small_product(factors: Iterable[tuple[Polynomial, int]], what: str) -> None:
    """Refuse a product of powers of polynomials that may be too large to expand."""
    powers = [(factor, k) for factor, k in factors if factor]
    degree = sum(int(factor.total_degree()) * k for factor, k in powers)
    if degree > _MOST_DEGREE:
        raise InputError(f"{what} is past the limit of degree {_MOST_DEGREE}")
    bits = sum((sum(map(abs, factor.coeffs())) - 1).bit_length() * k for factor, k in powers)
    if bits > _MOST_BITS:
        raise InputError(f"{what} is past the limit of {_MOST_BITS} bits for a number")
    names = len({name for factor, _ in powers for name in factor.context().names()})
    terms = prod(comb(len(factor) - 1 + k, k) for factor, k in powers)
    if min(terms, comb(degree + names, names)) > _MOST_TERMS:
        raise InputError(f"{what} is past the limit of {_MOST_TERMS} terms")


def _combined(left: Expression, sign: str, right: Expression) -> Expression:
    if sign == "/":
        return _combined(left, "*", _power(right, Expression.of(-1)))
    (a, b), (c, d) = left.parts, right.parts
    for pair in [(a, c), (b, d)] if sign == "*" else [(a, d), (b, c), (b, d)]:
        require_small_product(((part, 1) for part in pair), "its rate")
    if sign == "*":
        return left * right
    return left + right if sign == "+" else left - right


def _power(base: Expression, exponent: Expression) -> Expression:
    if (k := exponent.number) is None or k.denominator != 1:
        raise InputError(f"a power in its rate must be a whole number, not {brief(exponent)}")
    if abs(k) > _MOST_BITS:
        raise InputError(f"a power in its rate is past the limit of {_MOST_BITS}")
    if k < 0 and not base:
        raise InputError("its rate divides by 0")
    for part in base.parts:
        require_small_product([(part, abs(k.numerator))], "its rate")
    return base**k.numerator


class _Reader:
    def __init__(self, text: str) -> None:
        self._text, self._names = text, set[str]()
        # The tokens that are left, with the next one last, and the blanks before each.
        found = reversed(_TOKEN.findall(text))
        self._left = [("", ""), *((blank, _SPELLINGS.get(t, t)) for blank, t in found)]

    @property
    def _next(self) -> str:
        return self._left[-1][1]

    def _take(self) -> str:
        if not self._next:
            self._refuse("it ends too soon")
        return self._left.pop()[1]

    def _refuse(self, cause: str) -> NoReturn:
        raise InputError(
            f"its rate must be a number or a name, or a formula in + - * / ^ and brackets, "
            f"not '{brief(self._text)}': {cause}"
        )

    def _refuse_next(self) -> NoReturn:
        """Refuse a token that stands after a whole formula."""
        if self._next in _CLOSING.values():
            self._refuse(f"'{self._next}' has no bracket to close")
        if self._next[0].isalnum() or self._next in _CLOSING:
            self._refuse(f"a sign such as * is missing before '{brief(self._next)}'")
        self._refuse(f"it has '{brief(self._next)}'")

    def formulas(self) -> list[Expression]:
        found = [self._sum(0)]
        while self._next:
            if not self._left[-1][0] or self._next in _CLOSING.values():
                self._refuse_next()
            found.append(self._sum(0))
        return found

    def _sum(self, depth: int) -> Expression:
        total = self._product(depth)
        while self._next in ("+", "-"):
            total = _combined(total, self._take(), self._product(depth))
        return total

    def _product(self, depth: int) -> Expression:
        total = self._factor(depth)
        while self._next in ("*", "/"):
            total = _combined(total, self._take(), self._factor(depth))
        return total

    def _factor(self, depth: int) -> Expression:
        """As in Python, -q^2 is -(q^2), and q^2^3 is q^(2^3)."""
        if depth > _MOST_DEPTH:
            raise InputError(f"its rate is nested past the limit of {_MOST_DEPTH} levels")
        if self._next in ("+", "-"):
            return -self._factor(depth + 1) if self._take() == "-" else self._factor(depth + 1)
        base = self._bracket(depth + 1) if self._next in _CLOSING else self._number_or_name()
        if self._next != "^":
            return base
        self._take()
        return _power(base, self._factor(depth + 1))

    def _bracket(self, depth: int) -> Expression:
        opening, inside = self._take(), self._sum(depth)
        if not self._next:
            self._refuse(f"'{opening}' is not closed")
        if self._next != _CLOSING[opening]:
            self._refuse_next()
        self._take()
        return inside

    def _number_or_name(self) -> Expression:
        token = self._take()
        if _NUMBER.fullmatch(token):
            return Expression.of(exact_number(token, "its rate"))
        if not token.isidentifier() or token.lower() in _NOT_NAMES:
            self._refuse(f"it has '{brief(token)}' where a number or a name belongs")
        self._names.add(name := normal_name(token))
        if len(self._names) > _MOST_NAMES:
            raise InputError(f"its rate is past the limit of {_MOST_NAMES} names")
        return Expression.symbol(name)


def read_formulas(text: str) -> list[Expression]:
    """The formulas of a text. A blank parts two of them, unless a sign stands beside it.

    >>> read_formulas("(1 + q) / 2"), read_formulas("1 - q  p*q^2")
    ([1/2*q + 1/2], [-q + 1, p*q**2])
    """
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"its rate is past the limit of {_MOST_CHARACTERS} characters")
    return _Reader(text).formulas()
