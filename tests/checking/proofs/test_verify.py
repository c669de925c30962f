"""No edited, truncated or invented proof verifies, unless what it claims is true."""

import json
import random
from functools import cache
from itertools import product

import pytest
from broken import redefine

import combi
from combi import InputError
from combi.checking.engines.prover import decide
from combi.checking.engines.prover.invariant import Circuit, flaw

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
    assert "27 claims were checked in full" in str(combi.verify(record))


def test_a_proof_of_format_1_still_opens(record):
    """It must never be regenerated: it stands for users' own files."""
    assert combi.verify(record.parents[2] / "tests/stored/proof-1.json").passed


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
    ],
)
def test_an_edited_proof_does_not_verify(verify, edit):
    edit(proof := json.loads(_small()))
    assert "NOT VERIFIED" in str(verify(proof))


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda p: p.update(format=2), "newer format"),
        (lambda p: p.pop("options"), "no field 'options'"),
        (lambda p: p["results"][0].pop("circuit"), "no field 'circuit'"),
        (lambda p: p["results"][0].update(invariant=None), "well-formed proof"),
        (lambda p: p["options"].update(claims=[]), "no claim"),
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
    assert "NOT VERIFIED: today's bijection of T on tasep at n = 1" in str(verify(proof))


@pytest.mark.parametrize("version", [{}, {"code": "0"}])
def test_an_invented_proof_of_the_printed_rates(verify, record, version):
    proof = json.loads(record.read_text())
    proof["options"] |= {"families": ["3tasep"], "claims": ["transport"], "printed_rates": True}
    proof["results"] = [
        r for r in proof["results"] if (r["family"], r["claim"]) == ("3tasep", "transport")
    ]
    today = {key: json.loads(_small())[key] for key in ("version", "code")}
    assert not verify(proof | today | version).passed


@pytest.mark.parametrize("seed", range(5))
def test_the_check_against_a_walk_through_all_states(seed):
    rng, outcomes = random.Random(seed), set()

    def literal(variables):
        return rng.choice([-1, 1]) * rng.randint(1, variables)

    for _ in range(300):
        gates = tuple((literal(4 + i), literal(4 + i)) for i in range(4))
        circuit = Circuit(1, tuple(literal(8) for _ in range(3)), gates, rng.randint(5, 8))
        invariant = [
            [literal(3) for _ in range(rng.randint(1, 2))] for _ in range(rng.randint(0, 2))
        ]

        def true(values, literal):
            return values[abs(literal) - 1] == (literal > 0)

        def holds(state, invariant=invariant):
            return all(any(true(state, x) for x in clause) for clause in invariant)

        sound = holds([False] * 3)
        for values in map(list, product([False, True], repeat=4)):
            for a, b in gates:
                values.append(true(values, a) and true(values, b))
            kept = holds([true(values, x) for x in circuit.latches])
            sound &= not holds(values) or (kept and not true(values, circuit.bad))
        assert (flaw(circuit, invariant) is None) == sound
        outcomes.add(sound)
    assert outcomes == {False, True}
