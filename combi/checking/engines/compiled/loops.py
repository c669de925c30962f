"""Divide a circuit between the loops of a kernel.

Gates that do not depend on the wall are computed once for each batch, the screens among them. Then
each lane takes the walls whose screens it has set, one in each turn of an inner loop. A long row
has an inner loop for each stretch of walls, since much folds away if the others cannot be chosen.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from more_itertools import divide

from combi.checking.engines.compiled.circuit import Lanes
from combi.checking.engines.compiled.lookup import Lookup, cover
from combi.checking.engines.compiled.order import by_column, on_demand, put_off
from combi.checking.engines.compiled.registers import Action, allocate, traffic
from generators.rows.bits import ZERO, Bit, cone, downstream, some, substituted


@dataclass(frozen=True)
class TodoInput:
    """The lanes that have still to take a wall."""

    wall: int


@dataclass
class Turn:
    """`busy` lanes take their first wall in `todo`, and `more` have another left in `rest`.

    `outputs` and `watched` are the circuit's at that wall; only outputs that depend on it are here.
    """

    todo: dict[int, Bit]
    rest: dict[int, Bit]
    busy: Bit
    more: Bit
    outputs: dict[int, Bit]
    watched: list[Bit]
    actions: list[Action] = field(default_factory=list)

    @property
    def results(self) -> list[Bit]:
        return [*self.rest.values(), self.busy, self.more, *self.outputs.values(), *self.watched]


def stretches(walls: int) -> int:
    """The number of inner loops. Each takes time to compile, which only large sizes pay back."""
    return min(max(1, (walls - 11) // 2), 5)


class Loops:
    """The gates of a kernel, loop by loop. The last of `outputs` is for a lane out of order."""

    def __init__(self, lanes: Lanes, width: int) -> None:
        self._lanes, self._ternary, self._places = lanes, width == 512, lanes.places()
        self.outputs = [*lanes.outputs, ~lanes.rising]
        self._gates = downstream(cone([*lanes.outputs, *lanes.watched]), lanes.walls)
        walls = range(len(lanes.walls))
        self.turns = [self._turn(part) for part in divide(stretches(len(walls)), walls)]

        roots = [bit for i, bit in enumerate(self.outputs) if i not in self.turns[0].outputs]
        roots += [*lanes.screens, *(bit for bits in lanes.letters for bit in bits)]
        for turn in self.turns:
            bits = cone(turn.results)
            per_wall = {*turn.todo.values(), *downstream(bits, turn.todo.values())}
            # A lookup negates its leaves for nothing, so one in a turn may look past a `not`.
            gates = [bit for bit in bits if bit.operands and (bit in per_wall or bit.gate == "not")]
            lookups = cover(gates, turn.results, ternary=self._ternary)
            lookups = [each for each in lookups if each.bit in per_wall]
            turn.actions = self._arranged(lookups, turn.results)
            needed = [*turn.results, *(leaf for each in lookups for leaf in each.leaves)]
            roots += (bit for bit in needed if bit not in per_wall)
        self.inputs = [bit for bit in cone(roots) if not bit.operands]
        gates = [bit for bit in cone(roots) if bit.operands]
        self.actions = self._arranged(cover(gates, roots, ternary=self._ternary), roots)

    def _turn(self, walls: Iterable[int]) -> Turn:
        lanes = self._lanes
        todo = {wall: lanes.circuit.bit(TodoInput(wall)) for wall in walls}
        busy, rest, chosen = ZERO, {}, {wall: ZERO for wall in lanes.walls if wall.circuit}
        for wall, due in todo.items():
            self._places[due], rest[wall] = wall, due & busy
            if lanes.walls[wall] in chosen:
                chosen[lanes.walls[wall]] = due & ~busy
            busy |= due
        old = [*chosen, *self._gates]
        new = dict(zip(old, substituted(self._gates, chosen, old), strict=True))
        for bit in self._places.keys() & new.keys():
            self._places[new[bit]] = min(self._places[bit], self._places.get(new[bit], len(old)))
        outputs = {i: new[bit] for i, bit in enumerate(self.outputs) if bit in new}
        watched = [new.get(bit, bit) for bit in lanes.watched]
        return Turn(todo, rest, busy, some(rest.values()), outputs, watched)

    def _arranged(self, lookups: list[Lookup], results: list[Bit]) -> list[Action]:
        """Put lookups in the order that uses memory least. A few registers are left to LLVM."""
        places, kept, registers = self._places, set(results), 26 if self._ternary else 12
        for bit in cone(results):
            places.setdefault(bit, max(map(places.__getitem__, bit.operands), default=0))
        orders = (
            put_off(order, kept) for order in (by_column(lookups, places), on_demand(lookups))
        )
        return min((list(allocate(order, kept, registers)) for order in orders), key=traffic)
