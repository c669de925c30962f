"""In how many ways a prefix of a complete configuration can be finished, by formula.

Turn each of the ℓ cross columns still to come into a step down. What remains is a walk of
`left` columns, and its crosses can be recovered as the last ℓ record lows. The reflection
principle counts such walks by how far they end above their lowest point. So rank and unrank
cost O(n) binomials for a known ℓ, and O(n²) otherwise.
"""

from functools import lru_cache
from typing import NamedTuple

from generators.binomials import binomial_row


class PrefixState(NamedTuple):
    """The state of a family's automaton: what a prefix leaves to the columns after it."""

    height: int
    final: int
    """The height to end at. On a ring it is the depth that the columns before the first cross
    have reached, since the last block wraps around to close them."""
    crossed: bool
    """Whether `final` is settled: always between borders, from the first cross on a ring."""
    black: int | None
    cross: int | None
    white: int | None
    """The top particles still to place; None where any number will do."""


def cross_counts(state: PrefixState, left: int) -> range:
    """The numbers of cross columns with which the prefix can be finished."""
    height, final, crossed, black, cross, white = state
    # With a cross to come, each level above ground takes a white and each of `final` a black.
    blacks = final if black is None else black
    whites = height if white is None else white
    most = left - blacks - whites if blacks >= final and whites >= height else 0
    # With none, only the difference of the two heights has to be made up.
    up, down = max(final - height, 0), max(height - final, 0)
    blacks = up if black is None else black
    whites = down if white is None else white
    without = crossed and blacks >= up and whites >= down and blacks + whites <= left
    counts = range(0 if without else 1, max(most, 0) + 1)
    if cross is None:
        return counts
    return range(cross, cross + 1) if cross in counts else range(0)


def completions(state: PrefixState, left: int) -> int:
    return sum(_with_crosses(state, left, cross) for cross in cross_counts(state, left))


def _with_crosses(state: PrefixState, left: int, cross: int) -> int:
    blacks = left + state.final - state.height - cross
    on_top = state.black if state.white is None else left - cross - state.white

    def ending_above(gap: int) -> int:
        """The walks that end at least `gap` above their lowest point."""
        if on_top is None:
            return _binomial(2 * left, blacks - 2 * gap)
        return _binomial(left, on_top - gap) * _binomial(left, blacks - on_top - gap)

    if not state.crossed:
        return ending_above(state.final)
    return ending_above(state.final if cross else 0) - ending_above(state.final + 1)


def _binomial(n: int, k: int) -> int:
    return _row(n)[k] if 0 <= k <= n else 0


@lru_cache(maxsize=128)
def _row(n: int) -> tuple[int, ...]:
    return tuple(binomial_row(n))
