"""Bits that remember how they were computed, and rows of them.

Constants fold away, and a gate that is asked for twice is made once. So code may be written for
the general case: without crosses, all that concerns crosses drops out of the circuit. Given
constants only, the same code simply computes its result.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import reduce
from operator import and_, or_, xor
from typing import overload


class Bit:
    """A constant, an input, or a gate (`and`, `or`, `xor`, `not`) on earlier bits."""

    __slots__ = ("circuit", "gate", "number", "operands")

    def __init__(
        self, gate: Hashable, operands: tuple["Bit", ...] = (), circuit: "Circuit | None" = None
    ) -> None:
        self.gate, self.operands, self.circuit = gate, operands, circuit
        self.number = len(circuit.bits) if circuit else -1

    def __invert__(self) -> "Bit":
        if self.circuit is None:
            return ZERO if self is ONE else ONE
        return self.operands[0] if self.gate == "not" else self.circuit.bit("not", self)

    def __and__(self, other: "Bit") -> "Bit":
        a, b = _by_age(self, other)
        if b.circuit is None or a.circuit is None:
            return b if a is ONE else ZERO
        return a if a is b else b.circuit.bit("and", a, b)

    def __or__(self, other: "Bit") -> "Bit":
        a, b = _by_age(self, other)
        if b.circuit is None or a.circuit is None:
            return b if a is ZERO else ONE
        return a if a is b else b.circuit.bit("or", a, b)

    def __xor__(self, other: "Bit") -> "Bit":
        a, b = _by_age(self, other)
        if b.circuit is None or a.circuit is None:
            return b if a is ZERO else ~b
        return ZERO if a is b else b.circuit.bit("xor", a, b)

    def __bool__(self) -> bool:
        if self.circuit is not None:
            raise TypeError("sliced code cannot branch on data")
        return self is ONE


ZERO, ONE = Bit("zero"), Bit("one")


def _by_age(a: Bit, b: Bit) -> tuple[Bit, Bit]:
    return (a, b) if a.number <= b.number else (b, a)


class Circuit:
    """The bits made so far, each after its operands."""

    def __init__(self) -> None:
        self.bits: dict[tuple[Hashable, ...], Bit] = {}
        self.seldom: set[Bit] = set()

    def bit(self, gate: Hashable, *operands: Bit) -> Bit:
        """A gate; or, with no operands, the input of that name."""
        key = (gate, *operands)
        if key not in self.bits:
            self.bits[key] = Bit(gate, operands, self)
        return self.bits[key]


def constant(value: object) -> Bit:
    return ONE if value else ZERO


def some(bits: Iterable[Bit]) -> Bit:
    return reduce(or_, bits, ZERO)


def choose(condition: Bit, then: Bit, otherwise: Bit) -> Bit:
    if condition.circuit is None:
        return then if condition else otherwise
    if ZERO in (then, otherwise):
        return (condition & then) | (~condition & otherwise)
    return otherwise ^ (condition & (then ^ otherwise))


class Row:
    """One bit for each cell, or for each wall. The operators act place by place."""

    __slots__ = ("bits",)

    def __init__(self, bits: Iterable[Bit] = ()) -> None:
        self.bits = tuple(bits)

    def __len__(self) -> int:
        return len(self.bits)

    def __iter__(self) -> Iterator[Bit]:
        return iter(self.bits)

    @overload
    def __getitem__(self, place: int) -> Bit: ...
    @overload
    def __getitem__(self, place: slice) -> "Row": ...
    def __getitem__(self, place: int | slice) -> "Bit | Row":
        return Row(self.bits[place]) if isinstance(place, slice) else self.bits[place]

    def _each(self, operation: Callable[..., Bit], *others: "Row") -> "Row":
        return Row(operation(*bits) for bits in zip(self, *others, strict=True))

    def __invert__(self) -> "Row":
        return self._each(Bit.__invert__)

    def __and__(self, other: "Row") -> "Row":
        return self._each(and_, other)

    def __or__(self, other: "Row") -> "Row":
        return self._each(or_, other)

    def __xor__(self, other: "Row") -> "Row":
        return self._each(xor, other)

    def select(self, then: "Row", otherwise: "Row") -> "Row":
        """`then` in the places where this row is set, `otherwise` in the rest."""
        return self._each(choose, then, otherwise)


Rows = tuple[Row, ...]
"""A sliced object, such as (top, bottom, cross), or (top, bottom, cross, wall) for a pair.

`top` and `bottom` are set at a black particle, `cross` at a cross column, and `wall` at the one
chosen wall.
"""


def zeros(length: int) -> Row:
    return Row([ZERO] * length)


def seldom(row: Row) -> Row:
    """The same row, with a hint to the compiler that for most pairs it is all 0."""
    for bit in row:
        if bit.circuit:
            bit.circuit.seldom.add(bit)
    return row


def differ(these: Iterable[Row], those: Iterable[Row]) -> Bit:
    return some(some(a ^ b) for a, b in zip(these, those, strict=True))
