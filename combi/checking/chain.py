"""`check --chain`: the weights, rates, rule and classes of a user's chain, and its three claims."""

import logging
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from bijections import rules
from bijections.rules import RULES, RULES_OF, Rule, rule_that_enters
from combi.checking.claims.chain import Projection, Transport
from combi.checking.claims.claim import Claim
from combi.checking.claims.own import read_image
from combi.checking.claims.own_chain import Descends, OwnProjection, OwnTransport
from combi.checking.claims.task import Task
from combi.checking.engines.batches import FunctionTask
from combi.checking.engines.ranks import PairRanks
from combi.checking.passes import Passes
from combi.checking.reach import Numbers, stranded
from combi.checking.report import Counterexample, Result
from combi.checking.request import Request
from combi.checking.runs.conclusion import NO_IMAGE
from combi.checking.runs.ledger import Ledger
from combi.checking.sizes import Size, Step, has_rows
from combi.checking.trails import TRAIL_LIMIT, Whole
from combi.checking.verdicts import decided, skipped
from combi.inputs.calling import Failure, call, statistic_value
from combi.inputs.equality import equal, outline, shown
from combi.inputs.loading import plain
from combi.inputs.sets import set_named
from combi.inputs.statistics import Function, states_of
from combi.inputs.walls import ListedPairs
from generators.configuration import Configuration
from generators.errors import InputError, brief
from generators.families import Family, ThreeTasep
from generators.sets import FiniteSet, Pair

log = logging.getLogger("combi.checks")

_CONSERVED = {rules.theta1: "X", rules.theta_hat: "BX"}


@dataclass(frozen=True)
class Chain:
    """What a user names. Where it is None, a family has its own."""

    weight: Function | None = None
    rate: Function | None = None
    rule: Function | None = None
    top: Function | None = None
    conserved: Function | None = None

    @classmethod
    def of(cls, **given: Any) -> "Chain":
        if isinstance(rule := given["rule"], str):
            if (rule := RULES.get(rule.replace("-", "_"))) is None:
                raise InputError(f"the rule is a function, or one of {', '.join(RULES)}")
            given["rule"] = rule
        elif isinstance(plain(rule), Rule):
            given["rule"] = plain(rule)
        for name, function in given.items():
            if function is not None and not callable(function):
                raise InputError(f"{name} must be a function, not {brief(repr(function))}")
        return cls(**given)

    def on(self, request: Request, family: Family) -> Rule:
        """The ϑ and λ of a family. On `3tasep` there are two, and the map's first move decides."""
        names = RULES_OF[family.name]
        if isinstance(self.rule, Rule):
            if self.rule not in map(RULES.get, names):
                raise InputError(f"the rule of {family.name} is {' or '.join(names)}")
            return self.rule
        name = names[-1]
        if len(names) > 1 and self.rule is None:
            smallest = replace(request, on=set_named(ThreeTasep), into=None, walls=True)
            arrow = replace(smallest, statistics={}).task(1).arrow
            image = read_image(arrow, Pair(Configuration("W", "B"), 0))
            name = rule_that_enters(image.config.top if isinstance(image, Pair) else "")
            conserved = ", with a class for each number of crosses" * (name == "theta1")
            log.info(f"the map is held to {name}{conserved}; --rule chooses another")
        return RULES[name]


def _one(*arguments: Any) -> int:
    return 1


def _top(state: Any) -> Any:
    return getattr(state, "top", state)


def _rate(rule: Rule, config: Configuration, wall: int) -> Any:
    return rule.rate(config.top, wall) or 0


def _numbers(particles: str, config: Configuration) -> tuple[int, ...]:
    return tuple(map(config.top.count, particles))


class ChainSize(Size):
    """A size with `transport`, `projection` and `irreducible`."""

    def __init__(self, task: FunctionTask, chain: Chain, request: Request) -> None:
        arrow, self.states = task.arrow, states_of(task.inputs)
        if self.states is task.inputs:
            how = "--walls" if isinstance(self.states, Family) else "--walls or --walls-of"
            raise InputError(f"a chain moves at a wall, so --chain needs {how}")
        if arrow.codomain is not arrow.domain and arrow.codomain != arrow.domain:
            raise InputError("a chain stays in one set, so --chain takes no other codomain")
        family = self.states if isinstance(self.states, Family) else None
        rule = chain.on(request, family) if family else None
        self.flow = OwnTransport(
            "transport",
            arrow,
            chain.weight or (family.weight if family else _one),
            chain.rate or (partial(_rate, rule) if rule else _one),
        )
        transport: Claim = self.flow
        projection: Claim | None = None
        if moves := chain.rule or rule:
            projection = OwnProjection("projection", arrow, chain.top or _top, moves)
        self.conserved: Function = chain.conserved or _one
        self.descends: Descends | None = None
        if family and rule:
            particles = _CONSERVED.get(rule, "")
            self.conserved = chain.conserved or (
                partial(_numbers, particles) if particles else _one
            )
            if not (chain.weight or chain.rate):
                transport = Transport("transport", arrow, family, rule)
            if moves is rule and not chain.top:
                projection = Projection("projection", arrow, rule)
            claim = Descends("irreducible", arrow, family, particles, 0, rule)
            in_rows = {c.key for c in (*task.claims, transport, projection) if c and has_rows(c)}
            if not (chain.rate or chain.conserved) and in_rows >= set(claim.premises):
                self.descends = claim
        self.has_rule = projection is not None
        self.always_moves = not chain.rate and rule in (None, rules.theta)
        claims = (*task.claims, transport, *filter(None, [projection]))
        super().__init__(replace(task, claims=claims))
        self.descends = self.descends if self.in_rows else None

    def limit(self) -> int:
        return super().limit() if self.in_rows and self.descends else TRAIL_LIMIT

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*super().names, "projection", "irreducible"]))

    def compiled_claims(self) -> list[Claim]:
        return [*super().compiled_claims(), *filter(None, [self.descends])]

    def function_pass(self, after_failure: bool) -> Step | None:
        step = super().function_pass(after_failure)
        if "irreducible" in self.rows or (self.descends and not self.worth_python(after_failure)):
            return step
        if step is None and not self.holds("closure", "inverse"):
            return None
        claims = step[0].claims if step else self.task.claims[:1]
        readings = () if self.always_moves else (self.flow.moves,)
        task = replace(self.task, claims=claims, leaves_trail=True, readings=readings)
        return task, Whole(task)

    def enter(self, task: Task, ledger: Ledger, passes: Passes) -> None:
        super().enter(task, ledger, passes)
        if task.engine == "compiled" and not self.holds("irreducible"):
            self.rows.pop("irreducible", None)
        if isinstance(ledger, Whole) and any(ledger):
            self.rows["irreducible"] = self._irreducible(ledger)

    def results(self) -> Iterator[Result]:
        for row in super().results():
            lacks_rule = row.claim == "projection" and not self.has_rule
            yield skipped(row, "projection needs a rule for the top row") if lacks_rule else row

    def _irreducible(self, whole: Whole) -> Result:
        row, pairs = replace(self.rows["closure"], engine=whole.task.engine), whole.task.sources
        if not self.holds("closure"):
            return skipped(row, NO_IMAGE, "irreducible")
        if None in (moves := whole.readings[0] if whole.readings else []):
            return skipped(row, "some inputs have no rate", "irreducible")
        if isinstance(pairs, PairRanks):
            owners: Numbers = np.arange(pairs.size, dtype=np.int32) // pairs.walls
            state = pairs.family.__getitem__
        else:
            assert isinstance(pairs.members, ListedPairs)
            owners, state = np.array(pairs.members.owners, np.int32), list(self.states).__getitem__
        classes, fault = _classes(self.states, self.conserved)
        heads = owners[whole.ranks]
        active = (heads != owners) & (np.array(moves, bool) if moves else True)
        if not fault and (leaves := active & (classes[owners] != classes[heads])).any():
            fault = self._leaves(whole, int(np.argmax(leaves)))
        fault = fault or stranded(
            classes, owners[active], heads[active], lambda rank: self.states.format(state(rank))
        )
        return decided(row, "irreducible", pairs.size, fault)

    def _leaves(self, whole: Whole, rank: int) -> Counterexample:
        pairs, text = whole.task.sources, whole.task.inputs.format
        item, image = pairs[rank], pairs[int(whole.ranks[rank])]
        old, new = (shown(self.conserved(*self.states.arguments(x[0]))) for x in (item, image))
        return Counterexample(text(item), text(image), f"the class to stay {old}", f"it is {new}")


def _classes(states: FiniteSet[Any], conserved: Function) -> tuple[Numbers, Counterexample | None]:
    """A number for each state, which is the rank of the first state of its class."""
    classes, known = np.zeros(states.cardinality(), np.int32), dict[Hashable, list[Any]]()
    for rank, state in enumerate(() if conserved is _one else states):
        try:
            value = statistic_value(call(conserved, *states.arguments(state)), "conserved", state)
        except Failure as failure:
            fault = Counterexample(states.format(state), None, "a class", f"it raised {failure}")
            return classes, fault
        alike = known.setdefault(outline(value), [])
        first = next((first for first, other in alike if equal(other, value)), None)
        if first is None:
            alike.append((first := rank, value))
        classes[rank] = first
    return classes, None
