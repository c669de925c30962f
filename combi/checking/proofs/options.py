"""What a proof is asked to be about. A file stores this, so that `verify` can ask the same."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from bijections.bijection import Bijection, sets_at, unguarded
from bijections.definition import Definition
from bijections.rules import RULES, RULES_OF, Rule, as_printed
from combi.checking.claims.maps import SizedMap
from combi.checking.plans.options import Families, families_named
from combi.checking.plans.own_chain import rule_of
from combi.checking.plans.request import Carried, Preserves, StatisticPair, statistic_pairs
from combi.checking.proofs import theorems
from combi.checking.proofs.theorems import FORMAT, Theorem
from combi.inputs.recording import definitions_of, recorded_for
from combi.inputs.statistics import label_of
from generators.errors import InputError, brief
from generators.families import Family, PairsOf, family_named


@dataclass(frozen=True)
class ProofOptions:
    """The paper's claims on some families; or, with a `rule`, those of a user's map on one."""

    families: tuple[str, ...]
    printed_rates: bool
    claims: tuple[str, ...] | None
    rule: str | None
    preserves: tuple[str, ...] = ()
    carries: tuple[tuple[str, str], ...] = ()
    """The statistics of a user's map. A file has these two fields only if they are not empty."""

    @classmethod
    def checked(
        cls,
        families: Families,
        printed_rates: bool,
        claims: str | Iterable[str] | None,
        rule: str | None = None,
        preserves: Preserves = (),
        carries: Carried = (),
    ) -> "ProofOptions":
        names = families_named(families)
        claims = claims.split(",") if isinstance(claims, str) else claims
        if rule is not None and (len(names) > 1 or rule not in RULES_OF[names[0]]):
            choices = " or ".join(RULES_OF[names[0]])
            raise InputError(f"the rule of {names[0]} is {choices}, not '{brief(rule)}'")
        kept, carried = _texts(statistic_pairs(preserves, ())), _texts(statistic_pairs((), carries))
        if (kept or carried) and rule is None:
            raise InputError("`preserves` and `carries` go with a map of your own")
        carried += (pair for pair in kept if pair[0] != pair[1])
        preserved = tuple(dict.fromkeys(before for before, after in kept if before == after))
        pairs = tuple(dict.fromkeys(carried))
        if claims is not None:
            # A statistic that is asked for is proved, whichever other claims are.
            claims = list(claims)
            asked = statistic_pairs(preserved, pairs)
            claims = (*claims, *(name for name in asked if name not in claims))
        return cls(names, bool(printed_rates), claims, rule, preserved, pairs)

    def as_dict(self) -> dict[str, Any]:
        data = {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(self).items()}
        data["carries"] = [*map(list, self.carries)]
        return {k: v for k, v in data.items() if v or k not in ("preserves", "carries")}

    def theorems(self, own: Bijection | None, format: int = FORMAT) -> list[Theorem]:
        """All that can be proved of these families, or of this map, whatever `claims` says."""
        if own is None or self.rule is None:
            return list(theorems.of_the_paper(self.families, self.printed_rates, format))
        kind, rule = family_named(self.families[0]), RULES[self.rule]
        rule = as_printed(rule) if self.printed_rates else rule
        statistics = statistic_pairs(self.preserves, self.carries)
        return list(theorems.of_own_map(on_family(own, kind), kind, rule, statistics, format))

    def left_out(self, format: int = FORMAT) -> list[str]:
        """The field `not_covered` of a proof file of some format."""
        return ["irreducible"] if self.rule else theorems.left_out(self.families, format)


def _texts(statistics: dict[str, StatisticPair]) -> list[tuple[str, str]]:
    """Statistics by name or pattern. A proof file names them, and must never name code to run."""
    for pair in statistics.values():
        for given in (pair.before, pair.after):
            if not isinstance(given, str) or ":" in given:
                raise InputError(
                    f"a proof takes built-in statistics and patterns, not {label_of(given)}"
                )
    return [(str(pair.before), str(pair.after)) for pair in statistics.values()]


def _functions(f: object) -> tuple[Definition, Definition]:
    if not (isinstance(f, Bijection) and (found := definitions_of(unguarded(f)))):
        name = getattr(f, "name", None) or getattr(f, "__name__", "this")
        raise InputError(f"{brief(name)} is no map in rows: make it with combi.rows.bijection")
    return found


def on_family(f: Any, family: str | type[Family] | None) -> Bijection:
    """A map in rows, on some family or else on its own."""
    own = _functions(f)[0].domain(0).name
    pairs = PairsOf(family_named(family or own))
    return Bijection(*recorded_for(pairs.family, unguarded(f)), name=f.name, domain=pairs)


def rule_name(rule: Rule | str | None, f: Bijection, family: str) -> str:
    if rule is not None:
        return next((name for name in RULES if RULES[name] == rule), str(rule).replace("-", "_"))
    return rule_of(family, None, lambda: SizedMap(f.name, *sets_at(f, 1), unguarded(f)))
