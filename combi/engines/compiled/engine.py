"""The compiled engine: all the claims of a task as one circuit, on a vector of objects at a time.

The kernel only says which lanes fail. The first of them is then put through the sliced map alone,
and the reference statement of the claim words the counterexample.
"""

import random
from bisect import bisect_left
from collections.abc import Iterator
from concurrent.futures import CancelledError
from dataclasses import replace
from itertools import islice
from threading import Event
from typing import Any

from combi.claims.arrows import text_of
from combi.claims.claim import Claim, image_of, judge
from combi.claims.tally import ENUMERATION, MOST_UNMARKED, End, Tally, out_of_order
from combi.claims.task import Task
from combi.engines import reference
from combi.engines.compiled.kernel import Kernel, Runner
from combi.report import Counterexample
from generators.sliced.bits import Bit, Rows
from generators.sliced.sets import twin
from generators.sliced.tables import Block

REPLAYS = 12


def through_circuit(claim: Claim) -> Claim:
    """The claim about the sliced map, which may not be the reference map."""
    return replace(claim, arrow=claim.arrow.through_circuit()) if claim.arrow else claim


def _set_bits(lanes: int) -> Iterator[int]:
    while lanes:
        yield (lanes & -lanes).bit_length() - 1
        lanes &= lanes - 1


class CompiledTask:
    """A task with its kernel. `examine` may run in many threads at once."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.claims = (task.enumeration, *task.claims)
        self._marks: dict[Claim, dict[str, int]] = {}
        self.kernel = Kernel(task.inputs, self._program, screened=True)
        self.language = self.kernel.batches.language
        rng = random.Random(task.key)
        self.sample = sorted({task.size - 1, *(rng.randrange(task.size) for _ in range(REPLAYS))})
        self.cancelled = Event()

    def _program(self, rows: Rows) -> tuple[list[Bit], list[Rows]]:
        """Output i is the fault of claim i; the marks follow."""
        task = self.task
        images = {arrow: arrow.on_rows(rows) for arrow in task.arrows}
        member = rows if task.objects is task.inputs else rows[:-1]
        outputs = [task.enumeration.sliced_fault(member, member)]
        marks: list[Bit] = []
        for claim in task.claims:
            image = images[claim.arrow] if claim.arrow else rows
            outputs.append(claim.sliced_fault(rows, image))
            for mark, bit in claim.sliced_marks(rows, image).items():
                self._marks.setdefault(claim, {})[mark] = len(self.claims) + len(marks)
                marks.append(bit)
        return outputs + marks, [rows, *images.values()]

    def examine(self, start: int, stop: int) -> Tally:
        tally, runner = Tally(start, stop), Runner(self.kernel)
        first_word = last_word = None
        for block in runner.blocks(start, self.task.open_ended(stop)):
            if self.cancelled.is_set():
                raise CancelledError
            opening, closing = block.ends
            first_word = opening if first_word is None else first_word
            *counts, lanes = runner.run(block)
            self._count_marks(runner, block, counts, lanes, tally)
            seam_holds = last_word is None or last_word < opening
            if not seam_holds or block.table.disorder or counts[0]:
                self._note_listing(runner, block, last_word, tally)
            if any(counts[1 : len(self.claims)]):
                self._note_faults(runner, block, counts, tally)
            rank = start + tally.objects
            here = slice(bisect_left(self.sample, rank), bisect_left(self.sample, rank + lanes))
            for sampled in self.sample[here]:
                self._replay(runner, block, block.first + sampled - rank, sampled, tally)
            tally.objects += lanes
            last_word = closing
        if first_word is not None and last_word is not None:
            tally.ends = self._end(first_word), self._end(last_word)
        return tally

    def _end(self, word: str) -> End:
        return End(word, self.language.format(self.language.build(word)))

    def _count_marks(
        self, runner: Runner, block: Block, counts: list[int], lanes: int, tally: Tally
    ) -> None:
        for claim, outputs in self._marks.items():
            finding, marked = tally.finding(claim.key), 0
            for mark, output in outputs.items():
                if counts[output]:
                    finding.marks[mark] += counts[output]
                    marked += counts[output]
            if marked != lanes and len(finding.unmarked) < MOST_UNMARKED:
                bare = (1 << lanes) - 1
                for output in outputs.values():
                    bare &= ~runner.lanes(block, output)
                for lane in islice(_set_bits(bare), MOST_UNMARKED - len(finding.unmarked)):
                    finding.unmarked.append(self._end(block.word(block.first + lane)).text)

    def _note_listing(self, runner: Runner, block: Block, before: str | None, tally: Tally) -> None:
        """Find the first lane that is out of order or no member."""
        finding = tally.finding(ENUMERATION)
        if finding.fault:
            return
        inside = (1 << block.stop - block.first) - 1
        suspects = runner.lanes(block, 0) | (block.table.disorder >> block.first & inside & ~1)
        for offset in _set_bits(suspects | 1):
            word = block.word(block.first + offset)
            before = block.word(block.first + offset - 1) if offset else before
            member = self.language.build(word)
            disorder = None if before is None else out_of_order(self._end(before), self._end(word))
            finding.fault = disorder or judge(self.task.enumeration, self.language, member, member)
            if not finding.fault and suspects >> offset & 1:
                finding.fault = _lone_verdict(self.language.format(member))
            if finding.fault:
                return

    def _note_faults(self, runner: Runner, block: Block, counts: list[int], tally: Tally) -> None:
        task = self.task
        firsts = {
            output: block.first + next(_set_bits(runner.lanes(block, output)))
            for output, claim in enumerate(task.claims, 1)
            if counts[output] and not tally.finding(claim.key).fault
        }
        for output, lane in firsts.items():
            claim = through_circuit(self.claims[output])
            wall = next(w for w in range(task.walls) if runner.observe(block, lane, w)[0][output])
            item = task.inputs_of(self.language.build(block.word(lane)))[wall]
            fault = judge(claim, task.inputs, item, image_of(claim.arrow, item))
            tally.finding(claim.key).fault = fault or _lone_verdict(task.inputs.format(item))

    def _replay(self, runner: Runner, block: Block, lane: int, rank: int, tally: Tally) -> None:
        """Hold what the machine code computes in one lane against the reference engine."""
        task = self.task
        tally.replayed += 1

        def disagree(key: str, item: Any, expected: object, found: object) -> None:
            finding = tally.finding(key)
            finding.disagreement = finding.disagreement or Counterexample(
                text_of(task.inputs, item),
                None,
                f"{expected}, as on the reference engine",
                f"the compiled engine has {found}",
            )

        member = next(task.objects.between(rank, rank + 1), None)
        counts = runner.run(block._replace(first=lane, stop=lane + 1))
        marked = {output for output, lanes in enumerate(counts[:-1]) if lanes}
        for wall, item in enumerate(task.inputs_of(member)):
            _, (source, *images) = runner.observe(block, lane, wall)
            if (generated := twin(task.inputs).decode(source)) != item:
                disagree(ENUMERATION, generated, f"{member} at rank {rank}", generated)
                return
            for arrow, bits in zip(task.arrows, images, strict=True):
                image, expected = twin(arrow.codomain).decode(bits), image_of(arrow, item)
                if image != expected:
                    key = next(claim.key for claim in task.claims if claim.arrow is arrow)
                    disagree(key, item, f"the image {expected}", image)
        slow = Tally(rank, rank + 1)
        reference.examine_member(task, member, slow)
        for output, claim in enumerate(task.claims, 1):
            finding = slow.finding(claim.key)
            marks = {mark for mark, i in self._marks.get(claim, {}).items() if i in marked}
            if finding.fault and output not in marked:
                disagree(claim.key, finding.fault.input, f"a fault ({finding.fault})", "none")
            elif marks != set(finding.marks):
                disagree(claim.key, item, f"the marks {sorted(finding.marks)}", sorted(marks))


def _lone_verdict(text: str) -> Counterexample:
    return Counterexample(
        text, None, "the two engines to agree", "only the compiled one finds a fault here"
    )
