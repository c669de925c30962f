"""Rows in which `?` stands for any particle, and the kinds of the paper's particles."""

from collections.abc import Iterable
from typing import NamedTuple

from generators.configuration import parse_row
from generators.reading import letters

ANY = "?"
KINDS = {"black": "B", "cross": "X", "white": "W"}
SPELLINGS = ("BXW", "1x0", "1X0", "●×○", "•×∘", "•×◦")
"""The ways in which rules may write the three kinds, in the order of `KINDS`."""

Row = str | Iterable[object]
"""A text, or a sequence of letters or digits."""


class Content(NamedTuple):
    """The numbers of particles in a row."""

    black: int
    cross: int
    white: int

    def of(self, particle: str) -> int:
        return self["BXW".index(particle)]

    def without(self, cells: str) -> "Content":
        """What is left for the rest of a row. A number is negative if `cells` has too many."""
        return Content(*(k - cells.count(p) for k, p in zip(self, "BXW", strict=True)))


def choices(pattern: str) -> list[str]:
    """The particles that each cell of a row may hold."""
    return ["BXW" if cell == ANY else cell for cell in pattern]


def parse_pattern(row: Row) -> str:
    """A row of the paper's particles in any of their spellings, with its question marks.

    >>> parse_pattern("● ? 0"), parse_pattern([1, "?"])
    ('B?W', 'B?')
    """
    text = letters(row)
    if ANY not in text:
        return parse_row(text)
    # The added letter keeps a stray full stop from being read as the empty row.
    return ANY.join(parse_row(f"{piece}B")[:-1] for piece in text.split(ANY))
