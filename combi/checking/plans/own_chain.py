"""What `check --chain` claims of a user's map, and which of the paper's rules it is held to."""

import logging
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from bijections.rules import RULES, RULES_OF, Rule
from combi.checking.claims.chain import Chain, OwnFunctions, Projection, chain_claims
from combi.checking.claims.claim import Claim
from combi.checking.claims.descent import Descent
from combi.checking.claims.maps import SizedMap, as_object
from combi.inputs.loading import plain
from combi.inputs.statistics import states_of
from generators.configuration import Configuration
from generators.errors import InputError, brief
from generators.families import Family
from generators.sets import Pair

log = logging.getLogger("combi.checks")


def own_functions(**given: Any) -> OwnFunctions:
    """The parts of a chain as a user names them. A rule may be given by its name."""
    if isinstance(rule := given["rule"], str):
        if (rule := RULES.get(rule.replace("-", "_"))) is None:
            raise InputError(f"the rule is a function, or one of {', '.join(RULES)}")
        given["rule"] = rule
    elif isinstance(plain(rule), Rule):
        given["rule"] = plain(rule)
    for name, function in given.items():
        if function is not None and not callable(function):
            raise InputError(f"{name} must be a function, not {brief(repr(function))}")
    return OwnFunctions(**given)


def rule_of(family: str, given: object, at_size_1: Callable[[], SizedMap]) -> str:
    """The name of the ϑ and λ that a map on a family is held to.

    `3tasep` has two. Unless one is given, the map's first move decides: ϑ₁ lets a black in.
    """
    names = RULES_OF[family]
    if isinstance(given, Rule):
        if not (fitting := [name for name in names if RULES[name] == given]):
            raise InputError(f"the rule of {family} is {' or '.join(names)}")
        return fitting[0]
    if len(names) == 1 or given is not None:
        return names[-1]
    f = at_size_1()
    image = as_object(f.codomain, f.image(Pair(Configuration("W", "B"), 0)))
    if getattr(image.config if isinstance(image, Pair) else image, "top", None) == "B":
        classes = "with a class for each number of crosses"
        log.info(f"the map is held to theta1, {classes}; --rule chooses another")
        return "theta1"
    log.info("the map is held to theta2; --rule chooses another")
    return "theta2"


def own_chain_claims(
    f: SizedMap, own: OwnFunctions, at_size_1: Callable[[], SizedMap], *, gives_wall: bool
) -> list[Claim]:
    """The claims of `--chain`, or of `--balance` if the map does not give a wall.

    `at_size_1` gives the same map on Ω₁, if its first move must decide the rule.
    """
    # Imported here, so that `prove` does not wait for NumPy.
    from combi.checking.claims.flows import Balance, ProjectionWithRates
    from combi.checking.claims.graph import StronglyConnected

    if (states := states_of(f.domain)) is f.domain:
        how = "--walls" if isinstance(states, Family) else "--walls or --walls-of"
        raise InputError(f"a chain moves at a wall, so --chain needs {how}")
    if f.codomain != (f.domain if gives_wall else states):
        raise InputError("a chain stays in one set, so --chain takes no other codomain")
    rule = RULES[rule_of(states.name, own.rule, at_size_1)] if isinstance(states, Family) else None
    chain = Chain(f.domain, rule, replace(own, rule=None) if own.rule == rule else own, gives_wall)
    by_graph = StronglyConnected("irreducible", f, chain)
    projection = Projection if chain.projects_its_rates else ProjectionWithRates
    if not gives_wall:
        return [Balance("balance", f, chain), projection("projection", f, chain), by_graph]
    needed = ["closure", "inverse"]
    if chain.has_rates_of_0:
        needed += ["transport", "projection"]
    premises = tuple(f"{name} {f.name}" for name in needed)
    return [
        *chain_claims(f, chain, projection),
        Descent("irreducible", f, chain, premises=premises, otherwise=by_graph),
        Balance("balance", f, chain, explains=f"transport {f.name}"),
    ]
