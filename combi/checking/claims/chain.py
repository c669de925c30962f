"""A Markov chain that moves by a map of the pairs (state, wall), and two of the claims on it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bijections.rules import Rule
from bijections.rules_in_rows import rate, rewritten
from combi.checking.claims.bijection import Closure
from combi.checking.claims.claim import Claim, Fault, Flags, MapClaim
from combi.checking.claims.exact import exact, same_product, sum_text
from combi.checking.claims.maps import SizedMap
from combi.inputs.calling import statistic_value
from combi.inputs.equality import copied, equal, shown
from combi.inputs.statistics import states_of
from generators.families import Family
from generators.rows.program import Row, Rows
from generators.rows.vocabulary import Total, anywhere, unequal
from generators.sets import FiniteSet, Pairs

Function = Callable[..., Any]

_EXPONENTS = ("alpha", "beta", "gamma", "epsilon", "one_minus_epsilon")


@dataclass(frozen=True)
class OwnFunctions:
    """The parts of a chain that a user gives, as in `check`. Any may be left out."""

    weight: Function | None = None
    rate: Function | None = None
    rule: Function | None = None
    top: Function | None = None
    conserved: Function | None = None


@dataclass(frozen=True)
class _Where:
    """The text of a member, which is made only if a message needs it."""

    members: FiniteSet[Any]
    member: Any

    def __str__(self) -> str:
        return self.members.format(self.member)


@dataclass(frozen=True, eq=False)
class Chain:
    """The weights q, the rates λ, the top row, its rule ϑ and the classes of a chain.

    Each is the user's `own` function if there is one. Otherwise it is the paper's, on a family
    with its `rule`; and on any other set, all weights and rates are 1 and there is one class.
    """

    pairs: FiniteSet[Any]
    rule: Rule | None
    own: OwnFunctions = OwnFunctions()
    gives_wall: bool = True
    """Whether the map gives a pair, as a bijection does, or only the next state."""

    @cached_property
    def states(self) -> FiniteSet[Any]:
        return states_of(self.pairs)

    @cached_property
    def family(self) -> Family:
        """The states, where the chain has a `rule`."""
        assert isinstance(self.states, Family)
        return self.states

    @cached_property
    def conserved(self) -> str:
        """Those of the particles B and X whose number in the top row no move of `rule` changes."""
        if self.rule is None:
            return ""
        moves, particles = self.rule.rewrites.items(), self.rule.particles.replace("W", "")
        return "".join(p for p in particles if all(a.count(p) == b.count(p) for a, b in moves))

    @property
    def has_rates_of_0(self) -> bool:
        """Whether a rate may be 0. With two particles, the paper gives every wall its rate."""
        return bool(self.own.rate or (self.rule and "X" in self.rule.particles))

    @property
    def projects_its_rates(self) -> bool:
        """Whether the walls and rates are the paper's, which depend on the top row alone."""
        own = self.own
        return bool(self.rule) and isinstance(self.pairs, Pairs) and not (own.rate or own.top)

    def weight(self, state: Any, pair: Any = None) -> Any:
        """q. A refusal of its value names the pair, if one is given."""
        if self.own.weight:
            where = _Where(self.pairs, pair) if pair else _Where(self.states, state)
            return exact(self.states.call(self.own.weight, state), "weight", where)
        return self.family.weight(state) if self.rule else 1

    def rate(self, pair: Any) -> Any:
        if self.own.rate:
            return exact(self.pairs.call(self.own.rate, pair), "rate", _Where(self.pairs, pair))
        return (self.rule.rate(pair[0].top, pair[1]) or 0) if self.rule else 1

    def top(self, state: Any) -> Any:
        if self.own.top:
            value = self.states.call(self.own.top, state)
        elif self.rule:
            return state.top
        else:
            value = getattr(state, "top", state)
        return statistic_value(value, "top", _Where(self.states, state))

    def next_top(self, pair: Any) -> Any:
        """What ϑ makes of the top row at the wall."""
        if self.rule and not (self.own.top or self.own.rule):
            return self.rule.apply(pair[0].top, pair[1])
        rule = self.own.rule or self.rule
        assert rule is not None
        moved = rule(self.top(pair[0]), copied(pair[1]))
        return statistic_value(moved, "rule", _Where(self.pairs, pair))

    def class_of(self, state: Any) -> Any:
        if self.own.conserved:
            value = self.states.call(self.own.conserved, state)
            return statistic_value(value, "conserved", state)
        return tuple(state.top.count(particle) for particle in self.conserved)


@dataclass(frozen=True, eq=False)
class ChainClaim(MapClaim):
    chain: Chain


class Transport(ChainClaim):
    """λq is the same before and after a move (Lemmas 3.4 and 4.6)."""

    @cached_property
    def has_rows(self) -> bool:
        return self.chain.rule is not None and not (self.chain.own.weight or self.chain.own.rate)

    @property
    def needs(self) -> str:
        return "a rate and a weight"

    def _shown(self, rate: Any, weight: Any) -> str:
        if self.has_rows:
            return str(rate and rate * weight)
        return sum_text([[rate, weight]])

    def fault(self, item: Any, image: Any) -> Fault | None:
        # A user's functions are called at a fixed point too, as they may fail there.
        if self.has_rows and image == item:
            return None
        old, new = (
            (self.chain.rate(pair), self.chain.weight(pair[0], pair)) for pair in (item, image)
        )
        if same_product(old, new):
            return None
        return f"λq = {self._shown(*old)}, as before the move", f"the image has {self._shown(*new)}"

    def _flow(self, top: Row, bottom: Row, cross: Row, wall: Row) -> tuple[Row, list[Total]]:
        """A flag that λq is not 0, and its exponents."""
        assert self.chain.rule is not None
        active, of_rate = rate(self.chain.rule, top, cross, wall)
        of_weight = self.chain.family.exponents(top, bottom, cross)
        return active, [a + b for a, b in zip(of_weight, of_rate, strict=True)]

    def faults(self, rows: Rows, image: Rows) -> Flags:
        (was_active, old), (active, new) = self._flow(*rows), self._flow(*image)
        return {
            # Only a member has a weight.
            **Closure("closure", self.map).faults(rows, image),
            "zero": was_active ^ active,
            **{s: active & unequal(a, b) for s, a, b in zip(_EXPONENTS, old, new, strict=True)},
        }


class Projection(ChainClaim):
    """The top row moves by the rule ϑ."""

    @property
    def has_rows(self) -> bool:
        return self.chain.rule is not None and not (self.chain.own.top or self.chain.own.rule)

    @property
    def lacks(self) -> str | None:
        has_rule = self.chain.rule or self.chain.own.rule
        return None if has_rule else "projection needs a rule for the top row"

    @property
    def needs(self) -> str:
        return "a top row and its move"

    def fault(self, item: Any, image: Any) -> Fault | None:
        state = image[0] if self.chain.gives_wall else image
        expected, found = self.chain.next_top(item), self.chain.top(state)
        if equal(expected, found):
            return None
        show = shown if type(expected) is type(found) else repr
        return f"the top row {show(expected)}", f"it is {show(found)}"

    def faults(self, rows: Rows, image: Rows) -> Flags:
        assert self.chain.rule is not None
        top, _, cross, wall = rows
        top, cross = rewritten(self.chain.rule.rewrites, top, cross, wall)
        return {"black": anywhere(top ^ image[0]), "cross": anywhere(cross ^ image[2])}


def chain_claims(
    f: SizedMap, chain: Chain, projection: type[Projection] = Projection
) -> list[Claim]:
    """What `certify`, `check --chain` and `prove` claim of every move of a chain."""
    return [Transport("transport", f, chain), projection("projection", f, chain)]
