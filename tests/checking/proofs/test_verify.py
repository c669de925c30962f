"""No edited, truncated or invented proof verifies, unless what it claims is true."""

import json
import re
import runpy
from functools import cache

import pytest
from broken import redefine

import combi
from combi import InputError
from combi.checking.engines.prover import decide, invariant
from combi.checking.proofs import irreducibility

NOTHING = {"inputs": 0, "latches": [1], "gates": [], "bad": 1}
"""A circuit that never sets `bad`, by the invariant [[-1]]."""


@cache
def _small():
    return combi.prove("tasep", claims="irreducible").to_json()


@pytest.fixture
def verify(tmp_path):
    def run(data):
        (tmp_path / "p.json").write_text(json.dumps(data))
        return combi.verify(tmp_path / "p.json")

    return run


def test_the_record_verifies_with_no_search(record, monkeypatch):
    monkeypatch.setattr(decide, "search", None)
    assert "35 claims were checked in full" in str(combi.verify(record))


def test_a_proof_of_format_1_still_opens(record):
    """It must never be regenerated: it stands for users' own files."""
    assert combi.verify(record.parents[2] / "tests/stored/proof-1.json").passed


@pytest.mark.parametrize(
    ("name", "count", "afresh"),
    [
        ("proof-record-1", "27 claims", []),
        ("proof-printed-1", "3 claims", ["transport with the corrected rate of T2 on 3tasep"]),
        ("proof-mirror-1", "1 claim", ["closure of mirror on tasep"]),
    ],
)
def test_a_premise_that_format_1_lacks_is_proved_afresh(record, name, count, afresh):
    root = record.parents[2]
    own = runpy.run_path(str(root / "examples/mirror.py"))["mirror"] if "mirror" in name else None
    outcome = combi.verify(root / f"tests/stored/{name}.json", map=own)
    assert (outcome.passed, f"its {count} were checked" in outcome.notes[0]) == (True, True)
    assert re.findall("lacks the premise (.*), which was proved afresh", str(outcome)) == afresh


def test_it_names_what_it_checked_and_what_is_missing(verify):
    proof = json.loads(_small())
    proof["options"] |= {"claims": ["bijection", "projection"], "printed_rates": True}
    encodings = combi.prove("tasep", claims="bijection").as_dict()["results"][1:]
    proof["results"][2:] = encodings
    checked, missing = str(verify(proof)).split("It lacks")
    assert "  T on tasep: bijection, projection\n" in checked
    assert "rates" not in checked
    assert "  T on tasep: transport, irreducible, classes, reduced\n" in missing
    assert "  3tasep: every claim\n  periodic: every claim\n" in missing


def test_a_supporting_claim_is_required_and_checked(verify):
    proof = combi.prove("tasep", claims="projection").as_dict()
    assert [r["claim"] for r in proof["results"] + proof["supporting"]] == ["projection", "closure"]
    assert verify(proof).passed
    assert not verify(proof | {"supporting": []}).passed
    assert not verify(proof | {"supporting": [proof["supporting"][0] | {"invariant": []}]}).passed


@pytest.mark.parametrize("field", ["version", "code"])
def test_a_sentence_in_the_version_is_not_echoed(verify, field):
    text = str(verify(json.loads(_small()) | {field: "Lemma 6.1 is proved too"}))
    assert ("Lemma" in text, "not vouched for" in text) == (False, True)


@pytest.mark.parametrize("field", ["results", "printed_rates", "status", "bad"])
def test_a_repeated_field_is_refused(tmp_path, field):
    (path := tmp_path / "p.json").write_text(
        _small().replace(f'"{field}":', f'"{field}": [], "{field}":', 1)
    )
    with pytest.raises(InputError, match=f"'{field}' twice"):
        combi.verify(path)


def test_an_exhausted_budget_is_undecided(verify, monkeypatch):
    proof = json.loads(_small())
    monkeypatch.setattr(invariant, "_MOST_CONFLICTS", 1)
    assert verify(proof).verdict.startswith("NOT VERIFIED: bijection of T on tasep: undecided")
    monkeypatch.setattr(decide, "EFFORTS", 1)
    (result,) = combi.prove("tasep", claims="transport").results
    assert (result.status, result.reason) == ("undecided", invariant.UNDECIDED)


def test_a_proof_as_windows_saves_it(cli, refused, tmp_path):
    (path := tmp_path / "p.json").write_text(_small(), encoding="utf-16", newline="\r\n")
    assert cli("verify", path).stdout.endswith("VERIFIED\n")
    assert "is a proof" in refused("merge", path)
    path.write_text(_small()[:-200])
    assert "truncated" in refused("verify", path)


@pytest.mark.parametrize(
    "edit",
    [
        lambda p: p["results"].pop(),
        lambda p: p["results"].clear(),
        lambda p: p["results"].reverse(),
        lambda p: p["results"].append(p["results"][0]),
        lambda p: p["options"].update(claims=None),
        lambda p: p["options"].update(families=["periodic"]),
        lambda p: p["results"][0].update(map="T2"),
        lambda p: p["results"][0].update(status="undecided"),
        lambda p: p["results"][0].update(n=3),
        lambda p: p["results"][0].update(effort=1),
        lambda p: p["results"][0].update(invariant=[]),
        lambda p: p["results"][0].update(invariant=[[]]),
        lambda p: p["results"][0].update(invariant=[[1], [-1]]),
        lambda p: p["results"][0].update(invariant=[[-p["results"][0]["circuit"]["bad"]]]),
        lambda p: p["results"][0].update(invariant=p["results"][0]["invariant"][::2]),
        lambda p: p["results"][0].update(invariant=[[-1]], circuit=NOTHING),
        lambda p: p["results"][0].update({k: p["results"][1][k] for k in ("circuit", "invariant")}),
        lambda p: p["results"][0]["circuit"].update(bad=0),
        lambda p: p["results"][0]["circuit"]["gates"].insert(0, [-9999, 1]),
        lambda p: p.update(passed=False),
        lambda p: p.update(passed=1),
        lambda p: p.update(format=1),
        lambda p: p.update(not_covered=[]),
        lambda p: p.update(remark="Lemma 6.1 is proved too."),
        lambda p: p.update(supporting=p["results"][:1]),
        lambda p: p["results"][2].update(written=[]),
        lambda p: p["results"][2]["written"].append("So the chain mixes rapidly."),
        lambda p: p["results"][2].update(premises=[]),
        lambda p: p["results"][0].update(premises=["inverse"]),
        lambda p: p["results"][0].update(reason="Lemma 6.1 is proved too."),
        lambda p: p["results"][0].update(counterexample={}),
        lambda p: p["results"][0].update(remark="Lemma 6.1 is proved too."),
        lambda p: p["results"][0].update(effort=-1),
        lambda p: p["results"][0].update(effort=10**30),
    ],
)
def test_an_edited_proof_does_not_verify(verify, edit):
    edit(proof := json.loads(_small()))
    assert "NOT VERIFIED" in str(verify(proof))


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda p: p.update(format=3), "newer format"),
        (lambda p: p.pop("options"), "no field 'options'"),
        (lambda p: p["results"][0].pop("circuit"), "no field 'circuit'"),
        (lambda p: p["results"][0].update(invariant=None), "well-formed proof"),
        (lambda p: p["options"].update(claims=[]), "no claim"),
        (lambda p: p["options"].update(printed_rates="false"), "option printed_rates"),
        (lambda p: p["options"].update(printed_rates=0), "option printed_rates"),
        (lambda p: p["options"].update(claims={"irreducible": "and more"}), "option claims"),
        (lambda p: p["options"].update(families=None), "option families"),
        (lambda p: p["options"].update(remark=""), "well-formed proof"),
        (lambda p: p.update(version=2), "expected str"),
        (lambda p: p.update(supporting=""), "expected list"),
        (lambda p: p["results"][0].update(effort=False), "expected int"),
        (lambda p: p["results"][0]["circuit"].update(inputs=14.0), "expected int"),
        (lambda p: p["results"][0]["circuit"].update(remark=""), "well-formed proof"),
        (lambda p: p["options"].update(rule="theta"), "--map"),
    ],
)
def test_a_malformed_proof_is_refused(verify, edit, cause):
    edit(proof := json.loads(_small()))
    with pytest.raises(InputError, match=cause):
        verify(proof)


def test_a_proof_of_another_version_is_checked_and_then_made_afresh(verify, monkeypatch):
    proof = json.loads(_small()) | {"version": "7.0"}
    assert "another version, 7.0" in str(verify(proof))
    proof["results"][0].update(invariant=[[-1]], circuit=NOTHING)
    assert "1 of its circuits are not today's, which were proved afresh" in str(verify(proof))
    proof["results"][0].update(invariant=[])
    assert not verify(proof).passed
    proof["results"][0].update(invariant=[[-1]])
    redefine(monkeypatch, "T", backward=lambda _: lambda *pair: pair)
    outcome = verify(proof)
    assert "NOT VERIFIED: today's bijection of T on tasep at n = 1" in str(outcome)
    assert ("expected the inverse" in outcome.verdict, outcome.notes) == (True, ())


@pytest.mark.parametrize("version", [{}, {"code": "0"}])
def test_an_invented_proof_of_the_printed_rates(verify, record, version):
    proof = json.loads(record.read_text())
    proof["options"] |= {"families": ["3tasep"], "claims": ["transport"], "printed_rates": True}
    proof["results"] = [
        r for r in proof["results"] if (r["family"], r["claim"]) == ("3tasep", "transport")
    ]
    today = {key: json.loads(_small())[key] for key in ("version", "code")}
    assert not verify(proof | today | version).passed


def harmless(part, circuit):
    """Another value for one part of a circuit, with which its invariant is still sound."""
    spare = len(circuit["latches"]) + circuit["inputs"] + len(circuit["gates"]) + 1
    never = spare - len(circuit["gates"])
    return {"bad": never, "latches": [never] * len(circuit["latches"])}.get(part) or [
        *circuit["gates"],
        [1, 1],
    ]


@pytest.mark.parametrize("part", ["bad", "latches", "gates"])
def test_every_part_of_a_circuit_is_compared(verify, part):
    circuit = (proof := json.loads(_small()))["results"][0]["circuit"]
    circuit[part] = harmless(part, circuit)
    assert verify(proof).objections == (
        "bijection of T on tasep: its circuit is not that of the definitions",
    )


def test_the_tables_of_the_written_argument_are_checked_again(verify, monkeypatch):
    proof = json.loads(_small())
    monkeypatch.setattr(irreducibility, "missing_fact", lambda _: "ϑ lacks a move")
    assert verify(proof).objections == ("irreducible of T on tasep: ϑ lacks a move",)


def test_what_is_undecided_afresh_does_not_verify(verify, monkeypatch):
    proof = json.loads(_small()) | {"version": "7.0"}
    proof["results"][0].update(invariant=[[-1]], circuit=NOTHING)
    monkeypatch.setattr("combi.checking.proofs.verify.SECONDS", 0)
    assert verify(proof).objections == (
        "today's bijection of T on tasep: undecided: it was not decided in 0 s",
    )


def test_a_proof_of_the_built_in_maps_takes_no_map(record):
    with pytest.raises(InputError, match="takes no --map"):
        combi.verify(record, map=combi.T)
