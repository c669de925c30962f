"""`table` and `sequence`: counts under our indices, and under those of the OEIS."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from math import isqrt
from typing import cast

from combi.counting.counting import NameOrFunction, count
from combi.counting.entries import CATALOGUE, Entry, as_entry, number_of
from combi.counting.formulas import SEQUENCE_LIMIT, TRIANGLE_LIMIT
from combi.counting.published import Published
from combi.counting.table import Table
from combi.inputs.sets import AnySets
from generators.errors import InputError, brief, natural


def table(
    family: AnySets,
    n: int,
    by: NameOrFunction | Iterable[NameOrFunction] = (),
    *,
    black: int | None = None,
    cross: int | None = None,
    white: int | None = None,
    start: int = 0,
    method: str = "auto",
) -> Table:
    """Count any set at every size up to n, by built-in statistics or by functions of your own.

    Args:
        family: A built-in set's name, `FILE.py:NAME`, or a function from n to any iterable.
        n: The largest size.
        by: Statistics with integer values: a function, names between commas, or a list of either.
        black, cross, white: For a family, how many of that particle the top row has.
        start: The smallest size.
        method: `formula`, `recurrence` or `enumerate`; `auto` takes the first that applies.

    Returns:
        The table, with `counts`, `triangle`, `terms()` and `format()`.

    Raises:
        InputError: A name is unknown, a statistic fails, or the method cannot reach this table.

    >>> narayana = table("tasep", 3, by="black")
    >>> narayana.terms(), narayana.counts[3, 1], narayana.oeis
    ([1, 1, 1, 1, 3, 1, 1, 6, 6, 1], 6, 'A001263')
    """
    content = {"black": black, "cross": cross, "white": white}
    request, counted = count(family, n, by, content, start, method)
    if request and (number := number_of(request)):
        return replace(counted, oeis=number, relation=CATALOGUE[number].relation(number, request))
    return counted


def _entry(number: str) -> Entry:
    if number not in CATALOGUE:
        raise InputError(f"{brief(number)} is not in the catalogue: {', '.join(CATALOGUE)}")
    return CATALOGUE[number]


def most_terms(number: str) -> int:
    entry = _entry(number.upper())
    rows = TRIANGLE_LIMIT if entry.request.by else SEQUENCE_LIMIT
    return (rows - 1) * rows // 2 if entry.is_triangle else rows


def terms_to_reach(number: str, published: Published) -> int:
    """How many terms it takes to reach the last index of a file, within the limit."""
    entry = _entry(number.upper())
    if published.counts:
        rows = max(published.counts)[0] - entry.offset + 1
        terms = max(rows, 0) * (rows + 1) // 2 if entry.is_triangle else rows
    else:
        lead = 0 if published.offset is None else published.offset - entry.offset
        terms = max(lead, 0) + len(published.terms)
    return max(1, min(terms, most_terms(number)))


def sequence(number: str, terms: int, *, method: str = "auto") -> Table:
    """Compute the first terms of a sequence of the OEIS.

    Args:
        number: An A-number of the catalogue, such as `A000108`.
        terms: How many terms. A triangle is read by rows.
        method: `formula`, `recurrence` or `enumerate`; `auto` takes the first that applies.

    Returns:
        A table under the indices of the OEIS.

    Raises:
        InputError: The number is not in the catalogue, or the terms are past the method's limit.

    >>> sequence("A000346", 4).counts[0,], sequence("A039598", 5).terms()
    (1, [1, 2, 1, 5, 4])
    """
    number = str(number).strip().upper()
    entry = _entry(number)
    terms = natural(terms, "the number of terms", most_terms(number), least=1)
    rows = (isqrt(8 * terms - 7) + 1) // 2 if entry.is_triangle else terms
    request, n = entry.request, entry.offset + rows - 1 - entry.row_shift
    _, counted = count(request.family, max(n, 0), request.by, dict(request.content), 0, method)
    whole = cast(Table, as_entry(replace(counted, oeis=number)))
    counts = dict(islice(whole.counts.items(), terms))
    is_cut = entry.is_triangle and terms < len(whole.counts)
    return replace(whole, sizes=whole.sizes[:rows], counts=counts, is_cut=is_cut)
