"""Decide which values stay in registers. Loads and stores, not gates, bound a kernel's speed.

The code is a straight line, so the best value to give up is known: the one that is needed last.
"""

from collections import defaultdict
from collections.abc import Iterator, Set
from typing import NamedTuple

from combi.checking.engines.compiled.lookup import Lookup
from generators.rows.bits import Bit


class Load(NamedTuple):
    bit: Bit


class Store(NamedTuple):
    bit: Bit


class Dead(NamedTuple):
    """A value that was spilled is needed no more, so its place in memory is free."""

    bit: Bit


Action = Lookup | Load | Store | Dead


def allocate(order: list[Lookup], kept: Set[Bit], registers: int) -> Iterator[Action]:
    """The lookups in order, with the loads and stores that so many registers make necessary.

    What no lookup makes is in memory at the start, and what is `kept` must be there at the end.
    """
    uses = defaultdict(list)
    for i, each in reversed(list(enumerate(order))):
        for leaf in each.leaves:
            uses[leaf].append(i)
    held: dict[Bit, None] = {}
    unsaved: set[Bit] = set()
    spilled: set[Bit] = set()
    for each in order:
        yield from (Load(leaf) for leaf in each.leaves if leaf not in held)
        yield each
        held |= dict.fromkeys([*each.leaves, each.bit])
        if each.bit in kept:
            yield Store(each.bit)
        else:
            unsaved.add(each.bit)
        for leaf in each.leaves:
            uses[leaf].pop()
            if not uses[leaf] and leaf in spilled:
                yield Dead(leaf)
        held = {bit: None for bit in held if uses[bit]}
        while len(held) > registers:
            del held[victim := max(held, key=lambda bit: uses[bit][-1])]
            if victim in unsaved:
                unsaved.remove(victim)
                spilled.add(victim)
                yield Store(victim)


def traffic(actions: list[Action]) -> int:
    """The cost of the loads and stores, of which a store costs about two loads."""
    kinds = list(map(type, actions))
    return kinds.count(Load) + 2 * kinds.count(Store)
