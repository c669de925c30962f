"""Heights, prime factors and the labels y and z of a complete configuration (§3.2).

On a ring a block may wrap around, so everything is read onward from the first cross column.
"""

from itertools import pairwise

from generators.configuration import Configuration, levels, rotated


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


def labels(config: Configuration, *, ring: bool = False) -> str:
    """The label under each column: `y`, `z`, or `.` for none.

    At height 0 a bottom white is a z, and a bottom black is a y unless a z stands between it
    and the cross column or border on its left.
    """
    if ring:
        cut = config.top.index("X")
        found = labels(rotated(config, cut))
        return found[-cut:] + found[:-cut]
    marks = []
    after_z = False
    for particle, height in zip(config.bottom, levels(config), strict=False):
        if height == 0:
            after_z = particle == "W" or (after_z and particle == "B")
        if height or particle == "X":
            marks.append(".")
        else:
            marks.append("z" if particle == "W" else "." if after_z else "y")
    return "".join(marks)
