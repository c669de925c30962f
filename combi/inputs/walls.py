"""Any set of states with any walls, as the set of pairs (state, wall)."""

from collections.abc import Callable, Iterable, Sequence, Set
from functools import lru_cache
from itertools import islice
from typing import Any

from combi.inputs import listed
from combi.inputs.equality import copied, shown
from combi.inputs.listed import Listed, require_listable
from generators.errors import InputError, natural, rational
from generators.families import Family
from generators.sets import FiniteSet, Pair, Pairs, PairSet

Walls = bool | Callable[[Any], int | Iterable[Any]]
"""Whether a map takes a wall, or the function from a state to its walls, or to their number."""


class ListedPairs(Listed):
    """The listed pairs (state, wall) of a set. `owners` has the rank of each pair's state."""

    def __init__(self, states: FiniteSet[Any], walls: Walls) -> None:
        require_listable(states, states.cardinality())
        self.states, self.name, self.n = states, states.name, states.n
        # All the walls first, so that too many pairs are refused before any is made.
        of_each, total = [], 0
        for state in states:
            of_each.append(_walls_in(states.call(walls, state) if callable(walls) else self.n + 1))
            if (total := total + len(of_each[-1])) > 2 * listed.LISTED_LIMIT:
                require_listable(self, total, f"has at least {total:,} pairs of a state and a wall")
        require_listable(self, total, f"has {total:,} pairs of a state and a wall")
        self.owners = [rank for rank, found in enumerate(of_each) for _ in found]
        pairs = ((s, wall) for s, found in zip(states, of_each, strict=True) for wall in found)
        maker = states.maker if isinstance(states, Listed) else None
        super().__init__(states.n, states.name, pairs, maker)

    def _guard(self) -> None:
        """The states guard themselves."""

    def coerce(self, item: Any) -> Any:
        if _is_pair(item):
            item = self.states.coerce(item[0]), item[1]
        return super().coerce(item)

    def defect(self, item: Any) -> str | None:
        if self.find(item) >= 0:
            return None
        if not _is_pair(item):
            return "it is not a state with a wall"
        return self.states.defect(item[0]) or f"its state has no wall {shown(item[1])}"

    def arguments(self, item: Any) -> tuple[Any, ...]:
        return tuple(item)

    def call(self, function: Callable[..., Any], item: Any) -> Any:
        if self.all_immutable:
            return function(*item)
        return self.states.call(lambda *state: function(*state, copied(item[1])), item[0])

    def format(self, item: Any) -> str:
        return f"{self.states.format(item[0])} {shown(item[1])}" if _is_pair(item) else shown(item)


def _walls_in(found: Any) -> Sequence[Any]:
    """The walls of one state, from their number or from any iterable."""
    if type(found) is int or rational(found) is not None:
        return _first_walls(found)
    if isinstance(found, Set):
        return sorted(found, key=shown)
    return list(map(copied, islice(found, 2 * listed.LISTED_LIMIT + 1)))


@lru_cache(1024)
def _first_walls(count: int) -> range:
    return range(natural(count, "the number of walls", listed.LISTED_LIMIT))


def _is_pair(item: object) -> bool:
    return isinstance(item, tuple | list) and len(item) == 2


def with_walls(members: FiniteSet[Any], walls: Walls) -> FiniteSet[Any]:
    """The pairs of a set, if `walls` asks for them, and otherwise the set itself.

    A family has its own walls, and a user's set has 0 to n, unless `walls` is a function.
    """
    of_pairs = isinstance(members, Listed) and any(type(m) is Pair for m in members.members[:1])
    if callable(walls) and (of_pairs or isinstance(members, PairSet)):
        raise InputError("its members have their walls already, so it takes no --walls-of")
    if callable(walls) or (walls and isinstance(members, Listed)):
        return _already_paired(members) if of_pairs else ListedPairs(members, walls)
    if walls and isinstance(family := members.unrestricted(), Family):
        return Pairs(members, family.pairs().walls)
    return members


def _already_paired(pairs: FiniteSet[Any]) -> ListedPairs:
    walls: dict[Any, list[int]] = {}
    for config, wall in pairs:
        walls.setdefault(config, []).append(wall)
    return ListedPairs(Listed(pairs.n, pairs.name, list(walls)), walls.__getitem__)
