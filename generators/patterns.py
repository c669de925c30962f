"""`count(PATTERN)` as an automaton: the number of places at which a match has its `#`.

The memory has the nodes of the pattern that matches have reached before their `#`, and for each
place at which a `#` has stood, the nodes from which that match may still be completed. Places with
the same nodes share their fate, so only their number is kept. That number is unbounded in a pattern
such as `D+ $`. There the automaton can instead guess each fate at once, and hold the rest of the
word to the guess, with finite memory.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

from generators.pattern_syntax import MATCHED, HeightTest, Node
from generators.spelling import RISES, Spelling
from generators.stepwise import Memory, Stepwise, TooManyStates, written_out

Nodes = frozenset[int]
_NONE: Nodes = frozenset()
_REMEMBERED = 1 << 16


class _Merged(Exception):
    """Two places have come to share their fate."""


@dataclass(frozen=True)
class Occurrences(Stepwise):
    """The statistic of a pattern. With a `cap`, no more places than that are kept together."""

    nodes: tuple[Node, ...] = field(repr=False)
    spelling: Spelling = field(repr=False)
    text: str = field(compare=False)
    cap: int | None = None

    def __post_init__(self) -> None:
        # Before the first step the nodes are None, if the pattern can tell that place.
        anchored = any(node.test == "^" for node in self.nodes)
        object.__setattr__(self, "start", (None if anchored else _NONE, frozenset()))
        # A step down from one above a height that is tested arrives there.
        tested = [test.height + 1 for test in self._tests if test.relation not in ("even", "odd")]
        object.__setattr__(self, "tested", max(tested, default=0))

    def __reduce__(self) -> tuple[Any, ...]:
        return Occurrences, (self.nodes, self.spelling, self.text, self.cap)

    def __hash__(self) -> int:
        return hash((len(self.nodes), self.cap))

    @cached_property
    def _tests(self) -> set[HeightTest]:
        return {node.test for node in self.nodes if isinstance(node.test, HeightTest)}

    def _closure(self, nodes: Iterable[int], height: int, first: bool, last: bool) -> Nodes:
        """The nodes that are reached without a step, and wait for one, for the end, or at a `#`."""
        seen, pending, waiting = set(nodes), list(nodes), set()
        while pending:
            test, following = self.nodes[node := pending.pop()]
            if isinstance(test, HeightTest):
                passes = test.holds(height)
            elif test == "^":
                passes = first
            elif not (passes := node != MATCHED and (test is None or (test == "$" and last))):
                waiting.add(node)
            if passes:
                pending += (found := set(following) - seen)
                seen |= found
        return frozenset(waiting)

    def _past(self, nodes: Nodes, letter: str) -> Nodes:
        tests = map(self.nodes.__getitem__, nodes)
        return frozenset(to[0] for test, to in tests if type(test) is frozenset and letter in test)

    def _here(self, before: Nodes | None, height: int, last: bool) -> tuple[Nodes, Nodes]:
        """At a wall, the nodes before the `#`, and those of the matches whose `#` stands here."""
        first = before is None
        nodes = self._closure({len(self.nodes) - 1, *(before or ())}, height, first, last)
        marks = [self.nodes[node].following[0] for node in nodes if self.nodes[node].test == "#"]
        return nodes, self._closure(marks, height, first, last)

    @cached_property
    def _fate(self) -> Callable[[Nodes, str, int], Nodes | bool]:
        """After one more step: whether a match is complete, or if that is open, its nodes."""

        @lru_cache(_REMEMBERED)
        def fate(nodes: Nodes, letter: str, height: int) -> Nodes | bool:
            after = self._closure(self._past(nodes, letter), height + RISES[letter], False, False)
            return MATCHED in nodes or MATCHED in after or after or False

        return fate

    @cached_property
    def _step(self) -> Callable[[Memory, str, int], tuple[Memory, int]]:
        @lru_cache(_REMEMBERED)
        def step(memory: Memory, letter: str, height: int) -> tuple[Memory, int]:
            before, marked = self._here(memory[0], height, False)
            amount, still_open = 0, Counter[Nodes]()
            for nodes, places in (*memory[1], (marked, 1)):
                if (fate := self._fate(nodes, letter, height)) is True:
                    amount += places
                elif fate:
                    still_open[fate] += places
            if self.cap == 1 and still_open:
                still_open = Counter([_NONE.union(*still_open)])
            kept = frozenset((nodes, min(k, self.cap or k)) for nodes, k in still_open.items())
            return (self._past(before, letter), kept), amount

        return step

    def step(self, memory: Memory, letter: str, height: int) -> tuple[Memory, int]:
        if height > (tested := self.tested or 0):
            height = tested + 1 + (height - tested - 1) % 2
        return self._step(memory, letter, height)

    def _completes(self, nodes: Nodes, height: int) -> bool:
        return MATCHED in self._closure(nodes, height, False, True)

    def end(self, memory: Memory, height: int = 0) -> int:
        places = (*memory[1], (self._here(memory[0], height, True)[1], 1))
        return sum(k for nodes, k in places if self._completes(nodes, height))

    def _guessed(self, memory: Memory, letter: str, height: int) -> list[tuple[Memory, int]]:
        """The moves when the memory has, for the nodes of each open match, its guessed fate."""
        before, marked = self._here(memory[0], height, False)
        before, guesses = self._past(before, letter), dict[Nodes, bool]()
        for nodes, guess in memory[1]:
            fate = self._fate(nodes, letter, height)
            if guess != (fate if isinstance(fate, bool) else guesses.setdefault(fate, guess)):
                return []
        fate = self._fate(marked, letter, height)
        if isinstance(fate, bool):
            return [((before, frozenset(guesses.items())), int(fate))]
        return [
            ((before, frozenset((guesses | {fate: guess}).items())), int(guess))
            for guess in ([guesses[fate]] if fate in guesses else [False, True])
        ]

    def moves(self, memory: Memory, letter: str, height: int) -> list[tuple[Memory, int]]:
        if self.guesses:
            return self._guessed(memory, letter, height)
        return [self.step(memory, letter, height)]

    def final(self, memory: Memory) -> int | None:
        if not self.guesses:
            return self.end(memory)
        if any(self._completes(nodes, 0) != guess for nodes, guess in memory[1]):
            return None
        return self.end((memory[0], ()))

    @cached_property
    def guesses(self) -> bool:
        """Whether `moves` guesses. Asking writes the automaton out, and refuses one too large."""

        def unmerged(memory: Memory, letter: str, height: int) -> list[tuple[Memory, int]]:
            after, amount = self.step(memory, letter, height)
            if any(places > 1 for _, places in after[1]):
                raise _Merged
            return [(after, amount)]

        try:
            self._write_out(unmerged)
        except _Merged:
            self._write_out(self._guessed)
            return True
        return False

    def _write_out(self, moves: Callable[[Memory, str, int], list[tuple[Memory, int]]]) -> None:
        def from_height(memory: Memory, height: int) -> Iterator[tuple[int, Memory]]:
            for letter in dict.fromkeys(self.spelling.steps_from(height)):
                yield from ((amount, after) for after, amount in moves(memory, letter, height))

        unlike = {
            (h == 0, *(test.holds(h + rise) for test in self._tests for rise in (-1, 0, 1))): h
            for h in range((self.tested or 0) + 3)
        }
        try:
            written_out(self.start, from_height, bool, unlike.values())
        except TooManyStates as error:
            raise TooManyStates(f"the pattern {self.text} is too large: {error}") from None

    def capped(self, cap: int) -> Stepwise:
        return _with_cap(self, cap)

    def require_small(self) -> None:
        """Refuse the pattern if its automaton is past the limit."""
        _ = (self if self.cap == 1 else _with_cap(self, None)).guesses


@lru_cache(64)
def _with_cap(pattern: Occurrences, cap: int | None) -> Occurrences:
    """One object for all sizes, since it remembers its steps."""
    return pattern if pattern.cap == cap else replace(pattern, cap=cap)
