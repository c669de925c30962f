"""`prove`: decide each claim, and then see which rest on one that was not proved."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from bijections.bijection import Bijection, sets_at
from bijections.rules import Rule
from combi.checking.claims.options import Families
from combi.checking.engines.prover.decide import decide
from combi.checking.proofs.proof import Proof, Result
from combi.checking.proofs.request import Request, on_family, rule_name
from combi.checking.proofs.theorems import Theorem
from combi.checking.runs.evidence import Version
from generators.errors import InputError, natural
from generators.families import Family

SECONDS = 300

Progress = Callable[[int, int, str], None]


def prove(
    what: Families | Bijection = None,
    *,
    on: str | type[Family] | None = None,
    rule: Rule | str | None = None,
    claims: str | Iterable[str] | None = None,
    printed_rates: bool = False,
    seconds: int = SECONDS,
    progress: Progress | None = None,
) -> Proof:
    """Decide claims for every n and all rates: the paper's on some families, or those of a map.

    A map comes from `combi.rows.bijection`. `seconds` is the most to spend on one claim.

    >>> proof = prove("tasep", claims="irreducible")
    >>> proof.passed, [result.claim for result in proof.results]
    (True, ['bijection', 'projection', 'irreducible'])
    """
    seconds = natural(seconds, "the number of seconds", 10**9, least=1)
    if callable(what) and not isinstance(what, type):
        own = on_family(what, on)
        family = sets_at(own, 0)[0].name
        request = Request.checked(family, printed_rates, claims, rule_name(rule, own, family))
    elif on is not None or rule is not None:
        raise InputError("`on` and `rule` go with a map of your own, and not with a family")
    else:
        own, request = None, Request.checked(what, printed_rates, claims)
    results = decided(request.theorems(own), seconds, progress)
    return Proof(_with_premises(results), tuple(request.left_out()), request, Version.installed())


def decided(theorems: Sequence[Theorem], seconds: int, progress: Progress | None) -> list[Result]:
    """Each by itself, whatever it rests on."""
    results = []
    for done, t in enumerate(theorems):
        if progress:
            progress(done, len(theorems), t.title)
        effort, circuit, clauses, n, fault, reason = decide(t.at, seconds)
        result = Result(
            t.family, t.map, t.claim, "undecided", None, fault, reason or t.obstacle,
            t.premises, t.written, effort, circuit, None,
        )  # fmt: skip
        if clauses is not None and not t.obstacle:
            result = replace(result, status="proved", invariant=tuple(map(tuple, clauses)))
        elif n is not None and t.written:
            result = replace(result, reason="its argument needs a claim that is false")
        elif n is not None:
            result = replace(result, status="failed", n=n)
        results.append(result)
    return results


def _with_premises(results: list[Result]) -> tuple[Result, ...]:
    """No premise has premises of its own."""
    status = {(r.map, r.claim): r.status for r in results}

    def judged(r: Result) -> Result:
        lacking = next((name for name in r.premises if status[r.map, name] != "proved"), None)
        if lacking is None or r.status != "proved":
            return r
        reason = f"it rests on {lacking}, which is not proved"
        return replace(r, status="undecided", reason=reason, invariant=None)

    return tuple(map(judged, results))
