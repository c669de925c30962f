"""The bijections on (configuration, wall) pairs: T̄, T̄₁, Y, T̄₂ and T̂.

>>> print(T("BBWW/BWBW", 2), T.classify("BBWW/BWBW", 2))
BWBW/BBWW 1 a'
>>> print(T.inverse("BWBW/BBWW", 1))
BBWW/BWBW 2
"""

from collections.abc import Callable
from typing import Any

from bijections import sweeps
from bijections.bijection import Bijection, member_arguments, unguarded
from bijections.definition import InRows, definitions
from bijections.reference import moves, ring
from bijections.rules import Rule, theta, theta1, theta2, theta_hat
from generators.configuration import Configuration
from generators.families import Family, PairsOf, Periodic, Tasep, ThreeTasep


class Transition(Bijection):
    """A bijection of the pairs of a family.

    `rule` is what it should do to the top row; Y, which is no step of a chain, has none.
    """

    def __init__(
        self,
        name: str,
        family: type[Family],
        forward: InRows,
        inverse: InRows,
        classify: Callable[[Configuration, int], str],
        rule: Rule | None = None,
    ) -> None:
        self.family, self._classify, self.rule = family, classify, rule
        pairs = PairsOf(family)
        super().__init__(*definitions(forward, inverse, pairs, pairs), name=name, domain=pairs)

    def classify(self, *pair: Any) -> str:
        """The class of a pair, as the paper names it, with ' and '' for its primes."""
        return self._classify(*member_arguments(PairsOf(self.family), pair))


def _classify_two(config: Configuration, wall: int) -> str:
    """Without crosses the border classes are not split, and have no primes."""
    found = moves.classify(config, wall)
    return found if found.startswith("a") else found[0]


def _classify_after_y(config: Configuration, wall: int) -> str:
    return moves.classify(*unguarded(Y)[0](config, wall))


T = Transition("T", Tasep, sweeps.sweep, sweeps.sweep_back, _classify_two, theta)
T1 = Transition("T1", ThreeTasep, sweeps.sweep, sweeps.sweep_back, moves.classify, theta1)
Y = Transition("Y", ThreeTasep, sweeps.exchange, sweeps.exchange, moves.classify)
T2 = Transition(
    "T2",
    ThreeTasep,
    sweeps.exchange_and_sweep,
    sweeps.sweep_back_and_exchange,
    _classify_after_y,
    theta2,
)
T_hat = Transition("T-hat", Periodic, sweeps.sweep, sweeps.sweep_back, ring.classify, theta_hat)
