"""A program on one set as a circuit, whose inputs are the lanes of the sliced generator."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from combi.checking.engines.compiled.screen import screens
from generators.batches import Batches
from generators.layouts import WordLayout, layout_of
from generators.rows.batch import on_batch
from generators.rows.bits import ONE, ZERO, Bit, Bits, TracedCircuit, constant
from generators.rows.numbers import less
from generators.rows.program import Kind, Program, Rows, Trace
from generators.rows.vocabulary import restep
from generators.sets import FiniteSet, Pairs

OutputsOf = Callable[[Rows], tuple[Rows, Sequence[Rows]]]
"""From the rows of an input to the rows that are the outputs, and to objects to be watched."""

BEFORE = "before"
"""A gate that gives each lane its operand's value in the lane before."""


@dataclass(frozen=True)
class PrefixInput:
    """Bit `plane` of byte `position` of the prefix, the same in every lane."""

    position: int
    plane: int


@dataclass(frozen=True)
class TableInput:
    plane: int


@dataclass(frozen=True)
class WallInput:
    wall: int


class Lanes:
    """A program on a set, as a circuit that has one member in each lane.

    `outputs` has a bit for each place of each output row, and `letters` the bits of each letter.
    `rising` says that a lane's word comes after that of the lane before. It is a function of the
    very inputs that the outputs are, so the order is known of the words that were really examined.
    """

    def __init__(self, inputs: FiniteSet[Any], statement: OutputsOf) -> None:
        layout = layout_of(inputs.family if isinstance(inputs, Pairs) else inputs)
        if not isinstance(layout, WordLayout):
            raise TypeError(f"{inputs!r} has no sliced generator")
        self.batches, self.circuit, self._layout = Batches(layout), TracedCircuit(), layout
        self.letters = [self._letter(position) for position in range(layout.language.length)]
        planes = [tuple(bits[k] for bits in self.letters) for k in range(layout.depth)]
        sliced, self.walls = layout.from_planes(planes), [ONE]
        if isinstance(inputs, Pairs):
            self.walls = [self.circuit.bit(WallInput(i)) for i in range(inputs.walls)]
            sliced.append(tuple(self.walls))

        self._rows = layout_of(inputs).rows(Trace())
        outputs, objects = statement(self._rows)
        self._program = Program.of([*outputs, *(row for rows in objects for row in rows)])
        self._values = on_batch(self._program, inputs.n, sliced)
        results = (self._values[step] for step in self._program.outputs)
        self.output_rows: list[Bits] = [next(results) for _ in outputs]
        self.outputs = [bit for row in self.output_rows for bit in row]
        self.objects: list[list[Bits]] = [[next(results) for _ in rows] for rows in objects]
        self.watched = [bit for rows in self.objects for row in rows for bit in row]
        self.rising = self._rising()
        self.ring = layout.kinds[0].ring
        self.marks = 0
        """How many outputs, the last ones, most lanes are expected to have. Only speed needs it."""

    def _letter(self, position: int) -> Bits:
        layout, split = self._layout, self.batches.split

        def bit(plane: int) -> Bit:
            if not any(layout.code[letter][plane] for letter in layout.language.alphabet):
                return ZERO
            if position < split:
                return self.circuit.bit(PrefixInput(position, plane))
            return self.circuit.bit(TableInput((position - split) * layout.depth + plane))

        return tuple(map(bit, range(layout.depth)))

    def _rising(self) -> Bit:
        """The bit that says that a lane's suffix comes after that of the lane before."""
        # Each letter becomes the digits of its place in the alphabet.
        code = self._layout.code
        places = {code[c]: i for i, c in enumerate(sorted(self._layout.language.alphabet))}

        def digit(bits: Bits, k: int, known: tuple[int, ...] = ()) -> Bit:
            if len(known) == len(bits):
                return constant(places.get(known, len(places)) >> k & 1)
            return bits[len(known)].select(*(digit(bits, k, (*known, b)) for b in (1, 0)))

        suffix = self.letters[self.batches.split :][::-1]
        digits = [digit(bits, k) for bits in suffix for k in range(len(places).bit_length())]
        return less([self.circuit.bit(BEFORE, d) if d.circuit else d for d in digits], digits)

    @cached_property
    def screens(self) -> list[Bit]:
        """A bit for each wall, set in the lanes that need the whole circuit at that wall."""
        seldom = set() if self.walls == [ONE] else self._seldom()
        return screens(self.outputs, self.walls, seldom) if seldom else [ONE] * len(self.walls)

    def places(self) -> dict[Bit, int]:
        """The place at which a bit first stood in a row, for those that ever did."""
        steps = zip(self._program.steps, self._values, strict=True)
        rows = [row for step, row in steps if step.kind not in (Kind.FLAG, Kind.NUMBER, Kind.PATH)]
        return {bit: i for row in reversed(rows) for i, bit in enumerate(row)}

    def _seldom(self) -> set[Bit]:
        """The seeds of the sweeps: those of a spread that would be empty if no wall were chosen."""
        *config, wall = self._rows
        idle = self._program.values([*config, wall.alike(False)], restep(wall.trace))
        steps = (step for step in self._program.steps if step.word.startswith("spread"))
        seeds = (step.operands[0] for step in steps)
        return {bit for i in seeds if idle[i].known is False for bit in self._values[i]}
