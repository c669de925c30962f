"""The reference engine: the plain statement of every claim, one input at a time, in Python."""

from collections.abc import Iterator, Sequence
from functools import partial
from threading import Event
from typing import Any

from more_itertools import chunked

from combi.checking.claims.claim import Claim, WholeClaim, judge
from combi.checking.claims.maps import text_of
from combi.checking.claims.tally import ENUMERATION, MOST_UNMARKED, End, Tally, out_of_order
from combi.checking.engines.task import Engine, Examiner, Task

_BATCH = 4096
"""About so many inputs are held at a time."""


class Reference(Engine):
    """It asks a set for its membership test and its order, and so needs no ranks and no NumPy."""

    name = "reference"

    def takes(self, claim: Claim) -> bool:
        return not isinstance(claim, WholeClaim)

    def pace(self, task: Task) -> int:
        return 100_000 * max(1, len(task.maps))

    def examiner(self, task: Task, cancelled: Event | None = None) -> Examiner:
        return partial(self.examine, task)

    def examine(self, task: Task, start: int, stop: int) -> Tally:
        tally = Tally(start, stop)
        generated = self._objects(task, start, task.open_ended(stop))
        for objects in chunked(generated, max(1, _BATCH // task.walls)):
            self.examine_members(task, self._members_among(task, objects, tally), tally)
            tally.objects += len(objects)
        return tally

    def _objects(self, task: Task, start: int, stop: int | None) -> Iterator[Any]:
        return task.objects.between(start, stop)

    def _members_among(self, task: Task, objects: list[Any], tally: Tally) -> list[Any]:
        """Examine the enumeration on its next objects, and give those that are members."""
        finding, members = tally.finding(ENUMERATION), []
        for member in objects:
            end = End(task.objects.sort_key(member), text_of(task.objects, member))
            disorder = tally.ends and out_of_order(tally.ends[1], end)
            stray = judge(task.enumeration, task.objects, member, member)
            finding.fault = finding.fault or disorder or stray
            tally.ends = (tally.ends[0] if tally.ends else end), end
            if not stray:
                members.append(member)
        return members

    def examine_members(self, task: Task, members: list[Any], tally: Tally) -> None:
        """Add to a tally what the claims find at each input of some objects."""
        for member in members:
            items = task.inputs_of(member)
            tally.inputs += len(items)
            images = {f: list(map(f.image, items)) for f in task.maps}
            for claim in task.examined:
                found = images[claim.map] if claim.map else items
                sound = judge_each(task, claim, items, found, tally)
                if claim.marking:
                    finding = tally.finding(claim.key)
                    marks = {mark for i in sound for mark in claim.marks(items[i], found[i])}
                    finding.marks.update(marks)
                    if not marks and len(finding.unmarked) < MOST_UNMARKED:
                        finding.unmarked.append(task.objects.format(member))


def judge_each(
    task: Task, claim: Claim, items: Sequence[Any], images: Sequence[Any], tally: Tally
) -> list[int]:
    """Note a claim's first fault on some inputs, and give the places of those that have none."""
    finding, sound = tally.finding(claim.key), []
    for place, (item, image) in enumerate(zip(items, images, strict=True)):
        if fault := judge(claim, task.inputs, item, image):
            finding.fault = finding.fault or fault
        else:
            sound.append(place)
    return sound


REFERENCE = Reference()
