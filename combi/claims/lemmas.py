"""The remaining finite statements of the paper. Only `Contents` is also compiled."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, islice

from more_itertools import iterate

from bijections.reference.images import image_classes
from bijections.reference.moves import classify, reduced
from bijections.reference.sweeps import by_sweeps
from combi.claims.claim import Claim, Fault, MapClaim
from combi.claims.tally import Finding
from combi.report import Counterexample
from generators.configuration import Configuration
from generators.families import Family
from generators.sets import Pair
from generators.sliced.bits import ZERO, Bit, Rows
from generators.sliced.numbers import number, unequal
from generators.sliced.sets import FamilyTwin
from generators.triples import Triple

_WB, _BW, _XX = Configuration("W", "B"), Configuration("B", "W"), Configuration("X", "X")


@dataclass(frozen=True, eq=False)
class Contents(Claim):
    """Each content has as many members as its formula says (Lemmas 2.2, 4.2, 4.3 and 5.1)."""

    family: Family
    marking = True

    def _contents(self) -> Iterator[tuple[int, int]]:
        n = self.family.n
        return ((k, c) for c in range(self.family.ring, n + 1) for k in range(n - c + 1))

    def marks(self, item: Configuration, image: Configuration) -> Iterable[str]:
        return [f"{item.top.count('B')},{item.top.count('X')}"]

    def sliced_fault(self, rows: Rows, image: Rows) -> Bit:
        return ZERO

    def sliced_marks(self, rows: Rows, image: Rows) -> dict[str, Bit]:
        black, cross, _ = FamilyTwin(self.family).census(rows)
        marks = {
            f"{k},{c}": ~(unequal(black, number(k)) | unequal(cross, number(c)))
            for k, c in self._contents()
        }
        return {mark: bit for mark, bit in marks.items() if bit is not ZERO}

    def conclude(self, finding: Finding, objects: int) -> Counterexample | None:
        kind, n = type(self.family), self.family.n
        counted = [
            (kind(n, black=k, cross=c), finding.marks[f"{k},{c}"]) for k, c in self._contents()
        ]
        for cross in range(self.family.ring, n + 1):
            total = sum(finding.marks[f"{k},{cross}"] for k in range(n + 1))
            counted.append((kind(n, cross=cross), total))
        for part, found in counted:
            if found != (formula := part.cardinality()):
                expected = f"{formula} members, by formula"
                return Counterexample(repr(part), None, expected, f"{found} were generated")
        return None


class Sweeps(MapClaim):
    """Moving a column or a diagonal gives what the sweeps of §2.2 give."""

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        swept = by_sweeps(*item)
        return None if image[0] == swept else (f"{swept}, by the sweeps", f"it is {image[0]}")


class Classes(MapClaim):
    """The classes B partition the pairs, and each class A maps into its B.

    The map is a bijection, so each A then maps onto its B.
    """

    @property
    def premises(self) -> tuple[str, ...]:
        return (f"bijection {self.arrow.name}",)

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        kind, found = classify(*item), image_classes(*image)
        if found == [kind]:
            return None
        return f"an image in B({kind}) alone", f"it is in {', '.join(found) or 'no class'}"


@dataclass(frozen=True, eq=False)
class Orbits(MapClaim):
    """The pairs with one reduced configuration form one orbit, of known length (Lemma 6.1).

    Each such orbit passes through its reduced configuration with WB in front, at wall 0; so no
    two orbits share a reduced configuration.
    """

    family: Family
    visits_crosses: bool
    """Whether the orbit takes in the two pairs with a cross column at a border wall, as for T̄₂."""

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        kind = classify(*item)
        if kind == "d" or (kind in ("b''", "c''") and not self.visits_crosses):
            return None if image == item else ("a fixed point", "it moves")
        rest = reduced(*item)
        if defect := type(self.family)(self.family.n - 1).defect(rest):
            return f"the reduced configuration {rest} to be complete", defect
        if classify(*image) == "d" or reduced(*image) != rest:
            return f"an image that also reduces to {rest}", "it does not"
        length = self.family.n + 1 + rest.top.count("X") + 2 * self.visits_crosses
        *orbit, last = islice(iterate(self.arrow, item), length + 1)
        if last != item or len(set(orbit)) != length:
            return f"an orbit of length {length}", "it has another length"
        if (_WB + rest, 0) not in orbit:
            return f"an orbit through {_WB + rest} 0", "it does not pass there"
        return None


@dataclass(frozen=True, eq=False)
class Lifting(MapClaim):
    """A move at size n is also one at size n + 1, once a column is added at a border (Lemma 6.2).

    The wall outside that column reduces both ends of the new move to the ends of the old one.
    """

    with_crosses: bool

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        (config, wall), target = item, image[0]
        front, back = (_XX, _XX) if self.with_crosses else (_WB, _BW)
        lifts = (
            (front + config, front + target, 0, wall + 1),
            (config + back, target + back, len(config) + 1, wall),
        )
        for source, goal, border, lifted_wall in lifts:
            reduces = reduced(source, border) == config and reduced(goal, border) == target
            if target == config or (reduces and self._joins(source, goal, lifted_wall)):
                return None
        return f"the move to lift with {front} in front or {back} behind", "neither does"

    def _joins(self, source: Configuration, goal: Configuration, wall: int) -> bool:
        walls = (wall, *range(len(source) + 1))
        return any(self.arrow(Pair(source, i))[0] == goal for i in walls)


class Density(MapClaim):
    """e(i) + b(i) = 2·B_top(i) − i at every wall, with e and b rebuilt from the triple (§8)."""

    def fault(self, item: Configuration, image: Triple) -> Fault | None:
        sloping, flat = dict(zip(image.positions, image.excursion, strict=True)), iter(image.walk)
        cells = range(1, len(item) + 1)
        e = accumulate(sloping.get(i, 0) for i in cells)
        b = accumulate(0 if i in sloping else next(flat) for i in cells)
        for i, e_i, b_i in zip(cells, e, b, strict=True):
            if e_i + b_i != (expected := 2 * item.top[:i].count("B") - i):
                return f"e + b = {expected} at wall {i}", f"it is {e_i + b_i}"
        return None
