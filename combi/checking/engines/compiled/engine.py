"""Examine a range of ranks of a task: all its claims as one circuit, on many objects at a time."""

from concurrent.futures import CancelledError
from itertools import islice
from threading import Event
from typing import Protocol

from combi.checking.claims.claim import Claim
from combi.checking.claims.tally import ENUMERATION, MOST_UNMARKED, Tally
from combi.checking.engines.compiled import replay, wording
from combi.checking.engines.compiled.circuit import Lanes
from combi.checking.engines.compiled.runner import Outcome, Runner
from combi.checking.engines.task import SECOND, Engine, Examiner, Task
from generators.batches import LaneBlock
from generators.rows.program import Row, Rows
from generators.rows.vocabulary import anywhere, either

INTERPRETED = 1_000_000
"""The most inputs for which it does not pay to compile."""


class Backend(Protocol):
    def runner(self) -> Runner: ...


def backend(lanes: Lanes, inputs: int) -> Backend:
    """Each is imported only if it is needed, as NumPy and LLVM are both slow to load."""
    if inputs <= INTERPRETED:
        from combi.checking.engines.compiled.interpreter import Schedule

        return Schedule(lanes)
    from combi.checking.engines.compiled.kernel import Kernel

    return Kernel(lanes)


class Compiled(Engine):
    """The compiled engine, for the claims and maps that are written in rows."""

    name = "compiled"
    threaded = replays = True
    setup_cost = SECOND // 32

    def takes(self, claim: Claim) -> bool:
        sides = (claim.map, claim.map.inverse) if claim.map else ()
        return claim.has_rows and all(side.is_in_rows for side in sides)

    def pace(self, task: Task) -> int:
        return max(1, len(task.maps)) * (1 if task.walls > 1 else 8)

    def examiner(self, task: Task, cancelled: Event | None = None) -> Examiner:
        return CompiledTask(task, cancelled).examine


COMPILED = Compiled()


class CompiledTask:
    """A task with its circuit. `examine` may run in many threads at once."""

    def __init__(self, task: Task, cancelled: Event | None = None) -> None:
        self.task = task
        self.marks: dict[Claim, dict[str, int]] = {}
        """The output of each mark. They follow the faults, of which output i is that of claim i."""
        self.lanes = Lanes(task.inputs, self._statement)
        self.lanes.marks = sum(map(len, self.marks.values()))
        self.backend = backend(self.lanes, task.size * task.walls)
        self._cancelled = cancelled or Event()

    def _statement(self, rows: Rows) -> tuple[Rows, list[Rows]]:
        task, none = self.task, anywhere(rows[0] & False)
        images = {f: f.on_rows(rows) for f in task.maps}
        member = rows if task.objects is task.inputs else rows[:-1]
        faults = [either(task.enumeration.faults(member, member).values())]
        marks: list[Row] = []
        for claim in task.examined:
            image = images[claim.map] if claim.map else rows
            faults.append(either([none, *claim.faults(rows, image).values()]))
            for mark, flag in claim.marks_in_rows(rows, image).items():
                self.marks.setdefault(claim, {})[mark] = 1 + len(task.examined) + len(marks)
                marks.append(flag)
        return (*faults, *marks), [rows, *images.values()]

    def examine(self, start: int, stop: int) -> Tally:
        task, tally, runner = self.task, Tally(start, stop), self.backend.runner()
        sample = replay.sample(task, start, stop)
        first = last = None
        for block in runner.blocks(start, task.open_ended(stop)):
            if self._cancelled.is_set():
                raise CancelledError
            outcome = runner.run(block)
            first = outcome.first if first is None else first
            self._count_marks(runner, block, outcome, tally)
            seam_holds = last is None or last < outcome.first
            if outcome.disordered or outcome.counts[0] or not seam_holds:
                finding = tally.finding(ENUMERATION)
                finding.fault = finding.fault or wording.listing(task, runner, block, last)
            for output, claim in enumerate(task.examined, 1):
                if outcome.counts[output] and not (finding := tally.finding(claim.key)).fault:
                    finding.fault = wording.fault(task, claim, runner, block, output)
            rank = start + tally.objects
            while sample and sample[-1] < rank + outcome.lanes:
                lane = block.first + sample[-1] - rank
                replay.replay(task, self.marks, runner, block, lane, sample.pop(), tally)
            tally.objects += outcome.lanes
            tally.inputs += outcome.inputs
            last = outcome.last
        if first is not None and last is not None:
            tally.ends = wording.end(task, first), wording.end(task, last)
        return tally

    def _count_marks(
        self, runner: Runner, block: LaneBlock, outcome: Outcome, tally: Tally
    ) -> None:
        for claim, outputs in self.marks.items():
            finding, marked = tally.finding(claim.key), 0
            for mark, output in outputs.items():
                if lanes := outcome.counts[output]:
                    finding.marks[mark] += lanes
                    marked += lanes
            if marked != outcome.lanes and len(finding.unmarked) < MOST_UNMARKED:
                bare = (1 << outcome.lanes) - 1
                for output in outputs.values():
                    bare &= ~runner.mask(block, output)
                for lane in islice(wording.set_bits(bare), MOST_UNMARKED - len(finding.unmarked)):
                    member = wording.member_in(self.task, runner, block, block.first + lane)
                    finding.unmarked.append(str(member))
