"""A SAT solver that knows one or more ticks of a circuit, and gives way to a deadline or Ctrl-C."""

import time
from collections.abc import Iterable, Sequence

from pysat.solvers import Minisat22

from combi.checking.engines.prover.invariant import Circuit

Tick = tuple[bool, ...]
"""The values of a circuit's inputs."""

_CONFLICTS = 2000
"""The number of conflicts after which the solver returns to Python, to look at the clock."""


def clauses_of(circuit: Circuit) -> list[list[int]]:
    """The clauses that define the gates of one tick, in the circuit's own variables."""
    clauses = []
    for gate, (a, b) in enumerate(circuit.gates, len(circuit.latches) + circuit.inputs + 1):
        clauses += [[-gate, a], [-gate, b], [gate, -a, -b]]
    return clauses


class Solver:
    def __init__(self, clauses: Iterable[Sequence[int]], deadline: float) -> None:
        self._sat, self._deadline = Minisat22(bootstrap_with=clauses), deadline
        self.add, self.model = self._sat.add_clause, self._sat.get_model

    def possible(self, literals: Sequence[int]) -> bool:
        while time.monotonic() < self._deadline:
            self._sat.conf_budget(_CONFLICTS)
            if (answer := self._sat.solve_limited(literals, expect_interrupt=True)) is not None:
                return bool(answer)
        raise TimeoutError

    def core(self) -> set[int]:
        """The assumed literals that made the last question impossible."""
        return set(self._sat.get_core() or ())


class Unrolled(Solver):
    """The runs of a circuit from its start, for as many ticks as were added."""

    def __init__(self, circuit: Circuit, deadline: float) -> None:
        super().__init__([[-1]], deadline)
        self._circuit, self._clauses = circuit, clauses_of(circuit)
        self._ticks: list[list[int]] = []

    def at(self, tick: int, literal: int) -> int:
        variable = self._ticks[tick][abs(literal) - 1]
        return variable if literal > 0 else -variable

    def tick(self) -> None:
        """Add a tick. Variable 1 is false, and stands for every latch at the start."""
        circuit, first = self._circuit, self._ticks[-1][-1] + 1 if self._ticks else 2
        latches = [self.at(-1, literal) if self._ticks else 1 for literal in circuit.latches]
        self._ticks.append([*latches, *range(first, first + circuit.inputs + len(circuit.gates))])
        for clause in self._clauses:
            self.add([self.at(-1, literal) for literal in clause])

    def inputs(self) -> list[Tick]:
        """The inputs, at each tick, of the run that the last question found possible."""
        model, start = self.model(), len(self._circuit.latches)
        variables = (tick[start : start + self._circuit.inputs] for tick in self._ticks)
        return [tuple(model[variable - 1] > 0 for variable in tick) for tick in variables]


def shortest_run(circuit: Circuit, going: int, deadline: float) -> list[Tick]:
    """The first run that ends by setting `bad`. If there is none, the deadline comes."""
    runs = Unrolled(circuit, deadline)
    while True:
        runs.tick()
        if runs.possible([runs.at(-1, circuit.bad)]):
            return runs.inputs()
        runs.add([runs.at(-1, going)])
