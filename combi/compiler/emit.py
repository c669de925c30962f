"""Write a circuit as an LLVM function over vectors, with one lane for each object.

The function runs over a range of lanes, a vector at a time, and for each vector over a range of
walls. Gates that do not depend on the wall stay outside the inner loop. For each output it
stores, and counts, the lanes in which the output was set at some wall. Lanes outside the range
are masked off.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from generators.sliced.bits import ONE, ZERO, Bit

_ARGUMENTS = (
    "ptr %prefix, ptr %table, i64 %stride, i64 %first, i64 %stop, i64 %wall_from, i64 %wall_to, "
    "ptr %masks, ptr %counts, ptr %watched"
)
# Most values spill to the stack; left unaligned, each spill would straddle two cache lines.
_ATTRIBUTES = 'nounwind alignstack(64) "frame-pointer"="all" "min-legal-vector-width"="512"'


class PrefixInput(NamedTuple):
    """Bit `row` of byte `position` of the prefix, the same in every lane."""

    position: int
    row: int


class TableInput(NamedTuple):
    plane: int


class WallInput(NamedTuple):
    wall: int
    walls: int


def _needed(results: Sequence[Bit]) -> list[Bit]:
    """The gates that the results depend on, in the order in which they were made."""
    needed: set[Bit] = set()
    pending = [bit for bit in results if bit.circuit]
    while pending:
        if (bit := pending.pop()) not in needed:
            needed.add(bit)
            pending += bit.operands
    return sorted(needed, key=lambda bit: bit.number)


def emit(outputs: Sequence[Bit], watched: Sequence[Bit], lanes: int) -> str:
    """The module. `counts` has a place for each output, and one more for the lanes examined.

    Unless its pointer is null, the bits in `watched` are stored too, as of the last wall.
    """
    return "\n".join(_Writer(outputs, watched, lanes).module())


class _Writer:
    def __init__(self, outputs: Sequence[Bit], watched: Sequence[Bit], lanes: int) -> None:
        self.outputs, self.watched, self.lanes = outputs, watched, lanes
        self.words = lanes // 64
        self.type = f"<{self.words} x i64>"
        self.gates = _needed([*outputs, *watched])
        self.per_wall: set[Bit] = set()
        self.walls = 1
        for bit in self.gates:
            if isinstance(bit.gate, WallInput):
                self.walls = bit.gate.walls
            if isinstance(bit.gate, WallInput) or not self.per_wall.isdisjoint(bit.operands):
                self.per_wall.add(bit)

    def splat(self, value: int) -> str:
        return f"<{', '.join([f'i64 {value}'] * self.words)}>"

    def name(self, bit: Bit) -> str:
        return self.splat(0) if bit is ZERO else self.splat(-1) if bit is ONE else f"%g{bit.number}"

    def module(self) -> Iterator[str]:
        v, suffix, walls = self.type, f"v{self.words}i64", self.walls
        # A window that slides over zeros with one vector of ones gives the one-hot wall.
        hot = ", ".join(f"{v} {self.splat(-(i == walls))}" for i in range(2 * walls))
        yield f"@hot = private constant [{2 * walls} x {v}] [{hot}], align 64"
        yield f"declare {v} @llvm.ctpop.{suffix}({v})"
        yield f"declare {v} @llvm.smax.{suffix}({v}, {v})"
        yield f"declare i64 @llvm.vector.reduce.add.{suffix}({v})"
        yield f"define void @kernel({_ARGUMENTS}) {_ATTRIBUTES} {{"
        yield "entry:"
        yield f"%first_lane = and i64 %first, -{self.lanes}"
        yield "%watching = icmp ne ptr %watched, null"
        yield "br label %batch"
        yield from self.batch()
        yield from self.wall_loop()
        yield from self.tally()
        yield "done:"
        yield "ret void"
        yield "}"

    def batch(self) -> Iterator[str]:
        yield "batch:"
        yield "%lane = phi i64 [%first_lane, %entry], [%next_lane, %tally]"
        yield "%stored = phi ptr [%masks, %entry], [%next_stored, %tally]"
        yield "%byte = lshr i64 %lane, 3"
        yield "%column = getelementptr i8, ptr %table, i64 %byte"
        for bit in self.gates:
            if bit not in self.per_wall:
                yield from self.gate(bit)
        yield "br label %wall"

    def wall_loop(self) -> Iterator[str]:
        v = self.type
        yield "wall:"
        yield "%w = phi i64 [%wall_from, %batch], [%next_w, %next]"
        for i in range(len(self.outputs)):
            yield f"%before{i} = phi {v} [{self.splat(0)}, %batch], [%ever{i}, %next]"
        yield f"%slide = sub i64 {self.walls}, %w"
        yield f"%window = getelementptr {v}, ptr @hot, i64 %slide"
        for bit in self.gates:
            if bit in self.per_wall:
                yield from self.gate(bit)
        for i, bit in enumerate(self.outputs):
            yield f"%ever{i} = or {v} %before{i}, {self.name(bit)}"
        yield "br i1 %watching, label %watch, label %next"
        yield "watch:"
        for i, bit in enumerate(self.watched):
            yield f"%watched{i} = getelementptr {v}, ptr %watched, i64 {i}"
            yield f"store {v} {self.name(bit)}, ptr %watched{i}, align 1"
        yield "br label %next"
        yield "next:"
        yield "%next_w = add i64 %w, 1"
        yield "%more_walls = icmp slt i64 %next_w, %wall_to"
        yield "br i1 %more_walls, label %wall, label %tally"

    def tally(self) -> Iterator[str]:
        v, outputs = self.type, len(self.outputs)
        yield "tally:"
        yield from self.lanes_below("%early", "%first")
        yield from self.lanes_below("%timely", "%stop")
        yield f"%live = xor {v} %early, %timely"
        for i in range(outputs):
            yield f"%mask{i} = and {v} %ever{i}, %live"
            yield f"%mask{i}.at = getelementptr {v}, ptr %stored, i64 {i}"
            yield f"store {v} %mask{i}, ptr %mask{i}.at, align 1"
            yield from self.count(i, f"%mask{i}")
        yield from self.count(outputs, "%live")
        yield f"%next_stored = getelementptr {v}, ptr %stored, i64 {outputs}"
        yield f"%next_lane = add i64 %lane, {self.lanes}"
        yield "%more_lanes = icmp slt i64 %next_lane, %stop"
        yield "br i1 %more_lanes, label %batch, label %done"

    def gate(self, bit: Bit) -> Iterator[str]:
        v, name = self.type, self.name(bit)
        match bit.gate:
            case PrefixInput(position, row):
                yield f"{name}.at = getelementptr i8, ptr %prefix, i64 {position}"
                yield f"{name}.byte = load i8, ptr {name}.at"
                yield f"{name}.wide = zext i8 {name}.byte to i64"
                yield f"{name}.high = shl i64 {name}.wide, {63 - row}"
                yield f"{name}.all = ashr i64 {name}.high, 63"
                yield from self.broadcast(name, f"{name}.all")
            case TableInput(plane):
                yield f"{name}.offset = mul i64 %stride, {plane}"
                yield f"{name}.at = getelementptr i8, ptr %column, i64 {name}.offset"
                yield f"{name} = load {v}, ptr {name}.at, align 1"
            case WallInput(wall, _):
                yield f"{name}.at = getelementptr {v}, ptr %window, i64 {wall}"
                yield f"{name} = load {v}, ptr {name}.at"
            case "not":
                yield f"{name} = xor {v} {self.name(bit.operands[0])}, {self.splat(-1)}"
            case gate:
                yield f"{name} = {gate} {v} {', '.join(map(self.name, bit.operands))}"

    def broadcast(self, name: str, scalar: str) -> Iterator[str]:
        v, order = self.type, f"<{self.words} x i32> zeroinitializer"
        yield f"{name}.1 = insertelement {v} poison, i64 {scalar}, i32 0"
        yield f"{name} = shufflevector {v} {name}.1, {v} poison, {order}"

    def lanes_below(self, name: str, bound: str) -> Iterator[str]:
        """The mask of the lanes of this vector that come before lane `bound` of the table."""
        v, zeros, ones = self.type, self.splat(0), self.splat(-1)
        starts = ", ".join(f"i64 {64 * word}" for word in range(self.words))
        yield f"{name}.left = sub i64 {bound}, %lane"
        yield from self.broadcast(f"{name}.each", f"{name}.left")
        yield f"{name}.bits = sub {v} {name}.each, <{starts}>"
        yield f"{name}.some = call {v} @llvm.smax.v{self.words}i64({v} {name}.bits, {v} {zeros})"
        yield f"{name}.full = icmp sgt {v} {name}.some, {self.splat(63)}"
        # A shift by 64 or more is undefined, so those words take the other arm of the select.
        yield f"{name}.high = shl {v} {ones}, {name}.some"
        yield f"{name}.low = xor {v} {name}.high, {ones}"
        yield f"{name} = select <{self.words} x i1> {name}.full, {v} {ones}, {v} {name}.low"

    def count(self, index: int, lanes: str) -> Iterator[str]:
        v, suffix, name = self.type, f"v{self.words}i64", f"%count{index}"
        yield f"{name}.words = call {v} @llvm.ctpop.{suffix}({v} {lanes})"
        yield f"{name}.more = call i64 @llvm.vector.reduce.add.{suffix}({v} {name}.words)"
        yield f"{name}.at = getelementptr i64, ptr %counts, i64 {index}"
        yield f"{name}.old = load i64, ptr {name}.at"
        yield f"{name}.new = add i64 {name}.old, {name}.more"
        yield f"store i64 {name}.new, ptr {name}.at"
