"""Ledgers that follow the trail of a map, in the order of its inputs.

The workers finish their units in any order. Taking the trails in the order of the ranks makes
"the first collision" the same however the work was shared.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np

from combi.checking.claims.tally import Tally, Trail
from combi.checking.engines.batches import FunctionTask
from combi.checking.runs.ledger import Ledger

BITS_LIMIT = 1 << 33
"""The most members of a set with ranks: their bits take 1 GB."""

TRAIL_LIMIT = 100_000_000
"""The most inputs of a map whose every image is kept."""


class Follower(Ledger, ABC):
    def __init__(self, task: FunctionTask) -> None:
        super().__init__()
        self.task, self._next, self._waiting = task, 0, dict[int, tuple[int, Trail]]()

    def add(self, tally: Tally) -> None:
        if tally.trail:
            self._waiting[tally.start], tally.trail = (tally.stop, tally.trail), None
        super().add(tally)
        while (start := self._next) in self._waiting:
            self._next, trail = self._waiting.pop(start)
            self.follow(start * self.task.walls, trail)

    @abstractmethod
    def follow(self, first: int, trail: Trail) -> None:
        """`first` is the rank of the trail's first input."""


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
    """The same, for the few images of a small set in a vast one."""

    def __init__(self) -> None:
        self._ranks: set[int] = set()

    def add(self, ranks: Any) -> Any:
        known = np.array([rank in self._ranks for rank in ranks.tolist()], bool)
        self._ranks.update(ranks.tolist())
        return known

    def least_absent(self) -> int:
        return next(rank for rank in count() if rank not in self._ranks)


class Hits(Follower):
    """Which members of the codomain are images, and the first input whose image was taken."""

    def __init__(self, task: FunctionTask) -> None:
        super().__init__(task)
        size = task.targets.size
        self._hit = _Bits(size) if size <= BITS_LIMIT else _Few()
        self._kind = np.int32 if size >> 31 == 0 else np.int64  # Half as wide sorts twice as fast.
        self.images = 0
        self.collision: tuple[int, int] | None = None
        """The ranks of that input and of its image."""

    @property
    def failed(self) -> bool:
        return super().failed or self.collision is not None

    def follow(self, first: int, trail: Trail) -> None:
        sound = trail.images >= 0
        ranks = trail.images if sound.all() else trail.images[sound]
        self.images += len(ranks)
        ordered = np.sort(ranks.astype(self._kind))
        repeated = ordered[1:] == ordered[:-1]
        different = np.unique(ordered) if repeated.any() else ordered
        taken = self._hit.add(different)
        if not self.collision and (taken.any() or repeated.any()):
            late = np.ones(len(ranks), bool)
            late[np.unique(ranks, return_index=True)[1]] = taken
            place = np.flatnonzero(sound)[np.argmax(late)]
            self.collision = first + int(place), int(trail.images[place])

    @property
    def missed(self) -> int | None:
        """The least rank that is no image."""
        rank = self._hit.least_absent()
        return rank if rank < self.task.targets.size else None


class Whole(Hits):
    """Also keeps every image and every reading."""

    def __init__(self, task: FunctionTask) -> None:
        super().__init__(task)
        self.ranks = np.full(task.sources.size, -1, np.int32)
        self.readings: list[list[Any]] = [[] for _ in task.readings]

    def follow(self, first: int, trail: Trail) -> None:
        super().follow(first, trail)
        place = self.ranks[first : first + len(trail.images)]
        place[:] = trail.images[: len(place)]
        for values, more in zip(self.readings, trail.readings, strict=True):
            values += more


class Found(Exception):
    """Ends a search, with the rank of the input."""


class Search(Follower):
    """Looks for the first input with a given image."""

    def __init__(self, task: FunctionTask, image: int) -> None:
        super().__init__(task)
        self._image = image

    def follow(self, first: int, trail: Trail) -> None:
        for place in np.flatnonzero(trail.images == self._image)[:1]:
            raise Found(first + int(place))
