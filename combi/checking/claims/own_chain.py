"""The claims on chains, for weights, rates and rules that are a user's functions."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from bijections.rules import Rule
from combi.checking.claims.chain import Connected
from combi.checking.claims.claim import Fault, MapClaim
from combi.checking.claims.exact import exact, is_zero, same_product
from combi.checking.claims.tally import Finding
from combi.checking.report import Counterexample
from combi.inputs.calling import Failure, call, statistic_value
from combi.inputs.equality import equal, shown
from generators.errors import brief
from generators.sets import FiniteSet, Pair

Function = Callable[..., Any]


@dataclass(frozen=True)
class _Where:
    """The text of a pair, which is made only if a message needs it."""

    pairs: FiniteSet[Any]
    item: Any

    def __str__(self) -> str:
        return self.pairs.format(self.item)


@dataclass(frozen=True, eq=False)
class OwnTransport(MapClaim):
    """λq is the same before and after."""

    weight: Function
    rate: Function

    def _rate(self, item: Any) -> Any:
        pairs = self.arrow.domain
        return exact(call(self.rate, *pairs.arguments(item)), "rate", _Where(pairs, item))

    def _flow(self, item: Any) -> tuple[Any, Any]:
        pairs = self.arrow.domain
        weight = call(self.weight, pairs.arguments(item)[0])
        return self._rate(item), exact(weight, "weight", _Where(pairs, item))

    def moves(self, item: Any) -> bool | None:
        """Whether the rate is not 0; None if it raises."""
        try:
            return not is_zero(self._rate(item))
        except Failure:
            return None

    def fault(self, item: Any, image: Any) -> Fault | None:
        try:
            old, new = self._flow(item), self._flow(image)
        except Failure as failure:
            return "a rate and a weight", f"it raised {failure}"
        if same_product(old, new):
            return None
        before, after = (" × ".join(map(_factor, flow)) for flow in (old, new))
        return f"λq = {before}, as before the move", f"the image has {after}"


def _factor(value: object) -> str:
    text = brief(value, 100)
    return f"({text})" if " " in text else text


@dataclass(frozen=True, eq=False)
class OwnProjection(MapClaim):
    """The top row moves by the rule ϑ."""

    top: Function
    rule: Function

    def _top(self, item: Any) -> Any:
        pairs = self.arrow.domain
        return statistic_value(call(self.top, pairs.arguments(item)[0]), "top", _Where(pairs, item))

    def fault(self, item: Any, image: Any) -> Fault | None:
        try:
            moved = call(self.rule, self._top(item), item[1])
            expected = statistic_value(moved, "rule", _Where(self.arrow.domain, item))
            if call(equal, expected, found := self._top(image)):
                return None
        except Failure as failure:
            return "a top row and its move", f"it raised {failure}"
        show = shown if type(expected) is type(found) else repr
        return f"the top row {show(expected)}", f"it is {show(found)}"


@dataclass(frozen=True, eq=False)
class Descends(Connected):
    """`Connected` for a user's map in rows. It can show irreducibility, but never refutes it.

    Only moves of a positive rate count. Where some rates are 0, two more premises are needed:
    `projection`, by which each move that lowers the potential has a rate, and `transport`, by
    which so has every move of its cycle.
    """

    rule: Rule

    @property
    def premises(self) -> tuple[str, ...]:
        names = ["closure", "inverse"]
        names += ["transport", "projection"] if "X" in self.rule.particles else []
        return tuple(f"{name} {self.arrow.name}" for name in names)

    def conclude(self, finding: Finding, objects: int) -> Counterexample | None:
        def active(config: Any, wall: int) -> Any:
            pair = Pair(config, wall)
            return self.arrow(pair) if self.rule.rate(config.top, wall) else pair

        # Every state descends to a root of its own class, so each class has one.
        classes = len({self._class(self.family.parse(text)) for text in finding.unmarked})
        arrow = replace(self.arrow, functions=(active, active))
        joined = Connected(self.name, arrow, self.family, self.conserved, classes)
        return joined.conclude(finding, objects)
