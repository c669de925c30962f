"""Read published terms, from a b-file or a DATA line, and hold a table against them."""

import re
from dataclasses import dataclass
from operator import eq

from flint import fmpz

from combi.files import FilePath, at_line, data_lines, source_name
from combi.notation import digits
from combi.tables.model import Table
from generators.errors import InputError, brief

_NUMBER = r"-?[0-9]+"
_GREATEST_SHIFT = 10


@dataclass(frozen=True)
class Published:
    terms: list[int]
    offset: int | None
    """None for a DATA line, which has no indices."""


def _integer(text: str) -> int:
    return int(fmpz(text))


def read_terms(path: FilePath) -> Published:
    """A b-file, comma-separated DATA, or an entry's %S, %T, %U and %O lines."""
    terms: list[int] = []
    offset = None
    kind, goes_on = "", True
    for number, line in data_lines(path):
        with at_line(path, number):
            if tagged := re.fullmatch(r"%([A-Za-z])(?:\s+A[0-9]{6})?\s*(.*)", line):
                if tagged[1] == "O" and (found := re.match(r"-?[0-9]{1,18}\b", tagged[2])):
                    offset = int(found[0])
                if tagged[1] not in "STU":
                    continue
                line = tagged[2]
            kind = kind or ("data" if tagged or "," in line else "bfile")
            if kind == "bfile":
                if not (pair := re.fullmatch(rf"(-?[0-9]{{1,18}})\s+({_NUMBER})", line)):
                    raise InputError(f"expected an index and a term, not '{brief(line)}'")
                offset = int(pair[1]) if offset is None else offset
                if int(pair[1]) != offset + len(terms):
                    raise InputError(f"the index is {pair[1]}, but {offset + len(terms)} is next")
                terms.append(_integer(pair[2]))
                continue
            cells = [cell.strip() for cell in line.removesuffix(",").split(",")]
            if bad := [cell for cell in cells if not re.fullmatch(_NUMBER, cell)]:
                raise InputError(f"expected terms between commas, not '{brief(bad[0])}'")
            if not goes_on:
                raise InputError("DATA goes on only after a line that ends in a comma")
            terms += map(_integer, cells)
            goes_on = line.endswith(",")
    if not terms:
        raise InputError(f"{source_name(path)} has no terms, so nothing was compared")
    return Published(terms, offset)


@dataclass(frozen=True)
class Agreement:
    passed: bool
    message: str

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.message


def agreement(table: Table, published: Published) -> Agreement:
    ours, theirs, offset = table.terms(), published.terms, table.offset
    their_offset = offset if published.offset is None else published.offset

    def common(lead: int) -> tuple[list[int], list[int]]:
        """The terms that meet when the file's first is put `lead` places after the table's."""
        a, b = ours[max(lead, 0) :], theirs[max(-lead, 0) :]
        return a[: len(b)], b[: len(a)]

    lead = their_offset - offset
    a, b = common(lead)
    first = max(offset, their_offset)
    if a and a == b:
        message = f"PASSED: the {len(a)} terms at indices {first} to {first + len(a) - 1} agree"
        if rest := len(theirs) - len(b):
            message += f"; {rest} more of the file lie outside the table, and were not compared"
        return Agreement(True, message)
    for other in sorted(range(-_GREATEST_SHIFT, _GREATEST_SHIFT + 1), key=abs):
        c, d = common(other)
        if c and c == d and len(c) >= min(4, len(ours), len(theirs)):
            return Agreement(
                False,
                f"FAILED: the terms agree, but the offset is shifted: index i of the table is "
                f"index i{lead - other:+} of the file",
            )
    if not a:
        return Agreement(False, "FAILED: the table and the file have no index in common")
    place = list(map(eq, a, b)).index(False)
    return Agreement(
        False,
        f"FAILED: the first difference is at index {first + place}: "
        f"the table has {digits(a[place])}, the file {digits(b[place])}",
    )


def compare_terms(table: Table, path: FilePath) -> Agreement:
    """Hold a table against a b-file or a DATA line. The result is true if they agree."""
    return agreement(table, read_terms(path))
