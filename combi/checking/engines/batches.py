"""The engine for a user's Python function: call it on a batch of inputs, then rank the images.

Around each call there is only a bare loop. Membership and ranks are decided for the whole batch.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
from more_itertools import chunked

from combi.checking.claims.arrows import Arrow, text_of
from combi.checking.claims.claim import Claim, Raised, judge
from combi.checking.claims.own import Closure, read
from combi.checking.claims.tally import ENUMERATION, Tally, Trail
from combi.checking.claims.task import Task
from combi.checking.engines.ranks import Integers, ListRanks, Ranks
from combi.checking.report import Counterexample
from combi.inputs.loading import plain, scope_for
from combi.inputs.quiet import exits_by_raising
from generators.errors import describe
from generators.sets import FiniteSet

_BATCH = 4096
PATIENCE = 10_000_000
"""Up to so many inputs, a size is examined even though a smaller one has failed."""


@dataclass(frozen=True, eq=False, kw_only=True)
class FunctionTask(Task):
    """The first claim is `Closure`. `pace` is the cost of one input, as it was measured."""

    sources: Ranks
    targets: Ranks
    leaves_trail: bool = False
    readings: tuple[Callable[[Any], Any], ...] = ()
    """Functions of an input, whose values go into the trail."""
    pace: int = 1

    @property
    def arrow(self) -> Arrow:
        return self.arrows[0]

    @property
    def closure(self) -> Closure:
        assert isinstance(self.claims[0], Closure)
        return self.claims[0]

    @property
    def cost(self) -> int:
        return self.walls * self.pace

    @property
    def long(self) -> bool:
        return self.sources.size > PATIENCE

    def examine(self, start: int, stop: int) -> Tally:
        tally, trail = Tally(start, stop), Trail([], [[] for _ in self.readings])
        last = None if self.open_ended(stop) is None else stop * self.walls
        for items in chunked(self.sources.between(start * self.walls, last), _BATCH):
            self._check_order(items, start * self.walls + tally.inputs, tally)
            with scope_for(self.arrow.functions[0]), exits_by_raising():
                images, ranks = self._images(items)
                self._judge(items, images, ranks, tally)
                for reading, values in zip(self.readings, trail.readings, strict=True):
                    values += map(reading, items)
            trail.images.append(ranks)
            tally.inputs += len(items)
        return self.finished(tally, trail)

    def finished(self, tally: Tally, trail: Trail) -> Tally:
        tally.objects = tally.inputs // self.walls
        if self.leaves_trail and trail.images:
            tally.trail = trail._replace(images=np.concatenate(trail.images))
        return tally

    def _check_order(self, items: list[Any], first: int, tally: Tally) -> None:
        """The generator must give the member of each rank. A listed set was checked as it came."""
        if isinstance(self.sources, ListRanks):
            return
        wrong = np.flatnonzero(self.sources.of(items) != np.arange(first, first + len(items)))
        if len(wrong):
            self.misplaced(items[wrong[0]], first + int(wrong[0]), tally)

    def misplaced(self, item: Any, rank: int, tally: Tally) -> None:
        finding, expected = tally.finding(ENUMERATION), f"the member of rank {rank}"
        fault = Counterexample(text_of(self.inputs, item), None, expected, "it is not")
        finding.fault = finding.fault or fault

    def _images(self, items: list[Any]) -> tuple[list[Any], Integers]:
        function, codomain = plain(self.arrow.functions[0]), self.arrow.codomain
        arguments, immutable, images = self.inputs.arguments, self.targets.immutable, []
        whole = type(self.inputs).arguments is FiniteSet.arguments
        for item in items:
            try:
                image = function(item) if whole else function(*arguments(item))
            except KeyboardInterrupt:
                raise
            except BaseException as error:
                image = Raised(describe(error))
            # Read at once: the next call may fill the same list again.
            images.append(image if type(image) in immutable else read(codomain, image))
        ranks = self.targets.of(images)
        if unread := [i for i in np.flatnonzero(ranks < 0) if type(images[i]) in immutable]:
            for i in unread:
                images[i] = read(codomain, images[i])
            ranks[unread] = self.targets.of([images[i] for i in unread])
        return images, ranks

    def _judge(self, items: list[Any], images: list[Any], ranks: Integers, tally: Tally) -> None:
        if len(strays := np.flatnonzero(ranks < 0)):
            finding, first = tally.finding(self.closure.key), strays[0]
            finding.fault = finding.fault or self.closure.counterexample(
                items[first], images[first]
            )
            items, images = (list(compress(side, ranks >= 0)) for side in (items, images))
        for claim in self.claims[1:]:
            tally.finding(claim.key).passed_over += len(strays)
            self.judge_each(claim, items, images, tally)

    def judge_each(
        self, claim: Claim, items: Sequence[Any], images: Sequence[Any], tally: Tally
    ) -> None:
        finding = tally.finding(claim.key)
        for item, image in zip(items, images, strict=True):
            if fault := judge(claim, self.inputs, item, image):
                finding.fault = finding.fault or fault
