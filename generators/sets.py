"""What the checker asks of any finite set, and the set of (configuration, wall) pairs.

A set's three faces are written apart from each other, so that each can expose a fault in the
others: a generator (`__iter__`), a membership test (`defect`) and a formula (`cardinality`).
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import islice
from typing import Any, Generic, NamedTuple, SupportsIndex, TypeVar

from generators.configuration import Configuration
from generators.errors import InputError, brief, integer, natural

T = TypeVar("T")

SIZE_LIMIT = 10_000_000


class Census(NamedTuple):
    """The statistics that every encoding carries: top blacks, cross columns, BB columns."""

    black: int
    cross: int
    up: int


class FiniteSet(ABC, Generic[T]):
    """The objects of one kind at size n."""

    name: str

    def __init__(self, n: SupportsIndex) -> None:
        self.n = natural(n, "n", SIZE_LIMIT)

    @abstractmethod
    def __iter__(self) -> Iterator[T]:
        """Every member once, lazily, by increasing `sort_key`."""

    @abstractmethod
    def cardinality(self) -> int:
        """The number of members, by formula."""

    @abstractmethod
    def defect(self, item: object) -> str | None:
        """Why this is not a member, or None if it is one."""

    @abstractmethod
    def parse(self, text: str) -> T:
        """Read an object of this kind, of any size. It need not be a member."""

    @abstractmethod
    def size_of(self, item: T) -> int:
        """The only n at which this object could be a member."""

    @abstractmethod
    def sort_key(self, item: T) -> str:
        """A text that rises strictly along the iteration."""

    @abstractmethod
    def census(self, item: T) -> Census:
        """The statistics of a member, read from the object itself."""

    def format(self, item: T) -> str:
        return str(item)

    def coerce(self, item: Any) -> T:
        """An object of this kind, from itself or its text."""
        if not isinstance(item, str):
            raise InputError(f"{brief(repr(item))} is not an object of {self.name}")
        return self.parse(item)

    def arguments(self, item: T) -> tuple[Any, ...]:
        """How a member is passed to a map: whole, or a pair as its two parts."""
        return (item,)

    def between(self, start: int, stop: int | None) -> Iterator[T]:
        """The members of rank `start` up to, but without, `stop`."""
        return islice(self, start, stop)

    def require(self, item: T) -> T:
        """The item, if it is a member; otherwise an InputError that says why not."""
        if defect := self.defect(item):
            raise InputError(f"{brief(self.format(item))} is not in {self.name}: {defect}")
        return item

    def __contains__(self, item: object) -> bool:
        return self.defect(item) is None

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.n})"


class Pair(NamedTuple):
    """A configuration with a chosen wall."""

    config: Configuration
    wall: int

    def __str__(self) -> str:
        return f"{self.config} {self.wall}"


class PairSet(FiniteSet[Pair]):
    """What all sets of pairs share: the text form `CONFIG WALL`."""

    def parse(self, text: str) -> Pair:
        match = re.fullmatch(r"(.*/.*)\s([+-]?[0-9]{1,100})", text.strip(), re.DOTALL)
        if not match:
            raise InputError(f"expected a configuration and then a wall, not '{brief(text)}'")
        try:
            return Pair(Configuration.parse(match[1]), int(match[2]))
        except InputError as error:
            raise InputError(f"{error} (in '{brief(text)}', read as CONFIG WALL)") from None

    def format(self, item: Pair) -> str:
        return f"{item[0]} {brief(item[1])}"

    def coerce(self, item: Any) -> Pair:
        if not (isinstance(item, tuple | list) and len(item) == 2):
            return super().coerce(item)
        config, wall = item
        return Pair(as_configuration(config), integer(wall, "the wall"))

    def arguments(self, item: Pair) -> tuple[Any, ...]:
        return item

    def defect(self, item: object) -> str | None:
        match item:
            case (Configuration() as config, int() as wall):
                return self.pair_defect(config, wall)
        return "it is not a configuration with a wall"

    @abstractmethod
    def pair_defect(self, config: Configuration, wall: int) -> str | None: ...


class Pairs(PairSet):
    """Each configuration of a set with each of the walls 0, …, walls − 1."""

    def __init__(self, family: FiniteSet[Configuration], walls: int) -> None:
        super().__init__(family.n)
        self.family, self.walls, self.name = family, walls, family.name

    def __iter__(self) -> Iterator[Pair]:
        return (Pair(config, wall) for config in self.family for wall in range(self.walls))

    def cardinality(self) -> int:
        return self.family.cardinality() * self.walls

    def pair_defect(self, config: Configuration, wall: int) -> str | None:
        if defect := self.family.defect(config):
            return defect
        if not 0 <= wall < self.walls:
            return f"wall {brief(wall)} is out of range: the walls are 0 to {self.walls - 1}"
        return None

    def size_of(self, item: Pair) -> int:
        return self.family.size_of(item[0])

    def sort_key(self, item: Pair) -> str:
        return f"{self.family.sort_key(item[0])} {item[1]:08}"

    def census(self, item: Pair) -> Census:
        return self.family.census(item[0])

    def __repr__(self) -> str:
        return f"{self.family!r}.pairs()"


def as_configuration(item: object) -> Configuration:
    """A configuration, from itself or its text."""
    if isinstance(item, Configuration):
        return item
    if isinstance(item, str):
        return Configuration.parse(item)
    raise InputError(f"{brief(repr(item))} is not a configuration")
