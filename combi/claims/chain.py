"""The claims that make a transition map give the stationary law."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass

from more_itertools import interleave, map_reduce

from bijections.rules import Rule
from bijections.sliced import rules as sliced_rules
from combi.claims.claim import Fault, MapClaim
from combi.claims.tally import Finding
from combi.report import Counterexample
from generators.configuration import Configuration
from generators.errors import InputError
from generators.families import Family
from generators.monomial import Monomial
from generators.sets import Pair
from generators.sliced.bits import Bit, Row, Rows, differ, some
from generators.sliced.line import Line
from generators.sliced.numbers import add, less, unequal
from generators.sliced.sets import FamilyTwin

_SEARCH_LIMIT = 20_000


@dataclass(frozen=True, eq=False)
class Transport(MapClaim):
    """λq is the same monomial before and after (Lemmas 3.4 and 4.6)."""

    family: Family
    rule: Rule

    def _flow(self, config: Configuration, wall: int) -> Monomial | None:
        rate = self.rule.rate(config.top, wall)
        return rate and rate * self.family.weight(config)

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        if image == item:
            return None
        before, after = self._flow(*item), self._flow(*image)
        if before == after:
            return None
        return f"λq = {before or 0}, as before the move", f"the image has {after or 0}"

    def _sliced_flow(self, top: Row, bottom: Row, cross: Row, wall: Row) -> tuple[Bit, Rows]:
        active, rate = sliced_rules.rate(self.rule, top, cross, wall)
        return active, tuple(map(add, FamilyTwin(self.family).weight((top, bottom, cross)), rate))

    def sliced_fault(self, rows: Rows, image: Rows) -> Bit:
        (was_active, before), (active, after) = self._sliced_flow(*rows), self._sliced_flow(*image)
        return (was_active ^ active) | (active & some(map(unequal, before, after)))


@dataclass(frozen=True, eq=False)
class Projection(MapClaim):
    """The top row moves by the rule ϑ."""

    rule: Rule

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        expected, found = self.rule.apply(item[0].top, item[1]), image[0].top
        return None if found == expected else (f"the top row {expected}", f"it is {found}")

    def sliced_fault(self, rows: Rows, image: Rows) -> Bit:
        top, _, cross, wall = rows
        return differ(sliced_rules.apply(self.rule, top, cross, wall), (image[0], image[2]))


_ORDER = str.maketrans("WXB", "012")


@dataclass(frozen=True, eq=False)
class Connected(MapClaim):
    """The strong components are the classes with equal numbers of the `conserved` particles.

    Under a bijection every in-degree equals the out-degree, so a component is strong as soon as
    it is connected. Each state either has a move that lowers its potential, or is a root. So
    every state leads to a root, and it remains to join the few roots of each class.
    """

    family: Family
    conserved: str
    classes: int
    marking = True

    @property
    def premises(self) -> tuple[str, ...]:
        return (f"bijection {self.arrow.name}",)

    def _class(self, config: Configuration) -> tuple[int, ...]:
        return tuple(map(config.top.count, self.conserved))

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        before, after = self._class(item[0]), self._class(image[0])
        if before == after:
            return None
        return (
            f"the numbers of {' and '.join(self.conserved)} to stay {before}",
            f"they are {after}",
        )

    def sliced_fault(self, rows: Rows, image: Rows) -> Bit:
        before, after = (FamilyTwin(self.family).census(pair[:3]) for pair in (rows, image))
        return some(unequal(before[i], after[i]) for i in map("BX".index, self.conserved))

    def _potential(self, config: Configuration) -> str:
        """The top row, with W < X < B. On a ring, first what follows the leftmost cross."""
        top = config.top
        if self.family.ring:
            top = top[top.index("X") :].rjust(len(top), "B") + top
        return top.translate(_ORDER)

    def _sliced_potential(self, top: Row, cross: Row) -> Row:
        if not self.family.ring:
            return Row(interleave(top, cross))[::-1]
        anchored = Line(ring=False).spread_right(cross, ~cross)
        return Row([*interleave(top | ~anchored, cross), *top])[::-1]

    def marks(self, item: Pair, image: Pair) -> Iterable[str]:
        return ["descends"] if self._potential(image[0]) < self._potential(item[0]) else []

    def sliced_marks(self, rows: Rows, image: Rows) -> dict[str, Bit]:
        before, after = (self._sliced_potential(pair[0], pair[2]) for pair in (rows, image))
        return {"descends": less(after, before)}

    def conclude(self, finding: Finding, objects: int) -> Counterexample | None:
        try:
            members = [self.family.require(self.family.parse(text)) for text in finding.unmarked]
        except InputError as error:
            return Counterexample(repr(self.family), None, "roots in the family", str(error))
        roots = map_reduce(members, self._class)
        for first, *others in roots.values():
            if stranded := self._unreached(first, others):
                return stranded
        whole = repr(self.family)
        if len(finding.unmarked) != (stuck := objects - finding.marks["descends"]):
            found = f"there are {stuck}, and {len(finding.unmarked)} were kept"
            return Counterexample(whole, None, "every root to be joined", found)
        if len(roots) != self.classes:
            return Counterexample(
                whole, None, f"{self.classes} classes", f"{len(roots)} have roots"
            )
        return None

    def _unreached(self, start: Configuration, goals: list[Configuration]) -> Counterexample | None:
        """Follow real moves from one root until they have led to all the others."""
        walls = range(self.family.pairs().walls)
        missing, seen, queue, moves = dict.fromkeys(goals), {start}, deque([start]), 0
        while missing and queue and moves < _SEARCH_LIMIT:
            config = queue.popleft()
            moves += len(walls)
            for image in [self.arrow(Pair(config, wall))[0] for wall in walls]:
                if image not in seen:
                    seen.add(image)
                    queue.append(image)
                    missing.pop(image, None)
        if not missing:
            return None
        found = f"none was found in {moves} moves" if queue else "there is none"
        return Counterexample(str(next(iter(missing))), None, f"a path to it from {start}", found)
