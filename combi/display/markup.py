"""The HTML of a notebook: paragraphs, and tables that are cut short when they are large.

All text is escaped here. Nothing sets a background or the colour of ordinary text, so that the
notebook's theme does, whether it is light or dark.
"""

from collections.abc import Callable, Container, Sequence
from fractions import Fraction
from html import escape
from typing import Any, NamedTuple

from combi.display.formulas import expression_latex
from combi.display.prose import escaped, note
from combi.display.shortening import with_short_numbers
from generators.expression import Expression
from generators.notation import digits

MOST_ROWS, MOST_COLUMNS = 40, 16
_MOST_TERMS = 12
_GOOD, _BAD, _OPEN = "#2e9150", "#e5484d", "#b07d0a"
_COLOURS = (
    dict.fromkeys(("passed", "proved", "verified"), _GOOD)
    | dict.fromkeys(("failed", "not verified"), _BAD)
    | dict.fromkeys(("skipped", "partial", "incomplete", "undecided", "guessed", "unknown"), _OPEN)
)


class Math(NamedTuple):
    latex: str


class Status(NamedTuple):
    """A text that opens with a word such as passed or failed, which gets its colour."""

    text: str


Cell = str | int | Fraction | Expression | Math | Status


def _content(cell: Cell) -> str:
    match cell:
        case Math(latex):
            return rf"\(\displaystyle {escape(latex)}\)"
        case Status(text):
            for word, colour in _COLOURS.items():
                if text.lower().startswith(word):
                    rest = escaped(text[len(word) :])
                    return f'<b style="color:{colour}">{text[: len(word)]}</b>{rest}'
            return escaped(text)
        case Expression():
            return _content(Math(expression_latex(cell, _MOST_TERMS)))
        case int() | Fraction():
            return with_short_numbers(digits(cell))
    return escaped(str(cell))


def paragraph(*pieces: Cell) -> str:
    return f'<p style="margin:0.4em 0">{"".join(map(_content, pieces))}</p>'


def table(
    header: Sequence[Cell],
    rows: Sequence[Any],
    left: int | Container[int] = 0,
    cells: Callable[[Any], str | Sequence[Cell]] = lambda row: row,
    most: int = MOST_ROWS,
) -> str:
    """A table of the rows that `aligned` sets as text. A large one is cut short, and says so.

    Args:
        header: The names of the columns, if they have any.
        rows: The cells of each row. A row may be short, and a single text is a heading.
        left: The columns that are flush left, or their number if they are the first ones.
        cells: Makes the cells of an item of `rows`. It is called only for those that are shown.
        most: The most rows that are shown in full.
    """
    flush_left = range(left) if isinstance(left, int) else left
    width = min(len(header), MOST_COLUMNS + 1) or len(rows[0])

    def line(row: str | Sequence[Cell], tag: str = "td") -> str:
        if isinstance(row, str):
            return f'<tr><th colspan="{width}" style="text-align:left">{escaped(row)}</th></tr>'
        padded = [*row[:width], *[""] * (width - len(row))]
        if len(row) > width:
            padded[-1] = "⋯"
        sides = ("left" if column in flush_left else "right" for column in range(len(padded)))
        contents = zip(sides, map(_content, padded), strict=True)
        joined = "".join(f'<{tag} style="text-align:{a}">{b}</{tag}>' for a, b in contents)
        return f"<tr>{joined}</tr>"

    shown, omitted, too_wide = rows, [], len(header) > width
    if len(rows) > most:
        # The last rows of a triangle would spread its columns far apart.
        last = () if too_wide else rows[-(most // 8) :]
        shown = [*rows[: most * 3 // 8], None, *last]
        omitted.append(f"{len(rows) - len(shown) + 1:,} of {len(rows):,} rows")
    if too_wide:
        omitted.append(f"{len(header) - MOST_COLUMNS:,} of {len(header):,} columns")
    body = "\n".join(line(["⋮"] * width if row is None else cells(row)) for row in shown)
    head = f"<thead>{line(header, 'th')}</thead>" if header else ""
    return (
        f'<div style="overflow-x:auto"><table style="margin:0.4em 0;table-layout:auto">{head}'
        f"<tbody>\n{body}\n</tbody></table></div>"
    ) + note(f"{' and '.join(omitted)} are left out." if omitted else None)


def page(*parts: str | None) -> str:
    """The whole of one result, from its paragraphs, tables and pictures."""
    return "<div>{}</div>".format("\n".join(filter(None, parts)))
