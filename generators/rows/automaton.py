"""The word `run_automaton`, with its three readings.

An automaton has the states 0, 1, 2, …, and may be in several at once. Each of its moves has a row
of cells, which is set where the move may be made.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

from generators.rows.bits import ONE, ZERO, Bit, Bits, constant, some
from generators.rows.machine import Machine
from generators.rows.program import Kind, Row, VocabularyError

STATES_LIMIT = 200


class Graph(NamedTuple):
    """The parameter of the word. Its operands are the restarts, and then a row for each move."""

    states: int
    moves: tuple[tuple[int, int], ...]
    starts: tuple[int, ...]
    backward: bool
    ring: bool

    def started(self) -> Bits:
        return tuple(constant(state in self.starts) for state in range(self.states))

    def past(self, before: Sequence[Bit], cell: Sequence[Bit]) -> Bits:
        """The states on the far side of a cell, from the bits that the operands have at it."""
        restart, *allowed = cell
        after = [ZERO] * self.states
        for (source, target), bit in zip(self.moves, allowed, strict=True):
            after[target] |= before[source] & bit
        return tuple(map(restart.select, self.started(), after))


def run_automaton(
    moves: Mapping[tuple[int, int], Row],
    starts: Collection[int],
    restarts: Row,
    *,
    backward: bool = False,
) -> list[Row]:
    """For each state, the row of the walls at which an automaton can be in it.

    Args:
        moves: For a pair of states, the cells over which it may go from the first to the second.
        starts: The states at the border where it starts, and past each restart.
        restarts: A row of cells. A ring has no border, so without a restart it is in no state.
        backward: Whether it reads from right to left.
    """
    walls = {Kind.CELLS: Kind.WALLS, Kind.RING_CELLS: Kind.RING_WALLS}.get(restarts.kind)
    states = 1 + max([0, *starts, *(state for move in moves for state in move)])
    if walls is None or states > STATES_LIMIT:
        raise VocabularyError(f"an automaton reads cells, and has at most {STATES_LIMIT} states")
    graph = Graph(states, tuple(moves), tuple(sorted(starts)), backward, restarts.ring)
    trace, rows = restarts.trace, map(restarts.alike, moves.values())
    run = trace.step("automaton", Kind.PATH, restarts, *rows, parameter=graph)
    return [trace.step("state", walls, run, parameter=state) for state in range(states)]


def _walls(graph: Graph, cells: Sequence[Bits], past: Callable[[Bits, Bits], Bits]) -> list[Bits]:
    """The states at each wall. A first lap of a ring only finds those at wall 0."""
    cells = cells[::-1] if graph.backward else cells
    walls = [(ZERO,) * graph.states if graph.ring else graph.started()]
    for _ in range(2 if graph.ring else 1):
        walls = list(accumulate(cells, past, initial=walls[-1]))
    walls = walls[::-1] if graph.backward else walls
    return walls[:-1] if graph.ring else walls


def states_on_one(parameter: tuple[Any, ...], n: int, *rows: int) -> list[int]:
    """A row is an integer, as in `one`."""
    graph = Graph(*parameter)
    places = ([ONE if digit == "1" else ZERO for digit in bin(row | 1 << n)[3:]] for row in rows)
    walls = _walls(graph, list(zip(*places, strict=True)), cache(graph.past))
    digits = (["1" if wall[s] is ONE else "0" for wall in walls] for s in range(graph.states))
    return [int("0" + "".join(row), 2) for row in digits]


def states_on_batch(graph: Graph, rows: Sequence[Bits]) -> list[Bits]:
    walls = _walls(graph, list(zip(*rows, strict=True)), graph.past)
    return [tuple(wall[state] for wall in walls) for state in range(graph.states)]


def states_on_stream(graph: Graph, machine: Machine, cell: Sequence[Bit]) -> Bits:
    """Each state is a bit that depends on all of them at the tick before, or at the next."""
    tie = machine.from_later if graph.backward else machine.from_earlier
    near: list[Bit] = []
    far: list[Bit] = []

    def tied(bit: Bit) -> Bit:
        state = len(near)
        # On a line there is nothing before the first tick, so `bit` is 0 there.
        at_border = ZERO if graph.ring or graph.backward else machine.first
        near.append(bit | at_border & constant(state in graph.starts))
        if len(near) < graph.states:
            tie(tied)
        elif graph.backward and not graph.ring:
            far.extend(map(machine.last.select, graph.started(), graph.past(near, cell)))
        else:
            far.extend(graph.past(near, cell))
        return far[state]

    tie(tied)
    if graph.ring:
        # States could otherwise hold themselves up all round the ring, with no restart.
        machine.assume(machine.ever(cell[0]) | ~some(far), machine.last)
    return tuple(far if graph.backward else near)
