"""Two rows of particles: black (B), white (W), or cross (X), the last in whole columns.

A `Configuration` is any such pair of rows. Balance and positivity are conditions of the
families, because the sets of §7 hold configurations that meet neither.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate
from operator import sub

from generators.errors import InputError, brief
from generators.reading import letters

COLUMNS = ("BB", "BW", "WB", "WW", "XX")
"""The columns, top letter first, in the order of every enumeration."""

RISE = {"BB": 1, "BW": 0, "WB": 0, "WW": -1, "XX": 0}

_SPELLINGS = str.maketrans("b●•1w○∘◦0x×", "BBBBWWWWWXX")


def parse_row(text: str | Iterable[object]) -> str:
    """One row in the letters B, W and X, from any accepted spelling; `.` is the empty row.

    >>> parse_row("● ○ ×"), parse_row("10x"), parse_row([1, 0, "x"])
    ('BWX', 'BWX', 'BWX')
    """
    row = "".join(letters(text).split())
    return "" if row == "." else _require_letters(row.translate(_SPELLINGS))


def _require_letters(row: str) -> str:
    if stray := row.strip("BWX"):
        raise InputError(f"{stray[0]!r} is not a particle: a row is written in B, W and X")
    return row


@dataclass(frozen=True, slots=True)
class Configuration:
    """An immutable pair of rows of particles. Wall i has i columns on its left.

    Its length is its number of columns. A slice takes columns, and `+` joins two configurations.

    Args:
        top, bottom: A string in B, W and X, or a sequence of those letters or of 1, 0 and x.

    Raises:
        InputError: A letter is unknown, the lengths differ, or a cross does not fill its column.

    >>> c = Configuration.parse("●●○○ / ●○●○")
    >>> str(c), c.top, len(c), c.columns
    ('BBWW/BWBW', 'BBWW', 4, ('BB', 'BW', 'WB', 'WW'))
    """

    top: str
    bottom: str

    def __post_init__(self) -> None:
        top, bottom = self.top, self.bottom
        if type(top) is not str or type(bottom) is not str:
            object.__setattr__(self, "top", top := parse_row(top))
            object.__setattr__(self, "bottom", bottom := parse_row(bottom))
        if top.replace("B", "W") == bottom.replace("B", "W") and not top.strip("BWX"):
            return
        _require_letters(top + bottom)
        if len(top) != len(bottom):
            raise InputError(
                f"the rows differ in length: {len(top)} on top, {len(bottom)} at the bottom"
            )
        wall = next(i for i, column in enumerate(self.columns) if column not in RISE)
        raise InputError(f"a cross must fill its column, but the one after wall {wall} does not")

    @classmethod
    def parse(cls, text: str) -> "Configuration":
        """The configuration that a text spells.

        Args:
            text: `TOP/BOTTOM`, in B W X, ● ○ ×, • ∘ × or 1 0 x, in either case, spaced or not.

        Raises:
            InputError: It spells no configuration.
        """
        rows = letters(text).split("/")
        if len(rows) != 2:
            raise InputError(f"a configuration is written TOP/BOTTOM, not '{brief(text)}'")
        return cls(parse_row(rows[0]), parse_row(rows[1]))

    @property
    def columns(self) -> tuple[str, ...]:
        """The columns from left to right, each as two letters with the top one first."""
        return tuple(map(str.__add__, self.top, self.bottom))

    def __len__(self) -> int:
        return len(self.top)

    def __getitem__(self, columns: slice) -> "Configuration":
        if not isinstance(columns, slice):
            raise TypeError("a configuration takes slices; its single columns are in .columns")
        return Configuration(self.top[columns], self.bottom[columns])

    def __add__(self, other: "Configuration") -> "Configuration":
        return Configuration(self.top + other.top, self.bottom + other.bottom)

    def __str__(self) -> str:
        return f"{self.top}/{self.bottom}"

    def __repr__(self) -> str:
        return f"Configuration({self.top!r}, {self.bottom!r})"


def from_columns(columns: Iterable[str]) -> Configuration:
    """The configuration whose cells are these, column by column and top first."""
    cells = "".join(columns)
    return Configuration(cells[0::2], cells[1::2])


def levels(config: Configuration) -> list[int]:
    """Half the excess of black over white on the left of each wall: E(i)/2 in the paper."""
    # A top black adds one and a bottom white takes one away, which is RISE without the columns.
    ups = config.top.encode().translate(bytes.maketrans(b"BWX", b"\1\0\0"))
    downs = config.bottom.encode().translate(bytes.maketrans(b"BWX", b"\0\1\0"))
    return list(accumulate(map(sub, ups, downs), initial=0))


def rotated(config: Configuration, wall: int) -> Configuration:
    """A configuration on a ring, turned so that `wall` becomes wall 0."""
    top, bottom = config.top, config.bottom
    return Configuration(top[wall:] + top[:wall], bottom[wall:] + bottom[:wall])


def with_columns(config: Configuration, changes: dict[int, str]) -> Configuration:
    """A copy in which the columns at some positions are replaced."""
    top, bottom = list(config.top), list(config.bottom)
    for position, column in changes.items():
        top[position], bottom[position] = column[0], column[1]
    return Configuration("".join(top), "".join(bottom))
