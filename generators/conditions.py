"""A condition on the members of a set: comparisons of statistics, joined by and, or and not.

If its statistics are automata, so is the condition. It remembers the sum so far of each comparison
until that is decided, so its memory is finite if theirs is and no sum can fall.
"""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from generators.stepwise import Memory, Terms, greatest_tested

RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
}

Formula = int | tuple[Any, ...]
"""The number of a comparison; or `and`, `or` or `not`, followed by formulas."""


@dataclass(frozen=True)
class Comparison:
    """A statistic stands in a relation to a number. `terms` are its automata, if it has them."""

    value: Callable[[Any], Any]
    relation: str
    bound: int
    terms: Terms | None

    def holds(self, member: Any) -> bool:
        return RELATIONS[self.relation](self.value(member), self.bound)

    @cached_property
    def _sign(self) -> int:
        """1 if the sum never falls, −1 if it never rises, and otherwise 0."""
        signs = {(1 if k > 0 else -1) if term.never_falls else 0 for k, term in self.terms or ()}
        return signs.pop() if len(signs) == 1 else 0

    @cached_property
    def automata(self) -> Terms:
        """The terms, each remembering only as much as can matter."""
        cap = max(0, self._sign * self.bound) + 1
        return tuple((k, term.capped(cap) if self._sign else term) for k, term in self.terms or ())

    @property
    def tested(self) -> int | None:
        if self.automata and not self._sign:
            return None
        return greatest_tested(term for _, term in self.automata)

    @property
    def start(self) -> Memory:
        return self._settled(tuple(term.start for _, term in self.automata), 0)

    def _settled(self, memories: tuple[Memory, ...], total: int) -> Memory:
        """The truth, if no further step can change it; otherwise the two arguments."""
        relation, sign = RELATIONS[self.relation], self._sign
        truth = relation(total, self.bound)
        if (
            sign
            and sign * total >= sign * self.bound
            and truth == relation(total + sign, self.bound)
        ):
            return truth
        return memories, total

    def step(self, memory: Memory, letter: str, height: int) -> Memory:
        if isinstance(memory, bool):
            return memory
        memories, total = [], memory[1]
        for (factor, term), before in zip(self.automata, memory[0], strict=True):
            after, amount = term.step(before, letter, height)
            memories.append(after)
            total += factor * amount
        return self._settled(tuple(memories), total)

    def accepts(self, memory: Memory) -> bool:
        if isinstance(memory, bool):
            return memory
        last = zip(self.automata, memory[0], strict=True)
        total = memory[1] + sum(factor * term.end(held) for (factor, term), held in last)
        return RELATIONS[self.relation](total, self.bound)


def _truth(formula: Formula, truth_of: Callable[[int], bool | None]) -> bool | None:
    """The truth of a formula, where None is not yet known. It asks for no more than it needs."""
    if isinstance(formula, int):
        return truth_of(formula)
    word, *parts = formula
    if word == "not":
        return None if (truth := _truth(parts[0], truth_of)) is None else not truth
    decisive, is_open = word == "or", False
    for part in parts:
        if (truth := _truth(part, truth_of)) is decisive:
            return decisive
        is_open |= truth is None
    return None if is_open else not decisive


@dataclass(frozen=True)
class Condition:
    """A formula in comparisons. Its memory as an automaton is its truth, once that is certain."""

    text: str
    formula: Formula
    comparisons: Sequence[Comparison] = field(compare=False)

    def holds(self, member: Any) -> bool:
        return bool(_truth(self.formula, lambda i: bool(self.comparisons[i].holds(member))))

    @property
    def is_stepwise(self) -> bool:
        return all(comparison.terms is not None for comparison in self.comparisons)

    @property
    def tested(self) -> int | None:
        return greatest_tested(self.comparisons)

    @property
    def start(self) -> Memory:
        return self._settled(tuple(comparison.start for comparison in self.comparisons))

    def _settled(self, memories: tuple[Memory, ...]) -> Memory:
        known = [memory if isinstance(memory, bool) else None for memory in memories]
        return memories if (truth := _truth(self.formula, known.__getitem__)) is None else truth

    def step(self, memory: Memory, letter: str, height: int) -> Memory:
        if isinstance(memory, bool):
            return memory
        both = zip(self.comparisons, memory, strict=True)
        return self._settled(tuple([one.step(held, letter, height) for one, held in both]))

    def accepts(self, memory: Memory) -> bool:
        if isinstance(memory, bool):
            return memory
        return bool(_truth(self.formula, lambda i: self.comparisons[i].accepts(memory[i])))
