"""Write a circuit as an LLVM function over vectors of 512 bits.

The function runs over a range of lanes, a batch at a time, and for each batch over a range of
walls. Gates that do not depend on the wall are computed once a batch. For each output it stores,
and counts, the lanes in which the output was set at some wall. Lanes outside the range are
masked off. LLVM lowers the vectors to whatever the processor has.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from generators.sliced.bits import ONE, ZERO, Bit

V = "<8 x i64>"
ARGUMENTS = (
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


def _splat(value: int) -> str:
    return f"<{', '.join([f'i64 {value}'] * 8)}>"


def _name(bit: Bit) -> str:
    return _splat(0) if bit is ZERO else _splat(-1) if bit is ONE else f"%g{bit.number}"


def _broadcast(name: str, scalar: str) -> Iterator[str]:
    yield f"{name}.1 = insertelement {V} poison, i64 {scalar}, i32 0"
    yield f"{name} = shufflevector {V} {name}.1, {V} poison, <8 x i32> zeroinitializer"


def _gate(bit: Bit) -> Iterator[str]:
    name = _name(bit)
    match bit.gate:
        case PrefixInput(position, row):
            yield f"{name}.at = getelementptr i8, ptr %prefix, i64 {position}"
            yield f"{name}.byte = load i8, ptr {name}.at"
            yield f"{name}.wide = zext i8 {name}.byte to i64"
            yield f"{name}.high = shl i64 {name}.wide, {63 - row}"
            yield f"{name}.all = ashr i64 {name}.high, 63"
            yield from _broadcast(name, f"{name}.all")
        case TableInput(plane):
            yield f"{name}.offset = mul i64 %stride, {plane}"
            yield f"{name}.at = getelementptr i8, ptr %column, i64 {name}.offset"
            yield f"{name} = load {V}, ptr {name}.at, align 1"
        case WallInput(wall, _):
            yield f"{name}.at = getelementptr {V}, ptr %window, i64 {wall}"
            yield f"{name} = load {V}, ptr {name}.at, align 64"
        case "not":
            yield f"{name} = xor {V} {_name(bit.operands[0])}, {_splat(-1)}"
        case gate:
            yield f"{name} = {gate} {V} {', '.join(map(_name, bit.operands))}"


def _lanes_below(name: str, bound: str) -> Iterator[str]:
    """The mask of the lanes of this batch that come before lane `bound` of the table."""
    yield f"{name}.left = sub i64 {bound}, %lane"
    yield from _broadcast(f"{name}.each", f"{name}.left")
    yield f"{name}.bits = sub {V} {name}.each, <{', '.join(f'i64 {64 * i}' for i in range(8))}>"
    yield f"{name}.some = call {V} @llvm.smax.v8i64({V} {name}.bits, {V} {_splat(0)})"
    yield f"{name}.full = icmp sgt {V} {name}.some, {_splat(63)}"
    # A shift by 64 or more is undefined, so those words take the other arm of the select.
    yield f"{name}.high = shl {V} {_splat(-1)}, {name}.some"
    yield f"{name}.low = xor {V} {name}.high, {_splat(-1)}"
    yield f"{name} = select <8 x i1> {name}.full, {V} {_splat(-1)}, {V} {name}.low"


def _count(index: int, lanes: str) -> Iterator[str]:
    name = f"%count{index}"
    yield f"{name}.words = call {V} @llvm.ctpop.v8i64({V} {lanes})"
    yield f"{name}.more = call i64 @llvm.vector.reduce.add.v8i64({V} {name}.words)"
    yield f"{name}.at = getelementptr i64, ptr %counts, i64 {index}"
    yield f"{name}.old = load i64, ptr {name}.at"
    yield f"{name}.new = add i64 {name}.old, {name}.more"
    yield f"store i64 {name}.new, ptr {name}.at"


def _needed(results: Sequence[Bit]) -> list[Bit]:
    """The gates that the results depend on, each after its operands."""
    needed: set[Bit] = set()
    pending = [bit for bit in results if bit.circuit]
    while pending:
        if (bit := pending.pop()) not in needed:
            needed.add(bit)
            pending += bit.operands
    return sorted(needed, key=lambda bit: bit.number)


def emit(outputs: Sequence[Bit], watched: Sequence[Bit]) -> str:
    """The module. `counts` has a place for each output, and one more for the lanes examined.

    Unless its pointer is null, the bits in `watched` are stored too, as of the last wall.
    """
    gates = _needed([*outputs, *watched])
    per_wall: set[Bit] = set()
    walls = 1
    for bit in gates:
        if isinstance(bit.gate, WallInput):
            walls = bit.gate.walls
        if isinstance(bit.gate, WallInput) or not per_wall.isdisjoint(bit.operands):
            per_wall.add(bit)

    def lines() -> Iterator[str]:
        # A window that slides over zeros with one vector of ones gives the one-hot wall.
        hot = ", ".join(f"{V} {_splat(-(i == walls))}" for i in range(2 * walls))
        yield f"@hot = private constant [{2 * walls} x {V}] [{hot}], align 64"
        yield f"declare {V} @llvm.ctpop.v8i64({V})"
        yield f"declare {V} @llvm.smax.v8i64({V}, {V})"
        yield f"declare i64 @llvm.vector.reduce.add.v8i64({V})"
        yield f"define void @kernel({ARGUMENTS}) {_ATTRIBUTES} {{"
        yield "entry:"
        yield "%first_lane = and i64 %first, -512"
        yield "%watching = icmp ne ptr %watched, null"
        yield "br label %batch"

        yield "batch:"
        yield "%lane = phi i64 [%first_lane, %entry], [%next_lane, %tally]"
        yield "%stored = phi ptr [%masks, %entry], [%next_stored, %tally]"
        yield "%byte = lshr i64 %lane, 3"
        yield "%column = getelementptr i8, ptr %table, i64 %byte"
        yield from (line for bit in gates if bit not in per_wall for line in _gate(bit))
        yield "br label %wall"

        yield "wall:"
        yield "%w = phi i64 [%wall_from, %batch], [%next_w, %next]"
        for i in range(len(outputs)):
            yield f"%before{i} = phi {V} [{_splat(0)}, %batch], [%ever{i}, %next]"
        yield f"%slide = sub i64 {walls}, %w"
        yield f"%window = getelementptr {V}, ptr @hot, i64 %slide"
        yield from (line for bit in gates if bit in per_wall for line in _gate(bit))
        for i, bit in enumerate(outputs):
            yield f"%ever{i} = or {V} %before{i}, {_name(bit)}"
        yield "br i1 %watching, label %watch, label %next"

        yield "watch:"
        for i, bit in enumerate(watched):
            yield f"%watched{i} = getelementptr {V}, ptr %watched, i64 {i}"
            yield f"store {V} {_name(bit)}, ptr %watched{i}, align 1"
        yield "br label %next"

        yield "next:"
        yield "%next_w = add i64 %w, 1"
        yield "%more_walls = icmp slt i64 %next_w, %wall_to"
        yield "br i1 %more_walls, label %wall, label %tally"

        yield "tally:"
        yield from _lanes_below("%early", "%first")
        yield from _lanes_below("%timely", "%stop")
        yield f"%live = xor {V} %early, %timely"
        for i in range(len(outputs)):
            yield f"%mask{i} = and {V} %ever{i}, %live"
            yield f"%mask{i}.at = getelementptr {V}, ptr %stored, i64 {i}"
            yield f"store {V} %mask{i}, ptr %mask{i}.at, align 1"
            yield from _count(i, f"%mask{i}")
        yield from _count(len(outputs), "%live")
        yield f"%next_stored = getelementptr {V}, ptr %stored, i64 {len(outputs)}"
        yield "%next_lane = add i64 %lane, 512"
        yield "%more_lanes = icmp slt i64 %next_lane, %stop"
        yield "br i1 %more_lanes, label %batch, label %done"

        yield "done:"
        yield "ret void"
        yield "}"

    return "\n".join(lines())
