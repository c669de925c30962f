"""The claim `stationary`: the weights solve the balance equations of the single-row chain.

The chain comes from the rules ϑ alone, and no map on complete configurations is used. Both sides
are polynomials in the rates, so the equations hold at all rates at once.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from typing import Any

from bijections.dynamics import Step, jumps
from combi.claims.claim import Claim, Fault
from generators.errors import brief
from generators.monomial import Monomial


@cache
def _polynomial(rate: Monomial) -> Any:
    """α times a rate, which clears the one negative exponent."""
    from combi.laws.expression import CONTEXT

    alpha, beta, gamma, epsilon, _ = CONTEXT.gens()
    a, b, c, e, f = rate.exponents
    return alpha ** (a + 1) * beta**b * gamma**c * epsilon**e * (1 - epsilon) ** f


@dataclass(frozen=True, eq=False)
class Stationary(Claim):
    family: str
    n: int
    steps: tuple[Step, ...]

    @cached_property
    def weight(self) -> Callable[[str], Any]:
        # Imported here, so that a run without this claim does not wait for flint to load.
        from combi.laws.law import row_weights

        return row_weights(self.family, self.n)

    def _moves(self, row: str, wall: int) -> Iterator[tuple[str, Any]]:
        for step, rate in jumps(self.steps, self.steps[0].rule.around(row, wall)):
            yield step.rule.apply(row, wall), _polynomial(rate)

    def _neighbours(self, row: str, wall: int) -> set[str]:
        """The rows that differ from this one only next to a wall."""
        rule = self.steps[0].rule
        choices = ["|" if cell == "|" else rule.particles for cell in rule.around(row, wall)]
        return (
            {rule.put(row, wall, a + b) for a, b in product(*choices)}
            if len(row) > rule.ring
            else set()
        )

    def fault(self, item: str, image: str) -> Fault | None:
        if not self.weight(item):
            return "a weight other than 0", "it is 0"
        inflow = outflow = 0 * self.weight(item)
        for wall in self.steps[0].rule.walls(item):
            outflow += self.weight(item) * sum(rate for _, rate in self._moves(item, wall))
            for source in self._neighbours(item, wall):
                for target, rate in self._moves(source, wall):
                    if target == item:
                        inflow += self.weight(source) * rate
        if inflow == outflow:
            return None
        return "as much to flow in as out", f"α·(in − out) = {brief(inflow - outflow, 200)}"
