"""Divide a circuit between the loops of a kernel.

Gates that depend only on the prefix are computed once for each call, and those that do not depend
on the wall once for each batch, the screens among them. Then each lane takes the walls whose
screens it has set, one in each turn of an inner loop. A long row has an inner loop for each stretch
of walls, since much folds away if the others cannot be chosen.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from combi.checking.engines.compiled.circuit import Lanes, PrefixInput
from combi.checking.engines.compiled.lookup import Lookup, cover
from combi.checking.engines.compiled.order import by_column, on_demand, put_off, spread_places
from combi.checking.engines.compiled.registers import Action, allocate, traffic
from combi.checking.engines.compiled.regroup import regrouped
from combi.checking.engines.compiled.stretches import stretches
from generators.rows.bits import ZERO, Bit, cone, downstream, some, substituted


@dataclass(frozen=True)
class TodoInput:
    """The lanes that have still to take a wall."""

    wall: int


@dataclass
class Turn:
    """`busy` lanes take their first wall in `todo`, and `more` have another left in `rest`.

    `outputs` and `watched` are the circuit's at that wall; only outputs that depend on it are here.
    `marking` follows `actions`, and computes just the outputs that are `marks`. A lane needs a mark
    at only one wall, so a turn in which every busy lane has all of them already leaves it out.
    """

    todo: dict[int, Bit]
    rest: dict[int, Bit]
    busy: Bit
    more: Bit
    outputs: dict[int, Bit]
    marks: dict[int, Bit]
    watched: list[Bit]
    actions: list[Action] = field(default_factory=list)
    marking: list[Action] = field(default_factory=list)

    @property
    def results(self) -> list[Bit]:
        return [*self.rest.values(), self.busy, self.more, *self.outputs.values(), *self.watched]


class Loops:
    """The gates of a kernel, loop by loop. The last of `outputs` is for a lane out of order."""

    def __init__(self, lanes: Lanes, width: int) -> None:
        self._lanes, self._ternary, self._places = lanes, width == 512, lanes.places()
        self.outputs = [*lanes.outputs, ~lanes.rising]
        self._gates = downstream(cone([*lanes.outputs, *lanes.watched]), lanes.walls)
        self.turns = [self._turn(walls) for walls in stretches(lanes)]
        self.per_wall = [*self.turns[0].outputs, *self.turns[0].marks]
        """The outputs that depend on the wall."""

        roots = [bit for i, bit in enumerate(self.outputs) if i not in self.per_wall]
        roots += [*lanes.screens, *(bit for bits in lanes.letters for bit in bits)]
        for turn in self.turns:
            roots += self._fill(turn)
        self.inputs = [bit for bit in cone(roots) if not bit.operands]
        varying = [bit for bit in self.inputs if not isinstance(bit.gate, PrefixInput)]
        lookups, roots_of_prefix = self._covered(roots, varying)
        self.actions = self._arranged(lookups, roots)
        lookups, _ = self._covered(roots_of_prefix, self.inputs)
        self.opening = self._arranged(lookups, roots_of_prefix)

    def _covered(self, results: list[Bit], inputs: Iterable[Bit]) -> tuple[list[Lookup], list[Bit]]:
        """The lookups of some results that depend on some inputs, and what else they need."""
        bits, inside = cone(results), set(inputs)
        inside.update(downstream(bits, inside))
        # A lookup negates its leaves for nothing, so it may look past a `not` that is outside.
        gates = [bit for bit in bits if bit.operands and (bit in inside or bit.gate == "not")]
        lookups = [e for e in cover(gates, results, ternary=self._ternary) if e.bit in inside]
        needed = [*results, *(leaf for each in lookups for leaf in each.leaves)]
        return lookups, [bit for bit in needed if bit not in inside]

    def _fill(self, turn: Turn) -> list[Bit]:
        """Give a turn its actions, and say what they need from outside it."""
        marks = list(turn.marks.values())
        lookups, outside = self._covered([*turn.results, *marks], turn.todo.values())
        needed = set(turn.results)
        for each in reversed(lookups):
            if each.bit in needed:
                needed.update(each.leaves)
        marking = [each for each in lookups if each.bit not in needed]
        shared = [leaf for each in marking for leaf in each.leaves if leaf in needed]
        always = [each for each in lookups if each.bit in needed]
        turn.actions = self._arranged(always, [*turn.results, *shared, *marks])
        turn.marking = self._arranged(marking, marks)
        return outside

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
        old = [bit for bit in (*lanes.outputs, *lanes.watched) if bit in new]
        results = regrouped([new[bit] for bit in old], todo.values(), self._places)
        new = dict(zip(old, results, strict=True))
        outputs = {i: new[bit] for i, bit in enumerate(lanes.outputs) if bit in new}
        marks = {i: outputs.pop(i) for i in list(outputs) if i >= len(lanes.outputs) - lanes.marks}
        watched = [new.get(bit, bit) for bit in lanes.watched]
        return Turn(todo, rest, busy, some(rest.values()), outputs, marks, watched)

    def _arranged(self, lookups: list[Lookup], results: list[Bit]) -> list[Action]:
        """Put lookups in the order that uses memory least. A few registers are left to LLVM."""
        places, kept, registers = self._places, set(results), 26 if self._ternary else 12
        spread_places(cone(results), places)
        orders = (
            put_off(order, kept) for order in (by_column(lookups, places), on_demand(lookups))
        )
        return min((list(allocate(order, kept, registers)) for order in orders), key=traffic)
