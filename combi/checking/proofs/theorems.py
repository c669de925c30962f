"""Which claims are proved for every n, and what each rests on."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from more_itertools import one, unique_everseen

from bijections.bijection import Bijection, sets_at, unguarded
from bijections.catalogue import MAPS
from bijections.rules import Rule
from bijections.transitions import Transition
from combi.checking.claims.arrows import Arrow
from combi.checking.claims.chain import Projection, Transport
from combi.checking.claims.claim import Bijective, Claim
from combi.checking.claims.options import Options
from combi.checking.claims.plan import tasks_at
from combi.checking.engines.prover.decide import AtSize
from combi.checking.proofs import irreducibility
from generators.errors import InputError, brief
from generators.families import FAMILIES, Family
from generators.sets import FiniteSet

CLAIMS = ("bijection", "inverse", "transport", "projection", "irreducible", "classes", "reduced")
_MAPS = ("T", "T1", "Y", "T2", "T-hat", "motzkin", "dyck")
_PREMISES = {"irreducible": ("bijection", "projection"), "classes": ("bijection",)}


@dataclass(frozen=True)
class Theorem:
    """`at` is what its circuit decides. `premises` are claims of the same map, `written` has any
    lines of argument beyond those, and `obstacle` says why these do not apply, if they do not."""

    family: str
    map: str
    claim: str
    at: AtSize
    premises: tuple[str, ...] = ()
    written: tuple[str, ...] = ()
    obstacle: str | None = None

    @property
    def title(self) -> str:
        return f"{self.claim} of {self.map} on {self.family}"


def _planned(family: str, n: int, printed_rates: bool) -> Iterator[tuple[FiniteSet[Any], Claim]]:
    """The very claims that `certify` examines."""
    options = Options.checked(family, 0, 0, False, "compiled", printed_rates, 0)
    return ((task.inputs, claim) for task in tasks_at(family, n, options) for claim in task.claims)


def _built_in(family: str, key: str, printed_rates: bool, n: int) -> tuple[FiniteSet[Any], Claim]:
    return one(found for found in _planned(family, n, printed_rates) if found[1].key == key)


def _one_completion(kind: type[Family], n: int) -> tuple[FiniteSet[Any], Claim]:
    return kind(n), irreducibility.OneCompletion("irreducible", None, kind.ring)


def _is_covered(claim: Claim) -> bool:
    return claim.name in CLAIMS and claim.arrow is not None and claim.arrow.name in _MAPS


def of_the_paper(families: Iterable[str], printed_rates: bool) -> Iterator[Theorem]:
    for family in families:
        for _, claim in _planned(family, 2, printed_rates):
            if not (claim.arrow and _is_covered(claim)):
                continue
            f, premises = MAPS[claim.arrow.name], _PREMISES.get(claim.name, ())
            if claim.name == "irreducible" and isinstance(f, Transition) and f.rule:
                argument = irreducibility.written(f.rule), irreducibility.missing_fact(f.rule)
                at = partial(_one_completion, FAMILIES[family])
                yield Theorem(family, f.name, claim.name, at, premises, *argument)
                continue
            if claim.name == "bijection" and not isinstance(f, Transition):
                # Only a map of a finite set to itself is onto as soon as it is one-to-one.
                premises = ("inverse",)
            at = partial(_built_in, family, claim.key, printed_rates)
            yield Theorem(family, f.name, claim.name, at, premises)


def left_out(families: Iterable[str]) -> list[str]:
    """What only `certify` examines, up to a size."""
    claims = [claim for family in families for _, claim in _planned(family, 2, False)]
    maps = [c.arrow.name for c in claims if c.arrow and c.arrow.name not in _MAPS]
    names = (
        c.name for c in claims if c.name not in CLAIMS and not (c.arrow and c.arrow.name in maps)
    )
    every = ["enumeration", *names, "counterpart", *(f"the map {name}" for name in maps)]
    return list(unique_everseen(every))


def _own(
    f: Bijection, kind: type[Family], rule: Rule, name: str, n: int
) -> tuple[FiniteSet[Any], Claim]:
    arrow = Arrow(f.name, *sets_at(f, n), unguarded(f))
    claims = (
        Bijective("bijection", arrow),
        Transport("transport", arrow, kind(n), rule),
        Projection("projection", arrow, rule),
    )
    return arrow.domain, one(claim for claim in claims if claim.name == name)


def of_own_map(f: Bijection, kind: type[Family], rule: Rule) -> Iterator[Theorem]:
    for name in ("bijection", "transport", "projection"):
        yield Theorem(kind.name, f.name, name, partial(_own, f, kind, rule, name))


def chosen(theorems: Iterable[Theorem], claims: Iterable[str] | None) -> list[Theorem]:
    """Those of some claims, with what they rest on."""
    theorems = list(theorems)
    if claims is None:
        return theorems
    names, known = list(claims), list(unique_everseen(t.claim for t in theorems))
    if unknown := [name for name in names if name not in known] or [""] * (not names):
        raise InputError(
            f"there is no claim '{brief(unknown[0])}' here: choose from {', '.join(known)}"
        )
    wanted = {
        (t.map, name) for t in theorems if t.claim in names for name in (t.claim, *t.premises)
    }
    return [t for t in theorems if (t.map, t.claim) in wanted]
