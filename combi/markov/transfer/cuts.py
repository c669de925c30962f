"""A ring cut open at a cross, and what its question marks can have taken at each wall."""

from itertools import accumulate
from typing import NamedTuple

from combi.markov.patterns import ANY, Content

NO_CROSS = "*"
"""A question mark that is a black or a white."""


class Wall(NamedTuple):
    """The question marks and given cells around a wall. `free` is what all the marks hold."""

    free: Content
    marks: int
    possible_crosses_ahead: int
    # These four count only as far as the nearest given cross.
    blacks_behind: int
    marks_behind: int
    whites_ahead: int
    marks_ahead: int

    def crosses(self) -> range:
        """How many crosses the question marks so far can have taken."""
        black, cross, white = self.free
        least = max(0, cross - self.possible_crosses_ahead, self.marks - black - white)
        return range(least, min(cross, self.marks) + 1)

    def whites(self, crosses: int) -> range:
        others = self.marks - crosses
        return range(max(0, others - self.free.black), min(others, self.free.white) + 1)

    def slots(self, crosses: int) -> list[int]:
        """At each height, how many of the numbers in `whites` can get there and back down.

        One white more is one black fewer behind to climb by, and one white fewer ahead.
        """
        whites = self.whites(crosses)
        up = self.blacks_behind + self.marks - crosses - whites.start
        down = self.whites_ahead + self.free.white - whites.start
        reach, most = min(up, down), len(whites)
        near = min(self.blacks_behind + self.marks_behind, self.whites_ahead + self.marks_ahead)
        return [min(most, reach + 1 - height) for height in range(min(reach, near) + 1)]


def _since_cross(cells: str, kinds: str) -> list[int]:
    return list(accumulate(cells, lambda k, c: 0 if c == "X" else k + (c in kinds), initial=0))


def places(pattern: str, free: Content) -> list[int]:
    """Where to cut: at a given cross, or else at each question mark that may be the first one."""
    if "X" in pattern:
        return [pattern.index("X")]
    marks = [place for place, cell in enumerate(pattern) if cell == ANY]
    return marks[: len(marks) - free.cross + 1]


def cut(pattern: str, free: Content, place: int) -> list[tuple[str, Wall]]:
    """The cells after the cross at one of the `places`, each with the wall after it."""
    before = pattern[:place]
    if pattern[place] == ANY:
        before, free = before.replace(ANY, NO_CROSS), free._replace(cross=free.cross - 1)
    cells, marks = pattern[place + 1 :] + before, ANY + NO_CROSS
    counts = zip(
        accumulate((cell in marks for cell in cells), initial=0),
        accumulate((-(cell == ANY) for cell in cells), initial=cells.count(ANY)),
        _since_cross(cells, "B"),
        _since_cross(cells, marks),
        reversed(_since_cross(cells[::-1], "W")),
        reversed(_since_cross(cells[::-1], marks)),
        strict=True,
    )
    return list(zip(cells, [Wall(free, *count) for count in counts][1:], strict=True))
