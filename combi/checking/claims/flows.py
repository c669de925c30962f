"""The claims that add up the rates of a chain: its projection to the top row, and balance."""

from typing import Any

from more_itertools import map_reduce

from combi.checking.claims.chain import Projection
from combi.checking.claims.claim import Decision, attempt
from combi.checking.claims.exact import same_sum, sum_text
from combi.checking.claims.images import ImageTable
from combi.checking.claims.moves import Moves, MovesClaim, numbered
from combi.checking.report import Counterexample, Result
from combi.inputs.equality import shown
from generators.errors import brief


class ProjectionWithRates(Projection, MovesClaim):
    """The top row moves by the rule ϑ, and is a Markov chain.

    For that, the total rate at which a state moves to each other top row must depend on its own top
    row alone (Kemeny and Snell's lumpability). With the paper's walls, rates and top rows it does,
    and `Projection` is enough.
    """

    @property
    def has_rows(self) -> bool:
        return False

    def refutation(self, moves: Moves) -> Counterexample | None:
        tops = numbered(moves.of_states(self.chain.top, self.needs))
        targets, first_flows = tops[moves.heads], dict[int, dict[int, list[list[Any]]]]()
        changes = moves.real & (targets != tops[moves.tails])
        target_of, rates = targets.tolist().__getitem__, moves.rates
        for state, pairs in enumerate(moves.by_state(moves.tails, changes)):
            flows = map_reduce(pairs, target_of, lambda pair: [rates[pair]])
            first = int(tops[state])
            wanted = first_flows.setdefault(first, flows)
            for target in sorted(flows.keys() | wanted.keys()):
                if not same_sum(here := flows.get(target, []), there := wanted.get(target, [])):
                    row, other = shown(self.chain.top(moves.state(target))), moves.text(first)
                    expected = f"the rate {sum_text(there)} into the top row {row}, as from {other}"
                    found = f"it is {sum_text(here)}"
                    return Counterexample(moves.text(state), None, expected, found, other)
        return None


class Balance(MovesClaim):
    """As much weight flows into each state as out of it, so that q is a stationary measure."""

    def decide(self, images: ImageTable, closure: Result) -> Decision:
        """A rate that raises is a fault here, as it is in `transport`."""
        rates = images.readings["rate"] if closure.status == "passed" else ()
        if (rank := next((k for k, rate in enumerate(rates) if rate is None), None)) is not None:
            found = f"it raised {attempt(self.chain.rate, images.sources[rank])}"
            return Decision(
                len(rates), Counterexample(images.input_text(rank), None, "a rate", found)
            )
        return super().decide(images, closure)

    def refutation(self, moves: Moves) -> Counterexample | None:
        weights = list(moves.of_states(self.chain.weight, "a weight"))
        tails, rates = moves.tails.tolist(), moves.rates
        entering, leaving = (
            moves.by_state(ends, moves.real) for ends in (moves.heads, moves.tails)
        )
        for state, both in enumerate(zip(entering, leaving, strict=True)):
            inflow, outflow = ([(rates[k], weights[tails[k]]) for k in pairs] for pairs in both)
            if not same_sum(inflow, outflow):
                sources = ", ".join(dict.fromkeys(moves.text(tails[k]) for k in both[0][:6]))
                origin = f" (from {brief(sources, 200)})" if sources else ""
                found = f"{sum_text(inflow)} flows in{origin}, and {sum_text(outflow)} flows out"
                return Counterexample(moves.text(state), None, "as much to flow in as out", found)
        return None
