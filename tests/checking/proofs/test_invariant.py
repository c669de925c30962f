"""The check of an invariant, on circuits that are small enough to see through."""

import random
from itertools import product

import pytest

from combi.checking.engines.prover.invariant import Circuit, flaw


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


@pytest.mark.parametrize("leak", [0, 1, 50, 1500, 2999])
def test_every_clause_must_be_kept(leak):
    """Each latch keeps its 0, but for one, which takes the input and sets `bad`."""
    latches, invariant = [*range(1, 3001)], [[-latch] for latch in range(1, 3001)]
    assert flaw(Circuit(1, tuple(latches), (), leak + 1), invariant) is None
    latches[leak] = 3001
    assert "does not keep" in flaw(Circuit(1, tuple(latches), (), leak + 1), invariant)
    latches[leak], invariant[leak] = leak + 1, [leak + 1]
    assert "at the start" in flaw(Circuit(1, tuple(latches), (), -leak - 1), invariant)


@pytest.mark.parametrize(
    ("circuit", "invariant", "cause"),
    [
        # A gate that is its own negation leaves no tick at all, so anything would follow.
        (Circuit(1, (1,), ((-3, -3),), 2), [], "earlier literals"),
        (Circuit(1, (1,), ((4, 4), (-3, -3)), 2), [], "earlier literals"),
        (Circuit(1, (1,), ((1, 1, 1),), 1), [[-1]], "earlier literals"),
        (Circuit(1, (1,), ((1, 0),), 1), [[-1]], "earlier literals"),
        (Circuit(1, (1,), ((1, True),), 1), [[-1]], "earlier literals"),
        (Circuit(1, (1,), (), 2), [[-2]], "no latch"),
        (Circuit(1, (1,), (), 3), [], "does not have"),
        (Circuit(1, (-3,), (), 1), [[-1]], "does not have"),
        (Circuit(-1, (1, 1), (), 1), [[-1]], "does not have"),
        (Circuit(10**9, (1,), (), 1), [[-1]], "does not have"),
    ],
)
def test_what_is_no_circuit_or_no_invariant(circuit, invariant, cause):
    assert cause in flaw(circuit, invariant)


@pytest.mark.parametrize(("inputs", "fits"), [(0, True), (300, True), (301, False)])
def test_a_circuit_has_few_inputs_beyond_those_that_its_gates_can_read(inputs, fits):
    """The solver takes memory for each, so a short file must not name billions."""
    assert (flaw(Circuit(inputs, (1,), ((1, 1),) * 100, 1), [[-1]]) is None) == fits
