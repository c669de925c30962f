"""`table`: choose a method, refuse what is out of its reach, and count."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from combi.counting import formulas, recurrence
from combi.counting.model import CountRequest, Distribution
from combi.counting.table import Table
from combi.inputs.calling import name_of
from combi.inputs.listed import Listed
from combi.inputs.loading import function_at
from combi.inputs.sets import SIZE_LIMIT, AnySets, NamedSets, set_named
from combi.inputs.statistics import Exact, listed_statistics, statistic_on
from generators.catalogue import SETS
from generators.errors import InputError, brief, natural
from generators.families import FAMILIES, Family
from generators.sets import FiniteSet
from generators.statistics import STATISTICS

METHODS = ("auto", "formula", "recurrence", "enumerate")
ENUMERATE_LIMIT = 5_000_000

NameOrFunction = str | Callable[[Any], Any]
Distributions = Iterator[tuple[int, Distribution]]


def statistic_name(statistic: NameOrFunction) -> str:
    return statistic if isinstance(statistic, str) else name_of(statistic)


def evaluator(statistic: NameOrFunction, members: FiniteSet[Any]) -> Exact:
    """A built-in or a user's statistic, as a function that gives an integer or says why not."""
    return Exact(statistic_on(members, statistic), statistic_name(statistic))


def _listed(members: FiniteSet[Any], statistics: list[NameOrFunction]) -> Distribution:
    if not statistics and isinstance(members, Listed):
        return {(): members.cardinality()}
    functions = [evaluator(statistic, members) for statistic in statistics]
    return Counter(tuple([f(member) for f in functions]) for member in members)


def _refuse_past(limit: int, n: int, how: str) -> None:
    if n > limit:
        raise InputError(f"n is {brief(n)}, past the limit of {limit} for this table {how}")


def _count_family(
    request: CountRequest, statistics: list[NameOrFunction], sizes: range, method: str
) -> tuple[str, Distributions]:
    n, most = sizes.stop - 1, formulas.SEQUENCE_LIMIT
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
        families = (FAMILIES[request.family](size, **request.content) for size in sizes)
        return "enumerate", ((family.n, _listed(family, statistics)) for family in families)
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
    return "recurrence", (row for row in recurrence.distributions(request, n) if row[0] in sizes)


def _count_set(
    sets: NamedSets, statistics: list[NameOrFunction], sizes: range, method: str
) -> tuple[str, Distributions]:
    """The method and the counts. The largest set is made first, as it may be refused."""
    n, by_formula = sizes[-1], not statistics and sets.maker in SETS.values()
    _refuse_past(formulas.SEQUENCE_LIMIT if by_formula else SIZE_LIMIT, n, f"of {sets.name}")
    if by_formula and method in ("auto", "formula"):
        return "formula", ((size, {(): sets(size).cardinality()}) for size in sizes)
    if method not in ("auto", "enumerate"):
        raise InputError(f"this table of {sets.name} can only be counted by the method enumerate")
    made, total = [], 0
    for size in reversed(sizes):
        made.append(sets(size))
        if (total := total + made[-1].cardinality()) > ENUMERATE_LIMIT:
            raise InputError(
                f"n is {n}, past the limit for this table by listing, "
                f"which takes {ENUMERATE_LIMIT:,} members at most"
            )
    return "enumerate", ((size, _listed(made.pop(), statistics)) for size in sizes)


def _table(
    title: str,
    names: tuple[str, ...],
    sizes: range,
    method: str,
    rows: Distributions,
    least: int = 0,
) -> Table:
    counts = {(size, *key): k for size, row in rows for key, k in row.items() if k}
    first_column = min([least, *(key[1] for key in counts if len(key) == 2)])
    return Table(title, names, sizes, counts, method, first_column)


def count(
    family: AnySets,
    n: int,
    by: NameOrFunction | Iterable[NameOrFunction] = (),
    content: dict[str, int | None] | None = None,
    start: int = 0,
    method: str = "auto",
) -> tuple[CountRequest | None, Table]:
    """A table, and the request that it answers if its family and statistics are all built in."""
    sets, n = set_named(family), natural(n, "n")
    given = {name: natural(k, name) for name, k in (content or {}).items() if k is not None}
    statistics: list[NameOrFunction] = [statistic for _, statistic in listed_statistics(by)]
    statistics = [function_at(s) if isinstance(s, str) and ":" in s else s for s in statistics]
    names = tuple(map(statistic_name, statistics))
    for statistic in statistics:
        if statistics.count(statistic) > 1:
            raise InputError(f"the statistic {statistic_name(statistic)} is given twice")
    if method not in METHODS:
        raise InputError(f"unknown method '{brief(method)}': choose from {', '.join(METHODS)}")
    if not (isinstance(kind := sets.maker, type) and issubclass(kind, Family)):
        if given:
            raise InputError(f"{sets.name} has no top row, so it takes no {', '.join(given)}")
        sizes = range(natural(start, "the first size", n), n + 1)
        title = f"Number of members of {sets.name} at size n"
        title += f", by {' and '.join(names)}" if names else ""
        return None, _table(title, names, sizes, *_count_set(sets, statistics, sizes, method))
    smallest = kind(0, **given)
    for statistic in statistics:
        evaluator(statistic, smallest)
    request = CountRequest(kind.name, names, given)
    sizes = range(max(natural(start, "the first size", n), 1 if kind.ring else 0), n + 1)
    method, rows = _count_family(request, statistics, sizes, method)
    never_zero = kind.ring and statistics in (["cross"], ["primes"])
    built_in = all(isinstance(s, str) and s in STATISTICS for s in statistics)
    table = _table(request.title(), names, sizes, method, rows, 1 if never_zero else 0)
    return request if built_in else None, table
