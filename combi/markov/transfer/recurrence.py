"""Sum q over the hidden row with a transfer recurrence: O(n²) operations for n columns.

All that the weight of the next column depends on is the height, and whether a label z has been
seen since the last cross. A vector holds the total weight of the prefixes in each such state.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate

from more_itertools import last

from combi.markov.solver import Weight
from combi.markov.transfer.weights import Weights

State = tuple[int, bool]
Vector = dict[State, Weight]
GROUND: tuple[State, State] = ((0, False), (0, True))


class Transfer:
    """The recurrence. `marks` has a further factor for the columns with some top particles."""

    def __init__(self, weights: Weights, marks: dict[str, Weight] | None = None) -> None:
        self.weights, self.marks = weights, marks or {}
        self.start: Vector = {GROUND[0]: weights.one}
        self.moves = cache(self._moves)

    def _moves(self, state: State, tops: str) -> list[tuple[State, Weight]]:
        """Where the columns with one of some top particles lead, and their weights."""
        w, (height, after_z) = self.weights, state
        if height:
            columns = [("B", (height + 1, after_z), w.plain), ("B", state, w.plain)]
            columns += [("W", state, w.plain), ("W", (height - 1, after_z), w.plain)]
        else:
            bottom_black = w.plain if after_z else w.y
            columns = [("B", (1, after_z), bottom_black), ("B", GROUND[1], w.z)]
            columns += [("W", state, bottom_black), ("X", GROUND[0], w.cross)]
        found: Vector = {}
        for top, target, weight in columns:
            if top in tops and weight:
                found[target] = found.get(target, 0) + weight * self.marks.get(top, 1)
        return list(found.items())

    def advance(self, vector: Vector, tops: str, ceiling: int) -> Vector:
        """One more column. States above the ceiling could not come down in time."""
        following: Vector = {}
        for state, total in vector.items():
            for target, weight in self.moves(state, tops):
                if target[0] <= ceiling:
                    gain = total * weight
                    following[target] = following[target] + gain if target in following else gain
        return following

    def closed(self, vector: Vector) -> Weight:
        return sum((vector[state] for state in GROUND if state in vector), 0 * self.weights.one)

    def prefixes(self, cells: Sequence[str]) -> Iterator[Vector]:
        """The vector at each wall; `cells` has the top particles allowed in each cell."""
        whites = list(accumulate(("W" in tops for tops in reversed(cells)), initial=0))
        vector = self.start
        yield vector
        for tops, ceiling in zip(cells, whites[-2::-1], strict=True):
            yield (vector := self.advance(vector, tops, ceiling))

    def total(self, cells: Sequence[str]) -> Weight:
        return self.closed(last(self.prefixes(cells)))

    def suffixes(self, n: int) -> Iterator[Vector]:
        """For 0, 1, …, n columns to go: the total weight of the ways to finish from each state."""
        vector: Vector = dict.fromkeys(GROUND, self.weights.one)
        yield vector
        for left in range(1, n + 1):
            states = (
                (h, after_z) for h in range(min(left, n - left) + 1) for after_z in (False, True)
            )
            vector = {
                state: sum(w * vector[to] for to, w in self.moves(state, "BWX") if to in vector)
                for state in states
            }
            yield vector

    def rows(self, n: int, particles: str) -> Iterator[tuple[str, Weight]]:
        """Every top row with its weight, in alphabetical order; rows share their prefixes' work."""
        pending = [("", self.start)]
        while pending:
            row, vector = pending.pop()
            if len(row) == n:
                yield row, self.closed(vector)
            else:
                ceiling = n - len(row) - 1
                pending += [(row + p, self.advance(vector, p, ceiling)) for p in particles[::-1]]

    def occupations(self, n: int, particle: str) -> list[Weight]:
        """For each site, the total weight of the configurations with a particle on top there."""
        before = list(self.prefixes(["BWX"] * n))[:-1]
        totals = []
        for left, after in zip(range(n), self.suffixes(n), strict=False):
            reached = self.advance(before.pop(), particle, left)
            totals.append(sum(total * after[state] for state, total in reached.items()))
        return totals[::-1]
