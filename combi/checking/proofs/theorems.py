"""Which claims are proved for every n, and what each rests on."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from more_itertools import one, unique_everseen

from bijections.bijection import Bijection, sets_at, unguarded
from bijections.rules import Rule
from combi.checking.claims.bijection import Bijective, Carries
from combi.checking.claims.chain import Chain, chain_claims
from combi.checking.claims.claim import Claim
from combi.checking.claims.descent import Descent
from combi.checking.claims.maps import SizedMap
from combi.checking.engines.prover.decide import AtSize
from combi.checking.plans.options import Options
from combi.checking.plans.paper import goals_at
from combi.checking.proofs import irreducibility
from generators.errors import InputError, brief
from generators.families import FAMILIES, Family
from generators.sets import FiniteSet

_MAPS = ("T", "T1", "Y", "T2", "T-hat", "motzkin", "dyck")
"""The built-in maps whose programs can be read from left to right, as the prover must."""

Claims = Callable[[int], Iterable[tuple[FiniteSet[Any], Claim]]]
"""Some claims at each size, with their inputs."""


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


def _of_family(name: str, printed_rates: bool, n: int) -> Iterator[tuple[FiniteSet[Any], Claim]]:
    """The very claims that `certify` examines."""
    options = Options.checked(name, 0, 0, False, "compiled", printed_rates, 0)
    goals = goals_at(FAMILIES[name](n), options)
    return ((goal.inputs, claim) for goal in goals for claim in goal.claims)


def _of_map(own: Bijection, rule: Rule, n: int) -> Iterator[tuple[FiniteSet[Any], Claim]]:
    f = SizedMap(own.name, *sets_at(own, n), unguarded(own))
    claims = Bijective("bijection", f), *chain_claims(f, Chain(f.domain, rule))
    return ((f.domain, claim) for claim in claims)


def _with_key(claims: Claims, key: str, n: int) -> tuple[FiniteSet[Any], Claim]:
    return one(found for found in claims(n) if found[1].key == key)


def _one_completion(kind: type[Family], n: int) -> tuple[FiniteSet[Any], Claim]:
    return kind(n), irreducibility.OneCompletion("irreducible", None, kind.ring)


def _is_provable(claim: Claim) -> bool:
    """A circuit decides any claim in rows about a map, unless it counts."""
    if isinstance(claim, Descent):
        return claim.name == "irreducible"
    counts = claim.marking or isinstance(claim, Carries)
    return claim.map is not None and claim.has_rows and not counts


def _theorems(family: str, claims: Claims) -> Iterator[Theorem]:
    """A statement in rows is the same at every size, so the claims are taken from any one."""
    name_of = {claim.key: claim.name for _, claim in claims(2)}
    for _, claim in claims(2):
        if (f := claim.map) is None or not _is_provable(claim):
            continue
        premises = tuple(name_of[key] for key in claim.premises if key in name_of)
        if isinstance(claim, Descent) and (rule := claim.chain.rule):
            argument = irreducibility.written(rule), irreducibility.missing_fact(rule)
            at = partial(_one_completion, FAMILIES[family])
            yield Theorem(family, f.name, claim.name, at, irreducibility.PREMISES, *argument)
            continue
        if claim.name == "bijection" and f.domain != f.codomain:
            # Only a map of a finite set to itself is onto as soon as it is one-to-one.
            premises = ("inverse",)
        yield Theorem(family, f.name, claim.name, partial(_with_key, claims, claim.key), premises)


def of_the_paper(families: Iterable[str], printed_rates: bool) -> Iterator[Theorem]:
    for family in families:
        theorems = _theorems(family, partial(_of_family, family, printed_rates))
        yield from (theorem for theorem in theorems if theorem.map in _MAPS)


def of_own_map(own: Bijection, kind: type[Family], rule: Rule) -> Iterator[Theorem]:
    return _theorems(kind.name, partial(_of_map, own, rule))


def claim_names() -> list[str]:
    """The claims of the paper that `prove` takes."""
    return list(unique_everseen(theorem.claim for theorem in of_the_paper(FAMILIES, False)))


def left_out(families: Iterable[str]) -> list[str]:
    """What only `certify` examines, up to a size."""
    claims = [claim for family in families for _, claim in _of_family(family, False, 2)]
    maps = [c.map.name for c in claims if c.map and c.map.name not in _MAPS]
    names = (c.name for c in claims if not (_is_provable(c) or (c.map and c.map.name in maps)))
    every = ["enumeration", *names, "counterpart", *(f"the map {name}" for name in maps)]
    return list(unique_everseen(every))


def chosen(theorems: Iterable[Theorem], claims: Iterable[str] | None) -> list[Theorem]:
    """Those of some claims, with what they rest on."""
    theorems = list(theorems)
    if claims is None:
        return theorems
    names, known = list(claims), list(unique_everseen(t.claim for t in theorems))
    if unknown := [name for name in names or [""] if name not in known]:
        raise InputError(
            f"there is no claim '{brief(unknown[0])}' here: choose from {', '.join(known)}"
        )
    wanted = {
        (t.map, name) for t in theorems if t.claim in names for name in (t.claim, *t.premises)
    }
    return [t for t in theorems if (t.map, t.claim) in wanted]
