"""The partition function of a ring at a given content, in O(n) operations.

Let x and w mark top blacks and top whites. Between two crosses stand some prime factors labelled
y, each counted by u, and then some labels z, each with the unlabelled factors after it, counted
by v. Then u = w/(1 − v) and v = x/(1 − u), and Lagrange inversion in two variables gives the
coefficients of u^y·v^z as a difference of two products, in which y and z stand apart.
"""

from functools import cached_property
from math import comb

from combi.markov.solver import Weight
from combi.markov.transfer.weights import Weights


def _spreads(items: int, boxes: int) -> int:
    """The ways to put like items into boxes: the coefficient of t^items in (1 − t)^−boxes."""
    if items <= 0:
        return int(items == 0)
    return comb(items + boxes - 1, items)


def _factors(labels: int, own: int, other: int) -> tuple[int, int]:
    return _spreads(own - labels, other), _spreads(own - labels - 1, other + 1)


def labelled(black: int, white: int, y: int, z: int) -> int:
    """How many configurations of Ω⁰ have this content and these labels: [x^black·w^white] u^y·v^z.

    >>> labelled(2, 1, 1, 1), labelled(1, 1, 0, 1)
    (1, 1)
    """
    if min(black, white, y, z) < 0:
        return 0
    (a, b), (c, d) = _factors(y, white, black), _factors(z, black, white)
    return a * c - b * d


class RingSums:
    """The weight of the rings that start with a cross column, by their numbers of labels.

    The factor `plain`^ℓ of the crosses is left out.
    """

    def __init__(self, weights: Weights, black: int, cross: int, white: int) -> None:
        def side(label: Weight, own: int, other: int) -> list[tuple[Weight, Weight]]:
            terms = []
            for k in range(own + 1):
                weight = _spreads(k, cross) * label**k * weights.plain ** (own - k)
                first, second = _factors(k, own, other)
                terms.append((weight * first, weight * second))
            return terms

        self._y, self._z = side(weights.y, white, black), side(weights.z, black, white)

    @cached_property
    def _sums(self) -> list[Weight]:
        return [sum(column) for side in (self._y, self._z) for column in zip(*side, strict=True)]

    def total(self) -> Weight:
        a, b, c, d = self._sums
        return a * c - b * d

    def by_y(self) -> list[Weight]:
        _, _, c, d = self._sums
        return [a * c - b * d for a, b in self._y]

    def by_z(self, y: int) -> list[Weight]:
        a, b = self._y[y]
        return [a * c - b * d for c, d in self._z]


def partition(weights: Weights, black: int, cross: int, white: int) -> Weight:
    """Σq. A ring with ℓ crosses is, in ℓ ways, one of the n turns of one that starts with X."""
    if min(black, white) < 0:
        return 0
    turned = RingSums(weights, black, cross, white).total() * (black + cross + white)
    return turned // cross * weights.cross**cross
