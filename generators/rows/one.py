"""A program on one object of any size, in linear time. This is the reading that users call.

A row is an integer whose binary digits are its places, the leftmost the highest. Each step becomes
a line of Python, so that a call costs little more than its arithmetic.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate
from operator import sub

from generators.rows.automaton import states_on_one
from generators.rows.program import Kind, Program, ProgramStep

# In a template {0}, {1}, … are the operands, {p} is the parameter, {w} the number of places of the
# result, and {all} the row that is set in all of them.
_TEMPLATES = {
    "constant": "{all} * {p}",
    "not": "{0} ^ {all}",
    "and": "{0} & {1}",
    "or": "{0} | {1}",
    "xor": "{0} ^ {1}",
    "select": "{2} ^ {0} & ({1} ^ {2})",
    "left": "{0} | {p} << n",
    "right": "{0} << 1 | {p}",
    "wall_before": "{0} >> 1",
    "wall_after": "{0} & {all}",
    "spread_left": "{0} and carry({0}, {1})",
    "spread_right": "{0} and reverse(carry(reverse({0}, {w}), reverse({1}, {w})), {w})",
    "anywhere": "int({0} != 0)",
    "once": "int({0}.bit_count() == 1)",
    "everywhere": "{all} * {0}",
    "complete": "complete(*{0})",
    "level": "level({0}[0], {p})",
    "state": "{0}[{p}]",
    "count": "{0}.bit_count()",
    "unequal": "int({0} != {1})",
    "negative": "int({0} < 0)",
    "half": "{0} >> 1",
    "first": "first({0}, {1})",
    "reverse": "reverse({0}, {w})",
    "turn": "({0} << {w} | {0}) >> {1}.bit_length() & {all}",
    "record_lows": "record_lows({0}, {1}, {w})",
    "recast": "{0}",
}
_ON_A_RING = _TEMPLATES | {
    "left": "({0} << n | {0}) >> 1 & {all}",
    "right": "{0}",
    "wall_before": "{0}",
    "wall_after": "({0} << n + 1 | {0} << 1) >> n & {all}",
    "spread_left": "{0} and around({0}, {1}, n)",
    "spread_right": "{0} and reverse(around(reverse({0}, n), reverse({1}, n), n), n)",
}


def digits(row: int, places: int) -> str:
    return bin(row | 1 << places)[3:]


def hexadecimal(rows: Sequence[int], places: int) -> str:
    """Up to four rows as one digit for each place, to which row k gives the bit 2ᵏ."""
    number = 1 << 4 * places
    for k, row in enumerate(rows):
        if row:
            number |= int(f"{row:b}", 16) << k
    return f"{number:x}"[1:]


def _carry(seeds: int, through: int) -> int:
    """Spread seeds to the left: adding a seed to its run sends a carry along the run."""
    run = seeds | through
    return (run + seeds ^ run) & run | seeds


def _around(seeds: int, through: int, n: int) -> int:
    """Spread on a ring: go twice round, and keep the second lap."""
    return _carry(seeds << n | seeds, through << n | through) >> n


_MIRRORED = bytes(int(digits(byte, 8)[::-1], 2) for byte in range(256))


def _reverse(row: int, places: int) -> int:
    mirrored = row.to_bytes(places + 7 >> 3, "little").translate(_MIRRORED)
    return int.from_bytes(mirrored) >> -places % 8


def _heights(up: int, down: int, places: int, start: int = 0) -> list[int]:
    steps = map(sub, digits(up, places).encode(), digits(down, places).encode())
    return list(accumulate(steps, initial=start))


def _path(
    slopes: int, upward: int, anchors: int, places: int, ring: bool
) -> tuple[list[int], int, bool]:
    """The heights of a path. A ring starts at what it has gained since its last anchor."""
    up, down = slopes & upward, slopes & ~upward
    tail = (anchors & -anchors) - 1 if ring else 0
    start = (up & tail).bit_count() - (down & tail).bit_count()
    return _heights(up, down, places, start), anchors, ring


def _level(heights: list[int], height: int) -> int:
    return int("".join(["1" if h == height else "0" for h in heights]), 2) >> 1


def _complete(heights: list[int], anchors: int, ring: bool) -> int:
    closed = heights[0] == heights[-1] and min(heights) >= 0
    return int(closed and not anchors & ~_level(heights, 0) and (anchors != 0 or not ring))


def _first(row: int, how_many: int) -> int:
    rest = bin(row).replace("1", "0", max(how_many, 0))
    return row ^ int(rest, 2)


def _record_lows(slopes: int, upward: int, places: int) -> int:
    heights = _heights(slopes & upward, slopes & ~upward, places)
    marks, wall = bytearray(b"0" * (places + 1)), 0
    for height in range(-1, min(heights) - 1, -1):
        wall = heights.index(height, wall)
        marks[wall] = ord("1")
    return int(marks, 2)


_HELPERS = (_carry, _around, _reverse, _path, _level, _complete, _first, _record_lows)


def _places(kind: Kind) -> tuple[str, str]:
    """The number of places of a kind, and the row that is set in all of them."""
    return {Kind.FLAG: ("1", "1"), Kind.WALLS: ("(n + 1)", "walls")}.get(kind, ("n", "cells"))


def _expression(step: ProgramStep, operands: list[str]) -> str:
    if step.word == "sum":
        return " + ".join(map("{} * {}".format, step.parameter, ["1", *operands]))
    if step.word == "automaton":
        return f"automaton({tuple(step.parameter)}, n, {', '.join(operands)})"
    if step.word == "path":
        kind = Kind(step.parameter)
        return f"path({', '.join(operands)}, {_places(kind)[0]}, {kind.ring})"
    places, everywhere = _places(step.kind)
    template = (_ON_A_RING if step.kind.ring else _TEMPLATES)[step.word]
    return template.format(*operands, p=int(step.parameter or 0), w=places, all=everywhere)


def on_one(program: Program) -> Callable[..., tuple[int, ...]]:
    """The function from n and the rows of an object to the program's outputs."""
    lines = ["def program(n, *rows):", "cells, walls = (1 << n) - 1, (2 << n) - 1"]

    def read(step: ProgramStep, operands: list[str]) -> str:
        name = f"v{len(lines)}"
        lines.append(f"{name} = {_expression(step, operands)}")
        return name

    inputs = [f"rows[{i}]" for i in range(program.inputs)]
    results = program.run(inputs, read)
    namespace = {helper.__name__[1:]: helper for helper in _HELPERS} | {"automaton": states_on_one}
    exec("\n    ".join([*lines, f"return {', '.join(results)},"]), namespace)
    function: Callable[..., tuple[int, ...]] = namespace["program"]  # type: ignore[assignment]
    return function
