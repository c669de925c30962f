"""What a verified proof is about, and what it is not about, in words.

All of it is drawn from the theorems that were checked, and none from the text of the file.
"""

from collections.abc import Iterable, Iterator

from more_itertools import map_reduce

from bijections.bijection import Bijection
from combi.checking.proofs.options import ProofOptions
from combi.checking.proofs.theorems import RATES, Theorem, chosen, speak_of_rates
from generators.families import FAMILIES


def _by_map(theorems: Iterable[Theorem]) -> Iterator[str]:
    claims = map_reduce(
        theorems, lambda t: f"{t.map} on {t.family}" if t.map else t.family, lambda t: t.claim
    )
    return (f"  {subject}: {', '.join(names)}" for subject, names in claims.items())


def scope(options: ProofOptions, own: Bijection | None, checked: list[Theorem]) -> Iterator[str]:
    """Lines that name the claims that were checked, their range, and the claims that were not."""
    claims = "1 claim" if len(checked) == 1 else f"{len(checked)} claims"
    lemmas = [t for t in checked if t.at is None]
    evidence = "invariants" if not lemmas else "series" if lemmas == checked else "proofs"
    yield f"The {evidence} of its {claims} were checked in full."
    yield from _by_map(checked)
    table = ""
    if options.printed_rates and any(t.claim == "transport" for t in checked):
        table = ", with the printed rates"
    rule = f", under the rule {options.rule}" if options.rule else ""
    yield f"They hold for every n{rule}{table}."
    if speak_of_rates(t.claim for t in checked):
        yield RATES
    if any(t.written for t in checked):
        yield "`irreducible` also rests on a few written lines, which the file repeats."

    keys = {t.key for t in checked}
    missing = list(_by_map(t for t in chosen(options.theorems(own), None) if t.key not in keys))
    if own is None:
        missing += (f"  {name}: every claim" for name in FAMILIES if name not in options.families)
    if missing:
        yield "It lacks these claims, which `combi prove` can decide:"
        yield from missing
    yield f"No proof covers: {', '.join(options.left_out())}."
