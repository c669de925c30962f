"""Which claims the paper makes of which maps: the goals of `certify`, and of `prove`."""

from collections.abc import Iterator
from dataclasses import replace

from bijections.bijection import Bijection
from bijections.catalogue import MAPS
from bijections.dynamics import STEPS
from bijections.rules import Rule, as_printed
from bijections.transitions import Transition
from combi.checking.claims import lemmas
from combi.checking.claims.balance import Stationary
from combi.checking.claims.bijection import Bijective, Carries
from combi.checking.claims.chain import Chain, chain_claims
from combi.checking.claims.claim import Claim
from combi.checking.claims.descent import Descent
from combi.checking.claims.landings import Classes, Reduced
from combi.checking.claims.maps import SizedMap
from combi.checking.claims.tally import ENUMERATION
from combi.checking.engines.compiled.engine import COMPILED
from combi.checking.engines.reference import REFERENCE
from combi.checking.engines.task import Engine, Task
from combi.checking.plans.goals import Goal, first_tasks
from combi.checking.plans.options import Options
from generators.families import FAMILIES, Family
from generators.top_rows import TopRows
from generators.triples import Triples

FORMAT = 2
"""The format of certificates and checkpoints. A new claim or map needs a new one, and the plans of
the old ones stay."""

IMAGES = "images"

ENGINES: dict[str, Engine] = {engine.name: engine for engine in (COMPILED, REFERENCE)}


def plan(options: Options, format: int = FORMAT) -> list[Task]:
    """The tasks of a certification, by increasing size."""
    return first_tasks(
        goal
        for n in range(options.start, options.n + 1)
        for name in options.families
        for goal in goals_at(FAMILIES[name](n), options, format)
    )


def goals_at(family: Family, options: Options, format: int = FORMAT) -> Iterator[Goal]:
    """What is claimed of one family at one size."""
    if family.ring and family.n == 0:
        return
    claims = tuple(_transition_claims(family, options))
    engines = (ENGINES[options.engine],)
    goal = Goal(family.name, family.n, "transitions", family.pairs(), claims, engines)
    yield replace(goal, enumerates=(ENUMERATION, None))
    if options.core:
        return
    if format > 1:
        yield replace(goal, name=IMAGES, claims=tuple(_landing_claims(family, options)))
    contents = lemmas.Contents("contents", None, family)
    yield replace(goal, name="contents", inputs=family, claims=(contents,))
    yield from _encoding_goals(goal, family, options)
    claims = tuple(_lemma_claims(family, options, format))
    yield _reference_only(replace(goal, name="lemmas", claims=claims), options)
    steps = tuple(step._replace(rule=_rule(step.rule, options)) for step in STEPS[family.name])
    rows = TopRows(family.n, steps[0].rule.particles)
    claims = (Stationary("stationary", None, family.name, family.n, steps),)
    yield _reference_only(replace(goal, name="stationary", inputs=rows, claims=claims), options)


def sized(built_in: Bijection, n: int, engine: Engine) -> SizedMap:
    """The reference engine runs the second definition, and holds the public one against it."""
    f = SizedMap.of(built_in, n)
    return f.other if engine is REFERENCE and f.other else f


def _rule(rule: Rule, options: Options) -> Rule:
    return as_printed(rule) if options.printed_rates else rule


def _reference_only(goal: Goal, options: Options) -> Goal:
    limit = options.reference_limit
    reason = f"only the reference engine has it, up to n = {limit} (raise --reference-limit)"
    return replace(goal, engines=(REFERENCE,), skipped=reason if goal.n > limit else None)


def _transitions(family: Family, options: Options) -> Iterator[tuple[Transition, SizedMap]]:
    for built_in in MAPS.values():
        if isinstance(built_in, Transition) and built_in.family.name == family.name:
            yield built_in, sized(built_in, family.n, ENGINES[options.engine])


def _if_bijective(f: SizedMap) -> tuple[str, ...]:
    return (f"bijection {f.name}",)


def _transition_claims(family: Family, options: Options) -> Iterator[Claim]:
    for transition, f in _transitions(family, options):
        if transition.rule or not options.core:
            yield Bijective("bijection", f)
        if transition.rule is None:
            continue
        chain = Chain(f.domain, _rule(transition.rule, options))
        yield from chain_claims(f, chain)
        assumes: tuple[str, ...] = ()
        if chain.has_rates_of_0:
            assumes = (f"projection {f.name}",)
            # The misprint fails `transport`, and so the run, but changes no rate of 0.
            if chain.rule == transition.rule:
                assumes += (f"transport {f.name}",)
        # A ring is a chain for each content. On a line, what conserves particles is reducible.
        if family.ring or not chain.conserved:
            yield Descent("irreducible", f, chain, premises=_if_bijective(f), assumes=assumes)
        elif not options.core:
            yield Descent("components", f, chain, premises=_if_bijective(f), assumes=assumes)


def _classes(transition: Transition, f: SizedMap) -> Iterator[Claim]:
    """The paper describes the classes B for the sweeps on a line (Theorem 2.3, §4.3)."""
    if not (transition.family.ring or transition.landings.exchanges):
        yield Classes("classes", f, premises=_if_bijective(f))


def _landing_claims(family: Family, options: Options) -> Iterator[Claim]:
    for transition, f in _transitions(family, options):
        yield from _classes(transition, f)
        yield Reduced("reduced", f, family, transition.landings)


def _lemma_claims(family: Family, options: Options, format: int) -> Iterator[Claim]:
    """§2.2 and §6, which are about the steps of the chains on a line."""
    for transition, f in _transitions(family, options):
        if transition.rule is None or family.ring:
            continue
        if "X" not in transition.rule.particles:
            yield lemmas.Sweeps("sweeps", f)
        if format == 1:
            yield from _classes(transition, f)
        yield lemmas.Orbits("orbits", f, family, transition.landings.exchanges)
        yield lemmas.Lifting("lifting", f, transition.landings.exchanges)


def _encoding_goals(like: Goal, family: Family, options: Options) -> Iterator[Goal]:
    """Each encoding is run from both of its sets; the one that is no family is its counterpart."""
    for built_in in MAPS.values():
        f = sized(built_in, family.n, ENGINES[options.engine])
        if isinstance(built_in, Transition) or family.name not in (f.domain.name, f.codomain.name):
            continue
        # That it is onto rests on the sizes of both sets.
        forward: tuple[Claim, ...] = (
            Bijective("bijection", f, premises=(f"counterpart {f.name}", ENUMERATION)),
            Carries.census("statistics", f),
        )
        if isinstance(f.codomain, Triples):
            forward += (lemmas.Density("density", f),)
        for name, inputs, claims in (
            (f.name, f.domain, forward),
            (f"{f.name} inverse", f.codomain, (Bijective("inverse", f.inverse),)),
        ):
            enumerates = None if inputs.name == family.name else ("counterpart", f.name)
            goal = replace(like, name=name, inputs=inputs, claims=claims, enumerates=enumerates)
            yield goal if f.second else _reference_only(goal, options)
