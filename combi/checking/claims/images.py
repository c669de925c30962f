"""The images of a map, kept by their ranks for the claims that need all of them together.

The workers finish their units in any order. Taking the units in the order of the inputs makes "the
first collision" the same however the work was shared.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from more_itertools import flatten

from combi.checking.claims.tally import BatchImages, Tally
from combi.checking.engines.ranks import Ranks

BITS_LIMIT = 1 << 33
"""The most members of a set with ranks: their bits take 1 GB."""

TABLE_LIMIT = 100_000_000
"""The most inputs of a map whose every image is kept."""


class InOrder(ABC):
    """Takes the images of units in any order, and looks at them in the order of the inputs."""

    def __init__(self) -> None:
        self._next_object = self._next_input = 0
        self._waiting: dict[int, tuple[int, list[BatchImages]]] = {}

    def add(self, tally: Tally) -> None:
        """Take the images out of a unit's tally."""
        self._waiting[tally.start], tally.images = (tally.stop, tally.images), []
        while self._next_object in self._waiting:
            self._next_object, batches = self._waiting.pop(self._next_object)
            if batches:
                ranks = np.concatenate([batch.ranks for batch in batches])
                by_reading = zip(*(batch.readings for batch in batches), strict=True)
                unit = BatchImages(ranks, [list(flatten(values)) for values in by_reading])
                self._take(self._next_input, unit)
                self._next_input += len(ranks)

    @abstractmethod
    def _take(self, first: int, unit: BatchImages) -> None:
        """Look at the images of the inputs from the rank `first` on."""

    @property
    def failed(self) -> bool:
        """Whether the images so far show that the map is no bijection."""
        return False


class _Bits:
    """A set of ranks, at one bit each. Pages that are never touched take no memory."""

    def __init__(self, size: int) -> None:
        self._bytes = np.zeros(size // 8 + 1, np.uint8)

    def add(self, ranks: Any) -> Any:
        """Which of some different ranks were there before."""
        places, bits = ranks >> 3, np.uint8(1) << (ranks.astype(np.uint8) & 7)
        known = self._bytes.take(places) & bits
        # To add a bit that is not set is to set it, and NumPy has a quick loop only for adding.
        np.add.at(self._bytes, places, bits ^ known)
        return known != 0

    def least_absent(self) -> int:
        def unfilled() -> Iterator[int]:
            for start in range(0, len(self._bytes), step := 1 << 20):
                for place in np.flatnonzero(self._bytes[start : start + step] != 255)[:1]:
                    yield start + int(place)

        byte = int(self._bytes[place := next(unfilled())])
        return 8 * place + (byte ^ byte + 1).bit_length() - 1


class _Few:
    """A set of ranks, for the few images of a small set in a vast one."""

    def __init__(self) -> None:
        self._ranks: set[int] = set()

    def add(self, ranks: Any) -> Any:
        known = np.array([rank in self._ranks for rank in ranks.tolist()], bool)
        self._ranks.update(ranks.tolist())
        return known

    def least_absent(self) -> int:
        return next(rank for rank in count() if rank not in self._ranks)


class Collision(NamedTuple):
    """The ranks of two inputs with one image. The earlier is None until it has been found."""

    earlier: int | None
    later: int
    image: int


class ImageSet(InOrder):
    """Which members of the codomain are images, how many images there were, and the first input
    whose image was already taken."""

    def __init__(self, sources: Ranks, targets: Ranks) -> None:
        super().__init__()
        self.sources, self.targets = sources, targets
        self._taken = _Bits(targets.size) if targets.size <= BITS_LIMIT else _Few()
        # Half as wide sorts twice as fast.
        self._kind = np.int32 if targets.size < 1 << 31 else np.int64
        self.count = 0
        self.collision: Collision | None = None

    @property
    def failed(self) -> bool:
        return self.collision is not None

    def _take(self, first: int, unit: BatchImages) -> None:
        inside = unit.ranks >= 0
        ranks = unit.ranks if inside.all() else unit.ranks[inside]
        self.count += len(ranks)
        ordered = np.sort(ranks.astype(self._kind))
        repeated = ordered[1:] == ordered[:-1]
        different = np.unique(ordered) if repeated.any() else ordered
        taken = self._taken.add(different)
        if not self.collision and (taken.any() or repeated.any()):
            late = np.ones(len(ranks), bool)
            late[np.unique(ranks, return_index=True)[1]] = taken
            place = np.flatnonzero(inside)[np.argmax(late)]
            self.collision = Collision(None, first + int(place), int(unit.ranks[place]))

    @property
    def least_missed(self) -> int | None:
        """The least rank that is no image."""
        rank = self._taken.least_absent()
        return rank if rank < self.targets.size else None

    def input_text(self, rank: int) -> str:
        return self.sources.members.format(self.sources[rank])

    def image_text(self, rank: int) -> str:
        return self.targets.members.format(self.targets[rank])


class ImageTable(ImageSet):
    """An `ImageSet` that also keeps the image of each input, and some readings of the input."""

    def __init__(self, sources: Ranks, targets: Ranks, readings: Iterable[str]) -> None:
        super().__init__(sources, targets)
        self.ranks = np.full(sources.size, -1, np.int32)
        self.readings: dict[str, list[Any]] = {name: [] for name in readings}

    def _take(self, first: int, unit: BatchImages) -> None:
        super()._take(first, unit)
        place = self.ranks[first : first + len(unit.ranks)]
        place[:] = unit.ranks[: len(place)]
        for values, more in zip(self.readings.values(), unit.readings, strict=True):
            values += more


class Found(Exception):
    """Ends a `PreimageSearch`, with the rank of the input."""


class PreimageSearch(InOrder):
    """Looks for the first input with a given image."""

    def __init__(self, image: int) -> None:
        super().__init__()
        self._image = image

    def _take(self, first: int, unit: BatchImages) -> None:
        if len(places := np.flatnonzero(unit.ranks == self._image)):
            raise Found(first + int(places[0]))
