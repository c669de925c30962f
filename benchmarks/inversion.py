"""A map on a listed set, as a user would write it."""

from collections.abc import Iterator
from itertools import permutations


def perms(n: int) -> Iterator[tuple[int, ...]]:
    return permutations(range(n))


def inverse(p: tuple[int, ...]) -> tuple[int, ...]:
    """A map that costs little, so that the cost of the baseline shows."""
    return tuple(sorted(range(len(p)), key=p.__getitem__))
