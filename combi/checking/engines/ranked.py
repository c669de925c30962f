"""The reference engine as it runs a user's function: with the images ranked, a batch at a time.

Around each call there is only a bare loop. Order and closure are decided by the ranks of the whole
batch, which also serve the claims that need all the images. Every other claim is judged as always.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from combi.checking.claims.bijection import Closure
from combi.checking.claims.claim import Claim
from combi.checking.claims.maps import Raised, SizedMap, as_object, text_of
from combi.checking.claims.tally import ENUMERATION, BatchImages, Tally
from combi.checking.engines.ranks import Integers, ListRanks, PairRanks, Ranks
from combi.checking.engines.reference import Reference, judge_each
from combi.checking.engines.task import PATIENCE, SECOND, Task
from combi.checking.report import Counterexample
from combi.inputs.calling import Unusable
from combi.inputs.listed import Listed
from combi.inputs.loading import plain, scope_for
from combi.inputs.quiet import exits_by_raising
from combi.inputs.statistics import Statistic
from generators.errors import describe
from generators.sets import FiniteSet


@dataclass(frozen=True, eq=False)
class Ranked(Reference):
    """The engine of one map at one size. The first claim of each of its tasks is `Closure`.

    Attributes:
        sources: The ranks of the domain.
        targets: The ranks of the codomain.
    """

    sources: Ranks
    targets: Ranks

    runs_own_code = skips_strays = True

    def takes(self, claim: Claim) -> bool:
        return not claim.marking

    def pace(self, task: Task) -> int:
        """The pace of the quickest functions. A task of a slow one has its pace measured."""
        return SECOND >> 21

    def is_long(self, task: Task) -> bool:
        return self.sources.size > PATIENCE

    def adapted_map(self, f: SizedMap, *, with_inverse: bool) -> SizedMap:
        """A user's map, in the form in which this engine calls it."""
        return f

    def adapted_statistic(self, statistic: Statistic, *, of_image: bool) -> Statistic:
        """A statistic of the inputs or of the images, in the form in which this engine calls it."""
        return statistic

    @property
    def _object_ranks(self) -> Ranks:
        return self.sources.family if isinstance(self.sources, PairRanks) else self.sources

    def _objects(self, task: Task, start: int, stop: int | None) -> Iterator[Any]:
        return self._object_ranks.between(start, stop)

    def _members_among(self, task: Task, objects: list[Any], tally: Tally) -> list[Any]:
        """The generator must give the member of each rank. A listed set was checked as it came."""
        if not isinstance(self.sources, ListRanks):
            first = tally.start + tally.objects
            expected = np.arange(first, first + len(objects))
            if len(wrong := np.flatnonzero(self._object_ranks.of(objects) != expected)):
                misplaced(task, objects[wrong[0]], first + int(wrong[0]), tally)
        return objects

    def examine_members(self, task: Task, members: list[Any], tally: Tally) -> None:
        items = members
        if task.objects is not task.inputs:
            items = [item for member in members for item in task.inputs_of(member)]
        tally.inputs += len(items)
        closure = closure_of(task)
        with scope_for(closure.map.functions[0]), exits_by_raising():
            images, ranks = self._images(closure.map, items)
            inside = items
            if len(strays := np.flatnonzero(ranks < 0)):
                finding, first = tally.finding(closure.key), strays[0]
                finding.fault = finding.fault or closure.counterexample(items[first], images[first])
                inside, images = (list(compress(side, ranks >= 0)) for side in (items, images))
            for claim in task.examined[1:]:
                tally.finding(claim.key).passed_over += len(strays)
                judge_each(task, claim, inside, images, tally)
            keep_images(task, tally, ranks, items)

    def _images(self, f: SizedMap, items: list[Any]) -> tuple[list[Any], Integers]:
        """What a map gives on some inputs, and the ranks of that in the codomain."""
        function, call = plain(f.functions[0]), f.domain.call
        immutable, images = self.targets.immutable, []
        whole = type(f.domain).arguments is FiniteSet.arguments
        bare = whole and (not isinstance(f.domain, Listed) or f.domain.all_immutable)
        for item in items:
            try:
                image = function(item) if bare else call(function, item)
            except (KeyboardInterrupt, Unusable):
                raise
            except BaseException as error:
                image = Raised(describe(error))
            # Read at once: the next call may fill the same list again.
            images.append(image if type(image) in immutable else as_object(f.codomain, image))
        ranks = self.targets.of(images)
        if unread := [i for i in np.flatnonzero(ranks < 0) if type(images[i]) in immutable]:
            for i in unread:
                images[i] = as_object(f.codomain, images[i])
            ranks[unread] = self.targets.of([images[i] for i in unread])
        return images, ranks


def closure_of(task: Task) -> Closure:
    assert isinstance(task.claims[0], Closure)
    return task.claims[0]


def misplaced(task: Task, found: Any, rank: int, tally: Tally) -> None:
    """Note that the generator gave another object than that of a rank."""
    finding, text = tally.finding(ENUMERATION), text_of(task.objects, found)
    fault = Counterexample(text, None, f"the member of rank {rank}", "it is not")
    finding.fault = finding.fault or fault


def keep_images(task: Task, tally: Tally, ranks: Integers, items: Iterable[Any]) -> None:
    """Hand on the images of the next inputs of a unit, if a claim needs them."""
    if task.whole_claims:
        items = list(items) if task.readings else []
        tally.images.append(
            BatchImages(ranks, [list(map(f, items)) for f in task.readings.values()])
        )
