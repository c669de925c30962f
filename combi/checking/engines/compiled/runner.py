"""What the engine asks of whatever runs a circuit: machine code, or the interpreter."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, NamedTuple

from combi.checking.engines.compiled.circuit import Lanes
from generators.batches import LaneBlock

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Outcome(NamedTuple):
    """What a run over one block found, as counted by the code that evaluates the circuit."""

    counts: list[int]
    """For each output, the lanes that have it at some wall."""
    disordered: int
    """The lanes, after the first, whose word does not come after the one before."""
    lanes: int
    inputs: int
    """The pairs of a lane and a wall."""
    first: str
    last: str
    """The words in the first and the last lane; ? stands for bits that spell no letter."""


class Observation(NamedTuple):
    """The values in one lane at one wall: the outputs, and the rows of each watched object."""

    outputs: list[int]
    objects: list[list[int]]


class Runner(ABC):
    """Runs a circuit for one thread, and keeps the results of its last run."""

    most_lanes: int

    def __init__(self, lanes: Lanes) -> None:
        self.lanes = lanes
        spans = pairwise(
            accumulate((len(row) for rows in lanes.objects for row in rows), initial=0)
        )
        self._spans = [[next(spans) for _ in rows] for rows in lanes.objects]

    def blocks(self, start: int, stop: int | None) -> Iterator[LaneBlock]:
        """The blocks of a range of ranks, cut down to what one run takes."""
        for block in self.lanes.batches.blocks(start, stop):
            if block.stop - block.first <= self.most_lanes:
                yield block
                continue
            for first in range(block.first, block.stop, self.most_lanes):
                yield block._replace(first=first, stop=min(block.stop, first + self.most_lanes))

    @abstractmethod
    def run(self, block: LaneBlock, wall: int | None = None) -> Outcome:
        """Evaluate the circuit in each lane of a block, at one wall or at all."""

    @abstractmethod
    def mask(self, block: LaneBlock, output: int) -> int:
        """After `run`: bit k is set if lane `block.first + k` has the output.

        After the circuit's own outputs comes one for the lanes that are out of order.
        """

    @abstractmethod
    def planes(self, block: LaneBlock) -> "NDArray[np.uint64]":
        """After `run`: the masks of the circuit's outputs, from the word of lane `block.first`."""

    @abstractmethod
    def observe(self, block: LaneBlock, lane: int) -> list[Observation]:
        """After `run` at all walls: one lane at each of them, through the whole circuit."""

    def _observation(self, outputs: Iterable[int], watched: Iterable[int]) -> Observation:
        text, rows = bytes(watched).translate(bytes.maketrans(b"\0\1", b"01")), self._spans
        return Observation(
            list(outputs), [[int(b"0" + text[a:b], 2) for a, b in each] for each in rows]
        )
