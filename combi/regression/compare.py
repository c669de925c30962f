"""Check a table of inputs and outputs, made by another implementation, against one of our maps."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from more_itertools import rstrip

from bijections.bijection import Bijection, sets_at
from bijections.catalogue import map_named
from combi.files import FilePath, at_line, data_lines, source_name
from generators.errors import InputError, brief
from generators.sets import FiniteSet

_DELIMITERS = ("\t", ";", ",")
_CELL_LIMIT = 1 << 30
_DATA = re.compile(r"\b[BWX]+\s*/|/\s*[BWX]+\b|^[UDBW]+$", re.IGNORECASE)


@dataclass(frozen=True)
class Difference:
    line: int
    input: str
    found: str
    expected: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.input} => {self.found}, but should be {self.expected}"


@dataclass(frozen=True)
class Comparison:
    rows: int
    differences: tuple[Difference, ...]

    @property
    def passed(self) -> bool:
        return self.rows > 0 and not self.differences

    def __bool__(self) -> bool:
        return self.passed


def _cells(line: str) -> list[str]:
    """The cells of a row, by whichever separator stands outside quotes and brackets."""
    bare = re.sub(r'"[^"]*"', "", line)
    bare = re.sub(r"\[[-0-9,\s]*\]", "", re.sub(r"\[[-0-9,\s]*\]", "", bare))
    delimiter = next((d for d in _DELIMITERS if d in bare), ",")
    if '"' in line:
        csv.field_size_limit(_CELL_LIMIT)
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = _split_outside_brackets(line, delimiter)
    cells = list(rstrip((cell.strip() for cell in cells), lambda cell: not cell))
    return [part.strip() for part in cells[0].split("=>")] if len(cells) == 1 else cells


def _split_outside_brackets(line: str, delimiter: str) -> list[str]:
    cells: list[list[str]] = []
    depth = 0
    for piece in line.split(delimiter):
        if depth > 0:
            cells[-1].append(piece)
        else:
            cells.append([piece])
        depth += piece.count("[") - piece.count("]")
    return [delimiter.join(pieces) for pieces in cells]


def _is_words(cells: list[str]) -> bool:
    """Whether a row may be a header: no cell looks like a configuration or a path."""
    return all(cell[:1].isalpha() and not _DATA.search(cell) for cell in cells)


def _rows(path: FilePath) -> Iterator[tuple[int, list[str]]]:
    """The rows of a file, without its header and any titles above that header.

    A header with columns named input and output picks those two, wherever they stand.
    """
    header: list[str] = []
    titles: list[tuple[int, list[str]]] | None = []
    for number, line in data_lines(path):
        arrow = "=>" in line and '"' not in line and not line.endswith(_DELIMITERS)
        cells = [part.strip() for part in line.split("=>")] if arrow else _cells(line)
        if not cells or (titles == [] and re.fullmatch(r'"?sep=.?"?', line)):
            continue
        if titles is not None and _is_words(cells):
            if len(cells) == 1:
                titles.append((number, cells))
                continue
            if not arrow or cells == ["input", "output"]:
                titles, header = None, [cell.lower() for cell in cells]
                continue
        yield from titles or ()
        titles = None
        if {"input", "output"} <= set(header) and len(cells) <= len(header):
            named = dict(zip_longest(header, cells, fillvalue=""))
            cells = [named["input"], named["output"]]
        yield number, cells
    yield from titles or ()


def _parse(members: FiniteSet[Any], text: str, side: str) -> Any:
    try:
        if not text:
            raise InputError("it is empty")
        return members.parse(text)
    except InputError as error:
        raise InputError(f"malformed {side}: {error}") from None


def compare(bijection: Bijection | str, path: FilePath) -> Comparison:
    """Compare each row of a file with a map. A malformed row, or none at all, is an InputError."""
    f = map_named(bijection) if isinstance(bijection, str) else bijection
    domain, codomain = sets_at(f, 0)
    rows, differences = 0, []
    for number, cells in _rows(path):
        with at_line(path, number):
            if len(cells) != 2:
                raise InputError(
                    f"expected `input => output` or two columns, not '{brief(' | '.join(cells))}'"
                )
            item, found = _parse(domain, cells[0], "input"), _parse(codomain, cells[1], "output")
            expected = f(item)
        rows += 1
        if found != expected:
            texts = domain.format(item), codomain.format(found), codomain.format(expected)
            differences.append(Difference(number, *texts))
    if not rows:
        raise InputError(f"{source_name(path)} has no rows, so nothing was compared")
    return Comparison(rows, tuple(differences))
