"""`stepwise`: a statistic that a user states by what it adds at each step."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any

from combi.inputs.calling import Failure, call
from combi.inputs.loading import Loaded
from generators.configuration import Configuration
from generators.errors import InputError, brief, integer
from generators.spelling import ANY_PATH, LINE
from generators.stepwise import Memory, Stepwise

Step = Callable[[Any, str, int], tuple[Hashable, int]]


@dataclass(frozen=True, repr=False)
class OwnStepwise(Stepwise):
    """What `stepwise` returns. Call it on a path or a configuration for its value."""

    name: str
    rule: Step
    start: Memory
    last: Callable[[Any], int] | None

    never_falls = False

    def step(self, memory: Memory, letter: str, height: int) -> tuple[Memory, int]:
        arguments = memory, "H" if letter in ("B", "W") else letter, height
        try:
            return call(_checked, self.rule, arguments)
        except Failure as failure:
            raise self._fails(f"step{brief(arguments)}", failure) from failure

    def end(self, memory: Memory, height: int = 0) -> int:
        last = self.last
        try:
            return call(lambda: integer(last(memory), "an amount")) if last else 0
        except Failure as failure:
            raise self._fails(f"end({brief(repr(memory))})", failure) from failure

    def _fails(self, where: str, failure: Failure) -> InputError:
        cause = str(failure).removeprefix("InputError: ")
        return InputError(f"the statistic {self.name} fails at {where}: {cause}")

    def __call__(self, member: Any, wall: int | None = None) -> int:
        return self.value(LINE if isinstance(member, Configuration) else ANY_PATH, member)

    def __repr__(self) -> str:
        return self.name


def _checked(rule: Step, arguments: tuple[Any, str, int]) -> tuple[Memory, int]:
    result: Any = rule(*arguments)
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise InputError(f"it must return a memory and an amount, not {brief(repr(result))}")
    return _hashable(result[0]), integer(result[1], "an amount")


def _hashable(memory: Memory) -> Memory:
    try:
        hash(memory)
    except TypeError:
        raise InputError(f"a memory must be hashable, and {brief(repr(memory))} is not") from None
    return memory


def stepwise(
    step: Step, start: Hashable = None, end: Callable[[Any], int] | None = None
) -> OwnStepwise:
    """Make a statistic that reads a path or a configuration from left to right.

    Its tables are counted by recurrence, which reaches the further the fewer memories there are.

    Args:
        step: From a memory, a letter and the height before it, to the new memory and an integer to
            add. The letter is `U`, `D` or `H` on a path, and a column such as `BW` on a family.
        start: The memory before the first letter. A memory is any hashable value.
        end: From the last memory to a last integer to add.

    Returns:
        A statistic for `table`, `check` and the rest. It can also be called on an object.

    Raises:
        InputError: `step` or `end` is not a function, or `start` is not hashable.

    >>> peak_heights = stepwise(lambda last, step, h: (step, h if last + step == "UD" else 0), "")
    >>> peak_heights("110100"), peak_heights("UHUDD")
    (4, 2)
    """
    if not callable(step) or not (end is None or callable(end)):
        raise InputError("the step of a statistic, and its end if given, must be functions")
    name = brief(getattr(step, "__name__", "<lambda>")).replace("<lambda>", "stepwise")
    return OwnStepwise(name, step, _hashable(start), end)


def stepwise_in(function: object) -> OwnStepwise | None:
    """A function as a stepwise statistic, if it is one. One from a file runs with its imports."""
    if isinstance(function, Loaded) and isinstance(found := function.plain, OwnStepwise):
        name = repr(function).rpartition(":")[2]
        rule, last = (function.beside(f"{name}.{part}") for part in ("rule", "last"))
        return replace(found, name=name, rule=rule or found.rule, last=last)
    return function if isinstance(function, OwnStepwise) else None
