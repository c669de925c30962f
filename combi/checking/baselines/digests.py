"""All that a map does at one size, as text or as one hash (see docs/checking/regression.md)."""

from collections.abc import Iterator
from hashlib import sha256
from typing import Any

import numpy as np
from numpy.typing import NDArray

from combi.checking.claims.maps import Raised, SizedMap, text_of
from combi.checking.engines.compiled.circuit import Lanes
from combi.checking.engines.compiled.engine import backend
from combi.checking.engines.compiled.runner import Runner
from generators.batches import LaneBlock
from generators.layouts import layout_of
from generators.sets import FiniteSet, Pair

_CHUNK = 1 << 20


def _text(members: FiniteSet[Any], item: object) -> str:
    if isinstance(item, Pair):
        return str(item)
    return f"({item})" if isinstance(item, Raised) else text_of(members, item)


def table_lines(f: SizedMap) -> Iterator[tuple[str, str]]:
    for item in f.domain:
        image = f.image(item)
        yield _text(f.domain, item), _text(f.codomain, image)


def text_digest(f: SizedMap) -> str:
    digest = sha256()
    for source, image in table_lines(f):
        digest.update(f"{source} => {image}\n".encode())
    return digest.hexdigest()


def _joined(runner: Runner, blocks: list[LaneBlock], wall: int) -> NDArray[np.uint8]:
    """For each output, its bits in the lanes of some blocks, laid end to end."""
    lanes = sum(block.stop - block.first for block in blocks)
    # Spare words at each end take the masked lanes around the first and the last block.
    planes = np.zeros((len(runner.lanes.outputs), lanes // 64 + 12), "<u8")
    filled = 64
    for block in blocks:
        runner.run(block, wall)
        masks = runner.planes(block)
        word, shift = divmod(filled - block.first % 64, 64)
        planes[:, word : word + masks.shape[1]] |= masks << np.uint64(shift)
        if shift:
            planes[:, word + 1 : word + 1 + masks.shape[1]] |= masks >> np.uint64(64 - shift)
        filled += block.stop - block.first
    return planes.view(np.uint8)[:, 8 : (filled + 7) // 8]


def bits_digest(f: SizedMap) -> str:
    """Of the image's bits, lane after lane in order of rank, whatever the batches are."""
    lanes = Lanes(f.domain, lambda rows: (f.on_rows(rows), []))
    lanes.outputs = layout_of(f.codomain).in_order(lanes.output_rows)
    runner, digest = backend(lanes, f.domain.cardinality()).runner(), sha256()
    for start in range(0, lanes.batches.language.cardinality(), _CHUNK):
        blocks = list(runner.blocks(start, start + _CHUNK))
        for wall in range(len(lanes.walls)):
            for plane in _joined(runner, blocks, wall):
                digest.update(plane)
    return digest.hexdigest()
