"""The built-in statistics, each defined once. Those of Dyck paths have SageMath's conventions.

A rule takes the memory, a step and the height before it, and gives the new memory and an amount.
Its memory is a tuple of numbers. It branches on nothing but the step, for the sake of `inlining`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from operator import itemgetter
from typing import Any

from generators.inlining import inlined
from generators.spelling import RISES, Spelling
from generators.stepwise import Memory, Stepwise

Outcome = tuple[Memory, int]

_inlined = cache(inlined)
_NUMBERS = bytes.maketrans(b"01", b"\0\1")


@dataclass(frozen=True)
class BuiltIn(Stepwise):
    """A statistic with a name. On a family, its memory after a cross column is always the same.

    Attributes:
        words: What it is, for the name of an entry of the OEIS.
        last: The last amount, from the memory. What a memory adds at the border, a ring lacks.
        bounds_height: Whether a step up from a height takes it to that height or more.
    """

    words: str
    rule: Callable[[Memory, str, int], Outcome]
    start: Memory = ()
    tested: int | None = 0
    last: Callable[[Memory], int] | None = None
    bounds_height: bool = False

    def step(self, memory: Memory, letter: str, height: int) -> Outcome:
        return self.rule(memory, letter, height)

    def end(self, memory: Memory, height: int = 0) -> int:
        return self.last(memory) if self.last else 0

    def capped(self, cap: int) -> Stepwise:
        return replace(self, tested=cap) if self.bounds_height else self

    def on_ring(self) -> Stepwise:
        if not self.start:
            return self
        return replace(self, start=self.rule(self.start, "XX", 0)[0], last=None)

    def function(self, spelling: Spelling) -> Callable[[Any], int]:
        return _inlined(self.on_ring() if spelling.ring else self, spelling)


@dataclass(frozen=True)
class Unbounded:
    """A statistic of Dyck paths whose memory would be most of the path, so that tables list them.

    `loop` reads the steps as numbers, 1 up and 0 down, and Numba compiles it as it stands.
    """

    words: str
    loop: Callable[[bytes], int]

    def function(self, spelling: Spelling) -> Callable[[Any], int]:
        loop = self.loop
        return lambda path: loop(path.encode().translate(_NUMBERS))


@dataclass(frozen=True)
class _Among:
    """The rule that counts some steps."""

    steps: tuple[str, ...]

    def __call__(self, memory: Memory, step: str, height: int) -> Outcome:
        return memory, int(step in self.steps)


def number_of(words: str, *steps: str) -> BuiltIn:
    return BuiltIn(f"number of {words}", _Among(steps))


def _y(memory: Memory, column: str, height: int) -> Outcome:
    """At height 0 a bottom black is a y, unless a z has come since the last cross or the border."""
    (before_z,) = memory
    if column == "XX":
        return (1,), 0
    if column == "BW":
        return (before_z - before_z * (height == 0),), 0
    return memory, before_z * (height == 0) * (column[1] == "B")


def _z(memory: Memory, column: str, height: int) -> Outcome:
    return memory, (height == 0) * (column == "BW")


def _primes(memory: Memory, column: str, height: int) -> Outcome:
    return memory, height == 0


def _unstable(memory: Memory, column: str, height: int) -> Outcome:
    """The walls BW, BX and XW of the top row. The left border is as a B, and the right as a W.

    The memory says whether the next wall is one if an X, a W or the right border follows.
    """
    top = column[0]
    amount = {"B": 0, "X": memory[0], "W": memory[1]}[top]
    return (int(top == "B"), int(top != "W"), int(top != "W")), amount


def _height(memory: Memory, step: str, height: int) -> Outcome:
    (greatest,) = memory
    is_record = (height == greatest) * (RISES[step] == 1)
    return (greatest + is_record,), is_record


def _sum_of_heights(memory: Memory, step: str, height: int) -> Outcome:
    return memory, height


def _area(memory: Memory, step: str, height: int) -> Outcome:
    """The sum of the area sequence, which lists the heights at which the up steps start."""
    return memory, height * (step == "U")


def _maj(memory: Memory, step: str, height: int) -> Outcome:
    """The sum of the positions of the valleys."""
    position, valley = memory
    if step == "D":
        return (position + 1, position + 1), 0
    return (position + 1, 0), valley


def _peaks(memory: Memory, step: str, height: int) -> Outcome:
    (after_up,) = memory
    return (int(step == "U"),), after_up * (step == "D")


def _returns(memory: Memory, step: str, height: int) -> Outcome:
    return memory, (height == 1) * (step == "D")


def _black_of_dyck(memory: Memory, step: str, height: int) -> Outcome:
    """A column is the two steps from an odd position. It is black on top if the first is up."""
    (odd,) = memory
    return (odd == 0,), odd * (step == "U")


def _up_of_dyck(memory: Memory, step: str, height: int) -> Outcome:
    odd, black = memory
    return (odd == 0, odd * (step == "U")), black * (step == "U")


def bounce(steps: bytes) -> int:
    """The sum of the places at which a ball bounces, when it starts from the end of the path.

    The k-th up step sends the ball to the number of down steps before that step.
    """
    ups = downs = ball = len(steps) // 2
    total = 0
    for up in steps[::-1]:
        if up and ups == ball:
            ball = downs
            total += ball
        ups -= 1 if up else 0
        downs -= 0 if up else 1
    return total


def dinv(steps: bytes) -> int:
    """The pairs in the area sequence whose earlier entry equals the later, or is one more."""
    started = [0] * (len(steps) // 2 + 1)
    level = total = 0
    for up in steps:
        if up:
            total += started[level] + started[level + 1]
            started[level] += 1
        level += 1 if up else -1
    return total


_HEIGHT = BuiltIn("height", _height, (0,), tested=None, bounds_height=True)
_AREA_BELOW = BuiltIn("area", _sum_of_heights, tested=None, bounds_height=True)
_PEAKS = BuiltIn("number of peaks", _peaks, (0,))
_RETURNS = BuiltIn("number of returns to the axis", _returns, tested=1)
_CROSS = number_of("cross columns", "XX")

ONE = BuiltIn("1", _Among(()), last=lambda memory: 1)
"""The constant, as a term of a sum."""

OF_FAMILIES = {
    "black": number_of("black particles in the top row", "BB", "BW"),
    "cross": _CROSS,
    "white": number_of("white particles in the top row", "WB", "WW"),
    "y": BuiltIn("number of columns with the label y", _y, (1,)),
    "z": BuiltIn("number of columns with the label z", _z),
    "up": number_of("columns of two black particles", "BB"),
    "primes": BuiltIn("number of prime factors", _primes),
    "height": _HEIGHT,
    "area": _AREA_BELOW,
    "unstable": BuiltIn("number of unstable walls", _unstable, (1, 1, 0), last=itemgetter(2)),
}

STATISTICS: Mapping[str, Mapping[str, BuiltIn | Unbounded]] = {
    **dict.fromkeys(("tasep", "3tasep", "periodic"), OF_FAMILIES),
    "dyck-paths": {
        "area": BuiltIn("area (in whole cells)", _area, tested=None, bounds_height=True),
        "bounce": Unbounded("bounce", bounce),
        "dinv": Unbounded("dinv", dinv),
        "maj": BuiltIn("major index", _maj, (0, 0), tested=None),
        "peaks": _PEAKS,
        "returns": _RETURNS,
        "height": _HEIGHT,
    },
    "motzkin-paths": {"area": _AREA_BELOW, "peaks": _PEAKS, "returns": _RETURNS, "height": _HEIGHT},
    "motzkin": {
        "black": number_of("steps U and B", "U", "B"),
        "cross": _CROSS,
        "up": number_of("steps U", "U"),
    },
    "dyck": {
        "black": BuiltIn("number of steps U from an odd height", _black_of_dyck, (0,)),
        "cross": _CROSS,
        "up": BuiltIn("number of factors UU from an odd height", _up_of_dyck, (0, 0)),
    },
}
"""By the name of a set, its statistics by their names."""

NAMES = tuple(dict.fromkeys(name for named in STATISTICS.values() for name in named))
