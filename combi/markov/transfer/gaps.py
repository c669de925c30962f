"""A run of m question marks on a ring, summed in closed form.

With u and v as in `ring`, the hidden row comes down one level in u/(1 − u) ways, and goes up one
in v/(1 − v). So the ways through a gap with c crosses, from one state of the transfer recurrence
to another, are a function of u times a function of v. Lagrange inversion makes that a difference
of two products, in which one factor sees the first state and the whites, and the other the last
state and the blacks. All factors are coefficients of series (1 + t)^m / (1 − (y − 1)t)^c, or the
same in z, where y and z are measured against the weight of a plain column.
"""

from collections.abc import Callable
from functools import cached_property
from math import comb
from typing import NamedTuple

from flint import fmpz

from combi.markov.patterns import Content
from combi.markov.solver import Weight
from combi.markov.transfer.recurrence import State
from combi.markov.transfer.weights import Weights

Side = Callable[[State, int], Weight]
"""A factor, by a state and a number of particles. Above the ground it depends on the number less
the height, and is 0 where that is negative."""


class Term(NamedTuple):
    """`sign` · start(first state, whites − `shift`) · end(last state, blacks − `shift`)."""

    sign: int
    shift: int
    start: Side
    end: Side


def _side(before_z: list[Weight] | None, after_z: list[Weight] | None) -> Side:
    tables = before_z or [], after_z or []

    def side(state: State, number: int) -> Weight:
        table, index = tables[state[1]], number - state[0]
        return table[index] if 0 <= index < len(table) else 0

    return side


class Gap:
    """A run of `length` question marks, which holds at `most` so many particles.

    To stay whole, its sums leave out the weights of the columns, and have the factor `scale`.
    """

    def __init__(self, weights: Weights, length: int, most: Content) -> None:
        self.length, self._weights = length, weights
        self._plain = weights.plain * fmpz(1)
        self._blacks, self._whites = min(length, most.black), min(length, most.white)
        self.scale = self._plain ** (self._blacks + self._whites + 1)

    def _series(self, label: Weight, power: int, crosses: int, degree: int) -> list[Weight]:
        """The coefficients of (1 + t)^power / (1 − (label − 1)t)^crosses, times plain^degree.

        They follow the recurrence that the logarithmic derivative gives.
        """
        p, q = self._plain, label - self._plain
        series = [0, p**degree]
        for j in range(degree):
            last, before = power * p + crosses * q - j * (p - q), q * (crosses - power + j - 1)
            series.append((last * series[-1] + before * series[-2]) / ((j + 1) * p))
        return series[1:]

    def _starts(self, crosses: int) -> list[Weight]:
        return self._series(self._weights.y, self.length, crosses, self._whites)

    def _ends(self, crosses: int) -> list[Weight]:
        return self._series(self._weights.z, self.length - 1, crosses, self._blacks)

    def _end(self, before_z: list[Weight], after_z: list[Weight]) -> Side:
        """The factor of a gap's last state. Before any z, an open block has its y already."""
        above = _side([self._weights.y * entry for entry in before_z], after_z)
        ground = _side([self._plain * entry for entry in before_z], after_z)
        return lambda state, number: (above if state[0] else ground)(state, number)

    def terms(self, crosses: int) -> list[Term]:
        """The two products whose difference is the weight of the gap with so many crosses.

        A gap with no cross in it or next to it needs `mending` and `free` as well.
        """
        start = _side(self._starts(crosses + 1), self._starts(crosses))
        after_z = [0, *(self._weights.z * entry for entry in self._ends(crosses + 1))]
        end = self._end(self._ends(crosses), after_z)
        return [Term(1, 0, start, end), Term(-1, 1, start, end)]

    @cached_property
    def binomials(self) -> list[int]:
        return [comb(self.length, k) for k in range(self.length + 1)]

    def binomial_side(self, after_z: bool, factor: Weight = 1) -> Side:
        table = [factor * entry for entry in self.binomials]
        return _side(None, table) if after_z else _side(table, None)

    @cached_property
    def mending(self) -> list[Term]:
        """The corrections to `terms` for a gap without a cross.

        No cross resets the flag "after a z", so the first two terms carry it through the gap. The
        others take away, by reflection, the paths of `free` that would go below the ground.
        """
        start, ends = _side(None, self._starts(0)), self._ends(0)
        end = self._end([-entry for entry in ends], [self._plain * entry for entry in ends])
        reflected = (
            Term(-1, 0, self.binomial_side(after_z), self.binomial_side(after_z, self.scale))
            for after_z in (False, True)
        )
        return [Term(1, 0, start, end), Term(-1, 1, start, end), *reflected]

    def free(self, first: State, last: State, black: int) -> Weight:
        """The paths of a gap without a cross, as if there were no ground."""
        lower = black + first[0] - last[0]
        if first[1] != last[1] or not 0 <= lower <= self.length:
            return 0
        return self.binomials[black] * self.binomials[lower] * self.scale

    def restore(self, total: Weight, content: Content) -> Weight:
        """A sum from this gap as a true weight: with the columns' weights, without the scale."""
        columns = self._plain ** (content.black + content.white)
        return total * columns * self._weights.cross**content.cross / self.scale
