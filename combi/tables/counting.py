"""`table`: choose a method, refuse what is out of its reach, and count."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from combi.tables import formulas, recurrence
from combi.tables.model import Request, Row
from combi.tables.table import Table
from combi.usercode.calling import Failure, call, name_of
from generators.configuration import Configuration
from generators.errors import InputError, brief, integer, natural
from generators.families import FAMILIES, Family, family_named
from generators.statistics import STATISTICS, statistic_named

METHODS = ("auto", "formula", "recurrence", "enumerate")
ENUMERATE_LIMIT = 5_000_000

Statistic = str | Callable[[Configuration], Any]


def statistic_name(statistic: Statistic) -> str:
    return statistic if isinstance(statistic, str) else name_of(statistic)


def evaluator(statistic: Statistic, ring: bool) -> Callable[[Configuration], int]:
    """A built-in or a user's statistic, as a function that gives an integer or says why not."""
    if not callable(statistic):
        built_in = statistic_named(statistic)
        return lambda config: built_in(config, ring)

    def value(config: Configuration) -> int:
        try:
            return integer(call(statistic, config), "its value")
        except (Failure, InputError) as error:
            message = f"the statistic {name_of(statistic)} fails on {config}: {error}"
            raise InputError(message) from error

    return value


def _listed(request: Request, statistics: list[Statistic], n: int) -> Row:
    family = FAMILIES[request.family](n, **request.content)
    functions = [evaluator(statistic, family.ring) for statistic in statistics]
    return Counter(tuple([f(config) for f in functions]) for config in family)


def _refuse_past(limit: int, n: int, how: str) -> None:
    if n > limit:
        raise InputError(f"n is {brief(n)}, past the limit of {limit} for this table {how}")


def _rows(
    request: Request, statistics: list[Statistic], sizes: range, method: str
) -> tuple[str, Iterator[tuple[int, Row]]]:
    n, most = sizes.stop - 1, formulas.LIMITS[0]
    own = any(map(callable, statistics))
    if own and method not in ("auto", "enumerate"):
        raise InputError("a statistic of your own can only be counted by the method enumerate")
    if own or method == "enumerate":
        limit, total = sizes.start - 1, 0
        while limit < min(n, most):
            size = FAMILIES[request.family](limit + 1, **request.content).cardinality()
            if (total := total + size * max(1, limit // 16)) > ENUMERATE_LIMIT:
                break
            limit += 1
        _refuse_past(
            limit, n, f"by listing, which takes {ENUMERATE_LIMIT:,} configurations at most"
        )
        return "enumerate", ((size, _listed(request, statistics, size)) for size in sizes)
    if method != "recurrence" and (known := formulas.formula(request)):
        row, limit = known
        _refuse_past(limit, n, "by formula")
        return "formula", ((size, row(size)) for size in sizes)
    if method == "formula":
        raise InputError("no closed formula is known for this table; leave the method to auto")
    limit = bisect_right(
        range(most + 1), recurrence.WORK_LIMIT, key=partial(recurrence.work, request)
    )
    _refuse_past(limit - 1, n, "by recurrence")
    return "recurrence", (row for row in recurrence.rows(request, n) if row[0] in sizes)


def count(
    family: str | type[Family],
    n: int,
    by: Statistic | Iterable[Statistic] = (),
    content: dict[str, int | None] | None = None,
    start: int = 0,
    method: str = "auto",
) -> tuple[Request | None, Table]:
    """A table, and the request that it answers if its statistics are all built in."""
    kind, n = family_named(family), natural(n, "n")
    given = {name: natural(k, name) for name, k in (content or {}).items() if k is not None}
    kind(0, **given)
    if isinstance(by, str):
        by = [name.strip() for name in by.split(",")] if by else []
    statistics: list[Statistic] = [by] if callable(by) else list(by)
    names = tuple(map(statistic_name, statistics))
    for statistic in statistics:
        evaluator(statistic, kind.ring)
        if statistics.count(statistic) > 1:
            raise InputError(f"the statistic {statistic_name(statistic)} is given twice")
    if method not in METHODS:
        raise InputError(f"unknown method '{brief(method)}': choose from {', '.join(METHODS)}")
    request = Request(kind.name, names, given)
    sizes = range(max(natural(start, "the first size", n), kind.ring), n + 1)
    method, rows = _rows(request, statistics, sizes, method)
    counts = {(size, *key): k for size, row in rows for key, k in row.items() if k}
    never_zero = kind.ring and statistics in (["cross"], ["primes"])
    first_column = min([int(never_zero), *(key[1] for key in counts if len(key) == 2)])
    built_in = all(isinstance(s, str) and s in STATISTICS for s in statistics)
    table = Table(request.title(), names, sizes, counts, method, first_column)
    return request if built_in else None, table
