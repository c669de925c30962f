"""Which claims are made of which maps. A new map or claim is registered here."""

from collections.abc import Iterator
from dataclasses import replace

from bijections.catalogue import MAPS
from bijections.dynamics import STEPS
from bijections.rules import Rule, as_printed
from bijections.transitions import Transition
from combi.checking.claims import images, lemmas
from combi.checking.claims.arrows import Arrow
from combi.checking.claims.balance import Stationary
from combi.checking.claims.chain import Connected, Projection, Transport
from combi.checking.claims.claim import Bijective, Carries, Claim, Encodes
from combi.checking.claims.options import Options
from combi.checking.claims.tally import ENUMERATION
from combi.checking.claims.task import Task
from generators.families import FAMILIES, Family
from generators.top_rows import TopRows

FORMAT = 2
"""Of certificates and checkpoints. A new claim or map needs a new one, and old plans stay."""

IMAGES = "images"


def plan(options: Options, format: int = FORMAT) -> list[Task]:
    """The tasks of a run, by increasing size."""
    return [
        task
        for n in range(options.start, options.n + 1)
        for name in options.families
        for task in tasks_at(name, n, options, format)
    ]


def tasks_at(name: str, n: int, options: Options, format: int = FORMAT) -> Iterator[Task]:
    family = FAMILIES[name](n)
    if family.ring and n == 0:
        return
    claims = tuple(_transition_claims(family, options))
    yield Task(name, n, "transitions", family.pairs(), claims, options.engine, (ENUMERATION, None))
    if options.core:
        return
    if format > 1:
        claims = tuple(_image_claims(family, options))
        yield Task(name, n, IMAGES, family.pairs(), claims, options.engine)
    contents = lemmas.Contents("contents", None, family)
    yield Task(name, n, "contents", family, (contents,), options.engine)
    yield from _encoding_tasks(family, options)
    if claims := tuple(_lemma_claims(family, options, format)):
        yield _reference_only(Task(name, n, "lemmas", family.pairs(), claims, "reference"), options)
    steps = tuple(step._replace(rule=_rule(step.rule, options)) for step in STEPS[name])
    rows, balance = (
        TopRows(n, steps[0].rule.particles),
        Stationary("stationary", None, name, n, steps),
    )
    yield _reference_only(Task(name, n, "stationary", rows, (balance,), "reference"), options)


def _rule(rule: Rule, options: Options) -> Rule:
    return as_printed(rule) if options.printed_rates else rule


def _reference_only(task: Task, options: Options) -> Task:
    limit = options.reference_limit
    reason = f"only the reference engine has it, up to n = {limit} (raise --reference-limit)"
    return replace(task, engine="reference", skipped=reason if task.n > limit else None)


def _transitions(family: Family, options: Options) -> Iterator[tuple[Transition, Arrow]]:
    for f in MAPS.values():
        if isinstance(f, Transition) and f.family.name == family.name:
            yield f, Arrow.of(f, family.n, options.engine)


def _transition_claims(family: Family, options: Options) -> Iterator[Claim]:
    n = family.n
    for f, arrow in _transitions(family, options):
        if f.rule or not options.core:
            yield Bijective("bijection", arrow)
        if f.rule is None:
            continue
        rule = _rule(f.rule, options)
        yield Transport("transport", arrow, family, rule)
        yield Projection("projection", arrow, rule)
        if f.name == "T-hat":
            yield Connected("irreducible", arrow, family, "BX", n * (n + 1) // 2)
        elif f.name != "T1":
            yield Connected("irreducible", arrow, family, "", 1)
        elif not options.core:
            yield Connected("components", arrow, family, "X", n + 1)


def _image_claims(family: Family, options: Options) -> Iterator[Claim]:
    for f, arrow in _transitions(family, options):
        if f.name in ("T", "T1"):
            yield images.Classes("classes", arrow)
        yield images.Reduced("reduced", arrow, family, images.LANDINGS[f.name])


def _lemma_claims(family: Family, options: Options, format: int) -> Iterator[Claim]:
    for f, arrow in _transitions(family, options):
        if f.name == "T":
            yield lemmas.Sweeps("sweeps", arrow)
        if f.name in ("T", "T1") and format == 1:
            yield images.Classes("classes", arrow)
        if f.name in ("T", "T1", "T2"):
            yield lemmas.Orbits("orbits", arrow, family, f.name == "T2")
            yield lemmas.Lifting("lifting", arrow, f.name == "T2")


def _encoding_tasks(family: Family, options: Options) -> Iterator[Task]:
    """Each encoding is run from both of its sets; the one that is no family is its counterpart."""
    for f in MAPS.values():
        arrow = Arrow.of(f, family.n, options.engine)
        if isinstance(f, Transition) or family.name not in (arrow.domain.name, arrow.codomain.name):
            continue
        forward: tuple[Claim, ...] = (Encodes("bijection", arrow), Carries("statistics", arrow))
        if f.name == "walks":
            forward += (lemmas.Density("density", arrow),)
        for name, inputs, claims in (
            (f.name, arrow.domain, forward),
            (f"{f.name} inverse", arrow.codomain, (Bijective("inverse", arrow.inverse),)),
        ):
            enumerates = None if inputs.name == family.name else ("counterpart", f.name)
            task = Task(family.name, family.n, name, inputs, claims, options.engine, enumerates)
            yield task if arrow.second else _reference_only(task, options)
