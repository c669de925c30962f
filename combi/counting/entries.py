"""Which tables are in the OEIS, and with what shift of indices. No term is stored here."""

from dataclasses import dataclass, replace
from typing import TypeVar

from combi.counting.model import CountRequest, Counts

C = TypeVar("C", bound=Counts)


def _plus(shift: int) -> str:
    return f"{shift:+}" if shift else ""


@dataclass(frozen=True)
class Entry:
    """The count at (n, k) is the entry's term at (n + `row_shift`, k + `column_shift`)."""

    request: CountRequest
    offset: int
    row_shift: int
    column_shift: int = 0
    likewise: tuple[str, ...] = ()
    """Other statistics that give the same triangle."""
    entry_rate: int | None = None
    """For a partition function: β, with α = γ = 1, so that each count is weighted by β^(n−y)."""

    @property
    def is_triangle(self) -> bool:
        return bool(self.request.by) and self.entry_rate is None

    def answers(self, request: CountRequest) -> bool:
        twins = (replace(self.request, by=(other,)) for other in self.likewise)
        return self.entry_rate is None and request in (self.request, *twins)

    def relation(self, number: str, request: CountRequest) -> str:
        n, k = _plus(self.row_shift), _plus(self.column_shift)
        if self.is_triangle:
            return f"This is {number}: T(n{n},k{k}) is the count at n with {request.by[0]} = k."
        return f"This is {number}: a(n{n}) is the count at n."

    def name(self, by: tuple[str, ...]) -> str:
        """The title of the entry, in terms of its own indices n and k."""
        size = f"n{_plus(-self.row_shift)}"
        if self.entry_rate:
            title = (
                f"Partition function of tasep with {size} columns, at entry rate {self.entry_rate}"
            )
        else:
            title = replace(self.request, by=()).title(size)
        if self.is_triangle:
            return f"{title}, with {by[0]} = k{_plus(-self.column_shift)}"
        return f"{title}; a({self.offset}) = 1" if self.offset < self.row_shift else title


CATALOGUE = {
    "A000108": Entry(CountRequest("tasep", ()), 0, 1),
    "A000346": Entry(CountRequest("periodic", ()), 0, -1),
    "A001263": Entry(CountRequest("tasep", ("black",)), 1, 1, 1, ("white",)),
    "A001700": Entry(CountRequest("3tasep", ()), 0, 0),
    "A033184": Entry(CountRequest("tasep", ("y",)), 1, 1, 1, ("z",)),
    "A039598": Entry(CountRequest("3tasep", ("cross",)), 0, 0, 0, ("y", "z")),
    "A064062": Entry(CountRequest("tasep", ("y",)), 0, 1, entry_rate=2),
    "A145596": Entry(CountRequest("3tasep", ("black",), {"cross": 1}), 1, 0, 1, ("white",)),
    "A145597": Entry(CountRequest("3tasep", ("black",), {"cross": 2}), 2, 0, 1, ("white",)),
}


def number_of(request: CountRequest) -> str | None:
    return next((number for number, entry in CATALOGUE.items() if entry.answers(request)), None)


def as_entry(table: C) -> C | None:
    """A table under the indices of its A-number. None if it has none, or lacks the first rows."""
    if table.oeis is None or table.has_oeis_indices:
        return table if table.oeis else None
    entry = CATALOGUE[table.oeis]
    if not table.counts or table.offset > max(entry.offset - entry.row_shift, 0):
        return None
    shifted: dict[tuple[int, ...], int] = {}
    if entry.offset < entry.row_shift:
        # The entry starts with the empty Dyck path, which would be a configuration of size −1.
        shifted[entry.offset,] = 1
    for size, row in table.rows():
        n, rate = size + entry.row_shift, entry.entry_rate or 1
        if entry.is_triangle:
            shifted |= {(n, k + entry.column_shift): c for (k,), c in row.items()}
        else:
            shifted[n,] = sum(c * rate ** (size - sum(k)) for k, c in row.items())
    return replace(
        table,
        title=entry.name(table.by),
        by=("k",) if entry.is_triangle else (),
        sizes=range(entry.offset, table.sizes.stop + entry.row_shift),
        counts=shifted,
        first_column=entry.column_shift,
        relation=f"This is {table.oeis}, under its own indices.",
        has_oeis_indices=True,
    )
