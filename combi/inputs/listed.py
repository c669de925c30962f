"""Any iterable as a finite set: it is listed once, and a member's rank is its place in the list."""

import gc
import pickle
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Set
from functools import cached_property
from itertools import count, islice
from types import FunctionType, ModuleType
from typing import Any

from more_itertools import duplicates_everseen

from combi.inputs.equality import OPAQUE, copied, equal, hashable, is_immutable, outline, shown
from combi.inputs.identity import ByContents
from combi.inputs.loading import plain, scope_for
from generators.configuration import Configuration
from generators.errors import InputError, TooLarge, brief, rational
from generators.sets import FiniteSet

LISTED_LIMIT = 10_000_000
BYTES_LIMIT = 2 << 30
OPAQUE_LIMIT = 5_000
"""Members with nothing to file them under are all compared with each other."""

_BATCH = 1024
_SAMPLE, _DEPTH = 4, 4
_CODE = type, FunctionType, ModuleType
_INDEX_BYTES = 150
"""What a member takes in the list and in the table of ranks, at the moment when that grows."""


class Flaw(InputError):
    """A set contradicts itself."""

    def __init__(self, name: str, n: int, where: str, expected: str, found: str) -> None:
        super().__init__(f"{name} is no set at n = {n}: {where}: expected {expected}, but {found}")
        self.name, self.where, self.expected, self.found = name, where, expected, found


def repeated(members: FiniteSet[Any], text: str) -> Flaw:
    return Flaw(members.name, members.n, text, "each member once", "it comes twice")


def require_count(members: FiniteSet[Any], stated: int | None, listed: int) -> None:
    if stated not in (None, listed):
        expected = f"{stated} members, as it says itself"
        raise Flaw(members.name, members.n, repr(members), expected, f"{listed} were generated")


def require_listable(members: FiniteSet[Any], size: int, how: str = "") -> None:
    if size > LISTED_LIMIT:
        raise TooLarge(
            f"{members!r} {how or f'has {size:,} members'}: the limit is {LISTED_LIMIT:,} members "
            "for a set that must be listed"
        )


class Listed(FiniteSet[Any]):
    """A user's iterable as a set, whose members are found by equality. `maker` gave it."""

    def __init__(self, n: int, name: str, given: Iterable[Any], maker: object = None) -> None:
        super().__init__(n)
        self._made_from = (), {}
        self.name, self.maker = name, maker
        self.members: list[Any] = []
        self.all_hashable = self.all_immutable = True
        self._places: dict[Any, int] = {}
        stated = self._stated_size(given)
        require_listable(self, stated or 0)
        source, taken = iter(_in_order(given) if isinstance(given, Set) else given), 0
        shared: list[Any] = []
        while batch := self._next_batch(source, shared):
            self._add(batch)
            require_listable(self, len(self.members), "goes on, and may never end")
            if (taken := taken + _bytes_of(batch)) > BYTES_LIMIT:
                limit = f"the limit of {BYTES_LIMIT >> 30} GB"
                raise TooLarge(f"the members of {self!r} are past {limit}, and may never end")
        require_count(self, stated, len(self.members))
        self._by_contents = self._guard() if shared else None

    def _guard(self) -> ByContents | None:
        """What keeps the members as they are, where copies cannot."""
        return ByContents(self.members)

    def _next_batch(self, source: Iterator[Any], shared: list[Any]) -> list[Any]:
        """Members are copied as they come, since a generator may yield one list again and again."""
        batch = []
        for member in islice(source, _BATCH):
            if type(member) is not int and not is_immutable(member):
                member, self.all_immutable = copied(member, shared), False
            batch.append(member)
        return batch

    def _stated_size(self, given: Any) -> int | None:
        try:
            stated = given.cardinality if hasattr(given, "cardinality") else len(given)
            stated = stated() if callable(stated) else stated
        except Exception:  # It has none, or cannot compute it.
            return None
        if (size := rational(stated)) is None:
            raise TooLarge(f"{self!r} must be finite, but its cardinality is {brief(stated)}")
        return int(size)

    def _add(self, batch: list[Any]) -> None:
        if self.all_hashable:
            try:
                self._places.update(zip(batch, count(len(self.members))))
            except Exception:  # SageMath's fractions may raise an ArithmeticError
                self.all_hashable = False
                self._places.clear()
            else:
                self.members += batch
                if len(self._places) < len(self.members):
                    raise repeated(self, self.format(next(duplicates_everseen(self.members))))
                return
        for rank, member in enumerate(batch, len(self.members)):
            alike = self._outlines.setdefault(key := outline(member), [])
            if any(equal(self.members[other], member) for other in alike):
                raise repeated(self, self.format(member))
            alike.append(rank)
            if len(alike) > OPAQUE_LIMIT:
                kind = type(member).__name__ if key is OPAQUE else "what they hold"
                raise TooLarge(
                    f"{self!r} is past the limit of {OPAQUE_LIMIT:,} members that only == "
                    f"tells apart: give {kind} a __hash__"
                )
            self.members.append(member)

    @cached_property
    def _outlines(self) -> dict[Hashable, list[int]]:
        outlines: dict[Hashable, list[int]] = {}
        for rank, member in enumerate(self.members):
            outlines.setdefault(outline(member), []).append(rank)
        return outlines

    def find(self, item: Any) -> int:
        """The rank of the member that equals an object, or −1."""
        if self.all_hashable:
            try:
                return self._places[item]
            except (KeyError, TypeError, ValueError):
                pass
        try:
            for rank in self._outlines.get(outline(item), ()):
                if (member := self.members[rank]) is item or equal(member, item):
                    return rank
        except Exception:  # from the == of a stranger
            pass
        return self._by_contents.find(item) if self._by_contents else -1

    def __iter__(self) -> Iterator[Any]:
        return iter(self.members)

    def between(self, start: int, stop: int | None) -> Iterator[Any]:
        return iter(self.members[start:stop])

    def cardinality(self) -> int:
        return len(self.members)

    def defect(self, item: object) -> str | None:
        if self.find(item) >= 0:
            return None
        if self.members and type(item) not in (kinds := set(map(type, self.members[:_BATCH]))):
            names = " or ".join(sorted(kind.__name__ for kind in kinds))
            return f"it equals no member: it is of type {type(item).__name__}, and they of {names}"
        return "it equals no member"

    def coerce(self, item: Any) -> Any:
        """The member that equals an object, or else a copy of the object."""
        if (rank := self.find(item)) < 0:
            return copied(item)
        if self._by_contents:
            self._by_contents.require_unchanged(rank)
        return self.members[rank]

    def call(self, function: Callable[..., Any], item: Any) -> Any:
        if self._by_contents and (rank := self.find(item)) >= 0:
            return self._by_contents.call(function, rank)
        return function(item if self.all_immutable else copied(item))

    def __eq__(self, other: object) -> bool:
        """Two lists are one set if they have the same members, in any order."""
        if not isinstance(other, Listed):
            return NotImplemented
        as_many = len(self.members) == len(other.members)
        return self is other or (as_many and all(self.find(member) >= 0 for member in other))

    def __hash__(self) -> int:
        return len(self.members)

    def format(self, item: Any) -> str:
        return str(item) if isinstance(item, Configuration) else shown(item)

    def sort_key(self, item: Any) -> str:
        return f"{self.find(item):08}"

    def __repr__(self) -> str:
        return f"{self.name}({self.n})"

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker gets this very list: one that it made for itself might be in another order."""
        import cloudpickle

        with scope_for(self.maker):
            for member in self.members[:1] + self.members[-1:]:
                if self._by_contents or not equal(pickle.loads(cloudpickle.dumps(member)), member):
                    raise pickle.PicklingError(f"{self.format(member)} does not equal its copy")
            state = {k: v for k, v in vars(self).items() if k != "_outlines"}
            return _restored, (type(self), self.maker, cloudpickle.dumps(state))


def _restored(kind: type[Listed], maker: Callable[..., Any], state: bytes) -> Listed:
    members = kind.__new__(kind)
    plain(maker)  # which loads its file
    with scope_for(maker):
        vars(members).update(pickle.loads(state))
    return members


def _bytes_of(batch: list[Any]) -> int:
    """About what some members take, with all that they hold and their places in the index."""
    seen, total = set[int](), 0
    for member in batch[-_SAMPLE:]:
        # What two members share is counted for the first, and the last one stands for all.
        total, parts = 0, [member]
        for _ in range(_DEPTH):
            parts = [p for p in parts if id(p) not in seen and not isinstance(p, _CODE)]
            seen.update(map(id, parts))
            total += sum(sys.getsizeof(p) for p in parts if type(p) is not int or abs(p) > 256)
            parts = gc.get_referents(*parts)
    # One that has no hash is filed under its outline, which is about as large again.
    return len(batch) * (_INDEX_BYTES + total) * (1 if hashable(batch[-1]) else 2)


def _in_order(members: Set[Any]) -> list[Any]:
    """A set's members, sorted so that a counterexample is the same in every process."""
    if set(map(type, members)) in ({int}, {str}):
        return sorted(members)
    return sorted(members, key=shown)
