"""A dict and a list that have names for their columns, and so show as tables in a notebook."""

from typing import Self, TypeVar

from generators.values import Shown

K = TypeVar("K")
V = TypeVar("V")


class Listing(Shown):
    """Values under a `header`. The first column has their keys, or their places from `first` on."""

    header, first = ("", ""), 0

    def headed(self, key: str, value: str, first: int = 0) -> Self:
        self.header, self.first = (key, value), first
        return self


class ByState(dict[K, V], Listing):
    """A dict with a value for each row or configuration."""


class ByNumber(list[V], Listing):
    """A list with a value for each site, or for each number of particles."""
