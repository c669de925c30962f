"""A function may change its argument, however that hashes or compares."""

from collections import deque
from dataclasses import dataclass, field
from itertools import combinations

import networkx as nx
import pytest
from more_itertools import powerset

import combi
from combi import InputError


class Box:
    """It equals only itself."""

    def __init__(self, k):
        self.cell = [k]


class Slots:
    __slots__ = ("cell",)
    __init__ = Box.__init__


class ByValue(Box):
    def __eq__(self, other):
        return self.cell == other.cell

    def __hash__(self):
        return 0


@dataclass(frozen=True)
class Frozen:
    cell: list = field(hash=False)


KINDS = {
    "identity": (Box, lambda m: m.cell),
    "slots": (Slots, lambda m: m.cell),
    "value": (ByValue, lambda m: m.cell),
    "frozen": (lambda k: Frozen([k]), lambda m: m.cell),
    "in a tuple": (lambda k: (1, Box(k)), lambda m: m[1].cell),
    "in a list": (lambda k: [Box(k)], lambda m: m[0].cell),
    "in a dict": (lambda k: {"a": ByValue(k), "b": Box(0)}, lambda m: m["a"].cell),
    "deque": (lambda k: deque([k]), lambda m: m),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_map_that_works_in_place(kind):
    make, cell = KINDS[kind]
    members = [make(k) for k in range(4)]

    def in_place(change):
        def f(member, *wall):
            cell(member)[0] = change(cell(member)[0])
            return (member, *wall) if wall else member

        return f

    on, turn, back = (
        lambda n: members,
        in_place(lambda k: (k + 1) % 4),
        in_place(lambda k: (k - 1) % 4),
    )
    assert combi.check(turn, on, 1, inverse=back)
    assert combi.check(turn, on, 1, walls=True, chain=True)
    assert combi.orbits(turn, on, 1, homomesy={"k": lambda m: cell(m).pop()}).homomesy == {"k": 1.5}
    assert combi.orbits(turn, on, 1).sizes == {4: 1}
    assert combi.check(in_place(lambda k: 0), on, 0).failures[0].claim == "injective"
    assert combi.check(in_place(lambda k: k + 1), on, 0).failures[0].claim == "closure"
    assert combi.check(lambda m: m, on, 0, inverse=turn).failures[0].claim == "inverse"
    assert not combi.check(turn, on, 0, preserves=lambda m: cell(m).pop())
    assert [cell(member)[0] for member in members] == [0, 1, 2, 3]


def test_graphs():
    def graphs(n):
        return [
            nx.compose(nx.empty_graph(n), nx.Graph(e)) for e in powerset(combinations(range(n), 2))
        ]

    def cleared(graph):
        graph.clear_edges()
        return graph

    def complemented(graph):
        missing = list(nx.non_edges(graph))
        cleared(graph).add_edges_from(missing)
        return graph

    first = combi.check(cleared, graphs, 3).failures[0]
    assert (first.n, first.counterexample.input) == (2, "Graph with 2 nodes and 1 edges")
    assert combi.check(complemented, graphs, 3, inverse=nx.complement)
    assert combi.orbits(complemented, graphs, 3).sizes == {2: 4}


def test_a_map_may_look_its_argument_up_by_identity():
    members = [Box(0), Box(0), object()]
    following = dict(zip(members, members[1:] + members[:1], strict=True))
    assert combi.orbits(following.get, lambda n: members, 0).sizes == {3: 1}
    assert combi.orbits(following.__getitem__, lambda n: members, 0).sizes == {3: 1}
    for member in members[:2]:
        member.cell = following[member]
    assert not combi.check(lambda m: Box(0), lambda n: members, 0)


def test_a_member_that_is_changed_all_the_same_is_refused():
    members = [Box(0), Box(1)]

    def spoil(member):
        (other := members[1 - members.index(member)]).cell[0] = 7
        return other

    with pytest.raises(InputError, match="changed the member"):
        combi.check(spoil, lambda n: members, 0)


def test_a_statistic_that_fills_one_object_again():
    buffer = deque([0])

    def statistic(k):
        buffer[0] = k
        return buffer

    assert not combi.check(lambda k: 1 - k, lambda n: range(2), 0, preserves=statistic)
