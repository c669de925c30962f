"""Samples at general rates. Every choice is made with exact integer weights."""

from collections.abc import Iterable, Iterator
from random import Random
from typing import TypeVar

from more_itertools import split_before, take

from combi.markov.patterns import Content
from combi.markov.sampling import uniform
from combi.markov.transfer.recurrence import GROUND, Transfer
from combi.markov.transfer.ring import RingSums, labelled
from combi.markov.transfer.weights import Weights
from generators.configuration import COLUMNS, RISE, Configuration, from_columns, rotated
from generators.labels import labels

T = TypeVar("T")


def _pick(options: Iterable[tuple[T, int]], total: int, rng: Random) -> T:
    """Draw an option by its weight. Those after it are not looked at."""
    ticket = rng.randrange(total)
    for option, weight in options:
        if (ticket := ticket - weight) < 0:
            return option
    raise AssertionError("the weights do not add up to their total")


def _pick_index(weights: list[int], rng: Random) -> int:
    return _pick(enumerate(weights), sum(weights), rng)


class OpenSampler:
    """Draws one prime factor after another. The inside of a block has no labels, so is uniform."""

    def __init__(self, weights: Weights, n: int) -> None:
        self.weights, self.n = weights, n
        suffixes = Transfer(weights).suffixes(n)
        self._rest = [[vector[state] for state in GROUND] for vector in suffixes]

    def _factors(self, left: int, after_z: bool) -> Iterator[tuple[tuple[str | int, bool], int]]:
        """The next factor, as a column or as the length of a block's inside, and its weight."""
        w, rest = self.weights, self._rest
        opening = w.plain if after_z else w.y
        yield ("WB", after_z), opening * rest[left - 1][after_z]
        yield ("BW", True), w.z * rest[left - 1][True]
        yield ("XX", False), w.cross * rest[left - 1][False]
        block = opening * w.plain
        for inside in range(left - 1):
            yield (inside, after_z), block * rest[left - 2 - inside][after_z]
            # The ratio of one Catalan number to the one before.
            block = block * w.plain * (4 * inside + 6) // (inside + 3)

    def __call__(self, rng: Random) -> Configuration:
        columns: list[str] = []
        after_z = False
        while left := self.n - len(columns):
            factor, after_z = _pick(self._factors(left, after_z), self._rest[left][after_z], rng)
            if isinstance(factor, str):
                columns.append(factor)
            else:
                columns += ["BB", *uniform.tasep(factor, rng).columns, "WW"]
        return from_columns(columns)


class RingSampler:
    """Draws the numbers of labels, then all the labelled factors as one configuration of Ω⁰.

    These are dealt out among the pieces between the crosses, and the ring is turned at random.
    """

    def __init__(self, weights: Weights, content: Content) -> None:
        self.black, self.cross, self.white = content
        self._sums = RingSums(weights, *content)
        self._by_y = self._sums.by_y()

    def __call__(self, rng: Random) -> Configuration:
        y = _pick_index(self._by_y, rng)
        z = _pick_index(self._sums.by_z(y), rng)
        whole = _with_labels(self.black, self.white, y, z, rng)
        marked = zip(labels(whole), whole.columns, strict=True)
        factors = [
            "".join(c for _, c in run) for run in split_before(marked, lambda m: m[0] != ".")
        ]
        hands = zip(self._deal(factors[:y], rng), self._deal(factors[y:], rng), strict=True)
        ring = from_columns(f"XX{first}{second}" for first, second in hands)
        return rotated(ring, rng.randrange(len(ring)))

    def _deal(self, factors: list[str], rng: Random) -> list[str]:
        """Deal factors, in order, into one hand for each cross. All ways are equally likely."""
        bars = uniform.arrangement(len(factors) + self.cross - 1, self.cross - 1, rng)
        remaining = iter(factors)
        return ["".join(take(len(stars), remaining)) for stars in bars.split("B")]


def _with_labels(black: int, white: int, y: int, z: int, rng: Random) -> Configuration:
    """A uniform configuration of Ω⁰ with a given content and labels, a column at a time."""

    def finishes(black: int, white: int, y: int, z: int, height: int, after_z: bool) -> int:
        # In the series of `transfer.ring`, a level to come down is uv/x, and a run after a z v/x.
        if min(black, white, y, z, height) < 0 or (after_z and y):
            return 0
        return labelled(black + height + after_z, white, y + height, z + height + after_z)

    state, columns = (black, white, y, z, 0, False), []
    while state[0] or state[1]:
        black, white, y, z, height, after_z = state
        options = []
        for column in COLUMNS[:4]:
            is_y = not height and not after_z and column[1] == "B"
            is_z = not height and column == "BW"
            tops = black - (column[0] == "B"), white - (column[0] == "W")
            after = (*tops, y - is_y, z - is_z, height + RISE[column], after_z or is_z)
            options.append((column, after))
        column, state = _pick(((o, finishes(*o[1])) for o in options), finishes(*state), rng)
        columns.append(column)
    return from_columns(columns)
