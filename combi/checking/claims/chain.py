"""The claims that make a transition map give the stationary law."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, fields

from more_itertools import map_reduce

from bijections.rules import Rule
from bijections.rules_in_rows import rate, rewritten
from combi.checking.claims.claim import Fault, Flags, MapClaim
from combi.checking.claims.tally import Finding
from combi.checking.report import Counterexample
from generators.configuration import Configuration
from generators.errors import InputError
from generators.families import Family
from generators.layouts import layout_of
from generators.monomial import Monomial
from generators.rows.program import Row, Rows
from generators.rows.vocabulary import (
    Total,
    anywhere,
    as_line,
    before,
    count,
    spread_left,
    spread_right,
    unequal,
)
from generators.sets import Pair

_SEARCH_LIMIT = 20_000


@dataclass(frozen=True, eq=False)
class Transport(MapClaim):
    """λq is the same monomial before and after (Lemmas 3.4 and 4.6)."""

    family: Family
    rule: Rule

    def _flow(self, config: Configuration, wall: int) -> Monomial | None:
        value = self.rule.rate(config.top, wall)
        return value and value * self.family.weight(config)

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        if image == item:
            return None
        if defect := self.arrow.codomain.defect(image):
            return "an image that has a weight", defect
        old, new = self._flow(*item), self._flow(*image)
        if old == new:
            return None
        return f"λq = {old or 0}, as before the move", f"the image has {new or 0}"

    def _flow_in_rows(
        self, top: Row, bottom: Row, cross: Row, wall: Row
    ) -> tuple[Row, list[Total]]:
        active, exponents = rate(self.rule, top, cross, wall)
        return active, list(
            map(Total.__add__, self.family.exponents(top, bottom, cross), exponents)
        )

    def faults(self, rows: Rows, image: Rows) -> Flags:
        (was_active, old), (active, new) = self._flow_in_rows(*rows), self._flow_in_rows(*image)
        symbols = (field.name for field in fields(Monomial))
        return {
            "closure": ~layout_of(self.arrow.codomain).member(*image),
            "zero": was_active ^ active,
            **{s: active & unequal(a, b) for s, a, b in zip(symbols, old, new, strict=True)},
        }


@dataclass(frozen=True, eq=False)
class Projection(MapClaim):
    """The top row moves by the rule ϑ."""

    rule: Rule

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        expected, found = self.rule.apply(item[0].top, item[1]), image[0].top
        return None if found == expected else (f"the top row {expected}", f"it is {found}")

    def faults(self, rows: Rows, image: Rows) -> Flags:
        top, _, cross, wall = rows
        top, cross = rewritten(self.rule.rewrites, top, cross, wall)
        return {"black": anywhere(top ^ image[0]), "cross": anywhere(cross ^ image[2])}


_ORDER = str.maketrans("WXB", "012")


def _precedes(these: list[Rows], those: list[Rows]) -> Row:
    """A flag: whether one list of words comes before another. The first difference decides."""
    earlier = anywhere(these[0][0] & False)
    for word, other in zip(these[::-1], those[::-1], strict=True):
        lower = differs = word[0] & False
        for a, b in zip(word[::-1], other[::-1], strict=True):
            lower, differs = (a ^ b).select(b, lower), differs | a ^ b
        first_cell = before(lower & False, True)
        decided = anywhere(spread_left(lower, ~differs) & first_cell)
        earlier = decided | earlier & ~anywhere(differs)
    return earlier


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
        old, new = self._class(item[0]), self._class(image[0])
        if old == new:
            return None
        return (
            f"the numbers of {' and '.join(self.conserved)} to stay {old}",
            f"they are {new}",
        )

    def faults(self, rows: Rows, image: Rows) -> Flags:
        kept = ((particle, {"B": 0, "X": 2}[particle]) for particle in self.conserved)
        return {particle: unequal(count(rows[i]), count(image[i])) for particle, i in kept}

    def _potential(self, config: Configuration) -> str:
        """The top row, with W < X < B. On a ring, first what follows the leftmost cross."""
        top = config.top
        if self.family.ring:
            top = top[top.index("X") :].rjust(len(top), "B") + top
        return top.translate(_ORDER)

    def _potential_in_rows(self, top: Row, cross: Row) -> list[Rows]:
        """The same, as words whose letters have a bit in each of some rows."""
        top, cross = as_line(top), as_line(cross)
        if not self.family.ring:
            return [(top, cross)]
        return [(top | ~spread_right(cross, True), cross), (top,)]

    def marks(self, item: Pair, image: Pair) -> Iterable[str]:
        return ["descends"] if self._potential(image[0]) < self._potential(item[0]) else []

    def marks_in_rows(self, rows: Rows, image: Rows) -> Flags:
        old, new = (self._potential_in_rows(pair[0], pair[2]) for pair in (rows, image))
        return {"descends": _precedes(new, old)}

    @property
    def possible_marks(self) -> set[str]:
        return {"descends"}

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
