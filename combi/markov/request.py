"""Which process a caller means: a family with its rates and content, or some rules."""

from typing import Any

from combi.markov.family_process import CompleteChain, FamilyProcess
from combi.markov.patterns import KINDS, Content, Row
from combi.markov.process import Process, process_of_rules
from combi.markov.rewrites import Rules
from generators.errors import InputError, brief, natural
from generators.families import Family, family_named
from generators.rates import RATE_NAMES, Rates, given_rates
from generators.sets import SIZE_LIMIT

FamilyLike = str | type[Family] | Family


class FamilyOptions(Rates, total=False):
    """The keywords that go with a family: its rates, and the content of a ring."""

    black: int | None
    cross: int | None
    white: int | None


def chosen_process(
    family: FamilyLike | None,
    n: int | None,
    rules: Rules | None,
    ring: Row | None,
    options: FamilyOptions,
    *,
    complete: bool = False,
    symbolic: bool = False,
) -> Process:
    """The process of a family or of some rules. Only a family has a `complete` chain."""
    if rules is None:
        if family is None:
            raise InputError("give a family, or the rules of a process")
        if ring is not None:
            raise InputError("a ring to start from goes with rules; periodic takes a content")
        return family_process(family, n, options, complete=complete, symbolic=symbolic)
    if family is not None:
        raise InputError("give a family or the rules of a process, and not both")
    for name, value in options.items():
        if value is not None:
            names = f"{name} or {RATE_NAMES[name]}" if name in RATE_NAMES else name
            raise InputError(
                f"{names} does not go with rules, which hold their own rates and particles"
            )
    return process_of_rules(rules, n, ring)


def family_process(
    family: FamilyLike,
    n: int | None,
    options: FamilyOptions,
    *,
    complete: bool = False,
    symbolic: bool = False,
) -> FamilyProcess:
    rates: dict[str, Any] = dict(options)
    counts = {kind: count for kind in KINDS if (count := rates.pop(kind, None)) is not None}
    given = given_rates(rates)
    if isinstance(family, Family):
        if n is not None:
            raise InputError(f"{family!r} has its size already, so it takes no n")
        n, counts, family = family.n, counts | family.restrictions, family.name
    named = family_named(family)
    if n is None:
        raise InputError("the size n is missing")
    n = natural(n, "n", SIZE_LIMIT)
    if counts and not named.ring:
        raise InputError(f"particles enter and leave in {named.name}, so it takes no content")
    content = _ring_content(n, counts) if named.ring else None
    return (CompleteChain if complete else FamilyProcess)(named.name, n, content, given, symbolic)


def _ring_content(n: int, counts: dict[str, int]) -> Content:
    given = {kind: natural(counts[kind], kind) for kind in KINDS if kind in counts}
    if len(given) < 2 and n not in given.values():
        raise InputError("a ring keeps its content: give two of --black, --cross and --white")
    content = Content(*(given.get(kind, n - sum(given.values())) for kind in KINDS))
    if min(content) < 0 or sum(content) != n:
        stated = ", ".join(f"{brief(count)} {kind}" for kind, count in given.items())
        raise InputError(f"no ring of {n} cells has {stated}")
    return content
