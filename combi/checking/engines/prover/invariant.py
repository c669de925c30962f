"""The check of a proof. With the SAT solver and the making of the circuit, it is all that counts.

A circuit has numbered variables: first its latches, from 1, then its inputs, then its gates. A
literal is a variable, or its negation with a minus sign. Each gate is the AND of two earlier
literals. Every latch is 0 at the first tick, and then takes the value of its literal in `latches`.

An invariant is a list of clauses over the latches. If it holds at the start, if each tick keeps
it, and if it excludes `bad`, then by induction on the ticks no inputs ever set `bad`.
"""

from collections.abc import Sequence
from typing import NamedTuple

from pysat.solvers import Minisat22

Clauses = Sequence[Sequence[int]]

_MOST_CONFLICTS = 1_000_000

UNDECIDED = "undecided, as the solver's budget ran out in the check of the invariant"


class Circuit(NamedTuple):
    inputs: int
    latches: tuple[int, ...]
    gates: tuple[tuple[int, int], ...]
    bad: int


def _among(literals: Sequence[int], variables: int) -> bool:
    return all(type(literal) is int and 0 < abs(literal) <= variables for literal in literals)


def flaw(circuit: Circuit, invariant: Clauses) -> str | None:
    """Why the invariant does not show that `bad` is never set; None if it does.

    If the solver gives up, the answer is `UNDECIDED`.
    """
    inputs, latches, gates, bad = circuit
    given = len(latches) + inputs
    if not 0 <= inputs <= 2 * len(gates) + 100 or not _among([*latches, bad], given + len(gates)):
        return "the circuit names a variable that it does not have"
    if not all(len(pair) == 2 and _among(pair, given + i) for i, pair in enumerate(gates)):
        return "a gate is not made of two earlier literals"
    if not all(_among(clause, len(latches)) for clause in invariant):
        return "the invariant speaks of something that is no latch"

    if not all(any(literal < 0 for literal in clause) for clause in invariant):
        return "the invariant does not hold at the start"

    def next_value(literal: int) -> int:
        return latches[literal - 1] if literal > 0 else -latches[-literal - 1]

    # The solver's solutions are the ticks from a state in which the invariant holds.
    with Minisat22(bootstrap_with=invariant) as solver:
        for gate, (a, b) in enumerate(gates, given + 1):
            solver.append_formula([[-gate, a], [-gate, b], [gate, -a, -b]])
        solver.conf_budget(_MOST_CONFLICTS)
        questions = [([bad], "the invariant does not exclude a fault")]
        for clause in invariant:
            broken = [-next_value(literal) for literal in clause]
            questions.append((broken, "a tick does not keep the invariant"))
        for literals, objection in questions:
            possible = solver.solve_limited(literals, expect_interrupt=True)
            if possible is not False:
                return objection if possible else UNDECIDED
    return None
