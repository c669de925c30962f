"""Hold a sample of the lanes against plain Python, as a guard on all that lies between the two.

A replayed lane must hold the object of its rank. Its images must be those of the public function,
and its faults and marks those of the plain statements, which also ask the second definition.
"""

from random import Random
from typing import Any

from combi.checking.claims.claim import Claim
from combi.checking.claims.maps import text_of
from combi.checking.claims.tally import ENUMERATION, Tally
from combi.checking.engines.compiled.runner import Runner
from combi.checking.engines.reference import REFERENCE
from combi.checking.engines.task import Task
from combi.checking.report import Counterexample
from generators.batches import LaneBlock
from generators.layouts import layout_of

STRIDE = 1 << 26
"""One object in so many is replayed, which takes about 1% of the time."""
_LEAST = 2


def sample(task: Task, start: int, stop: int) -> list[int]:
    """The ranks to replay in a range, the last first. They do not depend on how a run is cut up.

    There is one in each stride, and the two ends, where runs are longest and heights greatest.
    """
    strides = max(_LEAST, task.size // STRIDE)
    ranks = {0, task.size - 1}
    for i in range(
        max(0, start * strides // task.size - 1), min(strides, stop * strides // task.size + 1)
    ):
        low, high = task.size * i // strides, task.size * (i + 1) // strides
        ranks.add(low + Random(f"{task.key} {i}").randrange(max(1, high - low)))
    return sorted((rank for rank in ranks if start <= rank < stop), reverse=True)


def replay(
    task: Task,
    marks: dict[Claim, dict[str, int]],
    runner: Runner,
    block: LaneBlock,
    lane: int,
    rank: int,
    tally: Tally,
) -> None:
    """Note in the tally where the two differ. `marks` has the output of each claim's marks."""
    tally.replayed += 1

    def disagree(key: str, item: Any, expected: object, found: object) -> None:
        finding = tally.finding(key)
        finding.disagreement = finding.disagreement or Counterexample(
            text_of(task.inputs, item),
            None,
            f"{expected}, as in plain Python",
            f"the compiled engine has {found}",
        )

    def has(output: int) -> bool:
        return bool(runner.mask(block, output) >> lane - block.first & 1)

    member = runner.lanes.batches.language.unrank(rank)
    for item, sight in zip(task.inputs_of(member), runner.observe(block, lane), strict=True):
        source, *images = sight.objects
        if (generated := layout_of(task.inputs).unpack(task.n, *source)) != item:
            disagree(ENUMERATION, generated, f"{member} at rank {rank}", generated)
            return
        for f, rows in zip(task.maps, images, strict=True):
            image, expected = layout_of(f.codomain).unpack(task.n, *rows), f.image(item)
            if image != expected:
                key = next(claim.key for claim in task.examined if claim.map is f)
                disagree(key, item, f"the image {expected}", image)
    plain = Tally(rank, rank + 1)
    REFERENCE.examine_members(task, [member], plain)
    for output, claim in enumerate(task.examined, 1):
        finding = plain.finding(claim.key)
        if finding.fault and not has(output):
            tally.finding(claim.key).disagreement = (
                tally.finding(claim.key).disagreement or finding.fault
            )
        elif not finding.fault:
            found = {mark for mark, i in marks.get(claim, {}).items() if has(i)}
            if found != set(finding.marks):
                disagree(claim.key, item, f"the marks {sorted(finding.marks)}", sorted(found))
