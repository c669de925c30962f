"""The search agrees with a walk through all states, however its claims are shared out."""

import math
import os
import random
from itertools import product

import pytest

import combi
from combi import InputError, rows
from combi.checking.engines.prover.elimination import relation_of
from combi.checking.engines.prover.invariant import Circuit, flaw
from combi.checking.engines.prover.search import search
from combi.checking.engines.prover.solver import Solver
from combi.checking.runs import processes
from combi.checking.runs.calls import shared_out
from generators.errors import RunError

LATCHES, INPUTS, GATES = 5, 2, 25
ALL = LATCHES + INPUTS + GATES


def random_circuit(seed):
    """The negative of its last gate is always true."""
    rng = random.Random(seed)

    def literal(most):
        return rng.choice((1, -1)) * rng.randint(1, most)

    gates = [(literal(most), literal(most)) for most in range(LATCHES + INPUTS, ALL - 1)]
    latches = tuple(literal(ALL - 1) for _ in range(LATCHES))
    return Circuit(INPUTS, latches, (*gates, (1, -1)), rng.randint(LATCHES + INPUTS + 1, ALL - 1))


def true_literals(circuit, values):
    true = {i if value else -i for i, value in enumerate(values, 1)}
    for gate, operands in enumerate(circuit.gates, len(values) + 1):
        true.add(gate if true.issuperset(operands) else -gate)
    return true


def sets_bad(circuit):
    states = [(False,) * LATCHES]
    for state in states:
        for inputs in product((False, True), repeat=INPUTS):
            if circuit.bad in (true := true_literals(circuit, state + inputs)):
                return True
            if (after := tuple(literal in true for literal in circuit.latches)) not in states:
                states.append(after)
    return False


@pytest.mark.parametrize("seed", range(20))
def test_eliminating_gates_keeps_the_value_of_each_wanted_literal(seed):
    circuit = random_circuit(seed)
    wanted = [*circuit.latches, circuit.bad]
    clauses, variables, new = relation_of(circuit, wanted)
    solver = Solver(clauses, math.inf)
    assert variables < ALL
    for values in product((False, True), repeat=LATCHES + INPUTS):
        true = true_literals(circuit, values)
        given = [literal for literal in true if abs(literal) <= len(values)]
        for literal in (*wanted, *(-literal for literal in wanted)):
            assert solver.possible([*given, new[literal]]) == (literal in true)


def test_an_invariant_is_found_just_if_there_is_one():
    outcomes = set()
    for circuit in map(random_circuit, range(300)):
        invariant = search(circuit, -ALL, math.inf)
        assert (invariant is None) == sets_bad(circuit)
        assert invariant is None or flaw(circuit, invariant) is None
        outcomes.add(invariant is None)
    assert outcomes == {False, True}


@pytest.fixture
def pools(monkeypatch):
    """The pools that are started."""
    started, start = [], processes.Processes
    monkeypatch.setattr(processes, "Processes", lambda *a: started.append(a) or start(*a))
    return started


@pytest.mark.parametrize("forks", [True, False])
def test_the_proof_does_not_depend_on_the_jobs(forks, pools, monkeypatch, caplog):
    monkeypatch.setattr(processes, "_forks", lambda: forks)
    monkeypatch.setattr("combi.checking.proofs.prove._WORTH_SHARING", 0)

    def stay(top, bottom, cross, wall):
        return top, bottom, cross, wall

    for what, claims in (
        ("tasep", "reduced,contents"),
        (rows.bijection(stay, stay, "tasep"), None),
    ):
        pools.clear()
        alone = combi.prove(what, claims=claims, jobs=1).to_json()
        assert not pools
        assert combi.prove(what, claims=claims, jobs=2).to_json() == alone
        assert pools
    assert "one core" not in caplog.text


def test_a_small_request_starts_no_workers_and_shows_the_largest_claim_first(pools):
    told = []
    combi.prove("tasep", claims="irreducible", jobs=2, progress=lambda *news: told.append(news))
    assert (pools, told[0], told[-1][:2]) == ([], (0, 3, "bijection of T on tasep"), (2, 3))
    with pytest.raises(InputError, match="jobs"):
        combi.prove("tasep", jobs=0)


def test_calls_that_cannot_be_sent_run_here(monkeypatch, caplog):
    monkeypatch.setattr(processes, "_forks", lambda: False)
    numbers = (k for k in range(9))
    calls = [lambda: next(numbers), os.getpid]
    assert [result for _, result in shared_out(calls, 2)] == [0, os.getpid()]
    assert "running on one core" in caplog.text


def test_the_death_of_a_worker_is_an_error():
    with pytest.raises(RunError, match="a worker process died"):
        list(shared_out([lambda: os._exit(1), os.getpid], 2))
