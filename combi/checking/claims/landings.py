"""The claims that pin a transition down, so that no other bijection passes for the paper's.

The image has the input's reduced configuration, a known wall, and there a known column or diagonal.
That leaves one pair that it can be.
"""

from dataclasses import dataclass

from bijections.reference.images import image_classes
from bijections.reference.moves import classify, reduced
from bijections.rules_in_rows import between
from bijections.transitions import Landings
from combi.checking.claims.claim import Fault, Flags, MapClaim
from generators.configuration import rotated
from generators.families import Family
from generators.rows.program import Row, Rows
from generators.rows.vocabulary import (
    after,
    anywhere,
    before,
    either,
    left,
    right,
    spread_left,
    spread_right,
    wall_after,
    wall_before,
)
from generators.sets import Pair

_STABLE = ("BB", "XX", "WW", "WX", "WB", "XB", "|B", "W|", "||")


def _classes(top: Row, bottom: Row, cross: Row) -> dict[str, Row]:
    """The walls in each class A."""

    def at(*pairs: str) -> Row:
        return between(pairs, top, cross)

    return {
        "a'": at("BW", "XW") & right(bottom),
        "a''": at("BW") & ~right(bottom) | at("BX"),
        "b'": at("|W"),
        "b''": at("|X"),
        "c'": at("B|"),
        "c''": at("X|"),
        "d": at(*_STABLE),
    }


def _image_classes(top: Row, bottom: Row, cross: Row) -> dict[str, Row]:
    """The walls in each class B, as Theorem 2.3 and §4.3 describe them."""
    white = ~(top | cross)
    column_landed = right(white & bottom) & ~left(white)
    diagonal_landed = right(~(top | bottom), True) & left(top)
    whites_end_inside = right(spread_left(~white, True))
    blacks_end_inside = left(spread_right(~top, True))
    return {
        "a'": column_landed & whites_end_inside,
        "a''": diagonal_landed & blacks_end_inside,
        "b'": diagonal_landed & ~blacks_end_inside,
        "b''": between(["|X"], top, cross),
        "c'": column_landed & ~whites_end_inside,
        "c''": between(["X|"], top, cross),
        "d": between(_STABLE, top, cross),
    }


class Classes(MapClaim):
    """The classes B partition the pairs, and each class A maps into its B.

    The map is a bijection, so each A then maps onto its B.
    """

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        kind, found = classify(*item), image_classes(*image)
        if found == [kind]:
            return None
        return f"an image in B({kind}) alone", f"it is in {', '.join(found) or 'no class'}"

    def faults(self, rows: Rows, image: Rows) -> Flags:
        old, new = _classes(*rows[:3]), _image_classes(*image[:3])
        return {k: anywhere(rows[3] & old[k]) ^ anywhere(image[3] & new[k]) for k in old}


@dataclass(frozen=True, eq=False)
class Reduced(MapClaim):
    """The image has the same reduced configuration (§6), and its wall is at j₁ or j₂ (§2.2, §4.3).

    A stable pair is its own reduced configuration. A ring is first cut open beside the two top
    particles at the wall, on the side away from the move; then all is as between borders.
    """

    family: Family
    landings: Landings

    def _cut_open(self, item: Pair, image: Pair) -> tuple[Pair, Pair]:
        (config, wall), n = item, self.family.n
        if not self.family.ring or n == 1:
            return item, image
        rightward = classify(rotated(config, wall - 1), 1) != "a'"
        cut = (wall - 1 if rightward else wall + 1) % n
        first_wall = 1 if rightward else 0

        def opened(pair: Pair) -> Pair:
            return Pair(rotated(pair[0], cut), (pair[1] - cut - first_wall) % n + first_wall)

        return opened(item), opened(image)

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        (config, wall), moved = self._cut_open(item, image)
        kind, top, landing = classify(config, wall), config.top, wall
        if kind == "d" or (self.family.ring and len(top) == 1):
            return None if image == item else ("a stable pair to stay", "it moves")
        if kind in self.landings.leftward:
            landing = len(top[: wall - 1].rstrip("W"))
        elif kind in self.landings.rightward:
            landing = len(top) - len(top[wall + 1 :].lstrip("B"))
        if moved.wall != landing:
            expected = (landing + item[1] - wall) % self.family.pairs().walls
            return f"the wall {expected}", f"it is {image[1]}"
        if (new_kind := classify(*moved)) not in (kinds := self.landings.classes_after(kind)):
            return f"an image of class {' or '.join(kinds)}", f"it is of class {new_kind}"
        if reduced(*moved) != (rest := reduced(config, wall)):
            return f"an image that also reduces to {rest}", "it does not"
        return None

    def faults(self, rows: Rows, image: Rows) -> Flags:
        top, _, cross, wall = rows
        old, new = (
            {kind: pair[3] & walls for kind, walls in _classes(*pair[:3]).items()}
            for pair in (rows, image)
        )
        leftward, rightward = (
            either([wall & False, *(old[kind] for kind in kinds)]) for kinds in self.landings[:2]
        )
        # The cell that ends the ring, once it is cut open; nothing on a line.
        last = (wall_before(leftward) | after(wall_after(rightward))) & wall.ring
        whites = spread_left(wall_after(leftward), ~(top | cross | last))
        blacks = spread_right(wall_before(rightward), top & ~before(last))
        landing = right(whites) & ~left(whites) | left(blacks) & ~right(blacks)
        was, now = ({kind: anywhere(row) for kind, row in side.items()} for side in (old, new))
        allowed = (was[kind] & now[k] for kind in old for k in self.landings.classes_after(kind))
        flags = {
            "wall": anywhere(image[3] ^ (landing | wall & ~(leftward | rightward))),
            "class": ~either(allowed),
        }
        rests = _reduce(rows, old, last), _reduce(image, new, last)
        for name, a, b in zip(("top", "bottom", "cross"), *rests, strict=True):
            flags[name] = anywhere((a ^ b) & ~last)
        return flags


def _reduce(pair: Rows, classes: dict[str, Row], last: Row) -> Rows:
    """The three rows without the two particles at the wall: those after them close up."""
    top, bottom, cross, _ = pair
    on_right = wall_before(classes["a'"] | classes["b'"] | classes["b''"])
    on_left = classes["a''"] | classes["c'"] | classes["c''"]
    diagonal = classes["a''"] & ~right(cross)
    upper = on_right | wall_after(on_left)
    lower = on_right | wall_after(on_left & ~diagonal) | wall_before(diagonal)
    return tuple(
        spread_right(gone, ~before(last)).select(after(row), row)
        for row, gone in ((top, upper), (bottom, lower), (cross, upper))
    )
