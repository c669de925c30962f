"""A compiled circuit, run over the blocks of a sliced generator."""

import ctypes
from collections.abc import Callable, Iterator, Sequence
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from combi.engines.compiled import machine
from combi.engines.compiled.emit import PrefixInput, TableInput, WallInput, emit
from combi.engines.compiled.screen import screens
from generators.sets import FiniteSet, Pairs
from generators.sliced.bits import ONE, ZERO, Bit, Circuit, Row, Rows
from generators.sliced.sets import Values, WordTwin, twin
from generators.sliced.tables import Batches, Block

_SCRATCH = 1 << 21
_POINTER, _INTEGER = ctypes.c_void_p, ctypes.c_int64
_SIGNATURE = ctypes.CFUNCTYPE(None, *[_POINTER] * 2, *[_INTEGER] * 4, *[_POINTER] * 3)

Program = Callable[[Rows], tuple[Sequence[Bit], Sequence[Rows]]]
"""From a sliced input to the outputs, and to the sliced objects that may be watched."""


class Kernel:
    """A program on one set, as machine code. Calls release the GIL, and take milliseconds.

    `screened` makes use of the program's `seldom` hints, if it has any. It changes no result.
    """

    def __init__(self, inputs: FiniteSet[Any], program: Program, *, screened: bool = False) -> None:
        self.walls = inputs.walls if isinstance(inputs, Pairs) else 1
        words = twin(inputs.family if isinstance(inputs, Pairs) else inputs)
        if not isinstance(words, WordTwin):
            raise TypeError(f"{inputs!r} has no sliced generator")
        self.batches = Batches(words)
        circuit = Circuit()
        rows = self._input_rows(circuit, words)
        walls = [circuit.bit(WallInput(i)) for i in range(self.walls)]
        outputs, objects = program((*rows, Row(walls)) if isinstance(inputs, Pairs) else rows)
        due = (
            screens(circuit, outputs, walls) if screened and circuit.seldom else [ONE] * len(walls)
        )
        self.outputs = len(outputs)
        self.shapes = [[len(row) for row in watched] for watched in objects]
        self.width = machine.vector_lanes()
        watched = [bit for rows in objects for row in rows for bit in row]
        address, self._code = machine.load(emit(outputs, due, watched, self.width))
        self.call = _SIGNATURE(address)
        self.packing = {
            ord(letter): sum(bit << row for row, bit in enumerate(bits))
            for letter, bits in words.code.items()
        }

    def _input_rows(self, circuit: Circuit, words: WordTwin) -> Rows:
        split, language = self.batches.split, words.language

        def cell(position: int, row: int) -> Bit:
            if not any(words.code[letter][row] for letter in language.alphabet):
                return ZERO
            if position < split:
                return circuit.bit(PrefixInput(position, row))
            return circuit.bit(TableInput((position - split) * words.depth + row))

        places = range(language.length)
        return tuple(Row(cell(p, row) for p in places) for row in range(words.depth))


class Runner:
    """One thread's buffers for a kernel, and what its last call left in them."""

    def __init__(self, kernel: Kernel) -> None:
        self.kernel = kernel
        self._bytes = kernel.width // 8
        per_batch = self._bytes * max(1, kernel.outputs)
        batches = max(1, _SCRATCH // per_batch)
        self._most_lanes = batches * kernel.width
        # One more, since a block may begin inside a batch.
        self._masks = ctypes.create_string_buffer((batches + 1) * per_batch)
        self._counts = (_INTEGER * (kernel.outputs + 1))()
        self._watched = ctypes.create_string_buffer(self._bytes * sum(map(sum, kernel.shapes)))

    def blocks(self, start: int, stop: int | None) -> Iterator[Block]:
        """The blocks of a range of ranks, cut down to what the buffers hold."""
        for block in self.kernel.batches.blocks(start, stop):
            if block.stop - block.first <= self._most_lanes:
                yield block
                continue
            for first in range(block.first, block.stop, self._most_lanes):
                yield block._replace(first=first, stop=min(block.stop, first + self._most_lanes))

    def run(self, block: Block, wall: int | None = None, *, watch: bool = False) -> list[int]:
        """For each output the lanes that have it, at one wall or at any; last, all the lanes."""
        kernel, table = self.kernel, block.table
        ctypes.memset(self._counts, 0, ctypes.sizeof(self._counts))
        kernel.call(
            block.prefix.translate(kernel.packing).encode(),
            table.data,
            table.stride,
            block.first,
            block.stop,
            -1 if wall is None else wall,
            self._masks,
            self._counts,
            self._watched if watch else None,
        )
        return self._counts[:]

    def masks(self, block: Block) -> NDArray[np.uint64]:
        """After `run`: a row of bits for each output, from the batch in which the block begins."""
        outputs, width = self.kernel.outputs, self.kernel.width
        shape = -(-block.stop // width) - block.first // width, outputs, width // 64
        words = np.frombuffer(memoryview(self._masks), np.uint64, prod(shape)).reshape(shape)
        return words.transpose(1, 0, 2).reshape(outputs, shape[0] * shape[2])

    def lanes(self, block: Block, output: int) -> int:
        """After `run`: bit k is set if lane `block.first + k` has the output."""
        bits = int.from_bytes(self.masks(block)[output].tobytes(), "little")
        return bits >> block.first % self.kernel.width

    def observe(self, block: Block, lane: int, wall: int) -> tuple[list[int], list[Values]]:
        """The outputs, and the bits of each watched object, in one lane at one wall."""
        outputs = self.run(block._replace(first=lane, stop=lane + 1), wall, watch=True)
        column = self._watched.raw[lane % self.kernel.width // 8 :: self._bytes]
        bits = (byte >> lane % 8 & 1 for byte in column)
        shapes = self.kernel.shapes
        return outputs[:-1], [[[next(bits) for _ in range(k)] for k in shape] for shape in shapes]
