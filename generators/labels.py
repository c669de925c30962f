"""Heights, prime factors and the labels y and z of a complete configuration (§3.2).

On a ring a block may wrap around, so heights are measured from a cross column.
"""

from functools import cache
from itertools import pairwise

from generators.columns import Reader, path, reader
from generators.configuration import Configuration, levels, rotated
from generators.rows.one import hexadecimal
from generators.rows.program import Row
from generators.rows.vocabulary import spread_right


def heights(config: Configuration, *, ring: bool = False) -> tuple[int, ...]:
    """The height at walls 0, …, n: the number of blocks that the wall stands inside."""
    path = levels(config)
    ground = path[config.top.index("X")] if ring else 0
    return tuple(level - ground for level in path)


def prime_factors(config: Configuration, *, ring: bool = False) -> tuple[Configuration, ...]:
    """The pieces between the walls at height 0. A cross column is a piece of its own."""
    if ring:
        config = rotated(config, config.top.index("X"))
    cuts = (wall for wall, height in enumerate(levels(config)) if height == 0)
    return tuple(config[start:stop] for start, stop in pairwise(cuts))


def label_rows(top: Row, bottom: Row, cross: Row) -> tuple[Row, Row]:
    """The columns labelled y, and those labelled z.

    At height 0 a bottom white is a z, and a bottom black is a y unless a z stands between it
    and the cross column or border on its left.
    """
    ground = path(top, bottom, cross).level(0)
    z = ground & top & ~bottom
    return ground & bottom & ~spread_right(z, ~cross), z


@cache
def _labeller(ring: bool) -> Reader:
    return reader(label_rows, ring=ring)


_MARKS = str.maketrans("012", ".yz")


def labels(config: Configuration, *, ring: bool = False) -> str:
    """The label under each column: `y`, `z`, or `.` for none."""
    return hexadecimal(_labeller(ring)(config), len(config)).translate(_MARKS)
