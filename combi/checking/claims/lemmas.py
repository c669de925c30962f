"""The remaining finite statements of the paper. Only `Contents` is also compiled."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, islice, product, starmap

from more_itertools import iterate

from bijections.reference.hops import by_sweeps
from bijections.reference.moves import classify, reduced
from combi.checking.claims.claim import Claim, Fault, Flags, MapClaim
from combi.checking.claims.tally import Finding
from combi.checking.report import Counterexample
from generators.configuration import Configuration
from generators.families import Family
from generators.rows.program import Rows
from generators.rows.vocabulary import count, unequal
from generators.sets import Pair
from generators.triples import Triple

_ORBITS_KEPT = 8192
_WB, _BW, _XX = Configuration("W", "B"), Configuration("B", "W"), Configuration("X", "X")


@dataclass(frozen=True, eq=False)
class Contents(Claim):
    """Each content has as many members as its formula says (Lemmas 2.2, 4.2, 4.3 and 5.1)."""

    family: Family
    marking = True

    def _numbers_of_crosses(self) -> range:
        return range(1 if self.family.ring else 0, self.family.n + 1)

    def _contents(self) -> Iterator[tuple[int, int]]:
        n = self.family.n
        return ((k, c) for c in self._numbers_of_crosses() for k in range(n - c + 1))

    def marks(self, item: Configuration, image: Configuration) -> Iterable[str]:
        return [f"{item.top.count('B')},{item.top.count('X')}"]

    def faults(self, rows: Rows, image: Rows) -> Flags:
        return {}

    def marks_in_rows(self, rows: Rows, image: Rows) -> Flags:
        black, cross = count(rows[0]), count(rows[2])
        marks = {f"{k},{c}": ~(unequal(black, k) | unequal(cross, c)) for k, c in self._contents()}
        return {mark: flag for mark, flag in marks.items() if flag.known is not False}

    @property
    def possible_marks(self) -> set[str]:
        return {f"{k},{c}" for k, c in self._contents()}

    def conclude(self, finding: Finding, objects: int) -> Counterexample | None:
        kind, n = type(self.family), self.family.n
        counted = [
            (kind(n, black=k, cross=c), finding.marks[f"{k},{c}"]) for k, c in self._contents()
        ]
        for cross in self._numbers_of_crosses():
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
        if classify(*image) == "d" or reduced(*image) != rest:
            return f"an image that also reduces to {rest}", "it does not"
        orbit, fault = self._orbit(rest)
        if not fault and item not in orbit:
            return f"an orbit through {_WB + rest} 0", "it does not pass there"
        return fault

    @cached_property
    def _orbit(self) -> Callable[[Configuration], tuple[set[Pair], Fault | None]]:
        """Each orbit is walked once for all its pairs, as long as it stays in the cache."""
        return lru_cache(_ORBITS_KEPT)(self._walk)

    def _walk(self, rest: Configuration) -> tuple[set[Pair], Fault | None]:
        if defect := type(self.family)(self.family.n - 1).defect(rest):
            return set(), (f"the reduced configuration {rest} to be complete", defect)
        length = self.family.n + 1 + rest.top.count("X") + (2 if self.visits_crosses else 0)
        *orbit, last = islice(iterate(self.map, Pair(_WB + rest, 0)), length + 1)
        if last != orbit[0] or len(set(orbit)) != length:
            return set(), (f"an orbit of length {length} through {orbit[0]}", "it has another")
        return set(orbit), None


@dataclass(frozen=True, eq=False)
class Lifting(MapClaim):
    """A move at size n is also one at size n + 1, once a column is added at a border (Lemma 6.2).

    The wall outside that column reduces both ends of the new move to the ends of the old one.
    """

    with_crosses: bool

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        (config, wall), target = item, image[0]
        if target == config:
            return None
        front, back = (_XX, _XX) if self.with_crosses else (_WB, _BW)

        def lifts(in_front: bool, lifted_wall: int) -> bool:
            source = front + config if in_front else config + back
            goal, border = (front + target, 0) if in_front else (target + back, len(source))
            if self.map(Pair(source, lifted_wall))[0] != goal:
                return False
            return reduced(source, border) == config and reduced(goal, border) == target

        # Any wall will do, but it is nearly always the one that the move had.
        if lifts(True, wall + 1) or lifts(False, wall):
            return None
        if any(starmap(lifts, product((True, False), range(len(config) + 2)))):
            return None
        return f"the move to lift with {front} in front or {back} behind", "neither does"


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
