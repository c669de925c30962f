"""Members that equal nothing but themselves, and yet can be changed, such as networkx's graphs.

A function cannot simply be given a copy of one, since it may look its argument up. Nor can it be
given the member, since it may work in place. So it gets a copy first, and the member itself only if
it left the copy alone. What it returns is then recognised by its contents.
"""

from collections.abc import Callable, Hashable, Sequence
from copy import deepcopy
from functools import cached_property
from typing import Any

from more_itertools import map_reduce, padded

from combi.inputs.calling import Unusable
from combi.inputs.equality import is_array, is_immutable, shown


class _OtherMembers(dict[int, Any]):
    """A memo for `deepcopy`, with which a copy of one member refers to the very same others."""

    def __init__(self, members: "ByContents", copied: Any) -> None:
        self._members, self._copied = members, id(copied)

    def get(self, key: int, default: Any = None) -> Any:
        if key != self._copied and (rank := self._members.rank_by_id.get(key)) is not None:
            return self._members.members[rank]
        return super().get(key, default)


def _is_cache(owner: type, name: object) -> bool:
    """Whether an attribute only remembers what can be computed from the others."""
    found = getattr(owner, str(name), None)
    return isinstance(found, cached_property) or str(name).endswith("_cache__")


class ByContents:
    """Guards and finds some members by what they held when they were listed."""

    def __init__(self, members: Sequence[Any]) -> None:
        self.members = members
        self.rank_by_id = {id(m): rank for rank, m in enumerate(members) if not is_immutable(m)}
        self._listed = list(map(self.contents, members))
        self._ranks = map_reduce(range(len(members)), self._listed.__getitem__)

    def contents(self, item: Any) -> Hashable:
        """All that `pickle` would save of an object, but for caches, as one hashable value."""
        met: dict[int, tuple[int, Any]] = {}

        def held(part: Any) -> Hashable:
            kind = type(part)
            if is_immutable(part):
                return part  # type: ignore[no-any-return]
            if kind is dict:
                return frozenset((held(key), held(value)) for key, value in part.items())
            if kind in (set, frozenset):
                return frozenset(map(held, part))
            if kind in (list, tuple) or is_array(part):
                return tuple(map(held, part.tolist() if is_array(part) else part))
            if id(part) in met:
                return "again", met[id(part)][0]
            if part is not item and id(part) in self.rank_by_id:
                return "member", self.rank_by_id[id(part)]
            met[id(part)] = len(met), part
            try:
                _, arguments, state, entries, items = padded(part.__reduce_ex__(4)[:5], n=5)
            except Exception:
                return "object", id(part)
            if isinstance(state, dict):
                state = {name: value for name, value in state.items() if not _is_cache(kind, name)}
            return id(kind), held([arguments, state, list(entries or ()), dict(items or ())])

        try:
            return held(item)
        except RecursionError:
            return "object", id(item)

    def find(self, item: Any) -> int:
        """The rank of the one member with the contents of an object, or −1."""
        ranks = self._ranks.get(self.contents(item), [])
        return ranks[0] if len(ranks) == 1 else -1

    def require_unchanged(self, rank: int) -> None:
        if self.contents(member := self.members[rank]) != self._listed[rank]:
            raise Unusable(f"a function changed the member {shown(member)} itself: change a copy")

    def call(self, function: Callable[[Any], Any], rank: int) -> Any:
        """What a function gives on a member, which stays as it is."""
        member = self.members[rank]
        try:
            twin = deepcopy(member, _OtherMembers(self, member))
        except Exception:
            return self._call_on_itself(function, rank)
        before = self.contents(twin)
        try:
            result = function(twin)
        except Exception:  # It may not know the copy.
            if self.contents(twin) != before:
                raise
        else:
            if self.contents(twin) != before:
                return result
        return self._call_on_itself(function, rank)

    def _call_on_itself(self, function: Callable[[Any], Any], rank: int) -> Any:
        result = function(self.members[rank])
        self.require_unchanged(rank)
        return result
