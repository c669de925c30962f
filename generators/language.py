"""Sets whose members are spelled by the words that an automaton accepts.

One automaton gives lexicographic iteration, rank and unrank, and the bit-sliced tables of the
compiled engine. Iteration never enters a dead end, and holds one state for each letter.
"""

from abc import abstractmethod
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, islice
from math import log
from typing import Any, SupportsIndex, TypeVar

from generators.configuration import COLUMNS, Configuration
from generators.errors import RankError, brief, integer, natural
from generators.sets import FiniteSet, as_configuration

T = TypeVar("T")
State = Any
"""Any hashable value but None: what the automaton remembers of a prefix."""

LIST_LIMIT = 100_000
RANK_LIMIT = 2_000
_MOST_ENDINGS = 4096
_MEMO_SIZE = 20_000


class Language(FiniteSet[T]):
    """The words of `length` letters that lead from `start` to an accepting state."""

    alphabet: str
    length: int
    start: State

    @abstractmethod
    def step(self, state: State, letter: str) -> State | None:
        """The state after one more letter, or None if the letter cannot come next."""

    @abstractmethod
    def accepts(self, state: State) -> bool: ...

    @abstractmethod
    def build(self, word: str) -> T:
        """The member that a word spells. `sort_key` gives the word back."""

    def completions(self, state: State, left: int) -> int:
        """The number of ways to finish a word with `left` more letters."""
        if (state, left) not in self._counts:
            self._counts[state, left] = (
                sum(self.completions(after, left - 1) for _, after in self.branches(state, left))
                if left
                else int(self.accepts(state))
            )
        return self._counts[state, left]

    def can_finish(self, state: State, left: int) -> bool:
        return self.completions(state, left) > 0

    def branches(self, state: State, left: int) -> list[tuple[str, State]]:
        """The letters that can come next on the way to a whole word, with their states."""
        found = self._branches.get((state, left))
        if found is None:
            if len(self._branches) > _MEMO_SIZE:
                self._branches.clear()
            found = self._branches[state, left] = [
                (letter, after)
                for letter in self.alphabet
                if (after := self.step(state, letter)) is not None
                and self.can_finish(after, left - 1)
            ]
        return found

    @cached_property
    def _counts(self) -> dict[tuple[State, int], int]:
        return {}

    @cached_property
    def _branches(self) -> dict[tuple[State, int], list[tuple[str, State]]]:
        return {}

    @cached_property
    def _known_endings(self) -> dict[State, list[str]]:
        return {}

    def prefixes(self, depth: int, rank: int = 0) -> Iterator[tuple[str, State, int]]:
        """The prefixes of `depth` letters in order, from that of the word of a given rank.

        Each comes with its state, and with how many of its words lie before that rank.
        """
        state = self.start
        if not self.can_finish(state, self.length):
            return
        if rank and rank >= self.completions(state, self.length):
            return
        letters: list[str] = []
        untried: list[Iterator[tuple[str, State]]] = []
        while True:
            while len(letters) < depth:
                left = self.length - len(letters)
                untried.append(iter(self.branches(state, left)))
                letter, state = next(untried[-1])
                while rank and rank >= (passed := self.completions(state, left - 1)):
                    rank -= passed
                    letter, state = next(untried[-1])
                letters.append(letter)
            yield "".join(letters), state, rank
            rank = 0
            while untried and (branch := next(untried[-1], None)) is None:
                del untried[-1], letters[-1]
            if not untried or branch is None:
                return
            letters[-1], state = branch

    def between(self, start: int, stop: int | None) -> Iterator[T]:
        natural(self.n, "n for listing", LIST_LIMIT)
        tail = min(self.length, int(log(_MOST_ENDINGS + 1, max(2, len(self.alphabet)))))
        endings = self._known_endings

        def words(prefix: str, state: State, skip: int) -> list[str]:
            if state not in endings:
                endings[state] = self._endings(state, tail)
            return [prefix + ending for ending in endings[state][skip:]]

        runs = (words(*found) for found in self.prefixes(self.length - tail, start))
        count = None if stop is None else stop - start
        return map(self.build, islice(chain.from_iterable(runs), count))

    def _endings(self, state: State, left: int) -> list[str]:
        if not left:
            return [""]
        return [
            letter + ending
            for letter, after in self.branches(state, left)
            for ending in self._endings(after, left - 1)
        ]

    def __iter__(self) -> Iterator[T]:
        return self.between(0, None)

    def rank(self, item: T | str) -> int:
        """The position of a member in the iteration, from 0. A non-member is a ValueError."""
        natural(self.n, "n for ranking", RANK_LIMIT)
        state, rank = self.start, 0
        for position, letter in enumerate(self.sort_key(self.require(self.coerce(item)))):
            left = self.length - position
            earlier = (after for other, after in self.branches(state, left) if other < letter)
            rank += sum(self.completions(after, left - 1) for after in earlier)
            state = self.step(state, letter)
        return rank

    def unrank(self, rank: SupportsIndex) -> T:
        """The member at a position of the iteration. A position out of range is an IndexError."""
        natural(self.n, "n for ranking", RANK_LIMIT)
        rank, size = integer(rank, "the rank"), self.cardinality()
        if not 0 <= rank < size:
            ranks = f"the ranks are 0 to {brief(size - 1)}" if size else "the family is empty"
            raise RankError(f"rank {brief(rank)} is out of range: {ranks}")
        word, _, _ = next(self.prefixes(self.length, rank))
        return self.build(word)


BB, BW, WB, WW, XX = COLUMN_LETTERS = "abcde"
"""One letter for each column, so that a configuration is a word."""

_LETTER = dict(zip(COLUMNS, COLUMN_LETTERS, strict=True))
_TOP, _BOTTOM = (
    str.maketrans(COLUMN_LETTERS, "".join(column[row] for column in COLUMNS)) for row in (0, 1)
)
LETTER_RISE = {BB: 1, BW: 0, WB: 0, WW: -1, XX: 0}


def spell(config: Configuration) -> str:
    return "".join(map(_LETTER.__getitem__, config.columns))


def unspell(word: str) -> Configuration:
    return Configuration(word.translate(_TOP), word.translate(_BOTTOM))


class ColumnLanguage(Language[Configuration]):
    """A set of configurations, generated one column at a time."""

    def build(self, word: str) -> Configuration:
        return unspell(word)

    def sort_key(self, item: Configuration) -> str:
        return spell(item)

    def parse(self, text: str) -> Configuration:
        return Configuration.parse(text)

    def coerce(self, item: Any) -> Configuration:
        return as_configuration(item)

    def size_of(self, item: Configuration) -> int:
        return max(0, len(item) - (self.length - self.n))

    def defect(self, item: object) -> str | None:
        if not isinstance(item, Configuration):
            return "it is not a configuration"
        if len(item) != self.length:
            return f"it has {len(item)} columns, not {self.length}"
        if XX not in self.alphabet and "X" in item.top:
            return f"it has a cross column after wall {item.top.index('X')}"
        return self.condition_broken(item)

    @abstractmethod
    def condition_broken(self, config: Configuration) -> str | None:
        """The condition that a configuration of the right length and letters fails, if any."""
