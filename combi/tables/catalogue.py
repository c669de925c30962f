"""Which tables are in the OEIS, and with what shift of indices. No term is stored here."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice
from math import isqrt

from combi.tables.counting import Statistic, count
from combi.tables.formulas import LIMITS
from combi.tables.model import Request, Table
from generators.errors import InputError, brief, natural
from generators.families import Family


@dataclass(frozen=True)
class Entry:
    """The count at (n, k) is the entry's term at (n + `row_shift`, k + `column_shift`)."""

    request: Request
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

    def answers(self, request: Request) -> bool:
        twins = (replace(self.request, by=(other,)) for other in self.likewise)
        return self.entry_rate is None and request in (self.request, *twins)

    def relation(self, number: str, request: Request) -> str:
        n, k = (f"{shift:+}" if shift else "" for shift in (self.row_shift, self.column_shift))
        if self.is_triangle:
            return f"This is {number}: T(n{n},k{k}) is the count at n with {request.by[0]} = k."
        what = "the count" if self.entry_rate is None else "the partition function"
        return f"This is {number}: a(n{n}) is {what} at n."


CATALOGUE = {
    "A000108": Entry(Request("tasep", ()), 0, 1),
    "A000346": Entry(Request("periodic", ()), 0, -1),
    "A001263": Entry(Request("tasep", ("black",)), 1, 1, 1, ("white",)),
    "A001700": Entry(Request("3tasep", ()), 0, 0),
    "A033184": Entry(Request("tasep", ("y",)), 1, 1, 1, ("z",)),
    "A039598": Entry(Request("3tasep", ("cross",)), 0, 0, 0, ("y", "z")),
    "A064062": Entry(Request("tasep", ("y",)), 0, 1, entry_rate=2),
    "A145596": Entry(Request("3tasep", ("black",), {"cross": 1}), 1, 0, 1, ("white",)),
    "A145597": Entry(Request("3tasep", ("black",), {"cross": 2}), 2, 0, 1, ("white",)),
}


def table(
    family: str | type[Family],
    n: int,
    by: Statistic | Iterable[Statistic] = (),
    *,
    black: int | None = None,
    cross: int | None = None,
    white: int | None = None,
    start: int = 0,
    method: str = "auto",
) -> Table:
    """Count a family at every size up to n, by built-in statistics or by functions of your own.

    >>> narayana = table("tasep", 3, by="black")
    >>> narayana.terms(), narayana.counts[3, 1], narayana.oeis
    ([1, 1, 1, 1, 3, 1, 1, 6, 6, 1], 6, 'A001263')
    """
    content = {"black": black, "cross": cross, "white": white}
    request, counted = count(family, n, by, content, start, method)
    for number, entry in CATALOGUE.items():
        if request and entry.answers(request):
            return replace(counted, oeis=number, relation=entry.relation(number, request))
    return counted


def _entry(number: str) -> Entry:
    if number not in CATALOGUE:
        raise InputError(f"{brief(number)} is not in the catalogue: {', '.join(CATALOGUE)}")
    return CATALOGUE[number]


def most_terms(number: str) -> int:
    entry = _entry(number.upper())
    rows = LIMITS[bool(entry.request.by)]
    return (rows - 1) * rows // 2 if entry.is_triangle else rows


def sequence(number: str, terms: int, *, method: str = "auto") -> Table:
    """The first terms of a sequence of the catalogue, computed, under the OEIS's own indices.

    >>> sequence("A000346", 4).counts[0,], sequence("A039598", 5).terms()
    (1, [1, 2, 1, 5, 4])
    """
    number = number.upper()
    entry = _entry(number)
    terms = natural(terms, "the number of terms", most_terms(number), least=1)
    rows = (isqrt(8 * terms - 7) + 1) // 2 if entry.is_triangle else terms
    request, n = entry.request, entry.offset + rows - 1 - entry.row_shift
    _, counted = count(request.family, max(n, 0), request.by, dict(request.content), 0, method)
    shifted: dict[tuple[int, ...], int] = {}
    if counted.offset + entry.row_shift > entry.offset:
        # The entry starts with the empty Dyck path, which would be a configuration of size −1.
        shifted[entry.offset,] = 1
    for size, row in counted.rows():
        if entry.is_triangle:
            shifted |= {
                (size + entry.row_shift, k + entry.column_shift): c for (k,), c in row.items()
            }
        else:
            rate = entry.entry_rate or 1
            shifted[size + entry.row_shift,] = sum(
                c * rate ** (size - sum(k)) for k, c in row.items()
            )
    title = counted.title
    if entry.entry_rate:
        title = f"Partition function of tasep with n columns, at entry rate {entry.entry_rate}"
    return Table(
        title,
        ("k",) * entry.is_triangle,
        range(entry.offset, entry.offset + rows),
        dict(islice(shifted.items(), terms)),
        counted.method,
        entry.column_shift,
        number,
        entry.relation(number, request),
    )
