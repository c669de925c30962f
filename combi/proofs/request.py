"""What a proof is asked to be about. A file stores this, so that `verify` can ask the same."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from bijections import rules
from bijections.bijection import Bijection, unguarded
from bijections.definition import Definition
from bijections.dynamics import STEPS
from combi import rows
from combi.claims.options import Families, Options
from combi.proofs import theorems
from combi.proofs.theorems import Theorem
from combi.usercode.loading import Loaded
from generators.errors import InputError, brief
from generators.families import Family, PairsOf, family_named

RULES = {name: getattr(rules, name) for name in ("theta", "theta1", "theta2", "theta_hat")}


@dataclass(frozen=True)
class Request:
    """The paper's claims on some families; or, with a `rule`, those of a user's map on one."""

    families: tuple[str, ...]
    printed_rates: bool
    claims: tuple[str, ...] | None
    rule: str | None

    @classmethod
    def checked(
        cls,
        families: Families,
        printed_rates: bool,
        claims: str | Iterable[str] | None,
        rule: str | None = None,
    ) -> "Request":
        names = Options.checked(families, 0, 0, False, "auto", False, 0).families
        claims = claims.split(",") if isinstance(claims, str) else claims
        if rule is not None and (len(names) > 1 or rule not in _rules_of(names[0])):
            choices = " or ".join(_rules_of(names[0]))
            raise InputError(f"the rule of {names[0]} is {choices}, not '{brief(rule)}'")
        return cls(names, bool(printed_rates), None if claims is None else tuple(claims), rule)

    def as_dict(self) -> dict[str, Any]:
        return {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(self).items()}

    def theorems(self, own: Bijection | None) -> list[Theorem]:
        if own is None or self.rule is None:
            found = theorems.of_the_paper(self.families, self.printed_rates)
        else:
            kind, rule = family_named(self.families[0]), RULES[self.rule]
            rule = rules.as_printed(rule) if self.printed_rates else rule
            found = theorems.of_own_map(on_family(own, kind), kind, rule)
        return theorems.chosen(found, self.claims)

    def left_out(self) -> list[str]:
        return ["irreducible"] if self.rule else theorems.left_out(self.families)


def _rules_of(family: str) -> list[str]:
    """The default comes last."""
    return [name for step in STEPS[family] for name, rule in RULES.items() if rule == step.rule]


def rule_name(rule: rules.Rule | str | None, family: str) -> str:
    if rule is None:
        return _rules_of(family)[-1]
    return next((name for name in RULES if RULES[name] == rule), str(rule).replace("-", "_"))


def _definitions(f: object) -> list[Definition]:
    sides = unguarded(f) if isinstance(f, Bijection) else ()
    plain = [side.plain if isinstance(side, Loaded) else side for side in sides]
    found = [d for d in plain if isinstance(d, Definition) and isinstance(d.domain, PairsOf)]
    if len(found) != 2 or found[0].domain != found[0].codomain:
        name = getattr(f, "name", None) or getattr(f, "__name__", "this")
        raise InputError(f"{brief(name)} is no map in rows: make it with combi.rows.bijection")
    return found


def family_of(f: object) -> type[Family]:
    """The one that a map in rows was made for."""
    return family_named(_definitions(f)[0].domain(0).name)


def on_family(f: Bijection, kind: type[Family]) -> Bijection:
    """The very programs of a map; or, for another family than its own, its functions anew."""
    forward, inverse = _definitions(f)
    if family_of(f) is kind:
        return Bijection(forward, inverse, name=f.name, domain=forward.domain)
    return rows.bijection(forward.function, inverse.function, kind, name=f.name)
