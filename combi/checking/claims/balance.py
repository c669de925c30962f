"""The claim `stationary`: the weights solve the balance equations of the single-row chain.

The chain comes from the rules ϑ alone, and no map on complete configurations is used. Both sides
are polynomials in the rates, so the equations hold at all rates at once.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from bijections.dynamics import Step, jumps
from bijections.rules import ALPHA
from combi.checking.claims.claim import Claim, Fault
from generators.errors import brief
from generators.monomial import Monomial


@cache
def _polynomial(rate: Monomial) -> Any:
    """α times a rate, which clears the one negative exponent."""
    return (ALPHA * rate).parts[0]


@dataclass(frozen=True, eq=False)
class Stationary(Claim):
    family: str
    n: int
    steps: tuple[Step, ...]

    @cached_property
    def weight(self) -> Callable[[str], Any]:
        # Imported here, so that a run without this claim does not wait for flint to load.
        from combi.markov.transfer.transfer_solver import row_weights

        return row_weights(self.family, self.n)

    @cached_property
    def _moves(self) -> list[tuple[str, str, Any]]:
        """The two cells around a wall, what a step makes of them, and its rate."""
        return [
            (cells, step.rule.rewrites[cells], _polynomial(rate))
            for cells in dict.fromkeys(cells for step in self.steps for cells in step.rule.rewrites)
            for step, rate in jumps(self.steps, cells)
        ]

    def fault(self, item: str, image: str) -> Fault | None:
        if not self.weight(item):
            return "a weight other than 0", "it is 0"
        rule = self.steps[0].rule
        inflow = leaving = 0 * self.weight(item)
        for wall in rule.walls(item):
            cells = rule.around(item, wall)
            for old, new, rate in self._moves:
                if old == cells:
                    leaving += rate
                if new == cells:
                    inflow += self.weight(rule.put(item, wall, old)) * rate
        outflow = self.weight(item) * leaving
        if inflow == outflow:
            return None
        return "as much to flow in as out", f"α·(in − out) = {brief(inflow - outflow, 200)}"
