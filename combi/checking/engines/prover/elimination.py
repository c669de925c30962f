"""One tick of a circuit in fewer variables, for the search. Nothing here is trusted.

A solver gives every variable a value before it answers "possible", so its time goes with their
number. Most gates can be resolved away, as by Davis and Putnam: the clauses with a gate and those
with its negation are replaced by all their resolvents. What is true of the other variables stays.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from operator import neg
from typing import NamedTuple

from combi.checking.engines.prover.invariant import Circuit
from combi.checking.engines.prover.solver import clauses_of

Clause = frozenset[int]

_MOST_PAIRS = 100
_LONGEST = 8
_GROWTHS = (0, 0, 2)
"""For each round, how many more clauses a gate may leave than it had."""


class Relation(NamedTuple):
    """Clauses that relate the latches and inputs, which keep their numbers, to some gates.

    Attributes:
        variables: The greatest variable.
        literals: The new number of each literal of the circuit that is left.
    """

    clauses: list[list[int]]
    variables: int
    literals: dict[int, int]


class _Clauses:
    def __init__(self) -> None:
        self.containing: dict[int, dict[Clause, None]] = defaultdict(dict)

    def add(self, clause: Clause) -> None:
        """Add a clause, and remove those that it implies."""
        fewest = min((self.containing[literal] for literal in sorted(clause)), key=len)
        self.remove([other for other in fewest if clause < other])
        for literal in clause:
            self.containing[literal][clause] = None

    def remove(self, clauses: Iterable[Clause]) -> None:
        for clause in clauses:
            for literal in clause:
                del self.containing[literal][clause]

    def eliminate(self, gate: int, growth: int) -> None:
        """Resolve a gate away, unless that leaves too many clauses, or too long a one."""
        positive, negative = self.containing[gate], self.containing[-gate]
        if len(positive) * len(negative) > _MOST_PAIRS:
            return
        found, needed = _resolvents(gate, positive, negative), []
        for clause in found:
            if not any(map(clause.__gt__, found)):
                needed.append(clause)
                if len(clause) > _LONGEST or len(needed) > len(positive) + len(negative) + growth:
                    return
        self.remove([*positive, *negative])
        for clause in needed:
            self.add(clause)


def _resolvents(gate: int, positive: Iterable[Clause], negative: Iterable[Clause]) -> list[Clause]:
    """The resolvents on a gate that are not tautologies, each once."""
    ours, theirs = [a - {gate} for a in positive], [b - {-gate} for b in negative]
    opposites = [(b, frozenset(map(neg, b))) for b in theirs]
    unions = [a | b for a in ours for b, opposite in opposites if a.isdisjoint(opposite)]
    return list(dict.fromkeys(unions))


def _is_tautology(clause: Clause) -> bool:
    return len(set(map(abs, clause))) < len(clause)


def relation_of(circuit: Circuit, wanted: Iterable[int]) -> Relation:
    """A tick of the circuit, in its latches and inputs, the `wanted` literals, and few others."""
    given = len(circuit.latches) + circuit.inputs
    kept, clauses = {*range(1, given + 1), *map(abs, wanted)}, _Clauses()
    for clause in map(frozenset, clauses_of(circuit)):
        if not _is_tautology(clause):
            clauses.add(clause)
    for growth in _GROWTHS:
        for gate in range(given + len(circuit.gates), given, -1):
            if gate not in kept:
                clauses.eliminate(gate, growth)
    left = set(chain.from_iterable(clauses.containing.values()))
    variables = sorted(kept.union(map(abs, chain.from_iterable(left))))
    new = {sign * old: sign * i for i, old in enumerate(variables, 1) for sign in (1, -1)}
    return Relation(sorted(sorted(new[old] for old in each) for each in left), len(variables), new)
