"""Bits that remember how they were computed. Constants fold, and equal gates are made once."""

from collections.abc import Callable, Hashable, Iterable
from functools import reduce
from operator import and_, attrgetter, invert, or_, xor


class Bit:
    """A constant, an input, or a gate (`and`, `or`, `xor`, `not`, `select`) on earlier bits."""

    __slots__ = ("circuit", "gate", "number", "operands")

    def __init__(
        self,
        gate: Hashable,
        operands: tuple["Bit", ...] = (),
        circuit: "TracedCircuit | None" = None,
    ) -> None:
        self.gate, self.operands, self.circuit = gate, operands, circuit
        self.number = len(circuit.bits) if circuit else -1

    def __invert__(self) -> "Bit":
        if self.circuit is None:
            return ZERO if self is ONE else ONE
        return self.operands[0] if self.gate == "not" else self.circuit.bit("not", self)

    def __and__(self, other: "Bit") -> "Bit":
        a, b = (self, other) if self.number <= other.number else (other, self)
        if a.circuit is None:
            return b if a is ONE else ZERO
        if b.gate == "not" and b.operands[0] is a:
            return ZERO
        return a if a is b else a.circuit.bit("and", a, b)

    def __or__(self, other: "Bit") -> "Bit":
        a, b = (self, other) if self.number <= other.number else (other, self)
        if a.circuit is None:
            return b if a is ZERO else ONE
        if b.gate == "not" and b.operands[0] is a:
            return ONE
        return a if a is b else a.circuit.bit("or", a, b)

    def __xor__(self, other: "Bit") -> "Bit":
        a, b = (self, other) if self.number <= other.number else (other, self)
        if a.circuit is None:
            return b if a is ZERO else ~b
        return ZERO if a is b else a.circuit.bit("xor", a, b)

    def select(self, then: "Bit", otherwise: "Bit") -> "Bit":
        if self.circuit is None or then is otherwise:
            return then if self is ONE else otherwise
        if then.circuit is None or otherwise.circuit is None:
            if ONE in (then, otherwise):
                return self | otherwise if then is ONE else ~self | then
            return self & then | ~self & otherwise
        return self.circuit.bit("select", self, then, otherwise)

    def __bool__(self) -> bool:
        if self.circuit is not None:
            raise TypeError("a traced bit has no truth value")
        return self is ONE


ZERO, ONE = Bit("zero"), Bit("one")
Bits = tuple[Bit, ...]

GATES: dict[Hashable, Callable[..., Bit]] = {
    "and": and_,
    "or": or_,
    "xor": xor,
    "not": invert,
    "select": Bit.select,
}


class TracedCircuit:
    """The bits made so far, each after its operands."""

    def __init__(self) -> None:
        self.bits: dict[tuple[Hashable, Bits], Bit] = {}

    def bit(self, gate: Hashable, *operands: Bit) -> Bit:
        """A gate; or, with no operands, the input of that name."""
        if (found := self.bits.get((gate, operands))) is None:
            found = self.bits[gate, operands] = Bit(gate, operands, self)
        return found


def constant(value: object) -> Bit:
    return ONE if value else ZERO


def some(bits: Iterable[Bit]) -> Bit:
    return reduce(or_, bits, ZERO)


def cone(results: Iterable[Bit]) -> list[Bit]:
    """The inputs and gates that some results depend on, in the order in which they were made."""
    needed: set[Bit] = set()
    pending = [bit for bit in results if bit.circuit]
    while pending:
        if (bit := pending.pop()) not in needed:
            needed.add(bit)
            pending += bit.operands
    return sorted(needed, key=attrgetter("number"))


def substituted(gates: Iterable[Bit], changes: dict[Bit, Bit], results: Iterable[Bit]) -> list[Bit]:
    """The new `results`, after some bits are replaced by `changes` and `gates` are made again."""
    new = dict(changes)
    for bit in gates:
        if bit not in changes:
            new[bit] = GATES[bit.gate](*[new.get(a, a) for a in bit.operands])
    return [new.get(bit, bit) for bit in results]


def downstream(gates: Iterable[Bit], inputs: Iterable[Bit]) -> list[Bit]:
    """The gates among `gates` that depend on any of `inputs`, in their order."""
    reached = set(inputs)
    found = []
    for bit in gates:
        if not reached.isdisjoint(bit.operands):
            reached.add(bit)
            found.append(bit)
    return found
