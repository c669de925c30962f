"""Write a circuit as an LLVM function over vectors, with one lane for each object.

The function runs over a range of lanes, a vector at a time. Gates that do not depend on the wall
are computed once, the screens among them. Then each lane takes the walls whose screens it has
set, one in each turn of the inner loop. For each output the function stores, and counts, the
lanes that had it at some wall. Lanes outside the range are masked off.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from combi.engines.compiled.screen import cone, downstream
from generators.sliced.bits import ONE, ZERO, Bit

_ARGUMENTS = (
    "ptr %prefix, ptr %table, i64 %stride, i64 %first, i64 %stop, i64 %only_wall, "
    "ptr %masks, ptr %counts, ptr %watched"
)
# Most values spill to the stack; left unaligned, each spill would straddle two cache lines.
_ATTRIBUTES = 'nounwind alignstack(64) "frame-pointer"="all" "min-legal-vector-width"="512"'


@dataclass(frozen=True)
class PrefixInput:
    """Bit `row` of byte `position` of the prefix, the same in every lane."""

    position: int
    row: int


@dataclass(frozen=True)
class TableInput:
    plane: int


@dataclass(frozen=True)
class WallInput:
    wall: int


def emit(outputs: Sequence[Bit], screens: Sequence[Bit], watched: Sequence[Bit], lanes: int) -> str:
    """The module. `counts` has a place for each output, and one more for the lanes examined.

    Unless `only_wall` is negative, every lane takes that one wall, whatever its screen. Unless
    the pointer `watched` is null, the bits to be watched are stored there.
    """
    return "\n".join(_Writer(outputs, screens, watched, lanes).module())


class _Writer:
    def __init__(
        self, outputs: Sequence[Bit], screens: Sequence[Bit], watched: Sequence[Bit], lanes: int
    ) -> None:
        self.outputs, self.screens, self.watched = outputs, screens, watched
        self.lanes, self.words = lanes, lanes // 64
        self.type = f"<{self.words} x i64>"
        self.gates = cone([*outputs, *screens, *watched])
        walls = [bit for bit in self.gates if isinstance(bit.gate, WallInput)]
        self.per_wall = {*walls, *downstream(self.gates, walls)}

    def splat(self, value: int) -> str:
        return f"<{', '.join([f'i64 {value}'] * self.words)}>"

    def name(self, bit: Bit) -> str:
        return self.splat(0) if bit is ZERO else self.splat(-1) if bit is ONE else f"%g{bit.number}"

    def module(self) -> Iterator[str]:
        v, suffix = self.type, f"v{self.words}i64"
        yield f"declare {v} @llvm.ctpop.{suffix}({v})"
        yield f"declare {v} @llvm.smax.{suffix}({v}, {v})"
        yield f"declare i64 @llvm.vector.reduce.add.{suffix}({v})"
        yield f"declare i64 @llvm.vector.reduce.or.{suffix}({v})"
        yield f"define void @kernel({_ARGUMENTS}) {_ATTRIBUTES} {{"
        yield "entry:"
        yield f"%first_lane = and i64 %first, -{self.lanes}"
        yield "%watching = icmp ne ptr %watched, null"
        yield "%screened = icmp slt i64 %only_wall, 0"
        yield "br label %batch"
        yield from self.batch()
        yield from self.wall_loop()
        yield from self.tally()
        yield "done:"
        yield "ret void"
        yield "}"

    def batch(self) -> Iterator[str]:
        v, walls = self.type, range(len(self.screens))
        yield "batch:"
        yield "%lane = phi i64 [%first_lane, %entry], [%next_lane, %tally]"
        yield "%stored = phi ptr [%masks, %entry], [%next_stored, %tally]"
        yield "%byte = lshr i64 %lane, 3"
        yield "%column = getelementptr i8, ptr %table, i64 %byte"
        yield from self.lanes_below("%early", "%first")
        yield from self.lanes_below("%timely", "%stop")
        yield f"%live = xor {v} %early, %timely"
        for bit in self.gates:
            if bit not in self.per_wall:
                yield from self.gate(bit)
        for i in walls:
            yield f"%due{i} = and {v} %live, {self.name(self.screens[i])}"
        yield "br i1 %screened, label %wall, label %single"
        yield "single:"
        for i in walls:
            yield f"%is{i} = icmp eq i64 %only_wall, {i}"
            yield f"%only{i} = select i1 %is{i}, {v} %live, {v} {self.splat(0)}"
        yield "br label %wall"

    def wall_loop(self) -> Iterator[str]:
        v, zeros, walls = self.type, self.splat(0), len(self.screens)
        yield "wall:"
        for i in range(walls):
            yield f"%todo{i} = phi {v} [%due{i}, %batch], [%only{i}, %single], [%rest{i}, %next]"
        for i in range(len(self.outputs)):
            yield f"%before{i} = phi {v} [{zeros}, %batch], [{zeros}, %single], [%ever{i}, %next]"
        # Each lane takes the first wall that it has left, if any.
        yield f"%busy0 = freeze {v} {zeros}"
        yield f"%unfinished0 = freeze {v} {zeros}"
        for i in range(walls):
            yield f"%rest{i} = and {v} %todo{i}, %busy{i}"
            yield f"%wall{i} = xor {v} %todo{i}, %rest{i}"
            yield f"%busy{i + 1} = or {v} %todo{i}, %busy{i}"
            yield f"%unfinished{i + 1} = or {v} %unfinished{i}, %rest{i}"
        for bit in self.gates:
            if bit in self.per_wall:
                yield from self.gate(bit)
        for i, bit in enumerate(self.outputs):
            yield f"%now{i} = and {v} %busy{walls}, {self.name(bit)}"
            yield f"%ever{i} = or {v} %before{i}, %now{i}"
        yield "br i1 %watching, label %watch, label %next"
        yield "watch:"
        for i, bit in enumerate(self.watched):
            yield f"%watched{i} = getelementptr {v}, ptr %watched, i64 {i}"
            yield f"store {v} {self.name(bit)}, ptr %watched{i}, align 1"
        yield "br label %next"
        yield "next:"
        yield f"%left = call i64 @llvm.vector.reduce.or.v{self.words}i64({v} %unfinished{walls})"
        yield "%more_walls = icmp ne i64 %left, 0"
        yield "br i1 %more_walls, label %wall, label %tally"

    def tally(self) -> Iterator[str]:
        v, outputs = self.type, len(self.outputs)
        yield "tally:"
        for i in range(outputs):
            yield f"%mask{i}.at = getelementptr {v}, ptr %stored, i64 {i}"
            yield f"store {v} %ever{i}, ptr %mask{i}.at, align 1"
            yield from self.count(i, f"%ever{i}")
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
            case WallInput(wall):
                yield f"{name} = bitcast {v} %wall{wall} to {v}"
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
