"""Record a user's functions on rows, and say where one leaves the vocabulary."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from traceback import extract_tb
from typing import Any

from bijections.bijection import Bijection, unguarded
from bijections.definition import Definition, InRows, definitions
from combi.inputs.loading import plain, scope_for
from generators.errors import InputError, brief, describe
from generators.families import Family, PairsOf, family_named
from generators.rows.program import VocabularyError


def bijection(
    forward: InRows, inverse: InRows, on: str | type[Family], *, name: str | None = None
) -> Bijection:
    """A Bijection of the (configuration, wall) pairs of a family, from two functions on rows.

    Args:
        forward: A function from the rows `top`, `bottom`, `cross` and `wall` to four such rows.
        inverse: Its inverse, of the same form.
        on: The family, by its name or its class.
        name: What reports call the map; by default, the name of `forward`.

    Raises:
        InputError: The family is unknown, or a function does what rows cannot; it names the line.
    """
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
    """The innermost line in the user's folder; or, for a wrong result, the function's first."""
    if (code := getattr(function, "__code__", None)) is None:
        return "the map"
    frames = ((frame.filename, frame.lineno) for frame in extract_tb(error.__traceback__))
    places = [(code.co_filename, code.co_firstlineno), *frames]
    places = [place for place in places if Path(place[0]).parent == Path(code.co_filename).parent]
    return f"{Path(places[-1][0]).name}, line {places[-1][1]}"


def definitions_of(functions: Sequence[object]) -> tuple[Definition, Definition] | None:
    """The definitions of a map and its inverse, or None unless both are in rows on a family."""
    match [plain(function) for function in functions]:
        case [Definition() as forward, Definition() as inverse]:
            if (
                isinstance(forward.domain, PairsOf)
                and forward.domain == forward.codomain == inverse.domain
            ):
                return forward, inverse
    return None


def recorded_for(kind: type[Family], functions: Sequence[object]) -> tuple[Any, Any]:
    """A map and its inverse for a family: recorded anew if they are in rows for another."""
    if (both := definitions_of(functions)) is None or both[0].domain == PairsOf(kind):
        return both or (functions[0], functions[1])
    with scope_for(functions[0]):
        if any(replace(definition) != definition for definition in both):
            raise InputError(
                f"the functions of the map no longer give what was recorded, so they cannot be "
                f"recorded for {kind.name}: make the map with on='{kind.name}'"
            )
        return unguarded(bijection(both[0].function, both[1].function, kind))
