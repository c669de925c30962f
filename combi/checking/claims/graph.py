"""Decide irreducibility from the whole graph of a chain.

A class is strongly connected if its first state reaches all of it, and all of it reaches that
state. So two searches decide it, one along the moves and one against them, for all classes at once.
Nothing is assumed of the map, not even that it is a bijection.
"""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from combi.checking.claims.chain import ChainClaim
from combi.checking.claims.claim import NO_IMAGE, Decision, WholeClaim, attempt
from combi.checking.claims.exact import is_zero
from combi.checking.claims.images import ImageTable
from combi.checking.claims.maps import Raised
from combi.checking.report import Counterexample, Result
from combi.inputs.equality import equal, outline, shown
from combi.inputs.walls import ListedPairs
from generators.sets import Pairs

Numbers = NDArray[np.integer[Any]]

_COUNTED = 100_000
"""The most moves for which a failure also says how many pieces there are."""


def _reached(count: int, starts: Numbers, tails: Numbers, heads: Numbers) -> NDArray[np.bool_]:
    heads, degrees = heads[np.argsort(tails, kind="stable")], np.bincount(tails, minlength=count)
    ends, seen, frontier = degrees.cumsum(), np.zeros(count, bool), starts
    while len(frontier):
        seen[frontier] = True
        out = degrees[frontier]
        # The moves of each state lie together, so these are the places of all that leave.
        places = np.repeat(ends[frontier] - out.cumsum(), out) + np.arange(out.sum())
        found = heads[places]
        frontier = np.unique(found[~seen[found]])
    return seen


def _pieces(count: int, tails: Numbers, heads: Numbers) -> str:
    if count + len(tails) > _COUNTED:
        return ""
    import networkx as nx

    graph = nx.empty_graph(count, nx.DiGraph)
    graph.add_edges_from(zip(tails.tolist(), heads.tolist(), strict=True))
    return f": the chain falls into {nx.number_strongly_connected_components(graph)} pieces"


def _stranded(
    classes: Numbers, tails: Numbers, heads: Numbers, text: Callable[[int], str]
) -> Counterexample | None:
    """Two states of one class with no path from one to the other. No move leaves its class."""
    _, starts, place = np.unique(classes, return_index=True, return_inverse=True)
    for along in (True, False):
        seen = _reached(len(classes), starts, *((tails, heads) if along else (heads, tails)))
        if not seen.all():
            lost = int(np.argmin(seen))
            ends = text(int(starts[place[lost]])), text(lost)
            source, goal = ends if along else ends[::-1]
            found = f"there is none{_pieces(len(classes), tails, heads)}"
            return Counterexample(goal, None, f"a path to it from {source}", found, source)
    return None


class StronglyConnected(ChainClaim, WholeClaim):
    """No move leaves its class, and in a class each state has a path to every other.

    A move of rate 0 is none.
    """

    needs_table = True

    @property
    def readings(self) -> dict[str, Callable[[Any], Any]]:
        return {"has a rate": self._has_rate} if self.chain.has_rates_of_0 else {}

    def _has_rate(self, pair: Any) -> bool | None:
        """Whether the rate is not 0; None if it raises."""
        rate = attempt(self.chain.rate, pair)
        return None if isinstance(rate, Raised) else not is_zero(rate)

    def _classes(self) -> Numbers | Counterexample:
        """A number for each state, which is the rank of the first state of its class."""
        chain, known = self.chain, dict[Hashable, list[Any]]()
        classes = np.zeros(chain.states.cardinality(), np.int32)
        if not (chain.own.conserved or chain.conserved):
            return classes
        for rank, state in enumerate(chain.states):
            if isinstance(value := attempt(chain.class_of, state), Raised):
                text = chain.states.format(state)
                return Counterexample(text, None, "a class", f"it raised {value}")
            alike = known.setdefault(outline(value), [])
            first = next((first for first, other in alike if equal(other, value)), None)
            if first is None:
                alike.append((first := rank, value))
            classes[rank] = first
        return classes

    def decide(self, images: ImageTable, closure: Result) -> Decision:
        if closure.status != "passed":
            return Decision(0, undecided=NO_IMAGE)
        if None in (has_rate := images.readings.get("has a rate", [])):
            return Decision(0, undecided="some inputs have no rate")
        size, pairs, states = images.sources.size, self.chain.pairs, self.chain.states
        if isinstance(classes := self._classes(), Counterexample):
            return Decision(size, classes)
        if isinstance(pairs, ListedPairs):
            tails: Numbers = np.array(pairs.owners, np.int32)
        else:
            assert isinstance(pairs, Pairs)
            tails = np.arange(size, dtype=np.int32) // pairs.walls
        heads = tails[images.ranks]
        moves = heads != tails
        if has_rate:
            moves &= np.array(has_rate, bool)
        if (leaves := moves & (classes[tails] != classes[heads])).any():
            return Decision(size, self._leaving(images, int(np.argmax(leaves))))

        def text(rank: int) -> str:
            return states.format(next(states.between(rank, rank + 1)))

        return Decision(size, _stranded(classes, tails[moves], heads[moves], text))

    def _leaving(self, images: ImageTable, rank: int) -> Counterexample:
        ranks = rank, int(images.ranks[rank])
        old, new = (shown(self.chain.class_of(images.sources[k][0])) for k in ranks)
        item, image = map(images.input_text, ranks)
        return Counterexample(item, image, f"the class to stay {old}", f"it is {new}")
