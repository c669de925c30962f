"""`table`: choose a method, refuse what is out of its reach, and count."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any, NoReturn

from combi.counting import formulas, recurrence
from combi.counting.automata import Runs, runs_of
from combi.counting.model import CountRequest, Distribution
from combi.counting.table import Table
from combi.inputs.calling import name_of
from combi.inputs.listed import Listed
from combi.inputs.loading import function_at
from combi.inputs.phrases import read_sum
from combi.inputs.sets import SIZE_LIMIT, AnySets, NamedSets, set_named, split_where
from combi.inputs.statistics import Exact, listed_statistics, statistic_on
from combi.inputs.stepwise import stepwise_in
from generators.catalogue import SETS
from generators.errors import InputError, RunError, brief, natural
from generators.families import FAMILIES, Family
from generators.restricted import Sifted
from generators.sets import FiniteSet

METHODS = ("auto", "formula", "recurrence", "enumerate")
ENUMERATE_LIMIT = 5_000_000

_LONG = 800
"""The size from which it pays to derive the linear recurrence of a sequence."""
_HELD = 100
"""The number of its terms that are also counted step by step."""

NameOrFunction = str | Callable[[Any], Any]
Rows = Iterable[tuple[int, Distribution]]


def statistic_name(statistic: NameOrFunction) -> str:
    if isinstance(statistic, str):
        return " ".join(statistic.split())
    return automaton.name if (automaton := stepwise_in(statistic)) else name_of(statistic)


def evaluator(statistic: NameOrFunction, members: FiniteSet[Any]) -> Exact:
    """A built-in or a user's statistic, as a function that gives an integer or says why not."""
    return Exact(statistic_on(members, statistic), statistic_name(statistic))


def loaded(statistic: NameOrFunction) -> NameOrFunction:
    """The function that `FILE.py:NAME` means. Any other statistic is returned as it is."""
    if isinstance(statistic, str) and ":" in statistic and read_sum(statistic) == {statistic: 1}:
        return function_at(statistic)
    return statistic


def _refuse(limit: int, n: int, how: str) -> NoReturn:
    raise InputError(f"n is {brief(n)}, past the limit of {limit} for this table {how}")


@dataclass(frozen=True)
class _Counting:
    """One table to be counted. With `total`, its one statistic is summed over the set."""

    sets: NamedSets
    content: Mapping[str, int]
    statistics: list[NameOrFunction]
    total: bool
    sizes: range

    @property
    def n(self) -> int:
        return self.sizes.stop - 1

    @property
    def is_built_in(self) -> bool:
        return self.sets.whole.maker in SETS.values()

    @cached_property
    def members(self) -> Callable[[int], FiniteSet[Any]]:
        return self.sets.with_content(self.content)

    @cached_property
    def runs(self) -> Runs | None:
        return runs_of(self.sets, self.statistics, self.content)

    def by_formula(self, request: CountRequest | None) -> Rows | None:
        if request is None or request.total or request.condition or request.has_users_code:
            return None
        if (known := formulas.formula(request)) is None:
            return None
        row, limit = known
        if self.n > limit:
            _refuse(limit, self.n, "by formula")
        return ((size, row(size)) for size in self.sizes)

    def by_recurrence(self, *, or_listing: bool) -> Rows | None:
        """The rows; or None if there is no recurrence, or `or_listing` and listing goes further."""
        if self.runs is None:
            return None
        largest = min(self.n, formulas.SEQUENCE_LIMIT)
        if largest >= _LONG and (terms := self.long_sequence(self.runs)) is not None:
            if largest < self.n:
                _refuse(largest, self.n, "by recurrence")
            return (
                (size, {(): term})
                for size, term in islice(enumerate(terms), self.sizes.start, self.n + 1)
            )
        try:
            if (limit := recurrence.reach(self.runs, largest, total=self.total)) == self.n:
                return recurrence.distributions(self.runs, self.sizes, total=self.total).items()
        except recurrence.OutOfReach as error:
            (limit,) = error.args
        if or_listing and self.listing_reach(min(self.n, limit + 1)) > limit:
            return None
        _refuse(limit, self.n, "by recurrence")

    def long_sequence(self, runs: Runs) -> Iterable[int] | None:
        """The terms from size 0 on, by their proved linear recurrence if it is found in time."""
        if (self.statistics and not self.total) or (walks := runs.walks()) is None:
            return None
        from combi.algebra.proved import proved_recurrence  # FLINT is slow to import.

        seconds = 2 + min(self.n, formulas.SEQUENCE_LIMIT) / 500
        if (found := proved_recurrence(walks, seconds)) is None:
            return None
        swept = recurrence.distributions(runs, range(_HELD), total=self.total)
        if found.terms(_HELD) != [row.get((), 0) for row in swept.values()]:
            raise RunError("the proved recurrence does not give the terms that were counted")
        return found

    def listing_reach(self, n: int) -> int:
        """The lesser of n and the largest size to which a built-in set can be listed."""
        work, most = 0, min(n, formulas.SEQUENCE_LIMIT if self.content else SIZE_LIMIT)
        for size in range(self.sizes.start, most + 1):
            members = self.members(size)
            tried = members.unrestricted() if isinstance(members, Sifted) else members
            if (work := work + tried.cardinality() * max(1, (size - 1) // 16)) > ENUMERATE_LIMIT:
                return size - 1
        return most

    def by_listing(self) -> Rows:
        what = "configurations" if self.sets.whole.maker in FAMILIES.values() else "members"
        how = f"by listing, which takes {ENUMERATE_LIMIT:,} {what} at most"
        if self.is_built_in:
            if (limit := self.listing_reach(self.n)) < self.n:
                _refuse(limit, self.n, how)
            return ((size, self._row(self.members(size))) for size in self.sizes)
        if self.n > SIZE_LIMIT:
            _refuse(SIZE_LIMIT, self.n, f"of {self.sets.name}")
        # The largest of a user's sets is made first, as it may be refused.
        made, work = [], 0
        for size in reversed(self.sizes):
            made.append(self.members(size))
            if (work := work + made[-1].cardinality()) > ENUMERATE_LIMIT:
                raise InputError(f"n is {self.n}, past the limit for this table {how}")
        return ((size, self._row(made.pop())) for size in self.sizes)

    def _row(self, members: FiniteSet[Any]) -> Distribution:
        if not self.statistics and isinstance(members, Listed):
            return {(): members.cardinality()}
        functions = [evaluator(statistic, members) for statistic in self.statistics]
        if self.total:
            return {(): sum(map(functions[0], members))}
        return Counter(tuple([f(member) for f in functions]) for member in members)

    def counted(self, request: CountRequest | None, method: str) -> tuple[str, Rows]:
        """The first method that applies, of those that are allowed, and the rows that it gives."""
        if method in ("auto", "formula") and (rows := self.by_formula(request)) is not None:
            return "formula", rows
        if (auto := method == "auto") or method == "recurrence":
            rows = self.by_recurrence(or_listing=auto)
            if rows is not None:
                return "recurrence", rows
        if auto or method == "enumerate":
            return "enumerate", self.by_listing()
        if self.runs is not None:
            raise InputError("no closed formula is known for this table; leave the method to auto")
        what = f"this table of {self.sets.name}"
        if any(map(callable, self.statistics)) and not any(map(stepwise_in, self.statistics)):
            what = "a statistic of your own"
        raise InputError(f"{what} can only be counted by the method enumerate")


def count(
    family: AnySets,
    n: int,
    by: NameOrFunction | Iterable[NameOrFunction] = (),
    content: Mapping[str, int | None] | None = None,
    start: int = 0,
    method: str = "auto",
    *,
    total: bool = False,
) -> Table:
    """A table by some statistics, or of the `total` of one. It does not yet know its A-number."""
    sets, n = set_named(family), natural(n, "n")
    given = {name: natural(k, name) for name, k in (content or {}).items() if k is not None}
    statistics = [statistic for _, statistic in listed_statistics(by)]
    texts = [statistic for statistic in statistics if isinstance(statistic, str)]
    statistics = list(map(loaded, statistics))
    names = tuple(map(statistic_name, statistics))
    for statistic in statistics:
        if statistics.count(statistic) > 1:
            raise InputError(f"the statistic {statistic_name(statistic)} is given twice")
    if total and len(statistics) != 1:
        raise InputError(f"a total is that of one statistic, and these are {len(statistics)}")
    if method not in METHODS:
        raise InputError(f"unknown method '{brief(method)}': choose from {', '.join(METHODS)}")
    kind = sets.whole.maker
    ring = isinstance(kind, type) and issubclass(kind, Family) and kind.ring
    sizes = range(max(natural(start, "the first size", n), 1 if ring else 0), n + 1)
    counting = _Counting(sets, given, statistics, total, sizes)
    if counting.is_built_in or given:
        smallest = counting.members(0)
        for statistic in statistics:
            evaluator(statistic, smallest)
    described = CountRequest(sets.whole.name, names, given, sets.condition, total)
    request = None
    if (counting.is_built_in or isinstance(family, str)) and len(texts) == len(statistics):
        whole = sets.whole.name if counting.is_built_in else split_where(str(family))[0]
        request = replace(described, family=whole, by=tuple(map(statistic_name, texts)))
    method, rows = counting.counted(request, method)
    counts = {(size, *key): k for size, row in rows for key, k in row.items() if k}
    never_zero = ring and statistics in (["cross"], ["primes"]) and not total
    first_column = min([int(never_zero), *(key[1] for key in counts if len(key) == 2)])
    return Table(
        described.title(),
        () if total else names,
        sizes,
        counts,
        method,
        first_column,
        total=names[0] if total else None,
        request=request,
    )
