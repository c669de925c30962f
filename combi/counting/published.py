"""Read terms as the OEIS serves them, as other systems print them, and as we write them."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from more_itertools import collapse, map_reduce

from combi.inputs.cells import cells_of, full_header, has_row_numbers, is_name, split, unrounded
from combi.inputs.files import FilePath, at_line, data_lines, source_name
from generators.errors import InputError, brief
from generators.reading import printed_list

Line = tuple[int, str]

_IGNORED = r"Search: |Showing [0-9]+-[0-9]+ of |%[A-NP-RYZa-z](\s|$)"
"""What the OEIS puts around an entry, and the lines of an entry that hold no terms."""
_TAGGED = re.compile(r"%([A-Z])\s*(?:(A[0-9]{6,7})\b)?\s*(.*)")
_STRIPPED = re.compile(r"(A[0-9]{6,7})\s*,\s*(.*)")
_PROMPT = re.compile(r"(?:Out\[[0-9]+\]\s*[=:]|%[0-9]+\s*=|[A-Za-z]\w*\s*:?=)\s*(?=[\[({])")


@dataclass(frozen=True)
class Published:
    """Either `terms` in a row, or `counts` by (n, *values) under the names in `columns`."""

    terms: list[int] = field(default_factory=list)
    offset: int | None = None
    """None where the terms come without indices."""
    number: str | None = None
    counts: dict[tuple[int, ...], int] = field(default_factory=dict)
    columns: tuple[str, ...] = ()


def _integer(text: str, what: str = "a term") -> int:
    if not (match := re.fullmatch(r"\+?(-?[0-9]+)", unrounded(text.replace("−", "-")))):
        if re.fullmatch(r"[0-9]{1,3}([,.'’\s][0-9]{3})+", text):
            raise InputError(f"'{brief(text)}' may be a decimal: write it with no separators")
        raise InputError(f"expected {what}, not '{brief(text)}'")
    from flint import fmpz  # Python's own reader stops at some thousands of digits.

    return int(fmpz(match[1]))


def _index(text: str) -> int:
    if len(text) > 18:
        raise InputError(f"expected an index, not '{brief(text)}'")
    return _integer(text, "an index")


def _data(path: FilePath, lines: Iterable[Line]) -> list[int]:
    """Read terms between commas."""
    terms: list[int] = []
    goes_on = True
    for number, line in lines:
        with at_line(path, number):
            bare = re.sub(r",?\s*(\.\.\.|…)$|[,.;]$", "", line)
            terms += [_integer(cell.strip(), "terms between commas") for cell in bare.split(",")]
            if not goes_on:
                raise InputError(
                    "DATA goes on only after a line that ends in a comma; "
                    "if these are columns, put a header such as n,count above them"
                )
            goes_on = line.endswith(",")
    return terms


def _b_file(path: FilePath, lines: Sequence[Line]) -> Published:
    terms: list[int] = []
    offset = None
    for number, line in lines:
        with at_line(path, number):
            if len(cells := line.split()) != 2 or is_name(line) or line.endswith(".0"):
                hint = ": a title or a header begins with #" if is_name(line) else ""
                raise InputError(f"expected an index and a term, not '{brief(line)}'{hint}")
            index = _index(cells[0])
            offset = index if offset is None else offset
            if index != offset + len(terms):
                raise InputError(f"the index is {index}, but {offset + len(terms)} is next")
            terms.append(_integer(cells[1]))
    return Published(terms, offset)


def _column(path: FilePath, lines: Sequence[Line]) -> Published:
    terms = []
    for number, line in lines:
        with at_line(path, number):
            if len(cells := cells_of(line)) != 1:
                raise InputError(f"expected one term, as on the lines above, not '{brief(line)}'")
            terms.append(_integer(cells[0], "one term"))
    return Published(terms)


def _indexed(header: Sequence[str], counts: dict[tuple[int, ...], int]) -> Published:
    """Counts as terms if they have one index and no gaps; otherwise as a table."""
    first = min(counts, default=(0,))[0]
    if len(header) == 2 and all((first + i,) in counts for i in range(len(counts))):
        return Published([counts[key] for key in sorted(counts)], first)
    return Published(counts=counts, columns=tuple(header[1:-1]))


def _columns(path: FilePath, header: list[str], rows: Sequence[tuple[int, list[str]]]) -> Published:
    """Read columns. Unless the header names them, n is the first and the count is the last."""
    if rows:
        header = full_header(header, rows[0][1])
    places = list(range(1 if has_row_numbers(header) else 0, len(header)))
    if "count" in header:
        # A column without a single digit is one of remarks.
        used = {i for _, cells in rows for i, cell in enumerate(cells) if re.match(r"\W?\d", cell)}
        places = [i for i in places if i in used or header[i] in ("n", "count")]
    order = sorted(places, key=lambda i: {"n": -1, "count": 1}.get(header[i].lower(), 0))
    counts: dict[tuple[int, ...], int] = {}
    for number, cells in rows:
        with at_line(path, number):
            if not max(places) < len(cells) <= len(header):
                raise InputError(f"the header has {len(header)} cells, and this row {len(cells)}")
            *indices, count = (cells[i] for i in order)
            if (key := tuple(map(_index, indices))) in counts:
                raise InputError(f"there is a second row for {', '.join(indices)}")
            counts[key] = _integer(count)
    return _indexed([header[i] for i in order], counts)


def _names(header: str) -> list[str]:
    """The cells of a header in our text format, where a pattern or a sum may have blanks."""
    return split(header, r"(?<![-+*\s])\s+(?!\s|[-+*] )")


def _triangle(path: FilePath, lines: Sequence[Line]) -> Published:
    """Read our text format, whose header is `n\\STAT` and then the values of the statistic."""
    name, *values = _names(lines[0][1])
    counts: dict[tuple[int, ...], int] = {}
    for number, line in lines[1:]:
        with at_line(path, number):
            n, *row = line.split()
            if len(row) > len(values) or (_index(n), _index(values[0])) in counts:
                raise InputError("this row does not fit the triangle above it")
            counts |= {
                (_index(n), _index(k)): _integer(c) for k, c in zip(values, row, strict=False)
            }
    return Published(counts=counts, columns=(name[2:],))


def _entries(path: FilePath, lines: Sequence[Line]) -> Iterator[Published]:
    """Read the OEIS's internal format. Old entries have their signed terms in %V to %X."""
    tagged = []
    for number, line in lines:
        if not (match := _TAGGED.fullmatch(line)):
            with at_line(path, number):
                raise InputError(f"expected a line of an entry, such as %S, not '{brief(line)}'")
        tagged.append((match[2], match[1], (number, match[3])))
    for name, fields in map_reduce(tagged, lambda t: t[0], lambda t: t[1:]).items():
        tags = "VWX" if any(tag == "V" for tag, _ in fields) else "STU"
        offset = None
        for tag, (number, text) in fields:
            if tag == "O":
                with at_line(path, number):
                    offset = _index(text.partition(",")[0].strip())
        yield Published(_data(path, (line for tag, line in fields if tag in tags)), offset, name)


def _json_entries(document: Any) -> Iterator[Published]:
    """Read our JSON, an entry of the OEIS, a list of entries, or the `results` of a search."""
    if isinstance(document, dict) and "rows" in document:
        if document.get("format") not in ("1", "1.0"):
            raise InputError(f"it has format {brief(document.get('format'))}, and not format 1")
        header, rows = document["columns"], document["rows"]
        counts = {tuple(map(_index, row[:-1])): _integer(row[-1]) for row in rows}
        if len(counts) != len(rows) or any(len(row) != len(header) for row in rows):
            raise InputError("its rows repeat, or do not fit its columns")
        yield _indexed(header, counts)
        return
    if isinstance(document, dict):
        document = (document["results"] or []) if "results" in document else [document]
    for entry in document:
        terms = [_integer(cell.strip()) for cell in entry["data"].split(",")]
        offset = _index(entry["offset"].partition(",")[0]) if "offset" in entry else None
        yield Published(terms, offset, f"A{entry['number']:0>6}" if "number" in entry else None)


def _bracketed(text: str) -> list[Published]:
    if re.search(r'"\s*:', text):
        try:
            # Numbers stay text, since Python's own reader stops at some thousands of digits.
            return list(_json_entries(json.loads(text, parse_int=str, parse_float=str)))
        except json.JSONDecodeError as error:
            raise InputError(f"this JSON is cut short or damaged: {error.msg}") from None
        except (KeyError, TypeError, AttributeError, IndexError, RecursionError):
            raise InputError("this JSON is neither an entry of the OEIS nor a table") from None
    if (rows := printed_list(f"[{text.rstrip(';:.')}]")) is None:
        raise InputError("this list is cut short, or its brackets and commas do not match")
    found = rows[0] if len(rows) == 1 else rows
    if found and all(_is_pair(row) for row in found):
        counts: dict[tuple[int, ...], int] = {
            (_index(index),): _integer(term) for index, term in found
        }
        if len(counts) != len(found):
            raise InputError("these are pairs of an index and a term, but an index repeats")
        return [_indexed(("n", "count"), counts)]
    return [Published([_integer(term) for term in collapse(found)])]


def _is_pair(row: object) -> bool:
    return isinstance(row, list) and len(row) == 2 and all(isinstance(x, str) for x in row)


def _sequences(path: FilePath, lines: list[Line], wanted: str | None) -> Iterable[Published]:
    """Read the sequences in a file, in the form that its first line shows."""
    start, first = lines[0]
    if (prompt := _PROMPT.match(first)) or re.match(r"(array|vector)?[\[({]", first):
        # A backslash at the end of a line carries a long number on to the next.
        text = "\n".join(line for _, line in lines).replace("\\\n", "").replace("\n", " ")
        with at_line(path, start):
            return _bracketed(text[prompt.end() if prompt else 0 :])
    if first.startswith("%"):
        return _entries(path, lines)
    if _STRIPPED.fullmatch(first):
        return _stripped(path, lines, wanted)
    if first.startswith("n\\"):
        return [_triangle(path, lines)]
    if re.fullmatch(r"n\s+(\S+\s+)*(count|total)", first):
        return [_columns(path, _names(first), [(i, line.split()) for i, line in lines[1:]])]
    return [_plain(path, [line for line in lines if cells_of(line[1])])]


def _stripped(path: FilePath, lines: list[Line], wanted: str | None) -> Iterator[Published]:
    own = [line for line in lines if wanted and line[1].startswith(wanted)]
    for number, line in own or lines[:2]:
        if not (match := _STRIPPED.fullmatch(line)):
            with at_line(path, number):
                raise InputError(f"expected an A-number and its terms, not '{brief(line)}'")
        yield Published(_data(path, [(number, match[2])]), None, match[1])


def _plain(path: FilePath, lines: list[Line]) -> Published:
    rows = [(number, cells_of(line)) for number, line in lines]
    titles = next((i for i, (_, cells) in enumerate(rows) if not _is_heading(cells)), len(rows))
    if titles == len(rows):
        return Published() if not rows or len(rows[-1][1]) > 1 else _b_file(path, lines)
    header, first = rows[max(titles - 1, 0)][1], rows[titles][1]
    if titles and len(header) > 1:
        return _columns(path, header, rows[titles:])
    if len(first) == 1 and len(first[0].split()) == 1:
        return _column(path, lines[titles:])
    if len(lines) == 1 and len(first) > 1 and "," in lines[0][1] and '"' not in lines[0][1]:
        return Published(_data(path, lines))
    if len(lines) == 1 and len(terms := first if len(first) > 1 else first[0].split()) > 2:
        with at_line(path, lines[0][0]):
            return Published(list(map(_integer, terms)))
    return Published(_data(path, lines)) if "," in lines[0][1] else _b_file(path, lines)


def _is_heading(cells: list[str]) -> bool:
    """Whether a row has only names. pandas leaves the first empty, and heads a series `,0`."""
    if cells[0] == "n" and cells[-1] in ("count", "total"):  # A statistic may begin with a number.
        return True
    return cells == ["", "0"] or all(map(is_name, cells if cells[0] else cells[1:]))


def read_terms(path: FilePath, number: str | None = None) -> Published:
    """The terms in a file. Where it has several entries, those of the given A-number."""
    lines = list(data_lines(path, strict=False, ignored=_IGNORED))
    found = [p for p in (_sequences(path, lines, number) if lines else ()) if p.terms or p.counts]
    if not found:
        raise InputError(f"{source_name(path)} has no terms, so nothing was compared")
    if len(found) > 1 and len(found := [p for p in found if number and p.number == number]) != 1:
        which = f", and not one that is {number}" if number else ": keep only the one to compare"
        raise InputError(f"{source_name(path)} has several entries{which}")
    return found[0]
