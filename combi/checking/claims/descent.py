"""Irreducibility of a chain on a family, in constant memory: by a potential that descends."""

from collections import deque
from collections.abc import Iterable

from more_itertools import map_reduce

from combi.checking.claims.chain import ChainClaim
from combi.checking.claims.claim import Fault, Flags
from combi.checking.claims.tally import Finding
from combi.checking.report import Counterexample
from generators.configuration import Configuration
from generators.errors import InputError
from generators.rows.program import Row, Rows
from generators.rows.vocabulary import (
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


class Descent(ChainClaim):
    """Each class of states, with equal numbers of the conserved particles, is strongly connected.

    Under a bijection every in-degree equals the out-degree, so a component is strong as soon as
    it is connected. Each state either has a move that lowers its potential, or is a root. So
    every state leads to a root, and it remains to join the few roots of each class.

    Only moves of a positive rate count. Where some rates are 0, `projection` shows that a move
    which lowers the potential has a rate, and `transport` that so has every move of its cycle.
    """

    marking = True

    @property
    def has_rows(self) -> bool:
        own = self.chain.own
        return self.chain.rule is not None and not (own.rate or own.conserved)

    def fault(self, item: Pair, image: Pair) -> Fault | None:
        old, new = self.chain.class_of(item[0]), self.chain.class_of(image[0])
        if old == new:
            return None
        particles = " and ".join(self.chain.conserved)
        return f"the numbers of {particles} to stay {old}", f"they are {new}"

    def faults(self, rows: Rows, image: Rows) -> Flags:
        place = {"B": 0, "X": 2}
        return {
            p: unequal(count(rows[place[p]]), count(image[place[p]])) for p in self.chain.conserved
        }

    def _potential(self, config: Configuration) -> str:
        """The top row, with W < X < B. On a ring, first what follows the leftmost cross."""
        top = config.top
        if self.chain.family.ring:
            top = top[top.index("X") :].rjust(len(top), "B") + top
        return top.translate(_ORDER)

    def _potential_in_rows(self, top: Row, cross: Row) -> list[Rows]:
        """The potential as a list of words, whose letters have a bit in each of some rows."""
        top, cross = as_line(top), as_line(cross)
        if not self.chain.family.ring:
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

    def _number_of_classes(self) -> int:
        family, n = self.chain.family, self.chain.family.n
        contents = (
            {"B": black, "X": cross}
            for cross in range(1 if family.ring else 0, n + 1)
            for black in range(n - cross + 1)
            if family.black in (None, black)
            and family.cross in (None, cross)
            and family.white in (None, n - black - cross)
        )
        return len({tuple(content[p] for p in self.chain.conserved) for content in contents})

    def conclude(self, finding: Finding, objects: int) -> Counterexample | None:
        family, whole = self.chain.family, repr(self.chain.family)
        try:
            members = [family.require(family.parse(text)) for text in finding.unmarked]
        except InputError as error:
            return Counterexample(whole, None, "roots in the family", str(error))
        roots = map_reduce(members, self.chain.class_of)
        for first, *others in roots.values():
            if stranded := self._unreached(first, others):
                return stranded
        if len(finding.unmarked) != (stuck := objects - finding.marks["descends"]):
            found = f"there are {stuck}, and {len(finding.unmarked)} were kept"
            return Counterexample(whole, None, "every root to be joined", found)
        if len(roots) != (classes := self._number_of_classes()):
            return Counterexample(whole, None, f"{classes} classes", f"{len(roots)} have roots")
        return None

    def _unreached(self, start: Configuration, goals: list[Configuration]) -> Counterexample | None:
        """Follow real moves from one root until they have led to all the others."""
        walls = range(self.chain.family.pairs().walls)
        missing, seen, queue, moves = dict.fromkeys(goals), {start}, deque([start]), 0
        while missing and queue and moves < _SEARCH_LIMIT:
            config = queue.popleft()
            moves += len(walls)
            for pair in filter(self.chain.rate, (Pair(config, wall) for wall in walls)):
                if (image := self.map(pair)[0]) not in seen:
                    seen.add(image)
                    queue.append(image)
                    missing.pop(image, None)
        if not missing:
            return None
        found = f"none was found in {moves} moves" if queue else "there is none"
        return Counterexample(str(next(iter(missing))), None, f"a path to it from {start}", found)
