"""The stationary law of the top row (Theorems 3.1 to 3.3, 4.4 and 5.2), and its consequences."""

from collections.abc import Callable, Hashable, Iterator
from functools import cached_property, lru_cache, partial
from itertools import chain
from math import comb, prod
from typing import Any, Unpack, overload

from flint import fmpz_poly
from more_itertools import tail

from combi.markov.laws import ring
from combi.markov.laws.correlations import ring_weight
from combi.markov.laws.expression import CONTEXT
from combi.markov.laws.gaps import Content
from combi.markov.laws.patterns import ANY, KINDS, Row, parse_pattern
from combi.markov.laws.process import Process
from combi.markov.laws.rule_law import RuleLaw
from combi.markov.laws.rules import Rules
from combi.markov.laws.system import ChainOptions, System
from combi.markov.laws.transfer import Transfer
from combi.markov.laws.weights import Value, Weight, Weights
from generators.errors import InputError, brief
from generators.families import Family
from generators.rates import RATE_NAMES
from generators.values import Keyed

LIMITS = {"one value": 3000, "the density profile": 1000, "the law of the particles": 500}
"""The largest n at rates of a few digits. Longer rates make longer integers, and lower it."""
SYMBOLIC_LIMITS = {
    "tasep": {"one value": 200, "the density profile": 50, "the law of the particles": 50},
    "3tasep": {"one value": 40, "the density profile": 20, "the law of the particles": 20},
    "periodic": {"one value": 200, "the density profile": 3000, "the law of the particles": 3000},
}
ROWS_LIMIT, SYMBOLIC_ROWS_LIMIT = 1 << 20, 1 << 12
_CELLS_LIMIT = 1 << 25


def affordable(limit: int, weights: Weights) -> int:
    """The work grows as n³, or in symbols as n⁴ at least, times the length of a column's weight."""
    power = 4 if weights.symbolic else 3
    return limit if weights.bits <= 16 else int(limit * (16 / weights.bits) ** (1 / power))


def most_rows(n: int, weights: Weights) -> int:
    if weights.symbolic:
        return SYMBOLIC_ROWS_LIMIT * 64 // max(64, weights.bits)
    return min(ROWS_LIMIT, _CELLS_LIMIT * 16 // max(1, n * max(16, weights.bits)))


class Law(Keyed):
    """Each method gives exact fractions, or for a symbolic law expressions in the rates."""

    def __init__(self, system: System, *, symbolic: bool = False) -> None:
        self._system, self._n = system, system.n
        self._weights = Weights.of(system, symbolic=symbolic)
        self._transfer = Transfer(self._weights)
        self._piece = lru_cache(1 << 16)(self._transfer.total)

    def _key(self) -> Hashable:
        return repr(self), self._weights.symbolic

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Law, symbolic=self._weights.symbolic), (self._system,)

    def __repr__(self) -> str:
        return f"<Law of {self._system.describe(symbolic=self._weights.symbolic)}>"

    def _afford(self, what: str) -> None:
        limit = LIMITS["one value" if self._system.content else what]
        if self._weights.symbolic:
            limit, what = SYMBOLIC_LIMITS[self._system.family][what], f"{what} in symbols"
        if (lower := affordable(limit, self._weights)) < limit:
            limit, what = lower, f"{what} at rates of this length"
        if self._n > limit:
            raise InputError(f"n is {self._n}, past the limit of {limit} for {what}")

    @property
    def _uniform(self) -> bool:
        """A ring without crosses has no hidden row; each top row then has the weight 1."""
        return self._system.content is not None and self._system.content[1] == 0

    @cached_property
    def _open_totals(self) -> tuple[Weight, Weight]:
        """The partition functions at n − 1 and at n."""
        totals = map(self._transfer.closed, self._transfer.prefixes(["BWX"] * self._n))
        before, total = tail(2, chain([0], totals))
        return before, total

    @cached_property
    def _total(self) -> Weight:
        if self._system.content is None:
            return self._open_totals[1]
        if self._uniform:
            return comb(self._n, self._system.content[0])
        return ring.partition(self._weights, *self._system.content)

    def _weight(self, row: str) -> Weight:
        """The pieces between crosses have their hidden rows apart."""
        if self._system.content is None:
            return self._transfer.total(row)
        if "X" not in row:
            return self._weights.one
        first, *pieces = row.split("X")
        pieces[-1] += first
        return prod(map(self._piece, pieces)) * self._weights.cross ** len(pieces)

    def _matching(self, pattern: str) -> Weight:
        if ANY not in pattern:
            return self._weight(pattern)
        if not pattern.strip(ANY):
            return self._total
        if self._system.content:
            return ring_weight(self._transfer, pattern, Content(*self._system.content), self._total)
        return self._transfer.total(["BWX" if cell == ANY else cell for cell in pattern])

    def partition(self) -> Value:
        """The partition function Σq."""
        self._afford("one value")
        return self._weights.ratio(
            self._total, 1 if self._uniform else self._weights.scale**self._n
        )

    def probability(self, row: Row) -> Value:
        """The probability of one top row, in which `?` stands for any particle."""
        pattern = self._system.require_row(parse_pattern(row))
        self._afford("one value")
        return self._weights.ratio(self._matching(pattern), self._total)

    def rows(self) -> dict[str, Value]:
        """The probability of every top row, in alphabetical order."""
        system = self._system
        limit = most_rows(self._n, self._weights)
        if system.row_count(limit) > limit:
            raise InputError(
                f"there are more rows than the limit of {limit} that can be printed here; "
                "ask for one with --row, or for --show density"
            )
        self._afford("one value")
        weighted: Iterator[tuple[str, Weight]] = self._transfer.rows(self._n, system.particles)
        if system.content:
            weighted = ((row, self._weight(row)) for row in system.rows())
        return {row: self._weights.ratio(weight, self._total) for row, weight in weighted}

    def _fixed_number(self, kind: str) -> int | None:
        if kind not in KINDS:
            raise InputError(f"unknown particle '{brief(kind)}': choose from {', '.join(KINDS)}")
        return self._system.content and self._system.content[list(KINDS).index(kind)]

    def density(self, kind: str = "black") -> list[Value]:
        """The chance of a particle of one kind at each site, from left to right."""
        fixed = self._fixed_number(kind)
        self._afford("the density profile")
        if fixed is not None:
            return [self._weights.ratio(fixed, self._n) for _ in range(self._n)]
        totals = self._transfer.occupations(self._n, KINDS[kind])
        return [self._weights.ratio(total, self._total) for total in totals]

    def particles(self, kind: str = "black") -> list[Value]:
        """The chance that there are 0, 1, …, n particles of one kind."""
        fixed, weights, numbers = self._fixed_number(kind), self._weights, range(self._n + 1)
        self._afford("the law of the particles")
        if fixed is not None:
            return [weights.ratio(int(k == fixed), 1) for k in numbers]
        marker = CONTEXT.gens()[-1] if weights.symbolic else fmpz_poly([0, 1])
        marked = Transfer(weights, {KINDS[kind]: marker}).total(["BWX"] * self._n)
        totals = []
        for _ in numbers:
            marked, total = divmod(marked * marker**0, marker)
            totals.append(total if weights.symbolic else int(total[0]))
        return [weights.ratio(total, self._total) for total in totals]

    def current(self) -> Value:
        """The mean number of black particles that cross a given wall in unit time.

        At an unstable wall λq is αβγ(1−ε) times the weight of the reduced configuration, so the
        current is a ratio of partition functions.
        """
        self._afford("one value")
        weights, n = self._weights, self._n
        flow = prod(weights.rates) * weights.scale
        if self._system.content is None:
            return weights.ratio(flow * self._open_totals[0], self._total)
        black, cross, white = self._system.content
        if n < 2:
            return weights.ratio(0, 1)
        if self._uniform:
            return weights.ratio(weights.rates[0] * black * white, n * (n - 1))
        # What is taken out is a WB column after a black, or a diagonal before anything else.
        reduced = black * ring.partition(weights, black, cross, white - 1)
        reduced += (white + cross) * ring.partition(weights, black - 1, cross, white)
        return weights.ratio(flow * reduced, (n - 1) * self._total)


def row_weights(family: str, n: int) -> Callable[[str], Weight]:
    """Σq over the hidden rows below any top row, as a polynomial in the rates."""
    content = (0, n, 0) if family == "periodic" else None
    return lru_cache(1 << 16)(Law(System(family, n, content), symbolic=True)._weight)


def chosen_system(
    family: str | type[Family] | Family | None,
    n: int | None,
    rules: Rules | None,
    ring: Row | None,
    options: ChainOptions,
) -> System | Process:
    if rules is None:
        if family is None:
            raise InputError("give a family, or the rules of a process")
        if ring is not None:
            raise InputError("a ring to start from goes with rules; periodic takes a content")
        return System.of(family, n, options)
    if family is not None:
        raise InputError("give a family or the rules of a process, and not both")
    for name, value in options.items():
        if value is not None:
            names = f"{name} or {RATE_NAMES[name]}" if name in RATE_NAMES else name
            raise InputError(
                f"{names} does not go with rules, which hold their own rates and particles"
            )
    return Process.of(rules, n, ring)


@overload
def stationary(
    family: str | type[Family] | Family,
    n: int | None = None,
    *,
    symbolic: bool = False,
    **options: Unpack[ChainOptions],
) -> Law: ...
@overload
def stationary(*, rules: Rules, n: int | None = None, ring: Row | None = None) -> RuleLaw: ...
def stationary(
    family: str | type[Family] | Family | None = None,
    n: int | None = None,
    *,
    rules: Rules | None = None,
    ring: Row | None = None,
    symbolic: bool = False,
    **options: Unpack[ChainOptions],
) -> Law | RuleLaw:
    """The exact stationary law, at the rates `hop`, `entry` and `exit`.

    These are also `alpha`, `beta` and `gamma`, as in the paper. A rate that is not given is 1,
    and `epsilon` is 1/2; with `symbolic`, it stays a symbol.
    A ring needs two of `black`, `cross` and `white`.

    >>> law = stationary("tasep", 3)
    >>> print(law.probability("BBW"), law.current())
    3/14 5/14
    >>> stationary("tasep", 1, symbolic=True).probability("B")
    (beta)/(beta + gamma)

    In place of a family, `rules` give any process on a line of `n` cells, or on the rings that
    can be reached from the row `ring`.

    >>> print(stationary(rules="21->12 1, 31->13 1, 32->23 1", ring="123").probability("123"))
    2/9
    """
    system = chosen_system(family, n, rules, ring, options)
    return RuleLaw(system) if isinstance(system, Process) else Law(system, symbolic=symbolic)
