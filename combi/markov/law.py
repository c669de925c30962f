"""The exact stationary law of a process, and what follows from it."""

from collections.abc import Hashable
from typing import Any, Unpack

from combi.markov.balance.balance_solver import BalanceSolver
from combi.markov.family_process import FamilyProcess
from combi.markov.listings import ByNumber, ByState
from combi.markov.patterns import Row
from combi.markov.process import Process, Value
from combi.markov.request import FamilyLike, FamilyOptions, chosen_process
from combi.markov.rewrites import Rules
from combi.markov.solver import Solver
from combi.markov.transfer.transfer_solver import TransferSolver
from generators.values import Keyed, Shown


def solver_for(process: Process) -> Solver:
    """A family has a transfer recurrence, which reaches far beyond its balance equations."""
    if isinstance(process, FamilyProcess):
        return TransferSolver(process)
    return BalanceSolver(process)


class Law(Keyed, Shown):
    """A stationary law. Its values are fractions, or expressions if some rates are symbols."""

    def __init__(self, process: Process) -> None:
        self._process, self._solver = process, solver_for(process)

    def _key(self) -> Hashable:
        return self._process.key

    def __reduce__(self) -> tuple[Any, ...]:
        return Law, (self._process,)

    def __copy__(self) -> "Law":
        return self

    def __deepcopy__(self, memo: object) -> "Law":
        return self

    def __repr__(self) -> str:
        return f"<Law of {self._process.describe()}>"

    def rows(self) -> dict[str, Value]:
        """The whole law.

        Returns:
            The probability of every row, in alphabetical order.

        Raises:
            InputError: There are more rows than the limit.
        """
        solver = self._solver
        rows = ByState((row, solver.ratio(weight, solver.total)) for row, weight in solver.rows())
        return rows.headed("row", "probability")

    def weights(self) -> dict[str, Value]:
        """The whole law, with its denominator cleared.

        Returns:
            For every row a whole number or a polynomial; these have no common factor.

        Raises:
            InputError: There are more rows than the limit.
        """
        rows = dict(self._solver.rows())
        weights = self._solver.without_common_factor(list(rows.values()))
        values = (self._solver.ratio(weight, 1) for weight in weights)
        return ByState(zip(rows, values, strict=True)).headed("row", "weight")

    def partition(self) -> Value:
        """The partition function.

        Returns:
            For a family the paper's Σq, and for rules the sum of `weights()`.

        Raises:
            InputError: n is past the limit.
        """
        return self._solver.partition()

    def probability(self, row: Row) -> Value:
        """The probability of one row, or a correlation.

        Args:
            row: A text, or a sequence of letters or digits. `?` stands for any particle.

        Returns:
            The probability of all the rows that match.

        Raises:
            InputError: It is not a row of this process, or the work is past the limit.
        """
        weight = self._solver.matching(self._process.pattern(row))
        return self._solver.ratio(weight, self._solver.total)

    def density(self, kind: str | int = "black") -> list[Value]:
        """The density profile.

        Args:
            kind: `black`, `cross` or `white`, or the letter or digit of a particle. In rules
                that are written in 1 and 0, `black` is 1.

        Returns:
            The chance of such a particle at each site, from left to right.

        Raises:
            InputError: The kind is unknown, or n is past the limit.
        """
        profile = self._solver.density(self._process.particle(kind))
        return ByNumber(profile).headed("site", "density", first=1)

    def particles(self, kind: str | int = "black") -> list[Value]:
        """The law of the number of particles of one kind.

        Args:
            kind: `black`, `cross` or `white`, or the letter or digit of a particle.

        Returns:
            The chance that there are 0, 1, …, n of them.

        Raises:
            InputError: The kind is unknown, or n is past the limit.
        """
        chances = self._solver.particles(self._process.particle(kind))
        return ByNumber(chances).headed(str(kind), "probability")

    def current(self, kind: str | int = "black") -> Value:
        """The current of one kind of particle, which is the same at every wall.

        Args:
            kind: `black`, `cross` or `white`, or the letter or digit of a particle.

        Returns:
            The mean number that pass a wall to the right in unit time, less those to the left.

        Raises:
            InputError: The kind is unknown, or is made or removed away from the borders; or n is
                past the limit.
        """
        return self._solver.current(self._process.particle(kind))


def stationary(
    family: FamilyLike | None = None,
    n: int | None = None,
    *,
    rules: Rules | None = None,
    ring: Row | None = None,
    symbolic: bool = False,
    **options: Unpack[FamilyOptions],
) -> Law:
    """The exact stationary law of the top row of a family, or of a process given by its rules.

    Args:
        family: `tasep`, `3tasep` or `periodic`; its class; or a family such as `Tasep(3)`.
        n: The number of cells, unless `family` or `ring` gives it.
        rules: In place of a family, a text such as `"BW->WB 1, |W->|B q"`, a list of rules, or a
            dict from each rewrite to its rate. A rate is a number, a name or a formula such as
            `1-q`; and `10<->01 p q` is two rules.
        ring: With `rules`, a row; the states are the rings that can be reached from it.
        symbolic: Leave the rates of a family that are not given as symbols.
        options: For a family, the rates `hop`, `entry`, `exit` (by default 1) and `neutral` (1/2),
            which are also `alpha`, `beta`, `gamma` and `epsilon`; and for `periodic`, two of the
            numbers `black`, `cross` and `white`.

    Returns:
        A `Law`, with the methods `rows`, `weights`, `probability`, `partition`, `density`,
        `particles` and `current`.

    Raises:
        InputError: The input is bad, or the rules have no unique law or too many states.

    >>> law = stationary("tasep", 3)
    >>> print(law.probability("BBW"), law.current())
    3/14 5/14
    >>> stationary("tasep", 1, symbolic=True).probability("B")
    (beta)/(beta + gamma)
    >>> print(stationary(rules="21->12 1, 31->13 1, 32->23 1", ring="123").probability("123"))
    2/9
    """
    law = Law(chosen_process(family, n, rules, ring, options, symbolic=symbolic))
    if rules is not None:
        law.partition()  # Rules that cannot be solved are refused here, and not at first use.
    return law
