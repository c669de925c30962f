"""`table` and `sequence`: counts under our indices, and under those of the OEIS."""

import logging
from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import accumulate
from typing import cast

from combi.counting.counting import NameOrFunction, count
from combi.counting.entries import CATALOGUE, Entry, as_entry, identified
from combi.counting.formulas import SEQUENCE_LIMIT, TRIANGLE_LIMIT
from combi.counting.published import Published
from combi.counting.table import Table
from combi.inputs.sets import AnySets, set_named
from combi.inputs.statistics import listed_statistics
from combi.watching import watched
from generators.errors import InputError, brief, integer, natural

log = logging.getLogger("combi.tables")


@watched
def table(
    family: AnySets,
    n: int,
    by: NameOrFunction | Iterable[NameOrFunction] = (),
    *,
    black: int | None = None,
    cross: int | None = None,
    white: int | None = None,
    start: int | None = None,
    method: str = "auto",
    total: NameOrFunction | None = None,
    first_column: int | None = None,
    jobs: int | None = None,
    jit: bool = False,
    progress: Callable[[int, int, str], None] | None = None,
) -> Table:
    """Count any set at every size up to n, by built-in statistics, patterns or functions.

    Args:
        family: A built-in set's name, `FILE.py:NAME`, or a function from n to any iterable. A
            text may go on with `where CONDITION`.
        n: The largest size.
        by: Statistics with integer values: a function, texts between commas, or a list of either.
            A text is a name, `count(PATTERN)`, or a sum of these.
        black, cross, white: For a family, how many of that particle the top row has.
        start: The smallest size; by default 0. With a condition or a total, a `start` that is given
            is also the index of the first term, even if that is 0.
        method: `formula`, `recurrence` or `enumerate`; `auto` takes the first that applies.
        total: Instead of `by`, one statistic to sum over the set.
        first_column: For a table by one statistic, the value at which each row starts. The counts
            of smaller values are left out.
        jobs: For a table that lists its set, the number of processes. Without it, this one alone.
        jit: Whether to compile the statistics of such a table with Numba. Yours then take arrays.
        progress: Is called while listing, with the work done, the total, and the current size.

    Returns:
        The table, with `counts`, `triangle`, `terms()` and `format()`.

    Raises:
        InputError: A name is unknown, a statistic fails, or the method cannot reach this table.

    >>> narayana = table("tasep", 3, by="black")
    >>> narayana.terms(), narayana.counts[3, 1], narayana.oeis
    ([1, 1, 1, 1, 3, 1, 1, 6, 6, 1], 6, 'A001263')
    >>> table("dyck-paths where no(@0 UD)", 6, total="count(D @>0 U)").terms()
    [1, 5, 23, 98]
    """
    content = {"black": black, "cross": cross, "white": white}
    by = [statistic for _, statistic in listed_statistics(by)]
    if total is not None and by:
        raise InputError("a table is either by statistics or the total of one, and not both")
    if first_column is not None and len(by) != 1:
        raise InputError("only a table by one statistic has a first column")
    statistics = by if total is None else total
    first = 0 if start is None else start
    jobs = None if jobs is None else natural(jobs, "jobs", 1024, least=1)
    running = {"jobs": jobs, "jit": jit, "progress": progress}
    counted = count(
        family, n, statistics, content, first, method, total=total is not None, **running
    )
    if start is not None and (total is not None or set_named(family).condition):
        counted = replace(counted, first_size=counted.sizes.start)
    if first_column is not None:
        counted = _from_column(counted, integer(first_column, "the first column"))
    if (request := counted.request) and (found := identified(request)):
        number, entry = found
        if first_column in (None, entry.first_column):
            return replace(counted, oeis=number, relation=entry.relation(number, request))
    return counted


def _from_column(counted: Table, column: int) -> Table:
    counts = {key: k for key, k in counted.counts.items() if key[1] >= column}
    # A row that is left out whole at the start, as that of the empty path often is, is no loss.
    first_row = replace(counted, counts=counts).offset
    if left_out := [key for key in counted.counts if key not in counts and key[0] >= first_row]:
        n, value = left_out[0]
        log.warning(
            f"the counts before column {column} are left out; the first that is not 0 is at "
            f"n = {n}, {counted.by[0]} = {value}"
        )
    if first_row > counted.offset:
        counted = replace(counted, sizes=range(first_row, counted.sizes.stop))
    return replace(counted, counts=counts, first_column=column, lacks_columns=bool(left_out))


def _entry(number: str) -> Entry:
    if number not in CATALOGUE:
        raise InputError(f"{brief(number)} is not in the catalogue: {', '.join(CATALOGUE)}")
    return CATALOGUE[number]


def _row_ends(entry: Entry) -> list[int]:
    """The number of terms up to the end of each row that the limits allow."""
    rows = TRIANGLE_LIMIT - entry.is_triangle if entry.request.by else SEQUENCE_LIMIT
    return list(accumulate(map(entry.terms_in, range(entry.offset, entry.offset + rows))))


def most_terms(number: str) -> int:
    return _row_ends(_entry(number.upper()))[-1]


def terms_to_reach(number: str, published: Published) -> int:
    """How many terms it takes to reach the last index of a file, within the limit."""
    entry = _entry(number.upper())
    if published.counts:
        ends = _row_ends(entry)
        terms = ends[min(max(max(published.counts)[0] - entry.offset, 0), len(ends) - 1)]
    else:
        lead = 0 if published.offset is None else published.offset - entry.offset
        terms = max(lead, 0) + len(published.terms)
    return max(1, min(terms, most_terms(number)))


@watched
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
    ends = _row_ends(entry)
    rows = bisect_left(ends, terms) + 1
    request, n = entry.request, entry.offset + rows - 1 - entry.row_shift
    counted = count(request.set_text, max(n, 0), request.by, request.content, 0, method)
    whole = cast(Table, as_entry(replace(counted, oeis=number)))
    if not entry.is_triangle:
        counts = {key: k for key, k in whole.counts.items() if key[0] in whole.sizes[:rows]}
        return replace(whole, sizes=whole.sizes[:rows], counts=counts)
    n, lacking = entry.offset + rows - 1, ends[rows - 1] - terms
    final = n, whole.first_column + entry.terms_in(n) - lacking - 1
    # The last term is kept even if it is 0, since it marks where the table stops.
    counts = {final: 0} | {key: k for key, k in whole.counts.items() if key <= final}
    return replace(whole, sizes=whole.sizes[:rows], counts=counts, is_cut=lacking > 0)
