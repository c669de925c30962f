"""T as §2.2 first defines it: the top row follows ϑ, and a sweep moves the bottom row.

At the borders the printed sweeps reach one wall too far; see docs/checking/misprints.md.
"""

from bijections.rules import theta
from generators.configuration import Configuration


def _white_sweep(bottom: list[str], start: int, stop: int) -> None:
    """Each white between two walls hops right, and blacks fill the cells that are left empty."""
    if bottom[stop] != "B":
        raise ValueError("a white sweep needs a black on its right")
    hopped = {cell + 1 for cell in range(start, stop) if bottom[cell] == "W"}
    bottom[start : stop + 1] = ("W" if c in hopped else "B" for c in range(start, stop + 1))


def _black_sweep(bottom: list[str], start: int, stop: int) -> None:
    """Each black between two walls hops left, and whites fill the cells that are left empty."""
    if bottom[start - 1] != "W":
        raise ValueError("a black sweep needs a white on its left")
    hopped = {cell - 1 for cell in range(start, stop) if bottom[cell] == "B"}
    bottom[start - 1 : stop] = ("B" if c in hopped else "W" for c in range(start - 1, stop))


def by_sweeps(config: Configuration, wall: int) -> Configuration:
    """The first component of T̄, for a pair of `tasep`.

    >>> print(by_sweeps(Configuration("BBWW", "BBWW"), 2))
    BWBW/BBWW
    """
    n, top, bottom = len(config), config.top, list(config.bottom)
    new_top = theta.apply(top, wall)
    if new_top == top:
        return config
    j1 = len(top[: wall - 1].rstrip("W"))
    j2 = n - len(top[wall + 1 :].lstrip("B"))
    if wall == 0:
        bottom[0] = "W"
        _black_sweep(bottom, 1, min(j2 + 1, n))
    elif wall == n:
        bottom[-1] = "B"
        _white_sweep(bottom, j1, n - 1)
    elif bottom[wall] == "B":
        _white_sweep(bottom, j1, wall)
    else:
        _black_sweep(bottom, wall + 1, min(j2 + 1, n))
    return Configuration(new_top, "".join(bottom))
