"""Exact arithmetic with an algebraic series G: the rational functions of G and its variables.

Modulo the minimal equation, of degree d, each is one polynomial of degree below d in G, over a
denominator without G. So it is 0, or a polynomial, exactly if it looks so. The derivative of G
comes from differentiating the equation.
"""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from combi.algebra.polynomials import coefficients, degree, variable, without_common_factor
from generators.expression import Polynomial


class Element(NamedTuple):
    """A ratio in lowest terms, with G only above, and there to less than its degree."""

    above: Polynomial
    below: Polynomial


class Field:
    """The field that a root G of an irreducible equation generates."""

    def __init__(self, equation: Polynomial) -> None:
        self._equation, self._degree = equation, degree(equation, "G")
        self._leading = coefficients(equation, "G")[-1]
        self.one = equation.context().constant(1)
        self.series = self.element(variable(equation, "G"), self.one)
        self._slope = cache(self._derivative_of_series)

    def element(self, above: Polynomial, below: Polynomial) -> Element:
        """The ratio of any polynomial and one without G."""
        if (excess := degree(above, "G") - self._degree + 1) > 0:
            scale = self._leading**excess
            above, below = above * scale % self._equation, below * scale
        return Element(*without_common_factor([above, below]))

    def combination(self, terms: Iterable[tuple[Polynomial | int, Element]]) -> Element:
        """The sum of some elements, each times a polynomial."""
        above, below = 0 * self.one, self.one
        for factor, term in terms:
            ours, theirs = without_common_factor([below, term.below])
            above, below = above * theirs + factor * term.above * ours, below * theirs
        return self.element(above, below)

    def euler(self, element: Element, name: str) -> Element:
        """The operator v·∂/∂v of a variable v, which multiplies each term by its power of v."""
        (above, below), slope = element, self._slope(name)
        inner = above.derivative(name) * slope.below + above.derivative("G") * slope.above
        outer = inner * below - above * below.derivative(name) * slope.below
        return self.element(variable(above, name) * outer, below**2 * slope.below)

    def _derivative_of_series(self, name: str) -> Element:
        """G′ = −P_v/P_G, from the relation between P_v and the multiples of P_G by powers of G."""
        g, by_g = variable(self.one, "G"), self._equation.derivative("G")
        spanning = [by_g * g**i for i in range(self._degree)] + [self._equation.derivative(name)]
        *factors, last = self.first_relation(self.element(p, self.one) for p in spanning)
        return self.element(sum(factor * g**i for i, factor in enumerate(factors)), last)

    def first_relation(self, elements: Iterable[Element]) -> list[Polynomial]:
        """Polynomials without G that combine the fewest first elements to 0.

        Any d + 1 elements have such a relation. This is Bareiss's elimination, on rows that hold
        the coefficients of an element and then how it is made of the given ones.
        """
        d, zero = self._degree, 0 * self.one
        pivots: list[tuple[int, list[Polynomial]]] = []
        denominators = []
        for place, (above, below) in enumerate(elements):
            denominators.append(below)
            row = coefficients(above, "G")
            row += [zero] * (2 * d + 1 - len(row))
            row[d + place] = divisor = self.one
            for column, pivot in pivots:
                pairs = zip(row, pivot, strict=True)
                row = [(pivot[column] * a - row[column] * b) / divisor for a, b in pairs]
                divisor = pivot[column]
            if not any(row[:d]):
                factors = zip(without_common_factor(row[d:]), denominators, strict=False)
                return without_common_factor([factor * below for factor, below in factors])
            pivots.append((next(i for i in range(d) if row[i]), row))
        raise ArithmeticError("the elements are independent")
