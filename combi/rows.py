"""The vocabulary in which the built-in transitions are written, for maps of your own.

A function takes the rows `top`, `bottom`, `cross` and `wall`, and returns four such rows. It runs
once, to be recorded; the record is then what is called, checked and proved. Rows combine place by
place with `& | ^ ~` and `select`, and True and False stand for the constant rows.

>>> def stay(top, bottom, cross, wall):
...     return top, bottom, cross, wall
>>> print(bijection(stay, stay, on="tasep")("BW/WB", 1))
BW/WB 1
"""

from pathlib import Path
from traceback import extract_tb

import generators
from bijections.bijection import Bijection
from bijections.definition import Definition, InRows, definitions
from generators import columns
from generators.errors import InputError, brief, describe, natural
from generators.families import Family, PairsOf, family_named
from generators.rows.program import Row, VocabularyError
from generators.rows.vocabulary import (
    after,
    before,
    everywhere,
    left,
    right,
    spread_left,
    spread_right,
    wall_after,
    wall_before,
)

__all__ = [
    "after",
    "at_height",
    "before",
    "bijection",
    "left",
    "right",
    "spread_left",
    "spread_right",
    "wall_after",
    "wall_before",
]

_HEIGHT_LIMIT = 12


def at_height(height: int, top: Row, bottom: Row, cross: Row) -> Row:
    """The columns that start at a height; none at all, unless the configuration is complete."""
    path = columns.path(top, bottom, cross)
    return path.level(natural(height, "the height", _HEIGHT_LIMIT)) & everywhere(path.complete, top)


def bijection(
    forward: InRows, inverse: InRows, on: str | type[Family], *, name: str | None = None
) -> Bijection:
    """A map on the (configuration, wall) pairs of a family, from two functions on rows."""
    pairs = PairsOf(family_named(on))
    both = definitions(forward, inverse, pairs, pairs)
    for definition in both:
        _record(definition)
    return Bijection(*both, name=name or getattr(forward, "__name__", "map"), domain=pairs)


def _record(definition: Definition) -> None:
    if not callable(function := definition.function):
        raise InputError(f"a map in rows is a function, not {brief(repr(function))}")
    try:
        _ = definition.program
    except Exception as error:
        cause = str(error) if isinstance(error, VocabularyError | InputError) else describe(error)
        raise InputError(f"{_place(function, error)}: {cause}") from error


def _place(function: InRows, error: Exception) -> str:
    """The user's innermost line; or, for what a function returned, that function's first."""
    root = Path(generators.__file__).parent.parent
    ours = [root / package for package in ("combi", "bijections", "generators")]
    places = [(frame.filename, frame.lineno) for frame in extract_tb(error.__traceback__)]
    places = [p for p in places if not any(map(Path(p[0]).is_relative_to, ours))]
    places = [p for p in places if Path(p[0]).name != "functools.py"]
    if code := getattr(function, "__code__", None):
        places = [(code.co_filename, code.co_firstlineno), *places]
        places = [p for p in places if Path(p[0]).parent == Path(code.co_filename).parent]
    return f"{Path(places[-1][0]).name}, line {places[-1][1]}" if places else "the map"
