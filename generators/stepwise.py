"""A statistic as an automaton, which reads the steps of an object and adds amounts as it goes.

This is the one definition of a statistic. A call runs it on one object, and a table on all objects
at once. If its memory is finite it can be written out, which gives an equation and a form in rows.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from generators.errors import TooLarge
from generators.spelling import RISES, Spelling

Memory = Any
"""Any hashable value: what a statistic remembers of the steps that it has read."""
Label = TypeVar("Label", bound=Hashable)
Final = TypeVar("Final", bound=Hashable)

STATE_LIMIT = 2000


class TooManyStates(TooLarge):
    """An automaton is past `STATE_LIMIT`."""


class Stepwise(ABC):
    """A statistic that is the sum of an amount for each step, and of a last amount.

    Attributes:
        start: The memory before the first step.
        tested: The greatest height that it tells from the other great heights of the same parity,
            if `moves` has finitely many memories; otherwise None.
        never_falls: Whether every amount is known to be 0 or more.
    """

    start: Memory
    tested: int | None = None
    never_falls = True

    @abstractmethod
    def step(self, memory: Memory, letter: str, height: int) -> tuple[Memory, int]:
        """The new memory and the amount, for a step that starts at this height."""

    @abstractmethod
    def end(self, memory: Memory, height: int = 0) -> int:
        """The last amount."""

    def moves(self, memory: Memory, letter: str, height: int) -> list[tuple[Memory, int]]:
        """The results of `step` for an automaton that may guess. Each object has one right run."""
        return [self.step(memory, letter, height)]

    def final(self, memory: Memory) -> int | None:
        """The last amount after some `moves`; None if a guess was wrong."""
        return self.end(memory)

    def capped(self, cap: int) -> "Stepwise":
        """A statistic that equals this one until both have reached `cap`, and may remember less.

        Its `tested` speaks of `step`, up to the moment at which the sum reaches the cap.
        """
        return self

    def on_ring(self) -> "Stepwise | None":
        """The statistic on a ring that is turned to end with a cross, if turning keeps it."""
        return None

    def function(self, spelling: Spelling) -> Callable[[Any], int]:
        """The statistic as a function of the members of a set."""
        return partial(self.value, spelling)

    def value(self, spelling: Spelling, member: Any) -> int:
        steps, memory, total, height = spelling.steps_of(member), self.start, 0, 0
        if "XX" in steps:  # A ring is at height 0 at its crosses, and need not be at wall 0.
            height = -sum(map(RISES.__getitem__, steps[: steps.index("XX")]))
        for letter in steps:
            memory, amount = self.step(memory, letter, height)
            total += amount
            height += RISES[letter]
        return total + self.end(memory, height)


Terms = tuple[tuple[int, Stepwise], ...]
"""A sum of multiples of statistics."""


def greatest_tested(statistics: Iterable[Any]) -> int | None:
    """The greatest `tested` of some automata; None unless all have finite memory."""
    heights = [statistic.tested for statistic in statistics]
    return None if None in heights else max(heights, default=0)


class Transitions(NamedTuple, Generic[Label, Final]):
    """A finite automaton, written out. It starts in state 0.

    `moves[state][level]` has pairs of a label and the next state. `finals[state]` is None if no run
    may end there.
    """

    moves: list[list[list[tuple[Label, int]]]]
    finals: list[Final | None]


def written_out(
    start: Memory,
    moves: Callable[[Memory, int], Iterable[tuple[Label, Memory]]],
    final: Callable[[Memory], Final | None],
    levels: Iterable[int],
) -> Transitions[Label, Final]:
    """The memories that can be reached from `start` by `moves` at any of these heights.

    Raises:
        TooManyStates: There are more than `STATE_LIMIT`.
    """
    memories, numbers, levels = [start], {start: 0}, list(levels)

    def number(memory: Memory) -> int:
        if memory not in numbers:
            if len(memories) == STATE_LIMIT:
                raise TooManyStates(f"its automaton is past the limit of {STATE_LIMIT:,} states")
            numbers[memory] = len(memories)
            memories.append(memory)
        return numbers[memory]

    table = [
        [[(label, number(after)) for label, after in moves(memory, level)] for level in levels]
        for memory in memories  # which grows meanwhile
    ]
    return Transitions(table, list(map(final, memories)))


def reduced(automaton: Transitions[Label, Final]) -> Transitions[Label, Final]:
    """The same runs on fewer states: none from which no run ends, and no two that behave alike."""
    moves, finals = automaton
    sources: list[set[int]] = [set() for _ in finals]
    for state, levels in enumerate(moves):
        for after in {after for level in levels for _, after in level}:
            sources[after].add(state)
    pending = [state for state, final in enumerate(finals) if final is not None]
    alive = set(pending)
    while pending:
        pending += (found := sources[pending.pop()] - alive)
        alive |= found
    classes, count = dict.fromkeys(sorted(alive | {0}), 0), 0
    while True:
        behaviours: dict[Any, int] = {}
        refined = {}
        for state in classes:
            levels = [
                sorted((label, classes[after]) for label, after in level if after in alive)
                for level in moves[state]
            ]
            behaviour = finals[state], tuple(map(tuple, levels))
            refined[state] = behaviours.setdefault(behaviour, len(behaviours))
        if len(behaviours) == count:
            table = [list(map(list, levels)) for _, levels in behaviours]
            return Transitions(table, [final for final, _ in behaviours])
        classes, count = refined, len(behaviours)
