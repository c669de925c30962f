"""Count by any built-in statistics with a transfer recurrence over the columns.

A state is a height and what the statistics remember; its value is a polynomial with a variable
for each statistic. One sweep gives the rows of all sizes up to n.

The statistics do not change when a ring turns. So a ring is counted as an open word, closed by a
cross column, with wall 0 placed anywhere in its last piece.
"""

from collections.abc import Iterator
from functools import cache
from math import factorial, prod
from operator import add, le
from typing import Any, NamedTuple

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from combi.counting.model import CONTENT, CountRequest, Distribution
from combi.counting.trackers import TRACKERS
from generators.configuration import COLUMNS, RISE
from generators.families import FAMILIES

WORK_LIMIT = 500_000_000
"""On the scale of `work`: about a minute."""


class _State(NamedTuple):
    height: int
    memories: tuple[Any, ...]
    placed: tuple[int, ...]
    """The top particles so far, of each kind that the request fixes."""
    past_wall_0: bool


def work(request: CountRequest, n: int) -> int:
    """An estimate of the operations on coefficients that the rows up to n take."""
    tasep = request.family == "tasep"
    # How many of the numbers of black, cross and white are independent, and how many stay free.
    independent = 1 if tasep else 2
    fixed = request.content.keys() - {"cross"} if tasep else request.content
    free = max(0, independent - len(fixed))
    kinds = [s for s in request.by if s in CONTENT and s not in request.content]
    kinds = [s for s in kinds if not (tasep and s == "cross")][:free]
    trackers = [TRACKERS[s] for s in request.by if s not in CONTENT or s in kinds]
    ranges = [size for tracker in trackers if (size := tracker.values(n)) > 1]
    # The values that occur together fill a simplex rather than a box.
    terms = max(1, prod(ranges) // factorial(len(ranges)))
    states = min([n // 4, *(count for s, count in request.content.items() if s != "cross")]) + 1
    states *= prod(tracker.memories(n) for tracker in trackers)
    quotas = sorted(min(count, n // 2) + 1 for count in request.content.values())
    states *= prod(quotas[:independent])
    if FAMILIES[request.family].ring:
        states *= 2
    return n * min(states * (300 + 2 * terms * (1 + n // 250)), 4 ** min(n, 40) * 300)


def distributions(request: CountRequest, n: int) -> Iterator[tuple[int, Distribution]]:
    """Each size up to n, with its counts by the values of the statistics."""
    ring = FAMILIES[request.family].ring
    trackers = [TRACKERS[name] for name in request.by]
    quotas = tuple(request.content.values())
    kinds = ["BXW"[CONTENT.index(name)] for name in request.content]
    columns = [c for c in COLUMNS if c != "XX" or request.family != "tasep"]
    context = fmpz_mpoly_ctx.get(("x", len(trackers)), "lex")
    monomial = cache(lambda exponents: context.term(1, exponents))

    def step(state: _State, column: str) -> tuple[_State, tuple[int, ...]]:
        steps = [
            t.step(m, column, state.height) for t, m in zip(trackers, state.memories, strict=True)
        ]
        so_far = zip(state.placed, kinds, strict=True)
        placed = tuple(k + 1 if column[0] == kind else k for k, kind in so_far)
        memories = tuple(memory for memory, _ in steps)
        after = _State(state.height + RISE[column], memories, placed, state.past_wall_0)
        return after, tuple(gain for _, gain in steps)

    @cache
    def moves(state: _State) -> list[tuple[_State, fmpz_mpoly]]:
        found: dict[_State, fmpz_mpoly] = {}
        for column in columns:
            if column != "XX" or not (state.height or state.past_wall_0):
                after, gains = step(state, column)
                # Each level above the ground takes one more top white to come down.
                owed = (after.height if kind == "W" else 0 for kind in kinds)
                if after.height >= 0 and all(map(le, map(add, after.placed, owed), quotas)):
                    for target in with_wall_0(after):
                        found[target] = monomial(gains) + found.get(target, 0)
        return list(found.items())

    def with_wall_0(state: _State) -> list[_State]:
        """A state, and if a ring's wall 0 is still to come, the state that puts it here."""
        if ring and not state.past_wall_0:
            return [state, state._replace(past_wall_0=True)]
        return [state]

    def finished(states: dict[_State, fmpz_mpoly]) -> Distribution:
        total = context.constant(0)
        for state, value in states.items():
            if state.height == 0 and state.past_wall_0 == ring:
                last = tuple(t.at_border(m) for t, m in zip(trackers, state.memories, strict=True))
                end, gains = step(state, "XX") if ring else (state, last)
                if end.placed == quotas:
                    total += value * monomial(gains)
        return {tuple(map(int, key)): int(count) for key, count in total.terms()}

    start = _State(0, tuple(tracker.start for tracker in trackers), (0,) * len(kinds), False)
    if ring:
        start = start._replace(memories=step(start, "XX")[0].memories)
    states = dict.fromkeys(with_wall_0(start), context.constant(1))
    for size in range(1 if ring else 0, n + 1):
        yield size, finished(states)
        following: dict[_State, fmpz_mpoly] = {}
        for state, value in states.items():
            for after, factor in moves(state):
                if after.height < n - size:
                    gained = value if factor.is_one() else value * factor
                    following[after] = following[after] + gained if after in following else gained
        states = following
