"""A program for every n at once, as a machine: a row is one traced bit, for the current place.

Tick i has wall i and cell i. A line ends with a tick that has the right border and no cell, and
there a row of cells is made 0 by whatever looks at it. A flag has its value at the last tick.

For every object the machine has a run in which all assumptions hold, and in which either all
values are the true ones or it ends `unsure`. It may have other runs too, as heights are coarse.
"""

from collections.abc import Sequence
from typing import Any

from generators.rows.automaton import states_on_stream
from generators.rows.bits import GATES, ZERO, Bit, constant
from generators.rows.counters import Counter, FirstPath, OtherPath, Steps, Widths
from generators.rows.machine import Machine
from generators.rows.program import Kind, Program, ProgramStep, VocabularyError

EFFORTS = 4
"""A machine has an effort from 0 to below this; a greater one has wider counters."""

Sum = dict[Bit | None, int]
"""Multiples of bits, to be added up over the ticks; under None, a constant."""


class Stream:
    """A program as a machine. `rows` has the bit of each input row, `outputs` of each output."""

    def __init__(self, program: Program, kinds: Sequence[Kind], effort: int = 0) -> None:
        self.machine = machine = Machine(kinds[0].ring)
        self.unsure = ZERO
        self.first_path: FirstPath | None = None
        highest = max((s.parameter for s in program.steps if s.word == "level"), default=0)
        slack = (3 if machine.ring else 2) + effort * (effort + 3) // 2
        self.widths = Widths(highest + slack, slack, 3 + effort, 1 + (effort + 1) // 2)
        self._kinds = [step.kind for step in program.steps]
        self._masked: set[Bit] = {ZERO}
        self._counters: dict[frozenset[tuple[Bit, int]], Counter] = {}
        self.rows = [machine.input() for _ in kinds]
        self.outputs: list[Bit] = program.run(self.rows, self._read)

    def _present(self, bit: Bit, kind: Kind) -> Bit:
        """The bit at the ticks where its kind has a place, and 0 at the others."""
        if kind is Kind.FLAG:
            return bit & self.machine.last
        if kind is Kind.CELLS and bit not in self._masked:
            self._masked.add(bit := bit & ~self.machine.last)
        return bit

    def _read(self, step: ProgramStep, operands: list[Any]) -> Any:
        machine, word = self.machine, step.word
        if word in GATES:
            return GATES[word](*operands)
        is_row = step.kind not in (Kind.FLAG, Kind.NUMBER, Kind.PATH)
        if is_row and step.kind.ring != machine.ring:
            raise VocabularyError("a line and a ring cannot be read in one stream")
        kind = self._kinds[step.operands[0]] if operands else step.kind
        case: Any = word
        match case, *operands:
            case ["constant"]:
                return constant(step.parameter)
            case "left", cells:
                return machine.earlier(cells) | machine.first & constant(step.parameter)
            case "right", cells:
                return self._present(cells, kind) | machine.last & constant(step.parameter)
            case "wall_before", walls:
                return walls
            case "wall_after", walls:
                return machine.later(walls)
            case "spread_right" | "spread_left", seeds, through:
                return self._spread(word, kind, seeds, through)
            case "anywhere", row:
                return machine.ever(self._present(row, kind))
            case "once", row:
                seen, now = machine.so_far(row := self._present(row, kind))
                return now & ~machine.ever(seen & row)
            case "everywhere", flag:
                return machine.final(flag)
            case "path", slopes, upward, anchors:
                slopes, anchors = self._present(slopes, kind), self._present(anchors, kind)
                return self._path(Steps(slopes & upward, slopes & ~upward, anchors))
            case "complete", path:
                return path.complete
            case "level", path:
                return path.level(step.parameter)
            case "automaton", *rows:
                return states_on_stream(step.parameter, machine, rows)
            case "state", states:
                return states[step.parameter]
            case "count", row:
                return {self._present(row, kind): 1}
            case "sum", *terms:
                return _combined([{None: 1}, *terms], step.parameter)
            case "unequal", a, b:
                return self._unequal(_combined([a, b], [1, -1]))
        raise VocabularyError(f"{word} needs the whole row at once, and has no stream reading")

    def _spread(self, word: str, kind: Kind, seeds: Bit, through: Bit) -> Bit:
        machine = self.machine
        if word == "spread_right":
            run = machine.from_earlier(lambda reached: seeds | reached & through)
        else:
            run = machine.from_later(lambda reached: self._present(seeds | reached & through, kind))
        if machine.ring:
            # A run could otherwise hold itself up all round the ring, with no seed.
            machine.assume(machine.ever(seeds) | ~run, machine.last)
        return run

    def _path(self, steps: Steps) -> FirstPath | OtherPath:
        if self.first_path is None:
            self.first_path = FirstPath(self.machine, steps, self.widths.cap)
            return self.first_path
        path = OtherPath(self.machine, steps, self.first_path, self.widths)
        self.unsure |= path.unsure
        return path

    def _unequal(self, gap: Sum) -> Bit:
        terms = {bit: k for bit, k in gap.items() if bit is not None}
        if (key := frozenset(terms.items())) not in self._counters:
            counter = self._counters[key] = Counter(self.machine, terms, self.widths.digits)
            self.unsure |= self.machine.so_far(counter.overflows)[0]
        return ~self._counters[key].ends_at(-gap.get(None, 0))


def _combined(sums: list[Sum], factors: Sequence[int]) -> Sum:
    total: Sum = {}
    for terms, factor in zip(sums, factors, strict=True):
        for bit, k in terms.items():
            total[bit] = total.get(bit, 0) + factor * k
    return {bit: k for bit, k in total.items() if k and bit is not ZERO}
