"""Run a circuit as machine code, on up to 512 lanes at a time."""

import ctypes
from hashlib import sha256
from inspect import getfile
from math import prod
from pathlib import Path
from typing import TYPE_CHECKING

from combi.checking.engines.compiled import machine
from combi.checking.engines.compiled.circuit import Lanes
from combi.checking.engines.compiled.runner import Observation, Outcome, Runner
from combi.checking.engines.compiled.stretches import stretches
from generators.batches import LaneBlock
from generators.rows.bits import cone

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_SCRATCH = 1 << 21
_POINTER, _INTEGER = ctypes.c_void_p, ctypes.c_int64
_SIGNATURE = ctypes.CFUNCTYPE(None, *[_POINTER] * 2, *[_INTEGER] * 4, *[_POINTER] * 4)
_BIT = [bytes(byte >> place & 1 for byte in range(256)) for place in range(8)]


class Kernel:
    """The machine code of a circuit. Calls release the GIL, and take milliseconds."""

    def __init__(self, lanes: Lanes) -> None:
        self.lanes, self.width = lanes, machine.vector_lanes()
        address, self._code = machine.load(self._identity(), self._text)
        self.call = _SIGNATURE(address)
        code = lanes.batches.layout.code
        self.packing = {ord(c): sum(bit << k for k, bit in enumerate(code[c])) for c in code}
        letters = {number: letter for letter, number in self.packing.items()}
        self.unpacking = bytes(letters.get(number, ord("?")) for number in range(256))

    def _identity(self) -> str:
        """A hash of all that the text depends on: the circuit, the width, and the code here."""
        lanes = self.lanes
        results = [lanes.outputs, [lanes.rising], lanes.screens, lanes.watched, *lanes.letters]
        gates = cone(bit for bits in results for bit in bits)
        wiring = [(bit.number, bit.gate, *[a.number for a in bit.operands]) for bit in gates]
        names = [[bit.number if bit.circuit else bit.gate for bit in bits] for bits in results]
        digest = sha256(repr((self.width, wiring, names, lanes.marks, stretches(lanes))).encode())
        for file in [*sorted(Path(__file__).parent.glob("*.py")), Path(getfile(cone))]:
            digest.update(file.read_bytes())
        return digest.hexdigest()

    def _text(self) -> str:
        from combi.checking.engines.compiled.emit import emit

        return emit(self.lanes, self.width)

    def runner(self) -> Runner:
        return KernelRunner(self)


def _aligned(size: int) -> "ctypes.Array[ctypes.c_char]":
    """A buffer that starts on a cache line, as a store across two costs twice as much."""
    room = bytearray(size + 64)
    skip = -ctypes.addressof(ctypes.c_char.from_buffer(room)) % 64
    return (ctypes.c_char * size).from_buffer(room, skip)


class KernelRunner(Runner):
    def __init__(self, kernel: Kernel) -> None:
        super().__init__(kernel.lanes)
        self._kernel, self._bytes = kernel, kernel.width // 8
        self._outputs = len(self.lanes.outputs) + 1
        batches = max(1, _SCRATCH // (self._bytes * self._outputs))
        self.most_lanes = batches * kernel.width
        # One more, since a block may begin inside a batch.
        self._masks = _aligned((batches + 1) * self._outputs * self._bytes)
        self._lone_masks = _aligned(self._outputs * self._bytes)
        self._counts = (_INTEGER * (self._outputs + 2))()
        self._watched = _aligned(self._bytes * len(self.lanes.watched))
        self._ends = (ctypes.c_char * (2 * len(self.lanes.letters)))()

    def _call(self, block: LaneBlock, wall: int | None, masks: object) -> list[int]:
        self._kernel.call(
            block.prefix.translate(self._kernel.packing).encode(),
            block.table.data,
            block.table.stride,
            block.first,
            block.stop,
            -1 if wall is None else wall,
            masks,
            self._counts,
            self._watched,
            self._ends,
        )
        return self._counts[:]

    def run(self, block: LaneBlock, wall: int | None = None) -> Outcome:
        *counts, disordered, lanes, inputs = self._call(block, wall, self._masks)
        ends = self._ends.raw.translate(self._kernel.unpacking).decode()
        half = len(ends) // 2
        return Outcome(counts, disordered, lanes, inputs, ends[:half], ends[half:])

    def mask(self, block: LaneBlock, output: int) -> int:
        width, words = self._kernel.width, self._bytes // 8
        batches = -(-block.stop // width) - block.first // width
        stored = memoryview(self._masks).cast("B").cast("Q")[: batches * self._outputs * words]
        bits = bytearray(batches * self._bytes)
        for word in range(words):
            chosen = stored[output * words + word :: self._outputs * words]
            memoryview(bits).cast("Q")[word::words] = chosen
        return int.from_bytes(bits, "little") >> block.first % width

    def planes(self, block: LaneBlock) -> "NDArray[np.uint64]":
        import numpy as np

        width = self._kernel.width
        shape = -(-block.stop // width) - block.first // width, self._outputs, width // 64
        words = np.frombuffer(memoryview(self._masks), np.uint64, prod(shape)).reshape(shape)
        planes = words.transpose(1, 0, 2).reshape(self._outputs, -1)
        return planes[:-1, block.first % width // 64 :]

    def observe(self, block: LaneBlock, lane: int) -> list[Observation]:
        observations, alone = [], block._replace(first=lane, stop=lane + 1)
        for wall in range(len(self.lanes.walls)):
            counts = self._call(alone, wall, self._lone_masks)
            column = self._watched.raw[lane % self._kernel.width // 8 :: self._bytes]
            observations.append(self._observation(counts[:-3], column.translate(_BIT[lane % 8])))
        return observations
