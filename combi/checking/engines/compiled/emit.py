"""Write a circuit as an LLVM function over vectors, with one lane for each object.

The function runs over a range of lanes, a vector at a time, and masks off the others. It leaves:

    masks    for each vector and output, the lanes that had the output at some wall
    counts   their numbers; then those of the lanes, and of the pairs that were cleared or run
    ends     the first and the last word that it read, a byte for each letter

Unless `only_wall` is negative, every lane takes that one wall, whatever its screen, and the
bits to be watched are left in `watched`.
"""

from functools import partial, reduce
from itertools import count

from combi.checking.engines.compiled.circuit import BEFORE, Lanes, PrefixInput, TableInput
from combi.checking.engines.compiled.lookup import Lookup
from combi.checking.engines.compiled.loops import Loops, Turn
from combi.checking.engines.compiled.registers import Action, Dead, Load, Store
from combi.checking.engines.compiled.vectors import Vectors
from generators.rows.bits import ONE, Bit

_ARGUMENTS = (
    "ptr %prefix, ptr %table, i64 %stride, i64 %first, i64 %stop, i64 %only_wall, "
    "ptr %masks, ptr %counts, ptr %watched, ptr %ends"
)
# Left unaligned, each vector on the stack would straddle two cache lines.
_ATTRIBUTES = 'nounwind alignstack(64) "frame-pointer"="all" "min-legal-vector-width"="512"'

_PAGE = 256
"""An x86 instruction names a vector in one byte if it is among this many around a pointer."""

_AHEAD = 2
"""A table is fetched so many batches early, as it has more planes than a processor follows."""

Home = tuple[str, int]
"""An array of vectors, and a place in it."""


def emit(lanes: Lanes, width: int) -> str:
    return _Writer(lanes, width).module()


class _Writer(Vectors):
    """Between the parts of the function, every value lies in its home in memory."""

    def __init__(self, lanes: Lanes, width: int) -> None:
        super().__init__(width)
        self.lanes, self.loops = lanes, Loops(lanes, width)
        self.slots = count()
        self.homes: dict[Bit, Home] = {}
        self.free: list[Home] = []
        self.live, self.inside = self.slot(), self.slot()
        self.ever = [self.slot() for _ in self.loops.outputs]
        self.sums = [self.slot() for _ in range(len(self.ever) + 2)]
        self.zeroed = list(self.sums)

    def slot(self) -> Home:
        page, place = divmod(next(self.slots), _PAGE)
        return f"%page{page}", place - _PAGE // 2

    def get(self, bit: Bit) -> str:
        if bit.circuit is None:
            return self.ones if bit is ONE else self.zeros
        return self.load(*self.homes[bit])

    def put(self, bit: Bit, value: str) -> None:
        if bit not in self.homes:
            self.homes[bit] = self.free.pop() if self.free else self.slot()
        self.store(value, *self.homes[bit])

    def count(self, which: int, *masks: str) -> None:
        """Count set lanes. Each word of a vector has its own count, to be added up at the end."""
        total = self.load(*self.sums[which])
        for mask in masks:
            total = self.op("add", total, self.intrinsic("ctpop", mask))
        self.store(total, *self.sums[which])

    def module(self) -> str:
        self.entry()
        self.batch()
        for number, turn in enumerate(self.loops.turns):
            self.turn(number, turn)
        self.tally()
        self.done()
        body, self.lines, v, walls = self.lines, [], self.type, len(self.lanes.walls)
        self.pages(next(self.slots))
        self.do(*(f"%walls{i} = alloca {v}, i64 {walls}, align 64" for i in (0, 1)))
        for i, (array, place) in enumerate(self.zeroed):
            self.do(f"%zero{i} = getelementptr {v}, ptr {array}, i64 {place}")
            self.do(f"store {v} {self.zeros}, ptr %zero{i}")
        head = f"define void @kernel({_ARGUMENTS}) {_ATTRIBUTES} {{"
        return "\n".join([*self.declarations.values(), head, "entry:", *self.lines, *body, "}"])

    def pages(self, slots: int) -> None:
        """Make room for the slots, with a pointer to the middle of each page of them.

        Each pointer passes through memory, or LLVM would fold them all into the stack pointer.
        """
        self.do(f"%memory = alloca {self.type}, i64 {slots}, align 64", "%pointer = alloca ptr")
        for page, first in enumerate(range(0, slots, _PAGE)):
            middle = f"getelementptr {self.type}, ptr %memory, i64 {first + _PAGE // 2}"
            self.do(f"%middle{page} = {middle}", f"store volatile ptr %middle{page}, ptr %pointer")
            self.do(f"%page{page} = load volatile ptr, ptr %pointer")

    def entry(self) -> None:
        self.do(f"%first_lane = and i64 %first, -{self.width}")
        for bit in self.loops.inputs:
            if isinstance(bit.gate, PrefixInput):
                byte = self.let(f"load i8, ptr {self.at('%prefix', bit.gate.position, 'i8')}")
                wide = self.let(f"zext i8 {byte} to i64")
                high = self.let(f"shl i64 {wide}, {63 - bit.gate.plane}")
                self.put(bit, self.broadcast(self.let(f"ashr i64 {high}, 63")))
        self.perform(self.loops.opening)
        self.do("br label %batch")

    def batch(self) -> None:
        self.do("batch:", "%lane = phi i64 [%first_lane, %entry], [%next_lane, %tally]")
        self.do("%stored = phi ptr [%masks, %entry], [%next_stored, %tally]")
        column = self.at("%table", self.let("lshr i64 %lane, 3"), "i8")
        for bit in self.loops.inputs:
            if isinstance(bit.gate, TableInput):
                address = self.at(column, self.let(f"mul i64 %stride, {bit.gate.plane}"), "i8")
                self.put(bit, self.let(f"load {self.type}, ptr {address}, align 1"))
                self.prefetch(self.at(address, _AHEAD))
        self.do("%opening = icmp eq i64 %lane, %first_lane")
        self.do("br i1 %opening, label %open, label %screen", "open:")
        self.spell("%first", 0)
        self.do("br label %screen", "screen:")
        self.perform(self.loops.actions)

        bounds = (self.let(f"sub i64 {bound}, %lane") for bound in ("%first", "%stop"))
        live = self.op("xor", *map(self.first_lanes, bounds))
        self.store(live, *self.live)
        self.store(self.op("and", live, self.shifted(live)), *self.inside)
        for i in self.loops.per_wall:
            self.store(self.zeros, *self.ever[i])
        self.do("%screened = icmp slt i64 %only_wall, 0")
        self.do("br i1 %screened, label %every, label %single", "every:")
        cleared = []
        for i, screen in enumerate(self.lanes.screens):
            self.store(due := self.op("and", live, self.get(screen)), "%walls0", i)
            cleared.append(self.op("xor", live, due))
        self.count(-1, *cleared)
        self.do("br label %stretch0", "single:")
        for i in range(len(self.lanes.screens)):
            v, chosen = self.type, self.let(f"icmp eq i64 %only_wall, {i}")
            self.store(self.let(f"select i1 {chosen}, {v} {live}, {v} {self.zeros}"), "%walls0", i)
        self.do("br label %stretch0", "stretch0:")

    def turn(self, number: int, turn: Turn) -> None:
        """Two arrays take turns to hold the walls that are left."""
        todo, rest, done = f"%todo{number}", f"%rest{number}", f"%stretch{number + 1}"
        due = reduce(partial(self.op, "or"), (self.load("%walls0", wall) for wall in turn.todo))
        self.do(f"br i1 {self.any(due)}, label %turn{number}, label {done}", f"turn{number}:")
        self.do(f"{todo} = phi ptr [%walls0, %stretch{number}], [{rest}, %next{number}]")
        self.do(f"{rest} = phi ptr [%walls1, %stretch{number}], [{todo}, %next{number}]")
        outer = dict(self.homes)
        for wall, bit in turn.todo.items():
            self.homes[bit] = todo, wall
        for wall, bit in turn.rest.items():
            if bit.circuit:
                self.homes[bit] = rest, wall
            else:
                self.store(self.zeros, rest, wall)
        self.perform(turn.actions)

        self.count(-1, busy := self.get(turn.busy))
        self.note(turn.outputs, busy)
        if turn.marks:
            marked = reduce(partial(self.op, "and"), (self.load(*self.ever[i]) for i in turn.marks))
            lacking = self.any(self.op("and", busy, self.op("xor", marked, self.ones)))
            self.do(
                f"br i1 {lacking}, label %mark{number}, label %marked{number}", f"mark{number}:"
            )
            self.perform(turn.marking)
            self.note(turn.marks, busy)
            self.do(f"br label %marked{number}", f"marked{number}:")
        self.do(f"br i1 %screened, label %next{number}, label %watch{number}", f"watch{number}:")
        for i, bit in enumerate(turn.watched):
            self.store(self.get(bit), "%watched", i)
        self.do(f"br label %next{number}", f"next{number}:")
        more = self.any(self.get(turn.more))
        self.do(f"br i1 {more}, label %turn{number}, label {done}", f"{done[1:]}:")
        left = (home for bit, home in self.homes.items() if bit not in outer)
        self.free += (home for home in left if home[0].startswith("%page"))
        self.homes = outer

    def note(self, outputs: dict[int, Bit], busy: str) -> None:
        """Add the busy lanes that have an output now to those that ever had it."""
        for i, bit in outputs.items():
            now = self.op("and", busy, self.get(bit))
            self.store(self.op("or", self.load(*self.ever[i]), now), *self.ever[i])

    def tally(self) -> None:
        outputs = self.loops.outputs
        self.do("br label %tally", "tally:")
        for i, bit in enumerate(outputs):
            if i in self.loops.per_wall:
                mask = self.load(*self.ever[i])
            else:
                # The last output compares a lane with the one before, which must be live too.
                among = self.inside if i == len(outputs) - 1 else self.live
                mask = self.op("and", self.load(*among), self.get(bit))
            self.store(mask, "%stored", i)
            self.count(i, mask)
        self.count(-2, self.load(*self.live))
        self.do(f"%next_stored = getelementptr {self.type}, ptr %stored, i64 {len(outputs)}")
        self.do(
            f"%next_lane = add i64 %lane, {self.width}", "%more = icmp slt i64 %next_lane, %stop"
        )
        self.do("br i1 %more, label %batch, label %done")

    def done(self) -> None:
        self.do("done:")
        for i, home in enumerate(self.sums):
            total = self.reduce("add", self.load(*home))
            self.do(f"store i64 {total}, ptr {self.at('%counts', i, 'i64')}")
        self.spell(self.let("sub i64 %stop, 1"), len(self.lanes.letters))
        self.do("ret void")

    def spell(self, lane: str, offset: int) -> None:
        """Write the word in one lane of the vectors that the circuit is given."""
        word = self.let(f"lshr i64 {self.let(f'and i64 {lane}, {self.width - 1}')}, 6")
        shift = self.let(f"and i64 {lane}, 63")
        for position, bits in enumerate(self.lanes.letters, offset):
            letter = "0"
            for plane, bit in enumerate(bits):
                if bit.circuit:
                    address = self.at(self.at(*self.homes[bit]), word, "i64")
                    value = self.let(f"lshr i64 {self.let(f'load i64, ptr {address}')}, {shift}")
                    value = self.let(f"shl i64 {self.let(f'and i64 {value}, 1')}, {plane}")
                    letter = self.let(f"or i64 {letter}, {value}")
            byte = self.let(f"trunc i64 {letter} to i8")
            self.do(f"store i8 {byte}, ptr {self.at('%ends', position, 'i8')}")

    def shifted(self, value: str) -> str:
        """The value in the lane before, with a slot that keeps it from one batch to the next."""
        self.zeroed.append(home := self.slot())
        earlier = self.load(*home)
        self.store(value, *home)
        return self.before(value, earlier)

    def perform(self, actions: list[Action]) -> None:
        held: dict[Bit, str] = {}
        for action in actions:
            match action:
                case Load(bit):
                    held[bit] = self.get(bit)
                case Store(bit):
                    self.put(bit, held[bit])
                case Dead(bit):
                    self.free.append(self.homes.pop(bit))
                case Lookup(bit, leaves, _):
                    held[bit] = self.gate(action, {leaf: held[leaf] for leaf in leaves})

    def gate(self, lookup: Lookup, leaves: dict[Bit, str]) -> str:
        gate, operands = lookup.bit.gate, lookup.bit.operands
        if gate == BEFORE:
            return self.shifted(*leaves.values())
        if self.width == 512 and (set(leaves) != set(operands) or len(operands) != 2):
            three = ([*leaves.values()] * 3)[:3]
            return self.call("x86.avx512.pternlog.q.512", self.type, three, lookup.table)
        match gate, [leaves[operand] for operand in operands]:
            case "not", [value]:
                return self.op("xor", value, self.ones)
            case "select", [condition, then, otherwise]:
                flip = self.op("and", condition, self.op("xor", then, otherwise))
                return self.op("xor", otherwise, flip)
            case _, values:
                return self.op(str(gate), *values)
