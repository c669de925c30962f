"""Check a stored proof: that it has each claim, of the installed circuit, with a sound invariant.

Nothing in the file is believed. Its options only say which claims it must have.
"""

from typing import Any

from bijections.bijection import Bijection
from combi.checking.certificates.evidence import SHAPE_ERRORS, Version
from combi.checking.certificates.stored import malformed, require_format
from combi.checking.engines.prover.decide import question_of
from combi.checking.engines.prover.invariant import Circuit, flaw
from combi.checking.proofs.options import ProofOptions
from combi.checking.proofs.proof import FORMAT
from combi.checking.proofs.prove import SECONDS, decided
from combi.checking.proofs.theorems import Theorem
from combi.checking.report import Verification
from combi.inputs.files import FilePath
from generators.errors import InputError
from generators.rows.stream import EFFORTS


def verify_proof(path: FilePath, data: dict[str, Any], own: Bijection | None) -> Verification:
    """`own` is the map, if the proof is of a user's."""
    require_format(path, data, FORMAT)
    try:
        options, version = (
            ProofOptions.checked(**data["options"]),
            Version(data["version"], data["code"]),
        )
        made_by = str(version)
    except SHAPE_ERRORS as error:
        raise malformed(path, "proof", error) from None
    if own is None and options.rule is not None:
        raise InputError(f"{path} is about a user's map: name it, with --map FILE.py:NAME")
    if own is not None and options.rule is None:
        raise InputError(f"{path} is about the built-in maps, so it takes no --map")
    theorems = options.theorems(own)
    try:
        objections, others = _check(data, theorems)
    except SHAPE_ERRORS as error:
        raise malformed(path, "proof", error) from None

    notes = [f"The invariants of its {len(theorems)} claims were checked in full."]
    if version == Version.installed():
        objections += (f"{t.title}: its circuit is not that of the definitions" for t in others)
    else:
        notes.append(f"It was made by another version, {made_by}.")
        fresh = [] if objections else decided(others, SECONDS, None)
        unproved = (r for r in fresh if r.status != "proved")
        objections += (f"today's {r.title}: {r.counterexample or r.reason}" for r in unproved)
    if others:
        notes.append(f"{len(others)} of its circuits are not today's, which were proved afresh.")
    else:
        notes.append("Each circuit is that of the installed definitions.")
    if any(theorem.written for theorem in theorems):
        notes.append("`irreducible` also rests on a few written lines, which the file repeats.")
    rates = ", with the printed rates" if options.printed_rates else ""
    notes.append(f"They hold for every n{rates}.")
    return Verification(tuple(objections), tuple(notes))


def _check(data: dict[str, Any], theorems: list[Theorem]) -> tuple[list[str], list[Theorem]]:
    """What is wrong with a file; and the theorems for which it has another circuit than ours."""
    results = data["results"]
    stated = [(result["family"], result["map"], result["claim"]) for result in results]
    if stated != [(t.family, t.map, t.claim) for t in theorems]:
        return [f"it does not have the {len(theorems)} claims that its options call for"], []
    objections, others = [], []
    for theorem, result in zip(theorems, results, strict=True):
        if (result["status"], result["n"], result["counterexample"]) != ("proved", None, None):
            objections.append(f"{theorem.title}: the file does not say that it is proved")
            continue
        inputs, latches, gates, bad = (result["circuit"][field] for field in Circuit._fields)
        circuit, effort = (
            Circuit(inputs, tuple(latches), tuple(map(tuple, gates)), bad),
            result["effort"],
        )
        if objection := theorem.obstacle or flaw(circuit, result["invariant"]):
            objections.append(f"{theorem.title}: {objection}")
        elif effort not in range(EFFORTS) or question_of(theorem.at, effort).circuit != circuit:
            others.append(theorem)
    if data["passed"] is not True and not objections:
        objections.append("the file does not say that it passed")
    return objections, others
