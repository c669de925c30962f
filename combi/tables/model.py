"""A table of counts, and how it is read as one sequence."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from sortedcontainers import SortedDict

from generators.errors import InputError

Row = dict[tuple[int, ...], int]
"""The counts at one size, by the values of the statistics."""

CONTENT = ("black", "cross", "white")
_MOST_TERMS = 2_000_000


def require_one_index(by: Sequence[str]) -> None:
    if len(by) > 1:
        raise InputError(
            f"a table by {len(by)} statistics has no one-index form: the OEIS reads "
            "only a sequence or a triangle by rows; use one statistic, or --format csv"
        )


@dataclass(frozen=True)
class Request:
    """A family, restricted by `content`, to be counted by built-in statistics."""

    family: str
    by: tuple[str, ...]
    content: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True, repr=False)
class Table:
    """`counts` maps (n, *values) to each count that is not zero, in order."""

    title: str
    by: tuple[str, ...]
    sizes: range
    counts: Mapping[tuple[int, ...], int]
    method: str
    first_column: int = 0
    oeis: str | None = None
    """The number of the sequence that this table is, perhaps with shifted indices."""
    relation: str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "counts", SortedDict(self.counts))

    def rows(self) -> Iterator[tuple[int, Row]]:
        """Each size from the first that has anything, with its counts."""
        groups = groupby(self.counts.items(), key=lambda entry: entry[0][0])
        found = {n: {key[1:]: count for key, count in entries} for n, entries in groups}
        return ((n, found.get(n, {})) for n in range(self.offset, self.sizes.stop))

    @property
    def offset(self) -> int:
        """The first size with a count: the OEIS index of the first term, of a triangle too."""
        return next(iter(self.counts), (self.sizes.start,))[0]

    @cached_property
    def triangle(self) -> list[list[int]]:
        """Each row from the first column up to its last count, zeros included."""
        require_one_index(self.by)
        if not self.by:
            return [[row.get((), 0)] for _, row in self.rows()]
        rows = [(row, max(row, default=(self.first_column,))[0] + 1) for _, row in self.rows()]
        if sum(stop - self.first_column for _, stop in rows) > _MOST_TERMS:
            raise InputError(
                f"with its zeros this triangle is past the limit of {_MOST_TERMS} terms"
            )
        return [[row.get((k,), 0) for k in range(self.first_column, stop)] for row, stop in rows]

    def terms(self) -> list[int]:
        """The sequence, or the triangle read by rows. The first term has the index `offset`."""
        return [count for row in self.triangle for count in row]

    def format(self, name: str = "text") -> str:
        """As text, csv, json, latex, bfile, oeis or polynomial."""
        from combi.tables.formats import render

        return render(self, name)

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return f"<Table: {self.title}>"
