"""Run a chain in discrete time: at each step one wall, chosen uniformly, may become active."""

from collections import Counter
from collections.abc import Hashable, Iterator
from fractions import Fraction
from math import lcm
from random import Random
from typing import Unpack, cast

from combi.markov.chains.chain import Chain, State, top_row
from combi.markov.chains.sampling import generator
from combi.markov.laws.law import Law, most_rows
from combi.markov.laws.system import ChainOptions, System
from combi.markov.laws.weights import Weights
from generators.configuration import Configuration, parse_row
from generators.errors import InputError, natural
from generators.families import Family, family_named
from generators.sets import as_configuration
from generators.values import Keyed

STEPS_LIMIT = 10**9
DISTANCE_LIMIT = 50_000
"""The most states for which the distance from the exact law is computed, with n up to 100."""
_HISTOGRAM_CELLS = 200_000_000


class Simulation(Keyed):
    """One run. Iterating gives its states from the start onward, the same ones each time."""

    def __init__(self, chain: Chain, start: State | None, steps: int, seed: int | None) -> None:
        self._chain, self._start = chain, chain.state(start)
        self._steps = natural(steps, "the number of steps", STEPS_LIMIT)
        self._seed = generator(seed).getrandbits(128)
        self._visits: Counter[State] | None = None
        most = DISTANCE_LIMIT
        if chain.single_row:
            most = min(most, most_rows(chain.system.n, Weights.of(chain.system)))
        self._comparable = chain.system.n <= 100 and chain.state_count(most) <= most
        totals = (sum(value for _, _, value in found) for found in chain.jumps.values())
        self.time_scale = Fraction(max(1, *totals))
        """What every rate is divided by, so that no probability exceeds 1."""

    def _key(self) -> Hashable:
        return self._chain.system.describe(), self._start, self._steps, self._seed

    def __iter__(self) -> Iterator[State]:
        """Where a distance may be asked for next, the visits are counted on the way."""
        visits: Counter[State] = Counter()
        yield self._start
        for state in self._outcomes():
            if self._comparable:
                visits[state] += 1
            yield state
        if self._comparable:
            self._visits = visits

    def _outcomes(self) -> Iterator[State]:
        chain, rng, state = self._chain, Random(self._seed), self._start
        chances = {
            cells: [(step, value / self.time_scale) for step, _, value in found]
            for cells, found in chain.jumps.items()
        }
        whole = lcm(*(chance.denominator for found in chances.values() for _, chance in found))
        tickets = {c: [(step, int(p * whole)) for step, p in found] for c, found in chances.items()}
        for _ in range(self._steps):
            if chain.walls:
                wall, ticket = divmod(rng.randrange(chain.walls * whole), whole)
                for step, share in tickets.get(chain.rule.around(top_row(state), wall), ()):
                    if (ticket := ticket - share) < 0:
                        state = chain.apply(step, state, wall)
                        break
            yield state

    def histogram(self) -> dict[State, int]:
        """How often each state was the outcome of a step, in alphabetical order."""
        if self._visits is None:
            most = _HISTOGRAM_CELLS // (self._chain.system.n + 100)
            if self._steps > most and self._chain.state_count(most) > most:
                raise InputError(f"a histogram at this size is limited to {most} steps")
            self._visits = Counter(self._outcomes())
        return dict(sorted(self._visits.items(), key=lambda entry: str(entry[0])))

    def exact(self) -> dict[State, Fraction] | None:
        """The stationary probability of each state visited; None if there are too many states."""
        chain = self._chain
        if not self._comparable:
            return None
        law, family = Law(chain.system), chain.family
        if family is None:
            rows = cast("dict[str, Fraction]", law.rows())
            return {state: rows[top_row(state)] for state in self.histogram()}
        total, rates = cast(Fraction, law.partition()), chain.system.rates
        return {state: family.weight(state).at(**rates) / total for state in self.histogram()}

    def distance(self) -> Fraction | None:
        """The total variation distance of the histogram from the exact law, if that is computed."""
        if not self._steps or (exact := self.exact()) is None:
            return None
        excess = (Fraction(k, self._steps) - exact[state] for state, k in self.histogram().items())
        return sum((gap for gap in excess if gap > 0), Fraction(0))


def _state(given: State) -> State:
    if isinstance(given, Configuration) or "/" in str(given):
        return as_configuration(given)
    return parse_row(given)


def simulate(
    family: str | type[Family] | Family,
    n: int | None = None,
    steps: int = 1000,
    *,
    start: State | None = None,
    single_row: bool = False,
    seed: int | None = None,
    **options: Unpack[ChainOptions],
) -> Simulation:
    """Run the complete chain, or the single row. A `start` gives the size and a ring's content.

    The options are the rates and the content, as for `stationary`.

    >>> run = simulate("tasep", 3, 20_000, single_row=True, seed=1)
    >>> next(iter(run)), run.distance() < 0.05
    ('WWW', True)
    """
    if start is not None:
        start = _state(start)
        single_row = single_row or isinstance(start, str)
        if not isinstance(family, Family):
            row = top_row(start)
            n = len(row) if n is None else n
            content = options.get("black"), options.get("cross"), options.get("white")
            if family_named(family).ring and all(k is None for k in content):
                options["black"], options["cross"] = row.count("B"), row.count("X")
    system = System.of(family, n, options)
    return Simulation(Chain(system, single_row=single_row), start, steps, seed)
