"""The built-in statistics on arrays. Tests hold each to its definition on objects."""

from collections.abc import Callable
from functools import cache
from typing import Any

from generators.families import Family
from generators.path_statistics import PATH_STATISTICS
from generators.paths import DyckPaths
from generators.sets import Census, FiniteSet

WHITE, BLACK, CROSS = range(3)
_OF_FAMILIES = ("white", "black", "cross", "up", "unstable", "area", "height", "primes", "y", "z")


def _of_configuration(c: Any, ring: bool) -> tuple[int, ...]:
    """All of them, in one walk that starts at a cross if it is on a ring."""
    n, start = c.shape[1], 0
    while ring and c[0, start] != CROSS:
        start += 1
    white = black = up = unstable = area = height = primes = y = z = level = 0
    after_z = False
    for k in range(n):
        i = (start + k) % n
        top, bottom = c[0, i], c[1, i]
        white += top == WHITE
        black += top == BLACK
        up += top == BLACK and bottom == BLACK
        # To the first cell, the left border is as a black.
        left = c[0, i - 1] if ring or i else BLACK
        unstable += left != top and left != WHITE and top != BLACK
        if level == 0:
            primes += 1
            z += top == BLACK and bottom == WHITE
            after_z = top != CROSS and (after_z or bottom == WHITE)
            y += bottom == BLACK and not after_z
        level += 0 if top != bottom or top == CROSS else 1 if top == BLACK else -1
        area += level
        height = max(height, level)
    unstable += n > 0 and not ring and c[0, n - 1] != WHITE
    return white, black, n - white - black, up, unstable, area, height, primes, y, z


def _of_motzkin(steps: Any, ring: bool) -> tuple[int, ...]:
    """The census. Both U and B are odd."""
    return (steps & 1 == 1).sum(), 0, (steps == 1).sum()


def _of_dyck(steps: Any, ring: bool) -> tuple[int, ...]:
    black = up = 0
    for i in range(1, len(steps) - 1, 2):
        black += steps[i] == 1
        up += steps[i] == 1 and steps[i + 1] == 1
    return black, 0, up


@cache
def _picked(of_all: Callable[[Any, bool], Any], index: int, ring: bool) -> Callable[[Any], int]:
    return lambda array: of_all(array, ring)[index]


def on_arrays(states: FiniteSet[Any], name: str) -> Callable[[Any], int] | None:
    if isinstance(states, Family):
        return _picked(_of_configuration, _OF_FAMILIES.index(name), states.ring)
    if isinstance(states, DyckPaths):
        return PATH_STATISTICS[name]
    of_all = {"motzkin": _of_motzkin, "dyck": _of_dyck}.get(states.name)
    return of_all and _picked(of_all, Census._fields.index(name), False)
