"""The step of a built-in statistic, written into a loop, which saves a call for each step.

The step is run once for each letter, on symbols for the memory and the height. So it may branch on
the letter, and otherwise only add, subtract, multiply and compare.
"""

from collections.abc import Callable
from typing import Any

from generators.spelling import RISES, Spelling, column_word, ring_word
from generators.stepwise import Stepwise


class _Symbol:
    """A number, as the Python that computes it."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __repr__(self) -> str:
        return self.text

    def __add__(self, other: Any) -> "_Symbol":
        return _Symbol(f"({self} + {other})") if other else self

    def __sub__(self, other: Any) -> "_Symbol":
        return _Symbol(f"({self} - {other})")

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, int) and other in (0, 1):
            return self if other else 0
        return _Symbol(f"({self} and {self} * {other})")

    def __eq__(self, other: Any) -> Any:
        return _Symbol(f"(1 if {self} == {other} else 0)")

    __radd__, __rmul__ = __add__, __mul__


def _source(statistic: Stepwise, spelling: Spelling) -> list[str]:
    memory = tuple(_Symbol(f"memory{i}") for i in range(len(statistic.start)))
    height: Any = _Symbol("height")
    steps = {ord(c): statistic.step(memory, step, height) for c, step in spelling.steps.items()}
    amounts = {letter: amount for letter, (_, amount) in steps.items()}
    if not memory and all(isinstance(amount, int) for amount in amounts.values()):
        return [f"return {_counts(amounts, spelling)} + {statistic.end(memory)}"]
    lines = [f"total, height, {memory} = 0, 0, {statistic.start}", "for letter in word(member):"]
    for i, (letter, (after, amount)) in enumerate(steps.items(), 1):
        body = [f"total += {amount}"] if amount else []
        if changed := [
            (old, new) for old, new in zip(memory, after, strict=True) if old is not new
        ]:
            body.append(
                " = ".join(", ".join(map(repr, side)) for side in zip(*changed, strict=True))
            )
        if (rise := RISES[spelling.steps[chr(letter)]]) and "height" in repr(steps):
            body.append(f"height += {rise}")
        test = "else" if i == len(steps) else f"{'if' if i == 1 else 'elif'} letter == {letter}"
        lines.append(f"    {test}: {'; '.join(body) or 'pass'}")
    return [*lines, f"return total + {statistic.end(memory)}"]


def _counts(amounts: dict[int, int], spelling: Spelling) -> str:
    """A statistic that only counts letters. Where the top row tells, the word is not made."""
    by_top = {(spelling.steps[chr(letter)][0], amount) for letter, amount in amounts.items()}
    if spelling.of_columns and len(dict(by_top)) == len(by_top):
        counts = [f"{k:d} * member.top.count({top!r})" for top, k in by_top if k]
    else:
        counts = [f"{k:d} * word(member).count({letter})" for letter, k in amounts.items() if k]
    return " + ".join(counts) or "0"


def inlined(statistic: Stepwise, spelling: Spelling) -> Callable[[Any], int]:
    """A statistic whose memory is a tuple of numbers, as a function of a member."""
    of_columns = ring_word if spelling.ring else column_word
    namespace: dict[str, Any] = {"word": of_columns if spelling.of_columns else str.encode}
    exec("\n    ".join(["def statistic(member):", *_source(statistic, spelling)]), namespace)
    function: Callable[[Any], int] = namespace["statistic"]
    return function
