"""Look for an invariant that excludes `bad`. Nothing here is trusted.

This is the algorithm IC3, due to Bradley. Frame k is a set of clauses that hold in every state
within k ticks of the start. A state that can set `bad` is traced back through the frames; where it
has no predecessor it is blocked, by as short a clause as can be found. Clauses are then pushed to
later frames, and two equal frames are an invariant.
"""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import count
from operator import neg

from combi.checking.engines.prover.elimination import relation_of
from combi.checking.engines.prover.invariant import Circuit
from combi.checking.engines.prover.solver import Solver

Cube = frozenset[int]
"""The states in which some literals of latches all hold. A frame keeps the cubes that it blocks."""

_QUESTIONS = 500
"""A solver is made anew after this many questions, as each leaves a dead variable behind."""


def search(circuit: Circuit, going: int, deadline: float) -> list[list[int]] | None:
    """An invariant, or None if `bad` can be set. Raises TimeoutError at the deadline.

    Where the literal `going` is false, the circuit's next state must be its start.
    """
    return _Search(circuit, going, deadline).run()


def _clause(cube: Iterable[int]) -> list[int]:
    return list(map(neg, cube))


def _has_start(cube: Cube) -> bool:
    return max(cube, default=0) <= 0


class _Questions:
    """A solver whose questions may each have a clause of their own."""

    def __init__(self, clauses: list[list[int]], variables: int, deadline: float) -> None:
        self.clauses, self._variables, self._deadline = list(clauses), variables, deadline
        self._switches: Iterator[int] = iter(())
        self._switch: int | None = None

    def add(self, clause: list[int]) -> None:
        self.clauses.append(clause)
        if self._switch:
            self.solver.add(clause)

    def possible(self, literals: list[int], clause: list[int] | None = None) -> bool:
        if self._switch:
            self.solver.add([-self._switch])
        if not (switch := next(self._switches, None)):
            self.solver: Solver = Solver(self.clauses, self._deadline)
            switch = self._variables + 1
            self._switches = iter(range(switch + 1, switch + _QUESTIONS))
        self._switch = switch
        if clause is not None:
            self.solver.add([-switch, *clause])
        return self.solver.possible([switch, *literals])


class _Search:
    def __init__(self, circuit: Circuit, going: int, deadline: float) -> None:
        self.tick, self.variables, new = relation_of(
            circuit, [*circuit.latches, circuit.bad, going]
        )
        self.going, self.bad, self.deadline = new[going], new[circuit.bad], deadline
        self.latches, self.inputs = len(circuit.latches), circuit.inputs
        self.next = {
            s * i: new[s * literal] for i, literal in enumerate(circuit.latches, 1) for s in (1, -1)
        }
        self.frames: list[set[Cube]] = []
        self.steps: list[_Questions] = []
        """For each frame, the ticks that go on from its states."""
        self.faults = self.any_tick = self.questions([])
        self.rank = {literal: i for i, literal in enumerate(sorted(self.next))}
        """Least for the literals that most clauses have needed, and never equal for two."""
        self.entries: dict[tuple[Cube, int], tuple[frozenset[int], int]] = {}
        """A state of frame k from which a tick enters a cube, and how many clauses it satisfied."""

    def questions(self, units: list[int]) -> _Questions:
        return _Questions([*self.tick, *([unit] for unit in units)], self.variables, self.deadline)

    def run(self) -> list[list[int]] | None:
        while True:
            top = len(self.frames)
            start = [] if top else _clause(range(1, self.latches + 1))
            self.frames.append(set())
            self.steps.append(self.questions([self.going, *start]))
            self.faults = self.questions([self.bad, *start])
            self.entries = {(c, k): e for (c, k), e in self.entries.items() if c in self.frames[k]}
            for k in range(1, top):
                for cube in sorted(self.frames[k], key=sorted):
                    if cube in self.frames[k] and not self.is_entered(cube, k):
                        self.block(cube, k + 1, k + 1)
                if not self.frames[k]:
                    cubes = (cube for frame in self.frames[k:] for cube in frame)
                    return sorted(sorted(_clause(cube), key=abs) for cube in cubes)
            while self.faults.possible([]):
                if self.is_reached(self.widened(self.faults, [self.bad]), top):
                    return None

    def is_entered(self, cube: Cube, k: int) -> bool:
        """Whether a tick from frame k enters a cube. The state that last did so is tried first."""
        step = self.steps[k]
        if entry := self.entries.get((cube, k)):
            state, known = entry
        if not entry or any(map(state.isdisjoint, step.clauses[known:])):
            if not step.possible(self.after(cube)):
                return False
            state = frozenset(step.solver.model()[: self.latches])
        self.entries[cube, k] = state, len(step.clauses)
        return True

    def by_use(self, cube: Iterable[int]) -> list[int]:
        return sorted(cube, key=self.rank.__getitem__)

    def after(self, cube: Cube) -> list[int]:
        return [self.next[literal] for literal in self.by_use(cube)]

    def widened(self, found: _Questions, goals: list[int]) -> Cube:
        """The cube of just those literals of the state found that it needs to reach the goals."""
        model = found.solver.model()
        inputs = model[self.latches : self.latches + self.inputs]
        self.any_tick.possible([*inputs, *self.by_use(model[: self.latches])], _clause(goals))
        needed = (
            literal for literal in self.any_tick.solver.core() if abs(literal) <= self.latches
        )
        return frozenset(needed)

    def unreached(self, cube: Cube, k: int) -> Cube | None:
        """A cube around `cube` that no tick enters from the rest of frame k; else None."""
        if self.steps[k].possible(self.after(cube), _clause(cube)):
            return None
        core = self.steps[k].solver.core()
        larger = frozenset(literal for literal in cube if self.next[literal] in core)
        return larger | {max(cube)} if _has_start(larger) else larger

    def is_reached(self, cube: Cube, top: int) -> bool:
        """Trace a cube back to the start, or block it: the earliest frame and newest cube first."""
        age = count(0, -1)
        queue = [(top, next(age), cube)]
        while queue:
            k, _, cube = queue[0]
            if _has_start(cube):
                return True
            if any(any(map(cube.issuperset, frame)) for frame in self.frames[k:]):
                heappop(queue)
            elif (larger := self.unreached(cube, k - 1)) is None:
                before = self.widened(self.steps[k - 1], self.after(cube))
                heappush(queue, (k - 1, next(age), before))
            else:
                heappop(queue)
                if (k := self.learn(larger, k, top)) < top:
                    heappush(queue, (k + 1, next(age), cube))
        return False

    def learn(self, cube: Cube, k: int, top: int) -> int:
        """Block a cube with as few literals, and up to as late a frame, as can be; give that."""
        for literal in self.by_use(cube)[::-1]:
            if literal in cube and not _has_start(fewer := cube - {literal}):
                cube = self.unreached(fewer, k - 1) or cube
        while k < top and (larger := self.unreached(cube, k)):
            cube, k = larger, k + 1
        for literal in cube:
            self.rank[literal] -= len(self.rank)
        self.block(cube, 1, k)
        return k

    def block(self, cube: Cube, first: int, last: int) -> None:
        """Block a cube in the frames `first` to `last`. It is stored with the last of them."""
        for frame in self.frames[first - 1 : last + 1]:
            frame.difference_update([*filter(cube.issubset, frame)])
        self.frames[last].add(cube)
        clause = _clause(cube)
        for questions in self.steps[first : last + 1]:
            questions.add(clause)
        if last == len(self.frames) - 1:
            self.faults.add(clause)
