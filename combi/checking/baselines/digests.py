"""The digests of the built-in maps, each of all that a map does at one size.

docs/checking/regression.md defines them. A digest cannot be cut up, so each is one unit of work.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha256
from threading import Event
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from combi.checking.baselines.records import Table
from combi.checking.claims.claim import Claim, MapClaim
from combi.checking.claims.maps import Raised, SizedMap, text_of
from combi.checking.claims.tally import Tally
from combi.checking.engines.compiled.circuit import Lanes
from combi.checking.engines.compiled.engine import backend
from combi.checking.engines.compiled.interpreter import Gates, Words, in_block, letter_bit
from combi.checking.engines.task import SECOND, Engine, Examiner, Task
from combi.checking.runs.provenance import cores
from combi.checking.runs.rounds import Rounds
from combi.checking.runs.workers import LocalWorkers
from generators.batches import LaneBlock
from generators.errors import describe
from generators.layouts import layout_of
from generators.rows.bits import ONE, ZERO, cone, constant, downstream, substituted
from generators.sets import FiniteSet, Pair, Pairs

Bytes = NDArray[np.uint8]

_CHUNK = 1 << 20


def _text(members: FiniteSet[Any], item: object) -> str:
    if isinstance(item, Pair):
        return f"{item[0]!s} {item[1]}"
    return f"({item})" if isinstance(item, Raised) else text_of(members, item)


@lru_cache(1)
def _inputs(members: FiniteSet[Any]) -> list[tuple[Any, tuple[Any, ...], str]]:
    """Each member, as the arguments of a call and as text. Maps in a row have the same domain."""
    return [(item, members.arguments(item), _text(members, item)) for item in members]


def table_of(f: SizedMap) -> Table:
    function, table = f.functions[0], []
    for item, arguments, text in _inputs(f.domain):
        try:
            image = function(*arguments)
        except Exception as error:
            image = Raised(describe(error))
        # Most pairs are stable, and need not be spelled again.
        stays = type(image) is type(item) is Pair and image[0] is item[0] and image[1] is item[1]
        table.append((text, text if stays else _text(f.codomain, image)))
    return table


def _text_digest(f: SizedMap) -> str:
    return sha256("\n".join([*map(" => ".join, table_of(f)), ""]).encode()).hexdigest()


def _joined(blocks: list[LaneBlock], masks_of: Callable[[LaneBlock], Words], count: int) -> Bytes:
    """Some planes of the lanes of some blocks, laid end to end. `masks_of` gives one block's."""
    lanes = sum(block.stop - block.first for block in blocks)
    # Spare words at each end take the masked lanes around the first and the last block.
    planes = np.zeros((count, lanes // 64 + 12), "<u8")
    filled = 64
    for block in blocks:
        masks = masks_of(block)
        word, shift = divmod(filled - block.first % 64, 64)
        # In place, for speed. Two words may be the last block's too.
        place = planes[:, word : word + masks.shape[1] + 1]
        shared = place[:, :2].copy()
        np.left_shift(masks, np.uint64(shift), out=place[:, :-1])
        if shift:
            place[:, 1:] |= np.right_shift(masks, np.uint64(64 - shift), out=masks)
        place[:, :2] |= shared
        filled += block.stop - block.first
    return planes.view(np.uint8)[:, 8 : (filled + 7) // 8]


def _chunks(
    lanes: Lanes, blocks: Callable[[int, int], Iterable[LaneBlock]]
) -> Iterator[list[LaneBlock]]:
    size = lanes.batches.language.cardinality()
    return (list(blocks(start, start + _CHUNK)) for start in range(0, size, _CHUNK))


def _planes(lanes: Lanes) -> Iterator[Bytes]:
    """The planes of the images of a map that takes no wall, chunk by chunk."""
    runner = backend(lanes, lanes.batches.language.cardinality()).runner()

    def images(block: LaneBlock) -> Words:
        runner.run(block)
        return runner.planes(block)

    for blocks in _chunks(lanes, runner.blocks):
        yield from _joined(blocks, images, len(lanes.outputs))


def _planes_of_pairs(lanes: Lanes) -> Iterator[Bytes]:
    """The planes of the images of a map on pairs, chunk by chunk and wall by wall.

    With its wall fixed, little is left of the circuit. So it is the inputs that are laid end to
    end, once for all the walls, and NumPy runs what is left on the whole chunk.
    """
    moving = downstream(cone(lanes.outputs), lanes.walls)
    fixed = ({bit: constant(bit is wall) for bit in lanes.walls} for wall in lanes.walls)
    at_walls = [substituted(moving, choice, lanes.outputs) for choice in fixed]
    circuits = list(map(Gates, at_walls))
    letters = [bit for bits in lanes.letters for bit in bits if bit is not ZERO]

    def inputs(block: LaneBlock) -> Words:
        own = in_block(block)
        return np.array([*(letter_bit(bit.gate, block) & own for bit in letters), own])

    for blocks in _chunks(lanes, lanes.batches.blocks):
        *planes, every = _joined(blocks, inputs, len(letters) + 1)
        given = dict(zip(letters, planes, strict=True)) | {ZERO: every ^ every, ONE: every}
        for outputs, circuit in zip(at_walls, circuits, strict=True):
            for plane in map(circuit.run(dict(given)).__getitem__, outputs):
                plane[-1] &= every[-1]  # The lanes past the end stay empty.
                yield plane


def _bits_digest(f: SizedMap) -> str:
    """The digest of the images' bits, in order of rank, whatever the batches are."""
    lanes, digest = Lanes(f.domain, lambda rows: (f.on_rows(rows), [])), sha256()
    lanes.outputs = layout_of(f.codomain).in_order(lanes.output_rows)
    for plane in _planes_of_pairs(lanes) if isinstance(f.domain, Pairs) else _planes(lanes):
        digest.update(plane.data)
    return digest.hexdigest()


@dataclass
class _Digested(Tally):
    digest: str = ""


@dataclass(frozen=True)
class Digester(Engine):
    """Gives the digest of the one map of a task. `cost` is about that of one input."""

    function: Callable[[SizedMap], str]
    cost: int

    name = "digest"
    setup_cost = SECOND >> 9

    def takes(self, claim: Claim) -> bool:
        return claim.map is not None

    def pace(self, task: Task) -> int:
        return self.cost

    def examiner(self, task: Task, cancelled: Event | None = None) -> Examiner:
        return lambda start, stop: _Digested(start, stop, digest=self.function(task.maps[0]))


OF_TEXT, OF_BITS = Digester(_text_digest, SECOND >> 18), Digester(_bits_digest, SECOND >> 27)


class Wanted(NamedTuple):
    f: SizedMap
    digester: Digester


def digests_of(wanted: Sequence[Wanted], rounds: Rounds) -> dict[Wanted, str]:
    """Compute some digests on all the cores. An involution and its inverse need only one."""
    distinct: dict[object, Task] = {}
    tasks = {}
    for f, digester in wanted:
        claims = (MapClaim("digest", f),)
        task = Task(f.domain.name, f.domain.n, f.name, f.domain, claims, digester)
        same = f.functions[0], f.domain, f.codomain, digester
        tasks[Wanted(f, digester)] = distinct.setdefault(same, task)
    # The longest first, so that the workers end together; and those of one domain in a row.
    queue = sorted(distinct.values(), key=lambda t: (-t.size * t.cost, repr(t.inputs)))
    total, done, digests = sum(task.size * task.cost for task in queue), 0, {}
    with (
        closing(LocalWorkers(queue, rounds.jobs or cores())) as workers,
        closing(workers.run({task: [range(task.size)] for task in queue})) as tallies,
    ):
        for task, tally in tallies:
            assert isinstance(tally, _Digested)
            digests[task], done = tally.digest, done + task.size * task.cost
            if rounds.progress:
                rounds.progress(done, total, f"{task.family} n = {task.n} {task.name}")
    _inputs.cache_clear()
    return {one: digests[task] for one, task in tasks.items()}
