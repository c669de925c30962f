"""The bijections on (configuration, wall) pairs: T̄, T̄₁, Y, T̄₂ and T̂.

>>> print(T("BBWW/BWBW", 2), T.classify("BBWW/BWBW", 2))
BWBW/BBWW 1 a'
>>> print(T.inverse("BWBW/BBWW", 1))
BBWW/BWBW 2
"""

from collections.abc import Callable
from typing import Any

from bijections.bijection import Bijection, member_arguments
from bijections.reference import moves, ring
from bijections.rules import Rule, theta, theta1, theta2, theta_hat
from generators.configuration import Configuration
from generators.families import Family, Periodic, Tasep, ThreeTasep
from generators.sets import Pair, Pairs

Move = Callable[[Configuration, int], Pair]


class Transition(Bijection):
    """A bijection of the pairs of a family, defined class by class.

    `rule` is what it should do to the top row; Y, which is no step of a chain, has none.
    """

    def __init__(
        self,
        name: str,
        family: type[Family],
        forward: Move,
        inverse: Move,
        classify: Callable[[Configuration, int], str],
        rule: Rule | None = None,
    ) -> None:
        self.family, self._classify, self.rule = family, classify, rule
        super().__init__(forward, inverse, name=name, domain=self._pairs)

    def _pairs(self, n: int) -> Pairs:
        return self.family(n).pairs()

    def classify(self, *pair: Any) -> str:
        """The class of a pair, as the paper names it, with ' and '' for its primes."""
        return self._classify(*member_arguments(self._pairs, pair))


def _classify_two(config: Configuration, wall: int) -> str:
    """Without crosses the border classes are not split, and have no primes."""
    found = moves.classify(config, wall)
    return found if found.startswith("a") else found[0]


T = Transition("T", Tasep, moves.move, moves.move_back, _classify_two, theta)
T1 = Transition("T1", ThreeTasep, moves.move, moves.move_back, moves.classify, theta1)
Y = Transition("Y", ThreeTasep, moves.exchange, moves.exchange, moves.classify)
T2 = Transition(
    "T2",
    ThreeTasep,
    lambda config, wall: moves.move(*moves.exchange(config, wall)),
    lambda config, wall: moves.exchange(*moves.move_back(config, wall)),
    lambda config, wall: moves.classify(*moves.exchange(config, wall)),
    theta2,
)
T_hat = Transition("T-hat", Periodic, ring.move, ring.move_back, ring.classify, theta_hat)
