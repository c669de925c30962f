"""Check a stored proof: that it has each claim, of the installed circuit, with a sound invariant.

A counting lemma is derived again, which takes no search, and must come out as the file has it.

Nothing in the file is believed. Its format and options only say which claims it must have. All its
other fields are checked or compared, but for the version that it names, which nobody can check.
"""

from collections.abc import Iterator
from typing import Any

from bijections.bijection import Bijection
from combi.checking.certificates.evidence import SHAPE_ERRORS, Version
from combi.checking.certificates.stored import (
    malformed,
    require_format,
    require_options,
    same_json,
)
from combi.checking.claims.tally import typed
from combi.checking.engines.prover.decide import question_of
from combi.checking.engines.prover.invariant import Circuit, flaw
from combi.checking.proofs.options import ProofOptions
from combi.checking.proofs.prove import SECONDS, decided
from combi.checking.proofs.scope import scope
from combi.checking.proofs.theorems import FORMAT, Theorem, chosen, further_premises
from combi.checking.report import Verification
from combi.inputs.files import FilePath
from generators.errors import InputError
from generators.rows.stream import EFFORTS


def verify_proof(path: FilePath, data: dict[str, Any], own: Bijection | None) -> Verification:
    """Check the data of a proof file. `own` is the map, if the proof is of a user's."""
    require_format(path, data, FORMAT)
    try:
        options = ProofOptions.checked(**data["options"])
        require_options(data, options.as_dict())
        version = Version(typed(data["version"], str), typed(data["code"], str))
    except SHAPE_ERRORS as error:
        raise malformed(path, "proof", error) from None
    if own is None and options.rule is not None:
        raise InputError(f"{path} is about a user's map: name it, with --map FILE.py:NAME")
    if own is not None and options.rule is None:
        raise InputError(f"{path} is about the built-in maps, so it takes no --map")

    listed = chosen(options.theorems(own, data["format"]), options.claims)
    premises = further_premises(options.theorems(own), listed, listed)
    stored, lacking = {"results": listed, "supporting": premises}, []
    if data["format"] == 1:
        stored, lacking = {"results": listed}, premises
    try:
        objections, others = _check(data, options, stored)
    except SHAPE_ERRORS as error:
        raise malformed(path, "proof", error) from None
    if version == Version.installed():
        objections += (f"{t.title}: its circuit is not that of the definitions" for t in others)
    if objections:
        return Verification(tuple(objections), ())
    for result in decided([*others, *lacking], SECONDS, None):
        if result.status != "proved":
            cause = result.reason or result.counterexample
            objections.append(f"today's {result.title}: {result.status}: {cause}")
    notes = (*scope(options, own, listed), *_manner(version, others, lacking))
    return Verification(tuple(objections), () if objections else notes)


def _manner(version: Version, others: list[Theorem], lacking: list[Theorem]) -> Iterator[str]:
    """The notes on how today's definitions came to be proved."""
    if version != Version.installed():
        yield f"It names another version, {version}; that is not vouched for."
    if others:
        yield f"{len(others)} of its circuits are not today's, which were proved afresh."
    else:
        yield "Each circuit is that of the installed definitions."
    for theorem in lacking:
        yield f"It lacks the premise {theorem.title}, which was proved afresh."


def _check(
    data: dict[str, Any], options: ProofOptions, stored: dict[str, list[Theorem]]
) -> tuple[list[str], list[Theorem]]:
    """What is wrong with a file; and the theorems for which it has another circuit than ours.

    `stored` has the theorems that each list of results in the file must have.
    """
    objections: list[str] = []
    others = []
    for field, theorems in stored.items():
        results = typed(data[field], list)
        if [(r["family"], r["map"], r["claim"]) for r in results] != [t.key for t in theorems]:
            return [f"`{field}` is not the {len(theorems)} claims that its options call for"], []
        for theorem, result in zip(theorems, results, strict=True):
            if theorem.at is None:
                objections += _flaws_in_lemma(result, theorem)
                continue
            objection = _misstatement(result, _proved(theorem), "effort", "circuit", "invariant")
            if objection := objection or theorem.obstacle or _flaw_in(result):
                objections.append(f"{theorem.title}: {objection}")
            elif not _has_our_circuit(result, theorem):
                others.append(theorem)
    heading = {"passed": True, "not_covered": options.left_out(data["format"])}
    checked_apart = "format", "kind", "version", "code", "options", *stored
    if objection := _misstatement(data, heading, *checked_apart):
        objections.append(objection)
    return objections, others


def _proved(theorem: Theorem) -> dict[str, Any]:
    """What a file says in words of a theorem that is proved."""
    return {
        "status": "proved",
        **dict(zip(("family", "map", "claim"), theorem.key, strict=True)),
        **dict.fromkeys(("n", "counterexample", "reason")),
        "premises": theorem.premises,
        "written": theorem.written,
    }


def _flaws_in_lemma(result: dict[str, Any], theorem: Theorem) -> Iterator[str]:
    (ours,) = decided([theorem], SECONDS, None)
    if ours.status != "proved":
        yield f"{ours.title}: {ours.status}: {ours.reason or ours.counterexample}"
    elif objection := _misstatement(result, ours.as_dict()):
        yield f"{theorem.title}: {objection}"


def _misstatement(said: dict[str, Any], true: dict[str, Any], *checked_apart: str) -> str | None:
    for field, value in true.items():
        if not same_json(said[field], value):
            return f"the field `{field}` is not what a proof of this has"
    if set(said) - {*true, *checked_apart}:
        return "there is a field that no proof has"
    return None


def _circuit_in(result: dict[str, Any]) -> Circuit:
    inputs, latches, gates, bad = Circuit(**result["circuit"])
    pairs = tuple(map(tuple, typed(gates, list)))
    return Circuit(typed(inputs, int), tuple(typed(latches, list)), pairs, bad)


def _flaw_in(result: dict[str, Any]) -> str | None:
    return flaw(_circuit_in(result), typed(result["invariant"], list))


def _has_our_circuit(result: dict[str, Any], theorem: Theorem) -> bool:
    effort, circuit = typed(result["effort"], int), _circuit_in(result)
    assert theorem.at is not None
    return effort in range(EFFORTS) and question_of(theorem.at, effort).circuit == circuit
