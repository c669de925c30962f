"""Which claims are proved for every n, and what each rests on."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from more_itertools import one, unique_everseen

from bijections.bijection import Bijection, sets_at, unguarded
from bijections.rules import Rule
from combi.checking.claims.bijection import Bijective, Carries, Closure
from combi.checking.claims.chain import Chain, Transport, chain_claims
from combi.checking.claims.claim import Claim
from combi.checking.claims.descent import Descent
from combi.checking.claims.maps import SizedMap
from combi.checking.engines.prover.decide import AtSize
from combi.checking.plans.options import Options
from combi.checking.plans.paper import goals_at
from combi.checking.plans.request import StatisticPair
from combi.checking.proofs import irreducibility
from combi.checking.proofs.statistics import carries
from generators.errors import InputError, brief
from generators.families import FAMILIES, Family
from generators.sets import FiniteSet

FORMAT = 2
"""The format of proof files. A new claim, premise or written line needs a new one, and the theorems
of the old ones stay."""

RATES = "The rates range over α, β, γ > 0 and 0 < ε < 1."

_CORRECTED = "transport with the corrected rate"

_MAPS = ("T", "T1", "Y", "T2", "T-hat", "motzkin", "dyck")
"""The built-in maps whose programs can be read from left to right, as the prover must."""

_COUNTING = ("enumeration", "contents")
"""The claims that are proved by their series, and have no circuit."""

Claims = Callable[[int], Iterable[tuple[FiniteSet[Any], Claim]]]
"""Some claims at each size, with their inputs."""

Key = tuple[str, str | None, str]
"""A family, a map and a claim. A counting lemma has no map."""


@dataclass(frozen=True)
class Theorem:
    """One claim of one map, or one counting lemma, for every n.

    Attributes:
        at: What its circuit decides. A counting lemma has none, and no map.
        premises: The claims of the same map that it rests on.
        written: The lines of its proof that are an argument in words.
        obstacle: Why that argument does not apply, if it does not.
        includes: The claims of the same map that its circuit decides along with it.
        supporting: Whether it is only a premise of others, with no result of its own in a report.
    """

    family: str
    map: str | None
    claim: str
    at: AtSize | None
    premises: tuple[str, ...] = ()
    written: tuple[str, ...] = ()
    obstacle: str | None = None
    includes: tuple[str, ...] = ()
    supporting: bool = False

    @property
    def key(self) -> "Key":
        return self.family, self.map, self.claim

    @property
    def title(self) -> str:
        return title_of(*self.key)


def title_of(family: str, map: str | None, claim: str) -> str:
    return f"{claim} of {family}" if map is None else f"{claim} of {map} on {family}"


def _of_family(name: str, printed_rates: bool, n: int) -> Iterator[tuple[FiniteSet[Any], Claim]]:
    """The very claims that `certify` examines."""
    options = Options.checked(name, 0, 0, False, "compiled", printed_rates, 0)
    goals = goals_at(FAMILIES[name](n), options)
    return ((goal.inputs, claim) for goal in goals for claim in goal.claims)


def _of_map(
    own: Bijection, rule: Rule, statistics: dict[str, StatisticPair], n: int
) -> Iterator[tuple[FiniteSet[Any], Claim]]:
    f = SizedMap(own.name, *sets_at(own, n), unguarded(own))
    claims = Bijective("bijection", f), *chain_claims(f, Chain(f.domain, rule))
    carried = (carries(name, pair, f) for name, pair in statistics.items())
    return ((f.domain, claim) for claim in (*claims, *carried))


def _with_key(claims: Claims, key: str, n: int) -> tuple[FiniteSet[Any], Claim]:
    return one(found for found in claims(n) if found[1].key == key)


def _closure(at: AtSize, n: int) -> tuple[FiniteSet[Any], Claim]:
    inputs, claim = at(n)
    assert claim.map is not None
    return inputs, Closure("closure", claim.map)


def _one_completion(kind: type[Family], n: int) -> tuple[FiniteSet[Any], Claim]:
    return kind(n), irreducibility.OneCompletion("irreducible", None, kind.ring)


def _is_provable(claim: Claim, format: int) -> bool:
    """A circuit decides any claim in rows about a map, unless it counts the inputs."""
    if isinstance(claim, Descent):
        return claim.name == "irreducible"
    if format == 1 and isinstance(claim, Carries):
        return False
    return claim.map is not None and claim.has_rows and not claim.marking


def _irreducible(family: str, claim: Descent, transport: str, format: int) -> Theorem:
    rule, premises = claim.chain.rule, list(irreducibility.PREMISES)
    assert rule is not None
    if format > 1 and claim.chain.has_rates_of_0:
        premises.append(transport)
    at = partial(_one_completion, FAMILIES[family])
    argument = irreducibility.written(rule, format), irreducibility.missing_fact(rule)
    return Theorem(family, claim.map.name, claim.name, at, tuple(premises), *argument)


def _theorems(
    family: str, claims: Claims, format: int, transport: str = "transport"
) -> Iterator[Theorem]:
    """A statement in rows is the same at every size, so the claims are taken from any one.

    `transport` names the premise which shows that a rate of 0 stays 0.
    """
    name_of = {claim.key: claim.name for _, claim in claims(2)}
    for _, claim in claims(2):
        if (f := claim.map) is None or not _is_provable(claim, format):
            continue
        if isinstance(claim, Descent):
            yield _irreducible(family, claim, transport, format)
            continue
        premises = tuple(name_of[key] for key in claim.premises if key in name_of)
        if claim.name == "bijection" and f.domain != f.codomain:
            # Only a map of a finite set to itself is onto as soon as it is one-to-one.
            premises = ("inverse",)
        includes = ("closure",) if isinstance(claim, Bijective | Transport) else ()
        if format > 1 and not includes and "bijection" not in premises:
            # What a claim reads in the rows of an image means nothing unless that is a member.
            premises += ("closure",)
        at = partial(_with_key, claims, claim.key)
        yield Theorem(family, f.name, claim.name, at, premises, includes=includes)
        if claim.name == "bijection":
            yield Theorem(family, f.name, "closure", partial(_closure, at), supporting=True)


def of_the_paper(
    families: Iterable[str], printed_rates: bool, format: int = FORMAT
) -> Iterator[Theorem]:
    for family in families:
        theorems = list(_theorems(family, partial(_of_family, family, False), format))
        if printed_rates:
            # The two tables have the same rates of 0, so the misprint leaves `irreducible` true.
            transports = [t for t in theorems if t.claim == "transport"]
            theorems = [
                *_theorems(family, partial(_of_family, family, True), format, _CORRECTED),
                *(replace(t, claim=_CORRECTED, supporting=True) for t in transports),
            ]
        yield from (theorem for theorem in theorems if theorem.map in _MAPS)
        if format > 1:
            yield from (Theorem(family, None, claim, None) for claim in _COUNTING)


def of_own_map(
    own: Bijection,
    kind: type[Family],
    rule: Rule,
    statistics: dict[str, StatisticPair],
    format: int = FORMAT,
) -> Iterator[Theorem]:
    return _theorems(kind.name, partial(_of_map, own, rule, statistics), format)


def claim_names() -> list[str]:
    """The claims of the paper that `prove` takes."""
    return list(unique_everseen(t.claim for t in chosen(of_the_paper(FAMILIES, False), None)))


def speak_of_rates(claims: Iterable[str]) -> bool:
    """Whether a report of some claims must give the range of the rates."""
    return not {"transport", "irreducible"}.isdisjoint(claims)


def left_out(families: Iterable[str], format: int) -> list[str]:
    """What only `certify` examines, up to a size."""
    claims = [claim for family in families for _, claim in _of_family(family, False, 2)]
    maps = [c.map.name for c in claims if c.map and c.map.name not in _MAPS]
    rest = (c for c in claims if not (c.map and c.map.name in maps))
    names = (c.name for c in rest if not _is_provable(c, format))
    every = ["enumeration", *names, "counterpart", *(f"the map {name}" for name in maps)]
    return [name for name in unique_everseen(every) if format == 1 or name not in _COUNTING]


def _with_premises(theorems: list[Theorem], keys: Iterable[Key]) -> list[Theorem]:
    """The theorems of some keys, their premises, the premises of those, and so on."""
    by_key, wanted, pending = {t.key: t for t in theorems}, set(), list(keys)
    while pending:
        if (t := by_key[pending.pop()]).key not in wanted:
            wanted.add(t.key)
            pending += ((t.family, t.map, name) for name in t.premises)
    return [t for t in theorems if t.key in wanted]


def chosen(theorems: Iterable[Theorem], claims: Iterable[str] | None) -> list[Theorem]:
    """The theorems that a report lists: those of some claims, or of all, with what they rest on."""
    theorems = list(theorems)
    known = list(unique_everseen(t.claim for t in theorems if not t.supporting))
    names = known if claims is None else list(claims)
    if unknown := [name for name in names or [""] if name not in known]:
        raise InputError(
            f"there is no claim '{brief(unknown[0])}' here: choose from {', '.join(known)}"
        )
    wanted = _with_premises(theorems, (t.key for t in theorems if t.claim in names))
    return [t for t in wanted if not t.supporting]


def shown_by(proved: Iterable[Theorem]) -> set[Key]:
    """All that the circuits of some theorems decide."""
    return {(t.family, t.map, name) for t in proved for name in (t.claim, *t.includes)}


def further_premises(
    theorems: Iterable[Theorem], listed: Iterable[Theorem], proved: list[Theorem]
) -> list[Theorem]:
    """What the proved ones of the listed theorems rest on, and is neither listed nor shown."""
    settled = {t.key for t in listed} | shown_by(proved)
    needed = _with_premises(list(theorems), (t.key for t in proved))
    return [t for t in needed if t.key not in settled]
