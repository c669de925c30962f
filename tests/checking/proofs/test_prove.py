"""`prove` proves the paper's claims, and refutes broken ones at their smallest size."""

import copy
import json
import os
import pickle
import random
import signal
import subprocess
import sys
import time
from dataclasses import replace

import pytest
from broken import redefine, use_engine

import combi
from bijections.catalogue import MAPS
from bijections.rules import Rule, theta2, theta_hat
from combi import InputError, rows
from combi.checking.claims.bijection import Closure
from combi.checking.engines.compiled.engine import CompiledTask
from combi.checking.engines.prover import decide
from combi.checking.plans.options import Options
from combi.checking.plans.paper import plan
from combi.checking.proofs import irreducibility
from generators.families import FAMILIES
from generators.rows import vocabulary as v
from generators.rows.program import Program
from generators.rows.vocabulary import applied


def results(*arguments, **options):
    return {(r.claim, r.map): r for r in combi.prove(*arguments, **options).results}


def test_all_three_families(cli, tmp_path, record):
    done = cli("prove", "--json", "--out", tmp_path / "proof.json")
    proof = json.loads(done.stdout)
    assert (done.returncode, proof["format"], proof["passed"]) == (0, 2, True)
    assert {(r["status"], r["n"]) for r in proof["results"]} == {("proved", None)}
    claims = {
        "bijection": "T T1 Y T2 T-hat motzkin dyck",
        "inverse": "motzkin dyck",
        "transport": "T T1 T2 T-hat",
        "projection": "T T1 T2 T-hat",
        "irreducible": "T T2 T-hat",
        "classes": "T T1",
        "reduced": "T T1 Y T2 T-hat",
        "statistics": "motzkin dyck",
    }
    lemmas = [(r["family"], r["claim"]) for r in proof["results"] if r["map"] is None]
    assert lemmas == [(name, claim) for name in FAMILIES for claim in ("enumeration", "contents")]
    found = {(r["claim"], r["map"]) for r in proof["results"] if r["map"]}
    assert found == {(claim, name) for claim, names in claims.items() for name in names.split()}
    assert {r["claim"] for r in proof["results"] if r["written"]} == {"irreducible"}
    assert {"stationary", "orbits", "the map cycle"} <= set(proof["not_covered"])
    assert combi.verify(tmp_path / "proof.json").passed
    circuits = [
        [r["circuit"] for r in p["results"]] for p in (proof, json.loads(record.read_text()))
    ]
    assert circuits[0] == circuits[1], "write the record again, with `combi prove --out`"


def test_for_a_person(cli):
    lines = cli("prove", "tasep").stdout.splitlines()
    assert (max(map(len, lines)) <= 80, lines[-1]) == (True, "PROVED: 14 claims, for every n")
    assert "The rates range over α, β, γ > 0 and 0 < ε < 1." in lines
    assert "written, and not computed" in "".join(lines)
    assert any(line.startswith("Not covered: sweeps") for line in lines)


def test_the_printed_rates_fail_at_one_column():
    (failure,) = combi.prove("3tasep", printed_rates=True, claims="transport").failures
    config, wall = combi.ThreeTasep(1).pairs().parse(failure.counterexample.input)
    assert (failure.map, failure.n, "X" in str(failure.counterexample)) == ("T2", 1, True)
    assert failure.counterexample.image == str(combi.T2(config, wall))


def stays_if(condition):
    """A map is made to leave alone the pairs at whose wall a condition holds."""

    def change(f):
        def broken(*pair):
            hit = v.anywhere(pair[3] & condition(*pair[:3]))
            return [v.everywhere(hit, a).select(a, b) for a, b in zip(pair, f(*pair), strict=True)]

        return broken

    return change


def after_blacks(k):
    def condition(top, bottom, cross):
        run = top
        for _ in range(k - 1):
            run = top & rows.before(run)
        return rows.left(run)

    return condition


def test_a_map_that_is_wrong_only_after_forty_blacks(monkeypatch):
    redefine(monkeypatch, "T", stays_if(after_blacks(40)))
    assert combi.certify("tasep", 9, core=True).passed
    found = results("tasep", claims="bijection,projection")
    for claim in ("bijection", "projection"):
        result = found[claim, "T"]
        assert (result.status, result.n) == ("failed", 40)
        assert (
            result.counterexample.input
            == result.counterexample.image
            == f"{'B' * 40}/{'W' * 40} 40"
        )


@pytest.mark.parametrize(("name", "n"), [("T", 12), ("T-hat", 13)])
def test_a_map_that_is_wrong_only_above_height_five(monkeypatch, name, n):
    redefine(monkeypatch, name, stays_if(lambda *config: rows.right(rows.at_height(6, *config))))
    result = results(MAPS[name].family, claims="bijection")["bijection", name]
    assert (result.status, result.n) == ("failed", n)
    assert "BBBBBBW" in 2 * result.counterexample.input.partition("/")[0]


@pytest.mark.parametrize("name", ["T", "T1", "Y", "T2", "T-hat"])
def test_each_claim_catches_a_broken_transition(monkeypatch, name):
    def elsewhere(f):
        def broken(*pair):
            top, bottom, cross, wall = f(*pair)
            return bottom, top, cross, wall

        return broken

    redefine(monkeypatch, name, elsewhere)
    monkeypatch.setattr("combi.checking.proofs.theorems._MAPS", (name,))
    of_the_map = {c: r for (c, map), r in results(MAPS[name].family).items() if map == name}
    assert {"bijection", "reduced"} <= set(of_the_map)
    for claim, result in of_the_map.items():
        assert result.status == ("undecided" if claim == "irreducible" else "failed")
        assert result.n in (1, 2, 3) or "rests on" in result.reason


@pytest.mark.parametrize("name", ["motzkin", "dyck"])
@pytest.mark.parametrize("side", ["forward", "backward"])
def test_a_broken_encoding_fails_in_both_directions(monkeypatch, name, side):
    def change(f):
        return lambda *a: (f(*a)[0], f(*a)[1] ^ v.everywhere(v.once(a[1]), f(*a)[1]), *f(*a)[2:])

    redefine(monkeypatch, name, **{side: change})
    found = results("tasep", claims="bijection")
    assert found["bijection", name].status == found["inverse", name].status == "failed"


def test_irreducible_is_not_inherited_by_another_rule(monkeypatch):
    lazy = Rule("BWX", {k: w for k, w in theta2.rewrites.items() if k != "X|"}, theta2.rates)
    assert "X|" in irreducibility.missing_fact(lazy)
    assert "X|" in irreducibility.missing_fact(combi.theta1)
    assert irreducibility.missing_fact(replace(theta_hat, rewrites={"BW": "WB", "XW": "WX"}))
    monkeypatch.setattr(combi.T2, "rule", lazy)
    monkeypatch.setattr(irreducibility, "PREMISES", ())
    result = combi.prove("3tasep", claims="irreducible").results[-1]
    assert (result.status, result.reason) == ("undecided", "ϑ does not lower the cells X|")


def test_the_circuit_of_irreducible_can_fail(monkeypatch):
    """In a set whose paths need not come down, a top row with no BW has other completions."""
    monkeypatch.setattr(
        "generators.layouts.FamilyLayout.conditions", lambda _, top, *rest: ~v.anywhere(top & False)
    )
    monkeypatch.setattr("generators.families.Family.condition_broken", lambda *_: None)
    monkeypatch.setattr(irreducibility, "PREMISES", ())
    (result,) = combi.prove("tasep", claims="irreducible").results
    assert (result.status, result.counterexample.input in ("B/B", "W/W")) == ("undecided", True)


def test_what_outgrows_the_counters_is_undecided():
    """This is the identity, as a member has as many BB as WW columns; but only a sum can tell."""

    def stay(top, bottom, cross, wall):
        odd = v.unequal(v.count(top & bottom), v.count(~top & ~bottom))
        return top, bottom, cross, wall & ~v.everywhere(odd, wall)

    (result,) = combi.prove(rows.bijection(stay, stay, "tasep"), claims="bijection").results
    assert (result.status, result.n, "outgrows" in result.reason) == ("undecided", None, True)


def test_what_runs_out_of_time_is_undecided(monkeypatch):
    monkeypatch.setattr(time, "monotonic", iter(range(10**9)).__next__)
    proof = combi.prove("tasep", claims="transport", seconds=50)
    assert (proof.passed, proof.verdict) == (
        False,
        "UNDECIDED: transport of T on tasep: it was not decided in 50 s",
    )


def test_the_search_is_not_trusted(monkeypatch):
    monkeypatch.setattr(decide, "search", lambda *_: [[-1]])
    assert {r.status for r in combi.prove("tasep", claims="transport").results} == {"undecided"}


def mutated(program, rng):
    """One step has another gate, border or operand."""
    steps = list(program.steps)
    i = rng.choice([i for i, step in enumerate(steps) if step.operands])
    step, swaps = (
        steps[i],
        {"and": "or", "or": "xor", "xor": "and", "left": "right", "right": "left"},
    )
    swaps |= {"wall_before": "wall_after", "wall_after": "wall_before"}
    swaps |= {"spread_left": "spread_right", "spread_right": "spread_left"}
    if step.parameter is not None and rng.random() < 0.4:
        steps[i] = step._replace(parameter=not step.parameter)
    elif step.word in swaps and rng.random() < 0.5:
        steps[i] = step._replace(word=swaps[step.word])
    else:
        operands, k = list(step.operands), rng.randrange(len(step.operands))
        operands[k] = rng.choice([j for j in range(i) if steps[j].kind is steps[operands[k]].kind])
        steps[i] = step._replace(operands=tuple(operands))
    return Program(tuple(steps), program.outputs)


@pytest.mark.parametrize("seed", range(int(os.environ.get("MUTATIONS", 12))))
def test_prove_and_certify_agree_on_a_mutation(monkeypatch, seed):
    """Set MUTATIONS for more of them."""
    rng, name = random.Random(seed), ["T", "T2", "T", "T1", "T", "T-hat"][seed % 6]
    side = rng.choice(["forward", "forward", "backward"])
    program = mutated(getattr(MAPS[name], f"_{side}").program, rng)
    redefine(monkeypatch, name, **{side: lambda _: lambda *pair: applied(program, pair)})
    use_engine(monkeypatch, "interpreted")
    monkeypatch.setattr("combi.checking.proofs.theorems._MAPS", (name,))
    claims = ["bijection"] + ["transport", "projection", "reduced"] * (side == "forward")
    proved = results(family := MAPS[name].family.name, claims=claims)
    smallest, closed = dict.fromkeys(claims), True
    for task in plan(Options.checked(family, 0, 7, False, "auto", False, 0))[::-1]:
        if task.name in ("transitions", "images"):
            closure = Closure("closure", next(f for f in task.maps if f.name == name))
            tally = CompiledTask(replace(task, claims=(*task.claims, closure))).examine(
                0, task.size
            )
            closed = closed and not tally.finding(closure.key).fault
            smallest |= {c: task.n for c in claims if tally.finding(f"{c} {name}").fault}
    assert {claim: (r.status, r.n) for (claim, _), r in proved.items()} == {
        claim: ("failed" if n is not None else "proved" if closed else "undecided", n)
        for claim, n in smallest.items()
    }


def test_a_proof_is_a_value():
    proof = combi.prove(combi.Tasep, claims=["projection"])
    assert (pickle.loads(pickle.dumps(proof)), hash(copy.deepcopy(proof))) == (proof, hash(proof))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"what": "asep"}, "unknown family"),
        ({"claims": "orbits"}, "no claim 'orbits'"),
        ({"claims": []}, "no claim"),
        ({"seconds": 0}, "at least 1"),
        ({"what": "tasep", "on": "tasep"}, "map of your own"),
        ({"what": combi.walks}, "no map in rows"),
        ({"what": len}, "no map in rows"),
        ({"what": combi.T, "rule": "theta2"}, "is theta, not"),
    ],
)
def test_bad_requests(arguments, cause):
    with pytest.raises(InputError, match=cause):
        combi.prove(**arguments)


def test_certify_past_its_limit_points_to_prove():
    with pytest.raises(InputError, match="combi prove"):
        combi.certify(n=31)


def test_ctrl_c_ends_a_proof_with_no_file(tmp_path):
    with subprocess.Popen(
        [sys.executable, "-m", "combi", "prove", "periodic", "--out", "p.json", "--aiger", "a"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not (tmp_path / "a").exists() and process.poll() is None:
            time.sleep(0.05)
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60) == (b"", b"combi: interrupted\n")
    assert (process.returncode, (tmp_path / "p.json").exists()) == (130, False)
