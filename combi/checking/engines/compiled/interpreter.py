"""Run a circuit with NumPy, a gate at a time. At small sizes that is over before a compiler is.

A value is an array of 64 lanes a word. One that depends on the wall has a row for each wall, and
broadcasting keeps the others small.
"""

from collections.abc import Callable, Iterable
from operator import and_, invert, or_, xor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from combi.checking.engines.compiled.circuit import (
    BEFORE,
    Lanes,
    PrefixInput,
    TableInput,
    WallInput,
)
from combi.checking.engines.compiled.runner import Observation, Outcome, Runner
from generators.batches import LaneBlock
from generators.rows.bits import ONE, ZERO, Bit, cone

Words = NDArray[np.uint64]

_MOST_BITS = 1 << 19
_NONE, _ALL = np.zeros(1, np.uint64), ~np.zeros(1, np.uint64)


def _before(words: Words) -> Words:
    shifted = words << np.uint64(1)
    shifted[1:] |= words[:-1] >> np.uint64(63)
    return shifted


_OPERATIONS: dict[object, Callable[..., Words]] = {
    "and": and_,
    "or": or_,
    "xor": xor,
    "not": invert,
    "select": lambda condition, then, otherwise: otherwise ^ condition & (then ^ otherwise),
    BEFORE: _before,
}


def _words(block: LaneBlock) -> int:
    return -(-block.stop // 64) - block.first // 64


class Gates:
    """The gates behind some bits in order, each with the values that are not needed after it."""

    def __init__(self, results: Iterable[Bit]) -> None:
        bits = cone(kept := set(results))
        self.inputs = [bit for bit in bits if not bit.operands]
        self._gates = []
        for bit in reversed(bits):
            if bit.operands:
                spent = set(bit.operands) - kept
                kept |= spent
                self._gates.append((bit, _OPERATIONS[bit.gate], bit.operands, spent))
        self._gates.reverse()

    def run(self, values: dict[Bit, Any]) -> dict[Bit, Any]:
        """Turn the values of the inputs into those of the results."""
        for bit, operation, operands, spent in self._gates:
            values[bit] = operation(*map(values.__getitem__, operands))
            for operand in spent:
                del values[operand]
        return values


def letter_bit(gate: object, block: LaneBlock) -> Words:
    """An input that is a bit of a letter, in the words of a block; or one word for them all."""
    table = block.table
    match gate:
        case PrefixInput(position, plane):
            return _ALL if table.code[block.prefix[position]][plane] else _NONE
        case TableInput(plane):
            words = np.frombuffer(table.data, "<u8", table.stride // 8, plane * table.stride)
            return words[block.first // 64 : -(-block.stop // 64)]
    raise LookupError(gate)


def in_block(block: LaneBlock) -> Words:
    """The bits of a block's words that are its own lanes."""
    lanes = (1 << block.stop - block.first) - 1 << block.first % 64
    return np.frombuffer(lanes.to_bytes(8 * _words(block), "little"), "<u8")


class Schedule(Gates):
    """All the gates that a `Runner` needs."""

    def __init__(self, lanes: Lanes) -> None:
        self.lanes = lanes
        letters = (bit for bits in lanes.letters for bit in bits)
        super().__init__([*lanes.outputs, *lanes.watched, *lanes.walls, *letters, lanes.rising])

    def runner(self) -> Runner:
        return Interpreter(self)


class Interpreter(Runner):
    def __init__(self, schedule: Schedule) -> None:
        super().__init__(schedule.lanes)
        self._schedule = schedule
        self.most_lanes = _MOST_BITS // len(self.lanes.walls)
        self._values: dict[Bit, Words] = {}
        self._masks = _NONE

    def _input(self, gate: object, block: LaneBlock, walls: Words) -> Words:
        if isinstance(gate, WallInput):
            return np.where(walls == gate.wall, _ALL, _NONE)
        return letter_bit(gate, block)

    def run(self, block: LaneBlock, wall: int | None = None) -> Outcome:
        lanes, size = self.lanes, block.stop - block.first
        walls = np.array(range(len(lanes.walls)) if wall is None else [wall], np.uint64)[:, None]
        values = self._values = {ZERO: _NONE, ONE: _ALL}
        values |= {bit: self._input(bit.gate, block, walls) for bit in self._schedule.inputs}
        self._schedule.run(values)
        self._masks = np.empty((len(lanes.outputs) + 1, _words(block)), "<u8")
        results = (*map(values.__getitem__, lanes.outputs), ~values[lanes.rising])
        for i, value in enumerate(results):
            self._masks[i] = np.bitwise_or.reduce(value) if value.ndim == 2 else value
        self._masks &= in_block(block)
        self._masks[-1, 0] &= ~np.uint64(1 << block.first % 64)
        *counts, disordered = (
            self.mask(block, i).bit_count() if some else 0
            for i, some in enumerate(map(np.count_nonzero, self._masks))
        )
        chosen = sum(np.count_nonzero(values[bit]) for bit in lanes.walls)
        ends = (self._word(block, lane) for lane in (block.first, block.stop - 1))
        return Outcome(counts, disordered, size, size * int(chosen), *ends)

    def _in_lane(self, block: LaneBlock, lane: int, bit: Bit) -> Any:
        """A bit's value in one lane: an integer, or a list of them, one for each wall."""
        value = self._values[bit]
        word = value[..., min(lane // 64 - block.first // 64, value.shape[-1] - 1)].tolist()
        if value.ndim == 2:
            return [each >> lane % 64 & 1 for each in word]
        return word >> lane % 64 & 1

    def _word(self, block: LaneBlock, lane: int) -> str:
        letters = {bits: letter for letter, bits in block.table.code.items()}
        cells = (tuple(self._in_lane(block, lane, b) for b in bits) for bits in self.lanes.letters)
        return "".join(letters.get(cell, "?") for cell in cells)

    def mask(self, block: LaneBlock, output: int) -> int:
        return int.from_bytes(self._masks[output].tobytes(), "little") >> block.first % 64

    def planes(self, block: LaneBlock) -> Words:
        return self._masks[:-1]

    def observe(self, block: LaneBlock, lane: int) -> list[Observation]:
        outputs, watched = (
            [self._in_lane(block, lane, bit) for bit in bits]
            for bits in (self.lanes.outputs, self.lanes.watched)
        )

        def at(wall: int, found: list[Any]) -> list[int]:
            return [each[wall] if isinstance(each, list) else each for each in found]

        return [
            self._observation(at(i, outputs), at(i, watched)) for i in range(len(self.lanes.walls))
        ]
