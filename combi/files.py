"""The one place where users' files are decoded, and the one where results are written."""

import codecs
import io
import os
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


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of its first character.
    return {0: "utf-16-be", 1: "utf-16-le"}.get(head[:2].find(0), "utf-8")


def source_name(path: FilePath) -> str:
    return "standard input" if path == "-" else str(path)


def raw_lines(path: FilePath) -> Iterator[str]:
    """The lines of a file, or of standard input for `-`, however it was saved.

    Bytes that are not text come through as U+FFFD, so that they do no harm in a comment.
    """
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as opened:
            stream = cast(io.BufferedReader, opened)
            text = io.TextIOWrapper(stream, _encoding(stream.peek(4)), errors="replace")
            try:
                for line in text:
                    yield line.rstrip("\n").translate(_INVISIBLE)
            finally:
                text.detach()
    except OSError as error:
        raise InputError(f"cannot read {source_name(path)}: {error.strerror}") from None


def data_lines(path: FilePath) -> Iterator[tuple[int, str]]:
    """Each line that holds data, with its number: trimmed, and without its `#` comment."""
    for number, line in enumerate(raw_lines(path), 1):
        if data := line.partition("#")[0].strip():
            if "\ufffd" in data or "\0" in data:
                with at_line(path, number):
                    raise InputError("this is not UTF-8 or UTF-16 text: save the file as UTF-8")
            yield number, data


@contextmanager
def at_line(path: FilePath, number: int) -> Iterator[None]:
    """Put the place in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{source_name(path)}, line {number}: {error}") from None


def require_writable(path: FilePath) -> None:
    """Refuse a destination before the work is done, rather than after."""
    target = Path(path).resolve()
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {Path(path).parent}")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")


def write_whole(path: FilePath, content: str | bytes) -> None:
    """Write a whole file, or leave the old one as it was."""
    data = content.encode() if isinstance(content, str) else content
    require_writable(path)
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}.tmp")
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # a device or a pipe, which must not be replaced
            return
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)
