"""All the moves of a chain, as numbers: the state that each leaves, and the one that it enters."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from combi.checking.claims.chain import Chain, ChainClaim
from combi.checking.claims.claim import NO_IMAGE, Decision, WholeClaim, attempt
from combi.checking.claims.exact import is_zero
from combi.checking.claims.images import ImageTable
from combi.checking.claims.maps import Raised
from combi.checking.report import Counterexample, Result
from combi.inputs.equality import equal, hashable, outline
from combi.inputs.walls import ListedPairs
from generators.sets import Pairs

Numbers = NDArray[np.integer[Any]]


@lru_cache(4096, typed=True)
def _shared(rate: Any) -> Any:
    """One object for equal rates, since that of every pair is kept."""
    return rate


class Refuted(Exception):
    """Ends the decision of a claim, with its counterexample."""


def numbered(values: Iterable[Any]) -> Numbers:
    """For each value, the place of the first that equals it. They need no hash."""
    known, numbers = dict[Hashable, list[tuple[int, Any]]](), []
    for place, value in enumerate(values):
        alike = known.setdefault(outline(value), [])
        first = next(
            (first for first, other in alike if other is value or equal(other, value)), None
        )
        if first is None:
            alike.append((first := place, value))
        numbers.append(first)
    return np.array(numbers, np.int32)


@dataclass(frozen=True, eq=False)
class Moves:
    """States and pairs are given by their ranks. The pairs of one state lie together."""

    chain: Chain
    images: ImageTable

    @cached_property
    def tails(self) -> Numbers:
        """The state of each pair."""
        if isinstance(pairs := self.chain.pairs, ListedPairs):
            return np.array(pairs.owners, np.int32)
        assert isinstance(pairs, Pairs)
        return np.arange(len(self.images.ranks), dtype=np.int32) // pairs.walls

    @cached_property
    def heads(self) -> Numbers:
        """The state that each pair moves to."""
        return self.tails[self.images.ranks] if self.chain.gives_wall else self.images.ranks

    @property
    def rates(self) -> list[Any]:
        return self.images.readings["rate"]

    @cached_property
    def real(self) -> NDArray[np.bool_]:
        """Whether each pair leads to another state, at a rate that is not 0."""
        real: NDArray[np.bool_] = self.heads != self.tails
        if "rate" in self.images.readings:
            real &= np.fromiter((not is_zero(rate) for rate in self.rates), bool, len(real))
        return real

    def by_state(self, states: Numbers, chosen: NDArray[np.bool_]) -> Iterable[list[int]]:
        """For each state in turn, those of some chosen pairs whose entry in `states` it is."""
        pairs = np.flatnonzero(chosen)
        pairs = pairs[np.argsort(states[pairs], kind="stable")]
        start = 0
        for stop in np.bincount(states[pairs], minlength=self.chain.states.cardinality()).cumsum():
            yield pairs[start:stop].tolist()
            start = stop

    def of_states(self, function: Callable[[Any], Any], needs: str) -> Iterable[Any]:
        """The value of a function at each state in turn. Where it raises, the claim fails."""
        for state in self.chain.states:
            if isinstance(value := attempt(function, state), Raised):
                text = self.chain.states.format(state)
                raise Refuted(Counterexample(text, None, needs, f"it raised {value}"))
            yield value

    def state(self, rank: int) -> Any:
        return next(self.chain.states.between(rank, rank + 1))

    def text(self, rank: int) -> str:
        return self.chain.states.format(self.state(rank))


class MovesClaim(ChainClaim, WholeClaim):
    """A claim about all the moves of a chain together."""

    needs_table = True

    @property
    def readings(self) -> dict[str, Callable[[Any], Any]]:
        return {"rate": self._rate}

    def _rate(self, pair: Any) -> Any:
        """The rate of a pair, or None if it raises."""
        rate = attempt(self.chain.rate, pair)
        if isinstance(rate, Raised):
            return None
        return _shared(rate) if hashable(rate) else rate

    def refutation(self, moves: Moves) -> Counterexample | None:
        raise NotImplementedError

    def decide(self, images: ImageTable, closure: Result) -> Decision:
        if closure.status != "passed":
            return Decision(0, undecided=NO_IMAGE)
        if any(rate is None for rate in images.readings.get("rate", ())):
            return Decision(0, undecided="some inputs have no rate")
        try:
            return Decision(images.sources.size, self.refutation(Moves(self.chain, images)))
        except Refuted as refuted:
            return Decision(images.sources.size, refuted.args[0])
