"""Run a chain in discrete time: at each step one wall, chosen uniformly, may become active."""

from collections import Counter
from collections.abc import Hashable, Iterator
from fractions import Fraction
from math import lcm
from random import Random
from typing import Any, Unpack

from combi.markov.balance.balance_solver import STATES_LIMIT
from combi.markov.family_process import CompleteChain, FamilyProcess
from combi.markov.law import Law, solver_for
from combi.markov.listings import ByState
from combi.markov.patterns import Row
from combi.markov.process import Process, State, top_row
from combi.markov.request import FamilyLike, FamilyOptions, chosen_process
from combi.markov.rewrites import Rules, normal_cells
from combi.markov.sampling.sample import generator
from generators.configuration import Configuration, parse_row
from generators.errors import InputError, natural
from generators.families import Family, family_named
from generators.reading import letters
from generators.sets import as_configuration
from generators.values import Keyed, Shown

STEPS_LIMIT = 10**9
DISTANCE_LIMIT = 50_000
"""The most states for which the distance from the exact law is computed, with n up to 100."""
_HISTOGRAM_CELLS = 200_000_000


class Simulation(Keyed, Shown):
    """One run. Iterating gives its states from the start onward, the same ones each time.

    Attributes:
        time_scale: What every rate is divided by, so that no probability exceeds 1.
        why_no_law: Why `exact` and `distance` gave None, or else None.
    """

    def __init__(self, process: Process, start: State | None, steps: int, seed: int | None) -> None:
        process.require_numbers("a simulation")
        self._process, self._start = process, process.start(start)
        self._steps = natural(steps, "the number of steps", STEPS_LIMIT)
        self._seed = generator(seed).getrandbits(128)
        self._visits: Counter[State] | None = None
        self._exact: dict[State, Fraction] | None = None
        totals: list[Any] = [sum(map(process.rate, found)) for found in process.active.values()]
        self.time_scale = Fraction(max([1, *totals]))
        self.why_no_law: str | None = None
        most = limit = DISTANCE_LIMIT if isinstance(process, FamilyProcess) else STATES_LIMIT
        if not isinstance(process, CompleteChain):
            most = min(limit, solver_for(process).most_rows)
        if process.n > 100 or process.state_count(most) > most:
            self.why_no_law = f"past the limit of {limit} states or n = 100, which long rates lower"

    def _key(self) -> Hashable:
        return self._process.describe(), self._start, self._steps, self._seed

    def __repr__(self) -> str:
        return f"<Simulation: {self._steps} steps of {self._process.describe()}>"

    def __iter__(self) -> Iterator[State]:
        """Where a distance may be asked for next, the visits are counted on the way."""
        visits: Counter[State] = Counter()
        counting = not self.why_no_law
        yield self._start
        for state in self._outcomes():
            if counting:
                visits[state] += 1
            yield state
        if counting:
            self._visits = visits

    def _outcomes(self) -> Iterator[State]:
        """Each step draws one integer, which gives the wall and a ticket for a rewrite there."""
        process, rng, state = self._process, Random(self._seed), self._start
        chances: dict[Any, Any] = {r: process.rate(r) / self.time_scale for r in process.rewrites}
        tickets = lcm(*(chance.denominator for chance in chances.values()))
        shares = {
            cells: [(rewrite, int(chances[rewrite] * tickets)) for rewrite in found]
            for cells, found in process.active.items()
        }
        walls = len(process.walls(top_row(state)))
        for _ in range(self._steps):
            if walls:
                wall, ticket = divmod(rng.randrange(walls * tickets), tickets)
                for rewrite, share in shares.get(process.around(top_row(state), wall), ()):
                    if (ticket := ticket - share) < 0:
                        state = process.apply(rewrite, state, wall)
                        break
            yield state

    def histogram(self) -> dict[State, int]:
        """Count the visits.

        Returns:
            How often each state was the outcome of a step, in alphabetical order.

        Raises:
            InputError: So many states might be visited that they would not fit in memory.
        """
        if self._visits is None:
            most = _HISTOGRAM_CELLS // (self._process.n + 100)
            if self._steps > most and self._process.state_count(most) > most:
                raise InputError(f"a histogram at this size is limited to {most} steps")
            self._visits = Counter(self._outcomes())
        visits = sorted(self._visits.items(), key=lambda entry: str(entry[0]))
        return ByState(visits).headed("state", "visits")

    def _law_of_visited(self) -> dict[State, Any]:
        process = self._process
        if not isinstance(process, CompleteChain):
            rows = Law(process).rows()
            return {state: rows[top_row(state)] for state in self.histogram()}
        total, weight = Law(process).partition(), process.configurations.weight
        return {state: weight(state).at(**process.given) / total for state in self.histogram()}

    def exact(self) -> dict[State, Fraction] | None:
        """The exact law, to set beside the histogram.

        Returns:
            The stationary probability of each state visited; None if there are too many states,
            or no unique law.
        """
        if self._exact is None and not self.why_no_law:
            try:
                self._exact = self._law_of_visited()
            except InputError as refusal:
                self.why_no_law = str(refusal)
        return None if self._exact is None else ByState(self._exact).headed("state", "probability")

    def distance(self) -> Fraction | None:
        """How far the run is from the exact law.

        Returns:
            The total variation distance of the histogram; None if `exact` is, or with no steps.
        """
        if not self._steps or (exact := self.exact()) is None:
            return None
        excess = (Fraction(k, self._steps) - exact[state] for state, k in self.histogram().items())
        return sum((gap for gap in excess if gap > 0), Fraction(0))


def simulate(
    family: FamilyLike | None = None,
    n: int | None = None,
    steps: int = 1000,
    *,
    rules: Rules | None = None,
    ring: Row | None = None,
    start: State | None = None,
    single_row: bool = False,
    seed: int | None = None,
    **options: Unpack[FamilyOptions],
) -> Simulation:
    """Run a family's complete chain, or a process given by its rules.

    Args:
        family, n, rules, ring, options: The process, as for `stationary`. Its rates are numbers.
        steps: How many steps to take.
        start: The first state, which also gives n and the content of `periodic`. A row in place of
            a configuration implies `single_row`. With rules, a `ring` is its own start.
        single_row: Run a family's top row alone.
        seed: A natural number that fixes the run.

    Returns:
        A `Simulation`: iterate over it for the states, or call `histogram`, `exact` or `distance`.

    Raises:
        InputError: The input is bad, or a rate is a name.

    >>> run = simulate("tasep", 3, 20_000, single_row=True, seed=1)
    >>> next(iter(run)), run.distance() < 0.05
    ('WWW', True)
    >>> list(simulate(rules="10->01 1", ring="100", steps=100, seed=1).histogram())
    ['001', '010', '100']
    """
    if start is not None and rules is not None:
        if ring is not None:
            raise InputError("a ring is the start of its run, so it takes no other")
        start = normal_cells(letters(start))
        n = len(start.strip(".")) if n is None else n
    elif start is not None and family is not None:
        if isinstance(start, Configuration) or "/" in str(start):
            start = as_configuration(start)
        else:
            start, single_row = parse_row(start), True
        if not isinstance(family, Family):
            row = top_row(start)
            n = len(row) if n is None else n
            content = options.get("black"), options.get("cross"), options.get("white")
            if family_named(family).ring and all(count is None for count in content):
                options["black"], options["cross"] = row.count("B"), row.count("X")
    process = chosen_process(family, n, rules, ring, options, complete=not single_row)
    return Simulation(process, start, steps, seed)
