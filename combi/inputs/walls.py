"""Any set of states with any walls, as the set of pairs (state, wall)."""

from collections.abc import Callable, Iterable, Iterator, Set
from typing import Any

from combi.inputs.equality import copied, shown
from combi.inputs.listed import Listed, require_listable
from generators.errors import rational
from generators.families import Family
from generators.sets import FiniteSet, Pair

Walls = bool | Callable[[Any], int | Iterable[Any]]
"""Whether a map takes a wall, or the function from a state to its walls, or to their number."""


class ListedPairs(Listed):
    """The listed pairs (state, wall) of a set. `owners` has the rank of each pair's state."""

    def __init__(self, states: FiniteSet[Any], walls: Walls) -> None:
        require_listable(states, states.cardinality())
        self.states, self.owners = states, list[int]()
        maker = states.maker if isinstance(states, Listed) else None
        super().__init__(states.n, states.name, self._pairs(walls), maker)

    def _pairs(self, walls: Walls) -> Iterator[tuple[Any, Any]]:
        for rank, state in enumerate(self.states):
            found: Any = walls(*self.states.arguments(state)) if callable(walls) else self.n + 1
            if (count := rational(found)) is not None:
                found = range(int(count))
            for wall in sorted(found, key=shown) if isinstance(found, Set) else found:
                self.owners.append(rank)
                yield state, wall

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
        return tuple(item if self.all_hashable else copied(item))

    def format(self, item: Any) -> str:
        return f"{self.states.format(item[0])} {shown(item[1])}" if _is_pair(item) else shown(item)


def _is_pair(item: object) -> bool:
    return isinstance(item, tuple | list) and len(item) == 2


def with_walls(members: FiniteSet[Any], walls: Walls) -> FiniteSet[Any]:
    """The pairs of a set, if `walls` asks for them, and otherwise the set itself.

    A family has its own walls, and a user's set has 0 to n, unless `walls` is a function.
    """
    if callable(walls) or (walls and isinstance(members, Listed)):
        if isinstance(members, Listed) and members.members and type(members.members[0]) is Pair:
            return _already_paired(members)
        return ListedPairs(members, walls)
    return members.pairs() if walls and isinstance(members, Family) else members


def _already_paired(pairs: Listed) -> ListedPairs:
    walls: dict[Any, list[int]] = {}
    for config, wall in pairs:
        walls.setdefault(config, []).append(wall)
    return ListedPairs(Listed(pairs.n, pairs.name, list(walls)), walls.__getitem__)
