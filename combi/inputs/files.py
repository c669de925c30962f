"""The lines of a user's file, however it was saved."""

import codecs
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import cast

from generators.errors import InputError

FilePath = str | os.PathLike[str]

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a"))
_NOT_TEXT = {
    b"PK\3\4": "a spreadsheet or an archive: save it as CSV or as text",
    b"\xd0\xcf\x11\xe0": "a spreadsheet: save it as CSV",
    b"\x1f\x8b": "compressed: unpack it with gunzip",
}
_UNDECODED = "this is not UTF-8 or UTF-16 text: save the file as UTF-8"
# A # in quotes opens no comment, nor does that of a pattern in the header of a table.
_BEFORE_COMMENT = re.compile(r'(?:"(?:[^"\\]|\\.)*+"|count\(.*\)|[^#])*+')
_ERROR_CELL = re.compile(
    r"#[¡¿]?(?:DIV/0|NAME|NOM|NOME|NOMBRE|NULL|NULO|NUM|ZAHL|REF|RIF|BEZUG|VALUE|VALEUR|VALORE?"
    r"|WERT|SPILL|CALC|FIELD|BLOCKED|BUSY|CONNECT|UNKNOWN|ERROR)[!?]"
    # These two may also open a comment, and so count only where a cell ends after them.
    r'|#(?:N/[ABD]|NV|Н/Д|GETTING_DATA)(?=\s*$|[,;|"\t]|\s+(?:[\W\d]|\S*/))'
    r"|#{3,}(?=[,;\t]+[^,;\t ])",
    re.IGNORECASE,
)
"""What a spreadsheet saves for a formula that failed, or for a number too wide to show."""


def encoding_of(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero halves of its ASCII characters.
    even, odd = head[0:64:2].count(0), head[1:64:2].count(0)
    if 8 * max(even, odd) < len(head[:64]) or even == odd:
        return "utf-8"
    return "utf-16-be" if even > odd else "utf-16-le"


def source_name(path: FilePath) -> str:
    return "standard input" if path == "-" else str(path)


def raw_lines(path: FilePath) -> Iterator[str]:
    """The lines of a file, or of standard input for `-`, however it was saved.

    Bytes that are not text come through as U+FFFD, so that they do no harm in a comment.
    """
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as opened:
            stream = cast(io.BufferedReader, opened)
            head = stream.peek(64)
            for mark, kind in _NOT_TEXT.items():
                if head.startswith(mark):
                    raise InputError(f"{source_name(path)} is {kind}")
            text = io.TextIOWrapper(stream, encoding_of(head), errors="replace")
            try:
                for line in text:
                    yield line.rstrip("\n").translate(_INVISIBLE)
            finally:
                text.detach()
    except OSError as error:
        raise InputError(f"cannot read {source_name(path)}: {error.strerror}") from None


def data_lines(
    path: FilePath, *, strict: bool = True, ignored: str | None = None
) -> Iterator[tuple[int, str]]:
    """Each line that holds data, with its number: trimmed, and without its `#` comment.

    Unless it is `strict`, bytes that are not text are left for the reader, which may not need them.
    A line that begins with the pattern `ignored` counts as a comment.
    """
    for number, line in enumerate(raw_lines(path), 1):
        if ignored and re.match(ignored, line.lstrip()):
            continue
        data = line
        if "#" in line:
            data = line[: cast(re.Match[str], _BEFORE_COMMENT.match(line)).end()]
            if error := _ERROR_CELL.match(line, len(data)):
                with at_line(path, number):
                    raise InputError(f"{error[0]} is a spreadsheet's error, and not a value")
        if (strict and "\ufffd" in data) or "\0" in data:
            with at_line(path, number):
                raise InputError(_UNDECODED)
        if data := data.strip():
            yield number, data


@contextmanager
def at_line(path: FilePath, number: int) -> Iterator[None]:
    """Put the place in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        cause = _UNDECODED if "\ufffd" in str(error) else error
        raise InputError(f"{source_name(path)}, line {number}: {cause}") from None
