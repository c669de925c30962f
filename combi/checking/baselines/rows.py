"""The rows of a map's table, in whichever layout another program or a spreadsheet has left it."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

from combi.inputs.cells import cells_of, full_header, has_row_numbers, is_name, split, unrounded
from combi.inputs.files import FilePath, at_line, data_lines
from combi.inputs.lookup import Lookup
from generators.errors import InputError, brief
from generators.reading import ARROW, printed_list
from generators.sets import FiniteSet, PairSet

Cell = str | list[Any]
Side = FiniteSet[Any] | Lookup
"""What reads the inputs, or the outputs."""
Sides = tuple[Side, Side]

_NAMES = ("input", "output")
_DATA = re.compile(r"\b[BWX]+\s*/|/\s*[BWX]+\b", re.IGNORECASE)


def _cells(line: str) -> tuple[list[str], bool]:
    """The cells of a line, and whether it is an arrow that parts them."""
    if len(sides := split(line.strip(",;\t"), f"[,;\t]*(?:{ARROW})[,;\t]*")) > 1:
        return sides, True
    cells = cells_of(line)
    if len(cells) != 1:
        return cells, False
    if len(sides := split(cells[0], ARROW)) > 1:
        return sides, True
    return cells, False


def _is_object(sides: Sides, cell: str) -> bool:
    """A single small letter, such as `w`, is a name before it is a path of one step."""
    if cell.lower() in _NAMES:
        return False
    for members in sides:
        if len(cell) == 1 and cell.islower() and not isinstance(members, Lookup):
            continue
        with suppress(InputError):
            members.coerce(cell)
            return True
    return bool(_DATA.search(cell))


def _is_words(sides: Sides, cells: list[str]) -> bool:
    """Whether a row may be a header: no cell looks like a configuration or a path."""
    if has_row_numbers(cells):
        cells = cells[1:]
        if cells == [str(i) for i in range(len(cells))]:
            return True
    named = (is_name(cell) and not _is_object(sides, cell) for cell in cells if cell)
    return bool(cells[0]) and all(named)


def _lines(path: FilePath) -> Iterator[tuple[int, str]]:
    """A list that opens on the first line and does not close there is the whole file."""
    lines = data_lines(path, strict=False)
    for number, line in lines:
        if line[0] in "[{" and sum(map(line.count, "[{")) > sum(map(line.count, "]}")):
            line = " ".join([line, *(text for _, text in lines)])
            if printed_list(line.rstrip(";")) is None:
                with at_line(path, number):
                    raise InputError("this list is cut short, or its brackets do not match")
        yield from chain([(number, line)], lines)


def _body(path: FilePath, sides: Sides) -> Iterator[tuple[int, list[str], list[str]]]:
    """Each row with its header, if there is one. Titles may stand above a header."""
    header: list[str] = []
    at_top = True
    titles: list[tuple[int, list[str], list[str]]] | None = []
    for number, line in _lines(path):
        cells, arrow = _cells(line)
        if not cells:
            continue
        if titles is not None and _is_words(sides, cells) and not printed_list(cells[0]):
            names = [cell.lower() for cell in cells]
            if names[0].split() == list(_NAMES):
                names = list(_NAMES)
            if len(names) == 1:
                titles.append((number, cells, []))
                continue
            if not arrow or names == list(_NAMES):
                titles, header = None, names
                continue
        yield from titles or ()
        titles, header = None, full_header(header, cells) if at_top else header
        at_top = False
        yield number, cells, header
    yield from titles or ()


def _is_paired(members: Side) -> bool:
    return members.paired if isinstance(members, Lookup) else isinstance(members, PairSet)


def _listed_member(members: Lookup, cells: list[Cell], side: str) -> Any:
    """A listed set cannot tell a malformed output from a wrong one, so either is a difference."""
    cell: Any = cells.pop(0)
    cell = unrounded(cell) if isinstance(cell, str) else cell
    spare = cells[1:] if side == "input" else cells
    if members.paired and spare and isinstance(wall := cells[0], str):
        with suppress(InputError):
            found = members.coerce([cell, unrounded(wall)])
            del cells[0]
            return found
    try:
        return members.coerce(cell)
    except InputError:
        if side == "input" or cell == "":
            raise
        return members.stranger([cell, cells.pop()] if members.paired and len(cells) == 1 else cell)


def _member(members: Side, cells: list[Cell], side: str) -> Any:
    """Take one object off the front of the cells. A pair may stand in two of them."""
    if isinstance(members, Lookup):
        return _listed_member(members, cells, side)
    try:
        if (cell := cells.pop(0)) == "":
            raise InputError("it is empty")
        if isinstance(cell, str):
            cell = unrounded(cell)
        try:
            return members.coerce(cell)
        except InputError:
            wall = cells[0] if cells and isinstance(members, PairSet) else None
            if not isinstance(wall, str) or "/" in wall:
                raise
            del cells[0]
            return members.coerce((cell, unrounded(wall)))
    except InputError as error:
        raise InputError(f"malformed {side}: {error}") from None


def _row(sides: Sides, cells: list[Cell], header: list[str]) -> tuple[Any, Any]:
    """Columns named input and output are picked wherever they stand; otherwise all must count."""
    if set(_NAMES) <= set(header) and 2 <= len(cells) <= len(header):
        if any(header.count(name) > 1 for name in _NAMES):
            raise InputError("the header names its input or its output twice")
        item, image = (
            _member(members, cells[header.index(name) :] or [""], name)
            for members, name in zip(sides, _NAMES, strict=True)
        )
        return item, image
    left = cells[has_row_numbers(header) :]
    if 2 <= len(left) <= 2 + sum(map(_is_paired, sides)):
        item = _member(sides[0], left, "input")
        if left:
            image = _member(sides[1], left, "output")
            if not left:
                return item, image
    hint = "; among more columns, name those two input and output" * (len(cells) > 2)
    shown = brief(" | ".join(map(str, cells)))
    raise InputError(f"expected `input => output` or two columns, not '{shown}'{hint}")


def _listed_rows(sides: Sides, listed: list[Any]) -> Iterable[tuple[Any, Any]]:
    """A printed list is one row, or else a list of rows; a row may be a record, as in JSON."""

    def row(cells: list[Any]) -> tuple[Any, Any]:
        if all(isinstance(c, list) and len(c) == 2 and isinstance(c[0], str) for c in cells):
            names = [name.lower() for name, _ in cells]
            if set(_NAMES) <= set(names):
                return _row(sides, [value for _, value in cells], names)
        return _row(sides, cells, [])

    try:
        return [row(listed)]
    except InputError:
        if not all(isinstance(cells, list) for cells in listed):
            raise
    return map(row, listed)


def rows(path: FilePath, sides: Sides) -> Iterator[tuple[int, Any, Any]]:
    """The line, the input and the output of each row, as objects that need not be members."""
    for number, cells, header in _body(path, sides):
        with at_line(path, number):
            if len(cells) == 1 and (listed := printed_list(cells[0])) is not None:
                found = list(_listed_rows(sides, listed))
            else:
                parts = split(cells[0], r"\s*:\s+|\s+") if len(cells) == 1 else cells
                found = [_row(sides, list(parts), header)]
        yield from ((number, *pair) for pair in found)
