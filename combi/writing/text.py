"""The layouts of text: columns for people, and JSON for programs."""

import json
from collections.abc import Container, Sequence
from itertools import zip_longest
from typing import Any


def aligned(rows: Sequence[str | Sequence[str]], left: int | Container[int] = 0) -> str:
    """A table in columns of text.

    Args:
        rows: The cells of each row. A row may be short, and a cell may have several lines. A
            single text in place of a row is a heading, and stands as it is.
        left: The columns that are flush left, or their number if they are the first ones.
    """
    flush_left = range(left) if isinstance(left, int) else left
    lines: list[str | Sequence[str]] = []
    for row in rows:
        if isinstance(row, str) or not any("\n" in cell for cell in row):
            lines.append(row)
        else:
            lines += zip_longest(*(cell.split("\n") for cell in row), fillvalue="")
    cells = (line for line in lines if not isinstance(line, str))
    widths = [max(map(len, column)) for column in zip_longest(*cells, fillvalue="")]

    def padded(column: int, cell: str) -> str:
        return cell.ljust(widths[column]) if column in flush_left else cell.rjust(widths[column])

    texts = (
        line if isinstance(line, str) else "  ".join(map(padded, range(len(line)), line)).rstrip()
        for line in lines
    )
    return "".join(f"{text}\n" for text in texts)


def json_text(document: dict[str, Any]) -> str:
    """JSON with one result a line, so that it stays small and its diffs readable."""

    def field(value: Any) -> str:
        if isinstance(value, list) and value:
            return "[\n" + ",\n".join(f"  {json.dumps(item)}" for item in value) + "\n ]"
        return json.dumps(value)

    fields = (f" {json.dumps(key)}: {field(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(fields) + "\n}\n"
