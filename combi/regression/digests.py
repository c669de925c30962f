"""All that a map does at one size, as lines of text or as one hash (see docs/regression.md)."""

from collections.abc import Iterator
from hashlib import sha256

import numpy as np
from numpy.typing import NDArray

from combi.claims.arrows import Arrow, text_of
from combi.claims.claim import Raised, image_of
from combi.engines.compiled.kernel import Kernel, Runner
from generators.sliced.tables import Block

_CHUNK = 1 << 20


def table_lines(arrow: Arrow) -> Iterator[tuple[str, str]]:
    for item in arrow.domain:
        image = image_of(arrow, item)
        shown = f"({image})" if isinstance(image, Raised) else text_of(arrow.codomain, image)
        yield arrow.domain.format(item), shown


def _text_digest(arrow: Arrow) -> str:
    digest = sha256()
    for source, image in table_lines(arrow):
        digest.update(f"{source} => {image}\n".encode())
    return digest.hexdigest()


def _joined(runner: Runner, blocks: list[Block], wall: int) -> NDArray[np.uint8]:
    """For each output, its bits in the lanes of some blocks, laid end to end."""
    width, lanes = runner.kernel.width, sum(block.stop - block.first for block in blocks)
    # A spare batch at each end takes the masked lanes around the first and the last block.
    planes = np.zeros((runner.kernel.outputs, (lanes + 2 * width) // 64 + 2), "<u8")
    filled = width
    for block in blocks:
        runner.run(block, wall)
        masks = runner.masks(block)
        word, shift = divmod(filled - block.first % width, 64)
        planes[:, word : word + masks.shape[1]] |= masks << np.uint64(shift)
        if shift:
            planes[:, word + 1 : word + 1 + masks.shape[1]] |= masks >> np.uint64(64 - shift)
        filled += block.stop - block.first
    return planes.view(np.uint8)[:, width // 8 : (filled + 7) // 8]


def _sliced_digest(arrow: Arrow) -> str:
    """Of the image's bits, lane after lane in order of rank, whatever the kernel's batches are."""
    kernel = Kernel(arrow.domain, lambda rows: ([b for r in arrow.on_rows(rows) for b in r], []))
    runner, digest = Runner(kernel), sha256()
    for start in range(0, kernel.batches.language.cardinality(), _CHUNK):
        blocks = list(runner.blocks(start, start + _CHUNK))
        for wall in range(kernel.walls):
            for plane in _joined(runner, blocks, wall):
                digest.update(plane)
    return digest.hexdigest()


def digest_of(arrow: Arrow, engine: str) -> str:
    return _text_digest(arrow) if engine == "reference" else _sliced_digest(arrow)
