"""The vocabulary in which the built-in transitions are written, for maps of your own.

A function takes the rows `top`, `bottom`, `cross` and `wall`, and returns four such rows. It runs
once, to be recorded; the record is then what is called, checked and proved. Rows combine place by
place with `& | ^ ~` and `select`, and True and False stand for the constant rows. A row has a
bit for each cell or for each wall, and every function here raises a TypeError on the wrong kind.

>>> def stay(top, bottom, cross, wall):
...     return top, bottom, cross, wall
>>> print(bijection(stay, stay, on="tasep")("BW/WB", 1))
BW/WB 1
"""

from combi.inputs.recording import bijection
from generators import columns
from generators.errors import natural
from generators.rows.program import Row
from generators.rows.vocabulary import (
    after,
    before,
    everywhere,
    left,
    right,
    spread_left,
    spread_right,
    wall_after,
    wall_before,
)

__all__ = [
    "after",
    "at_height",
    "before",
    "bijection",
    "left",
    "right",
    "spread_left",
    "spread_right",
    "wall_after",
    "wall_before",
]

_HEIGHT_LIMIT = 12


def at_height(height: int, top: Row, bottom: Row, cross: Row) -> Row:
    """The row that is set at the columns that start at a height.

    It is empty if the configuration is not complete.

    Args:
        height: From 0 to 12.
        top, bottom, cross: The rows of a configuration.

    Raises:
        InputError: The height is out of range.
    """
    path = columns.path(top, bottom, cross)
    return path.level(natural(height, "the height", _HEIGHT_LIMIT)) & everywhere(path.complete, top)
