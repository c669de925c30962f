"""Put lookups in an order in which most values are used before they have to leave a register.

A circuit is traced a row at a time, and in that order every row would go to memory and back.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Set
from heapq import heapify, heappop, heappush

from combi.checking.engines.compiled.lookup import Lookup
from generators.rows.bits import Bit

_FAR = 60
"""So many lookups later, a value has left the registers."""


def _users(lookups: list[Lookup]) -> dict[Bit, list[int]]:
    users = defaultdict(list)
    for i, each in enumerate(lookups):
        for leaf in each.leaves:
            users[leaf].append(i)
    return users


def spread_places(bits: Iterable[Bit], places: dict[Bit, int]) -> None:
    """Give each of some bits that has no place that of the nearest one behind it that has."""
    distance: dict[Bit, int] = defaultdict(int)
    for bit in bits:
        if bit.operands and bit not in places:
            nearest = min(bit.operands, key=lambda a: (distance[a], -a.number))
            places[bit], distance[bit] = places[nearest], distance[nearest] + (bit.gate != "not")
        places.setdefault(bit, 0)


def by_column(lookups: list[Lookup], places: Mapping[Bit, int]) -> list[Lookup]:
    """Go along the columns and do all that is ready there; then back, for what flows leftward."""
    users, made = _users(lookups), {each.bit for each in lookups}
    waiting = [len(made.intersection(each.leaves)) for each in lookups]
    behind = [i for i, leaves in enumerate(waiting) if not leaves]
    order, direction = [], 1
    while behind:
        ahead, behind = [(direction * places[lookups[i].bit], i) for i in behind], []
        heapify(ahead)
        reached = ahead[0][0]
        while ahead:
            place, i = heappop(ahead)
            if place < reached - 1:
                behind.append(i)
                continue
            reached = max(reached, place)
            order.append(lookups[i])
            for user in users[lookups[i].bit]:
                waiting[user] -= 1
                if not waiting[user]:
                    heappush(ahead, (direction * places[lookups[user].bit], user))
        direction = -direction
    return order


def on_demand(lookups: list[Lookup]) -> list[Lookup]:
    """Depth first from the results, which keeps apart what has nothing in common."""
    users, unmade = _users(lookups), {each.bit: each for each in lookups}
    pending = [each.bit for each in reversed(lookups) if not users[each.bit]]
    order = []
    while pending:
        each = unmade.get(pending[-1])
        if each and (missing := [leaf for leaf in each.leaves if leaf in unmade]):
            pending.append(missing[0])
            continue
        if each:
            order.append(unmade.pop(each.bit))
        pending.pop()
    return order


def put_off(order: list[Lookup], kept: Set[Bit]) -> list[Lookup]:
    """Delay each lookup until it is needed, if then no more values wait in memory."""
    users, turn = _users(order), {each.bit: i for i, each in enumerate(order)}
    when = list(range(len(order)))
    for i, each in reversed(list(enumerate(order))):
        needed = min((when[user] for user in users[each.bit]), default=i)
        if needed > i + _FAR:
            passing = (leaf for leaf in each.leaves if leaf in turn and leaf not in kept)
            # One leaf may wait in its stead, as that leaf may then be put off in turn.
            if sum(max(when[user] for user in users[leaf]) <= i + _FAR for leaf in passing) <= 1:
                when[i] = needed
    return [order[i] for i in sorted(range(len(order)), key=when.__getitem__)]
