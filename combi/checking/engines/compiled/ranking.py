"""The ranks of the images of a map in rows, from its circuit, without making a single object."""

from functools import partial
from threading import Event
from typing import Any

import numpy as np
from numpy.typing import NDArray

from combi.checking.claims.bijection import Closure
from combi.checking.claims.claim import Claim, WholeClaim
from combi.checking.claims.tally import BatchImages, Tally
from combi.checking.engines.compiled import replay
from combi.checking.engines.compiled.circuit import Lanes
from combi.checking.engines.compiled.interpreter import Schedule
from combi.checking.engines.compiled.runner import Runner
from combi.checking.engines.ranked import Ranked, closure_of, misplaced
from combi.checking.engines.ranks import Integers, WordRanks
from combi.checking.engines.task import Examiner, Task
from combi.checking.report import Counterexample
from generators.batches import LaneBlock
from generators.layouts import ColumnLayout
from generators.rows.program import Rows
from generators.rows.vocabulary import differ


class CompiledRanks(Ranked):
    """For a map in rows on the pairs of a family: `closure`, and the claims on all the images.

    Ranking takes longer than the circuit does, so NumPy runs that, and nothing is compiled.
    """

    name = "compiled"
    threaded = replays = True
    runs_own_code = False

    def takes(self, claim: Claim) -> bool:
        needs_only_images = isinstance(claim, WholeClaim) and not (
            claim.takes_inputs or claim.readings
        )
        return isinstance(claim, Closure) or needs_only_images

    def pace(self, task: Task) -> int:
        return 500

    def examiner(self, task: Task, cancelled: Event | None = None) -> Examiner:
        def outputs(rows: Rows) -> tuple[Rows, list[Rows]]:
            image = task.maps[0].on_rows(rows)
            return (*rows[:3], *image, differ(image, rows)), []

        return partial(self._examine, task, Schedule(Lanes(task.inputs, outputs)))

    def _examine(self, task: Task, schedule: Schedule, start: int, stop: int) -> Tally:
        tally, runner = Tally(start, stop), schedule.runner()
        for block in runner.blocks(start, task.open_ended(stop)):
            ranks = self._images_in(task, runner, block, tally)
            tally.images.append(BatchImages(ranks.ravel(), []))
            self._confirm(task, ranks, tally)
            tally.objects += len(ranks)
            tally.inputs += ranks.size
        return tally

    def _configurations(self, cells: NDArray[np.uint8]) -> Integers:
        """The rank of the configuration in each lane, from the bits of its three rows."""
        family = self._object_ranks
        assert isinstance(family, WordRanks)
        alphabet, (top, bottom, cross) = family.members.alphabet, np.split(cells, 3)
        letters = np.full(8, len(alphabet), np.uint8)
        for place, letter in enumerate(alphabet):
            letters[np.dot(ColumnLayout.code[letter], (1, 2, 4))] = place
        return family.of_letters(letters.take(top + 2 * bottom + 4 * cross).T)

    def _images_in(self, task: Task, runner: Runner, block: LaneBlock, tally: Tally) -> Integers:
        """The rank of the image of each lane at each wall, or −1."""
        first, count, cells = tally.start + tally.objects, block.stop - block.first, 3 * task.n
        own = np.arange(first, first + count)
        ranks: Integers = own[:, None] * task.walls + np.arange(task.walls)
        for wall in range(task.walls):
            runner.run(block, wall)
            bits = np.unpackbits(runner.planes(block).view(np.uint8), axis=1, bitorder="little")
            bits = bits[:, block.first % 64 :][:, :count]
            if wall == 0 and len(wrong := own[self._configurations(bits[:cells]) != own]):
                misplaced(task, "a lane", int(wrong[0]), tally)
            moved = np.flatnonzero(bits[-1])
            image, walls = np.split(bits[cells:-1].take(moved, axis=1), [cells])
            found = self._configurations(image)
            inside = (found >= 0) & (walls.sum(axis=0) == 1)
            ranks[moved, wall] = np.where(inside, found * task.walls + walls.argmax(axis=0), -1)
        return ranks

    def _confirm(self, task: Task, ranks: Integers, tally: Tally) -> None:
        """Put the first stray image of a block, and a sample of the others, to the public map."""
        closure, first = closure_of(task), tally.start + tally.objects
        finding = tally.finding(closure.key)
        if not finding.fault and len(strays := np.flatnonzero(ranks < 0)):
            item: Any = self.sources[first * task.walls + int(strays[0])]
            finding.fault = closure.counterexample(item, closure.image(item))
        for rank in replay.sample(task, first, first + len(ranks)):
            tally.replayed += 1
            items = task.inputs_of(self._object_ranks[rank])
            expected = self.targets.of(list(map(closure.image, items)))
            for wall in np.flatnonzero(expected != ranks[rank - first])[:1]:
                plain = f"an image of rank {expected[wall]}, as in plain Python"
                found = f"the compiled engine has {ranks[rank - first, wall]}"
                fault = Counterexample(str(items[wall]), None, plain, found)
                finding.disagreement = finding.disagreement or fault
