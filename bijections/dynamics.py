"""The chain of each family: which maps it applies, and how often."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bijections.rules import Rule, theta, theta1, theta2, theta_hat
from bijections.transitions import T1, T2, T, T_hat, Transition
from generators.monomial import Monomial


class Step(NamedTuple):
    """At an active wall, this map is chosen with probability `share`."""

    share: Monomial
    rule: Rule
    map: Transition


STEPS = {
    "tasep": (Step(Monomial(), theta, T),),
    "3tasep": (
        Step(Monomial(one_minus_epsilon=1), theta1, T1),
        Step(Monomial(epsilon=1), theta2, T2),
    ),
    "periodic": (Step(Monomial(), theta_hat, T_hat),),
}


def jumps(steps: Sequence[Step], cells: str) -> Iterator[tuple[Step, Monomial]]:
    """The steps that change the two cells around a wall, each with its rate.

    Share and λ are multiplied as monomials, so ε cancels and nothing is divided by it.
    """
    for step in steps:
        if cells in step.rule.rewrites:
            yield step, step.share * step.rule.rates[cells]
