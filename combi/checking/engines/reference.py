"""The reference engine: every claim, one input at a time, in plain Python."""

from typing import Any

from combi.checking.claims.arrows import text_of
from combi.checking.claims.claim import Claim, image_of, judge
from combi.checking.claims.tally import ENUMERATION, MOST_UNMARKED, End, Tally, out_of_order
from combi.checking.claims.task import Task


def examine(task: Task, start: int, stop: int) -> Tally:
    tally = Tally(start, stop)
    listing = tally.finding(ENUMERATION)
    for member in task.objects.between(start, task.open_ended(stop)):
        tally.objects += 1
        end = End(task.objects.sort_key(member), text_of(task.objects, member))
        disorder = tally.ends and out_of_order(tally.ends[1], end)
        stray = judge(task.enumeration, task.objects, member, member)
        listing.fault = listing.fault or disorder or stray
        tally.ends = (tally.ends[0] if tally.ends else end), end
        if not stray:
            examine_member(task, member, tally)
    return tally


def marks_of(task: Task, claim: Claim, member: Any) -> set[str]:
    """What a claim counts one object under, at the inputs where it has no fault."""
    images = ((item, image_of(claim.arrow, item)) for item in task.inputs_of(member))
    sound = (pair for pair in images if not judge(claim, task.inputs, *pair))
    return {mark for pair in sound for mark in claim.marks(*pair)}


def examine_member(task: Task, member: Any, tally: Tally) -> None:
    """Add to a tally what the claims find at each input of one object."""
    inputs = task.inputs_of(member)
    tally.inputs += len(inputs)
    images = {arrow: [image_of(arrow, item) for item in inputs] for arrow in task.arrows}
    for claim in task.claims:
        finding = tally.finding(claim.key)
        marks: set[str] = set()
        for item, image in zip(inputs, images[claim.arrow] if claim.arrow else inputs, strict=True):
            if fault := judge(claim, task.inputs, item, image):
                finding.fault = finding.fault or fault
            else:
                marks.update(claim.marks(item, image))
        finding.marks.update(marks)
        if claim.marking and not marks and len(finding.unmarked) < MOST_UNMARKED:
            finding.unmarked.append(task.objects.format(member))
