"""A claim about every member of a set, as the question whether a circuit can set its output."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from combi.checking.engines.prover.invariant import Circuit
from combi.checking.engines.prover.solver import Tick, Unrolled
from generators.layouts import Layout
from generators.rows.bits import ONE, ZERO, Bit, cone, downstream, substituted
from generators.rows.one import digits
from generators.rows.program import Program, Row, Rows, Trace
from generators.rows.stream import Stream

FaultOf = Callable[[Rows], tuple[Row, Rows]]
"""From the rows of a member to the flag that the claim fails there, and to the image's rows."""


class Question:
    """The output `bad` is set at the last tick of a member, if the claim fails or is unsure there.

    At a last tick, and whenever an assumption fails, the circuit starts again. So its states are
    those of the prefixes with no wrong guess yet; `going` is the literal that it does not restart.
    """

    def __init__(self, layout: Layout, statement: FaultOf, effort: int) -> None:
        self.effort, self._layout, rows = effort, layout, layout.rows(Trace())
        member = layout.member(*rows)
        fault, image = statement(rows)
        self.program = Program.of([member, fault, *image])
        self.stream = Stream(self.program, layout.kinds, effort)
        machine, (is_member, fails, *self.image) = self.stream.machine, self.stream.outputs

        # What can only end in a non-member is given up at once, which leaves fewer states.
        gates = cone([is_member])
        for bit in machine.sticky:
            if substituted(downstream(gates, [bit]), {bit: ONE}, [is_member]) == [ZERO]:
                machine.assume(~bit)
        self.accepted = machine.assumed & machine.last & is_member
        self._going = machine.assumed & ~machine.last
        self.bad = self.accepted & (fails | self.stream.unsure)

        self._literals: dict[Bit, int] = {}
        self._gates: dict[tuple[int, int], int] = {}
        for bit in (*machine.latches, *machine.inputs):
            self._literals[bit] = len(self._literals) + 1
        self._given = len(self._literals)
        self._literals[ZERO] = self._and(1, -1)
        self._literals[ONE] = -self._literals[ZERO]
        *latches, bad, self.going = self.literals(
            [*(value & self._going for value in machine.latches.values()), self.bad, self._going]
        )
        self.circuit = Circuit(len(machine.inputs), tuple(latches), tuple(self._gates), bad)

    def _and(self, a: int, b: int) -> int:
        return self._gates.setdefault((min(a, b), max(a, b)), self._given + len(self._gates) + 1)

    def literals(self, bits: Iterable[Bit]) -> list[int]:
        """Bits as literals of the circuit. Any gates that it lacks for them go after its own."""
        bits, known, both = list(bits), self._literals, self._and
        for bit in cone(bits):
            if bit not in known:
                match bit.gate, [known[operand] for operand in bit.operands]:
                    case "not", [a]:
                        known[bit] = -a
                    case "and", [a, b]:
                        known[bit] = both(a, b)
                    case "or", [a, b]:
                        known[bit] = -both(-a, -b)
                    case "xor", [a, b]:
                        known[bit] = both(-both(a, b), -both(-a, -b))
                    case "select", [c, a, b]:
                        known[bit] = -both(-both(c, a), -both(-c, b))
        return [known[bit] for bit in bits]

    def extended(self) -> Circuit:
        """The circuit, with the gates that were added for `literals`."""
        return self.circuit._replace(gates=tuple(self._gates))

    def word(self, ticks: Sequence[Tick]) -> tuple[int, Any]:
        """The size, and the object that some ticks spell. It need not be a member."""
        machine, layout = self.stream.machine, self._layout
        n, rows = len(ticks) if machine.ring else len(ticks) - 1, []
        for i, (bit, kind) in enumerate(zip(self.stream.rows, layout.kinds, strict=True)):
            place = machine.inputs.index(bit)
            text = "".join("1" if tick[place] else "0" for tick in ticks[: kind.places(n)])
            rows.append(0 if i in layout.blank else int("0" + text, 2))
        return n, layout.unpack(n, *rows)

    def images(
        self, objects: Sequence[Sequence[int]], deadline: float
    ) -> Iterator[list[int] | None]:
        """Run packed objects of one size through the circuit: the rows of each one's image, or None
        if it is not accepted. A ring must begin with a cross."""
        n, kinds = objects[0][0], self._layout.kinds
        accepted, *image = self.literals([self.accepted, *self.image])
        rows, length = self.literals(self.stream.rows), n if kinds[0].ring else n + 1
        runs = Unrolled(self.extended(), deadline)
        for tick in range(length):
            runs.tick()
            runs.add([runs.at(tick, self.going if tick < length - 1 else accepted)])
        places = [self.program.steps[step].kind.places(n) for step in self.program.outputs[2:]]
        for _, *values in objects:
            given = [
                runs.at(tick, row if digit == "1" else -row)
                for row, value, kind in zip(rows, values, kinds, strict=True)
                for tick, digit in enumerate(digits(value, kind.places(n)))
            ]
            if not runs.possible(given):
                yield None
                continue
            true = set(runs.model())
            texts = (
                "".join("1" if runs.at(tick, row) in true else "0" for tick in range(count))
                for row, count in zip(image, places, strict=True)
            )
            yield [int("0" + text, 2) for text in texts]
