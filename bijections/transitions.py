"""The bijections on (configuration, wall) pairs: T̄, T̄₁, Y, T̄₂ and T̂.

>>> print(T("BBWW/BWBW", 2), T.classify("BBWW/BWBW", 2))
BWBW/BBWW 1 a'
>>> print(T.inverse("BWBW/BBWW", 1))
BBWW/BWBW 2
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from bijections import sweeps
from bijections.bijection import Bijection, document, member_arguments, unguarded
from bijections.definition import InRows, definitions
from bijections.reference import moves, ring
from bijections.rules import Rule, theta, theta1, theta2, theta_hat
from generators.configuration import Configuration
from generators.families import Family, PairsOf, Periodic, Tasep, ThreeTasep

_EXCHANGED = {"b'": "b''", "b''": "b'", "c'": "c''", "c''": "c'"}


class Landings(NamedTuple):
    """Where a transition puts the wall, by the class A of the pair (§2.2, §4.3).

    Attributes:
        leftward: The classes whose wall goes to j₁.
        rightward: The classes whose wall goes to j₂. The wall of any other class stays.
        exchanges: Whether a cross column comes or goes at a border wall that stays, as under Y.
    """

    leftward: tuple[str, ...] = ()
    rightward: tuple[str, ...] = ()
    exchanges: bool = False

    def classes_after(self, kind: str) -> tuple[str, ...]:
        """The classes that the image of a pair of some class may have.

        A WB column lands at j₁, and at j₂ a diagonal or a BW column.
        """
        if kind in self.leftward:
            return "a'", "b'"
        if kind in self.rightward:
            return "a''", "c'"
        return (_EXCHANGED.get(kind, kind) if self.exchanges else kind,)


class Transition(Bijection):
    """A bijection of the pairs of a family.

    Attributes:
        family: The class of that family.
        landings: What the paper says that it does to the wall.
        rule: What it should do to the top row. Y, which is no step of a chain, has none.
    """

    def __init__(
        self,
        name: str,
        family: type[Family],
        forward: InRows,
        inverse: InRows,
        classify: Callable[[Configuration, int], str],
        landings: Landings,
        rule: Rule | None = None,
    ) -> None:
        self.family, self._classify, self.landings, self.rule = family, classify, landings, rule
        pairs = PairsOf(family)
        super().__init__(*definitions(forward, inverse, pairs, pairs), name=name, domain=pairs)
        takes = f"A configuration of `{family.name}`, and one of its walls."
        document(self, takes, "The configuration and the wall after the move, as a named tuple.")

    def classify(self, *pair: Any) -> str:
        """The class of a pair, as the paper names it, with ' and '' for its primes.

        Args:
            *pair: A configuration and a wall, in any form that a call of the map takes.

        Raises:
            InputError: If that is no pair of the family.
        """
        return self._classify(*member_arguments(PairsOf(self.family), pair))


def _classify_two(config: Configuration, wall: int) -> str:
    """Without crosses the border classes are not split, and have no primes."""
    found = moves.classify(config, wall)
    return found if found.startswith("a") else found[0]


def _classify_after_y(config: Configuration, wall: int) -> str:
    return moves.classify(*unguarded(Y)[0](config, wall))


_SWEEPS = Landings(("a'", "c'"), ("a''", "b'"))

T = Transition("T", Tasep, sweeps.sweep, sweeps.sweep_back, _classify_two, _SWEEPS, theta)
T1 = Transition("T1", ThreeTasep, sweeps.sweep, sweeps.sweep_back, moves.classify, _SWEEPS, theta1)
Y = Transition(
    "Y", ThreeTasep, sweeps.exchange, sweeps.exchange, moves.classify, Landings(exchanges=True)
)
T2 = Transition(
    "T2",
    ThreeTasep,
    sweeps.exchange_and_sweep,
    sweeps.sweep_back_and_exchange,
    _classify_after_y,
    Landings(("a'", "c''"), ("a''", "b''"), exchanges=True),
    theta2,
)
T_hat = Transition(
    "T-hat",
    Periodic,
    sweeps.sweep,
    sweeps.sweep_back,
    ring.classify,
    Landings(("a'",), ("a''",)),
    theta_hat,
)
