"""Decide irreducibility from the whole graph of a chain.

A class is strongly connected if its first state reaches all of it, and all of it reaches that
state. So two searches decide it, one along the moves and one against them, for all classes at once.
Nothing is assumed of the map, not even that it is a bijection.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from combi.checking.claims.moves import Moves, MovesClaim, Numbers, numbered
from combi.checking.report import Counterexample
from combi.inputs.equality import shown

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


class StronglyConnected(MovesClaim):
    """No move leaves its class, and in a class each state has a path to every other.

    A move of rate 0 is none.
    """

    @property
    def readings(self) -> dict[str, Callable[[Any], Any]]:
        return super().readings if self.chain.has_rates_of_0 else {}

    def refutation(self, moves: Moves) -> Counterexample | None:
        chain, tails, heads = self.chain, moves.tails, moves.heads
        classes: Numbers = np.zeros(chain.states.cardinality(), np.int32)
        if chain.own.conserved or chain.conserved:
            classes = numbered(moves.of_states(chain.class_of, "a class"))
        if not (leaves := moves.real & (classes[tails] != classes[heads])).any():
            return _stranded(classes, tails[moves.real], heads[moves.real], moves.text)
        pair, images = int(np.argmax(leaves)), moves.images
        old, new = (shown(chain.class_of(moves.state(int(end[pair])))) for end in (tails, heads))
        item, image = images.input_text(pair), images.image_text(int(images.ranks[pair]))
        return Counterexample(item, image, f"the class to stay {old}", f"it is {new}")
