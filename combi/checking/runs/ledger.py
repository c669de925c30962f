"""The ranges of ranks that have been examined so far."""

from collections.abc import Iterator
from operator import attrgetter
from typing import TYPE_CHECKING

from sortedcontainers import SortedKeyList

from combi.checking.claims.tally import Tally

if TYPE_CHECKING:
    from combi.checking.claims.images import InOrder


class Ledger:
    """The tallies of one task. Adjacent ones are joined, so a long run keeps only a few.

    If some claims need all the images, those go to `images`.
    """

    def __init__(self, images: "InOrder | None" = None) -> None:
        self.images = images
        self._tallies = SortedKeyList(key=attrgetter("start", "stop"))

    def __iter__(self) -> Iterator[Tally]:
        yield from self._tallies

    @property
    def failed(self) -> bool:
        return any(tally.faults for tally in self) or bool(self.images and self.images.failed)

    def add(self, tally: Tally) -> None:
        if self.images:
            self.images.add(tally)
        # On a copy, so that Ctrl-C in between cannot drop a tally from what is then saved.
        tallies = self._tallies.copy()
        if before := next((t for t in tallies if t.stop == tally.start), None):
            tallies.remove(before)
            tally = before + tally
        if after := next(tallies.irange_key((tally.stop, 0), (tally.stop + 1, 0)), None):
            tallies.remove(after)
            tally += after
        tallies.add(tally)
        self._tallies = tallies

    def gaps(self, start: int, stop: int) -> list[range]:
        """The ranks from `start` up to `stop` that no tally covers."""
        gaps = []
        for tally in self:
            gaps.append(range(start, min(tally.start, stop)))
            start = max(start, tally.stop)
        return [gap for gap in (*gaps, range(start, stop)) if gap]

    def overlaps(self) -> list[range]:
        """The ranks that more than one tally covers."""
        overlaps, reached = [], 0
        for tally in self:
            overlaps.append(range(tally.start, min(reached, tally.stop)))
            reached = max(reached, tally.stop)
        return [overlap for overlap in overlaps if overlap]
