"""Examine a range of ranks with a user's compiled function.

The kernels only clear inputs. One that they do not clear is put to the claim's plain statement,
which calls the same machine code, and says in words what is wrong.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from threading import Lock
from typing import Any, NamedTuple

import numpy as np
from numba.core.errors import NumbaError

from combi.checking.claims.claim import Claim, judge
from combi.checking.claims.own import Inverse, Keeps, read_image
from combi.checking.claims.tally import Tally, Trail
from combi.checking.engines.batches import FunctionTask
from combi.checking.engines.jit import kernels
from combi.checking.engines.jit.arrays import Cells, Form
from combi.checking.engines.ranks import Integers

_BATCH = 1 << 15
MOST_EXCEPTIONS = 1000
"""Numba leaks the arrays of a call that raises, so after so many a claim's batch is given up."""

_in_python = Lock()
"""A user's imports are in place for one thread at a time."""


class _Batch(NamedTuple):
    form: Form
    cells: Cells
    walls: Integers

    def __getitem__(self, i: Any) -> Any:
        return self.form.item(self.cells[i], self.walls[i])

    def where(self, chosen: Any) -> "_Batch":
        return _Batch(self.form, self.cells[chosen], self.walls[chosen])

    def arguments(self, *, with_walls: bool = True) -> tuple[Cells, Integers | None]:
        """A copy, since a function may change the array that it is given."""
        return self.cells.copy(), self.walls if self.form.paired and with_walls else None


def _run(kernel: kernels.Kernel, count: int, *arguments: Any) -> int:
    """Go on after each exception, which leaves its input uncleared. Gives the number examined."""
    at = np.zeros(1, np.int64)
    for _ in range(MOST_EXCEPTIONS):
        try:
            kernel(at, *arguments)
            return count
        except NumbaError:
            raise
        except (Exception, SystemExit):
            at += 1
            if at[0] >= count:
                return count
    return int(at[0])


def _applied(function: Any, batch: _Batch, target: Form) -> _Batch:
    """The images of as many as were examined. The wall is negative where there is no image."""
    count = len(batch.cells)
    cells, walls = np.zeros((count, *target.shape), np.uint8), np.full(count, -1, np.int64)
    paired = walls if target.paired else None
    done = _run(kernels.apply, count, function.compiled, *batch.arguments(), cells, paired, walls)
    return _Batch(target, cells[:done], walls[:done])


def _ranks(batch: _Batch) -> Integers:
    form, ranks = batch.form, np.empty(len(batch.cells), np.int64)
    start, words = int(form.ranks.size > 0), form.flat(batch.cells)
    kernels.rank(*form.strides, start, words, ranks)
    if not form.paired:
        return ranks | batch.walls  # which are 0, or −1 where there is no image
    sound = (ranks >= 0) & (batch.walls >= 0) & (batch.walls < form.walls)
    return np.where(sound, ranks * form.walls + batch.walls, -1)


@dataclass(frozen=True, eq=False, kw_only=True)
class JitTask(FunctionTask):
    source: Form
    target: Form
    statistics: dict[Claim, tuple[Any, Any]] = field(default_factory=dict)

    def examine(self, start: int, stop: int) -> Tally:
        tally, trail = Tally(start, stop), Trail([], [[] for _ in self.readings])
        step = max(1, _BATCH // self.walls)
        for first in range(start, stop, step):
            inputs = self._inputs(first, min(stop, first + step), tally)
            trail.images.append(self._examine(inputs, tally))
            tally.inputs += len(inputs.cells)
            for reading, values in zip(self.readings, trail.readings, strict=True):
                with _in_python:
                    values += (reading(inputs[i]) for i in range(len(inputs.cells)))
        return self.finished(tally, trail)

    def _inputs(self, start: int, stop: int, tally: Tally) -> _Batch:
        form = self.source
        cells = form.spell(start, stop)
        batch = _Batch(form, cells, np.zeros(len(cells), np.int64))
        expected = np.arange(start, start + len(cells)) * self.walls
        for i in np.flatnonzero(_ranks(batch) != expected)[:1]:
            self.misplaced(batch[i], int(expected[i]), tally)
        if not form.paired:
            return batch
        walls = np.tile(np.arange(self.walls), len(cells))
        return _Batch(form, cells.repeat(self.walls, axis=0), walls)

    def _examine(self, inputs: _Batch, tally: Tally) -> Integers:
        count, finding = len(inputs.cells), tally.finding(self.closure.key)
        images = _applied(self.arrow.functions[0], inputs, self.target)
        ranks = _ranks(images)
        finding.passed_over += count - len(ranks)
        if not (sound := ranks >= 0).all():
            item = inputs[np.argmin(sound)]
            finding.fault = finding.fault or self.closure.counterexample(
                item, read_image(self.arrow, item)
            )
            inputs, images = inputs.where(np.flatnonzero(sound)), images.where(sound)
        for claim in self.claims[1:]:
            cleared = self._screen(claim, inputs, images)
            tally.finding(claim.key).passed_over += count - len(cleared)
            self._ask(claim, np.flatnonzero(~cleared), inputs, images, tally)
        return np.append(ranks, np.full(count - len(ranks), -1))

    def _screen(self, claim: Claim, inputs: _Batch, images: _Batch) -> Any:
        """For each input that was examined, whether the claim is seen to hold."""
        count = len(inputs.cells)
        cleared = np.zeros(count, bool)
        if count and isinstance(claim, Inverse):
            back = _applied(self.arrow.functions[1], images, self.source)
            inputs = inputs.where(slice(len(back.cells)))
            cleared = back.walls == inputs.walls
            if not np.array_equal(back.cells, inputs.cells):
                cleared &= self.source.flat(back.cells == inputs.cells).all(axis=1)
        elif count and isinstance(claim, Keeps) and all(both := self.statistics[claim]):
            before = both[0], *inputs.arguments(with_walls=not claim.before.built_in)
            after = both[1], *images.arguments(with_walls=not claim.after.built_in)
            cleared = cleared[: _run(kernels.compare, count, *before, *after, cleared)]
        return cleared

    def _ask(
        self, claim: Claim, places: Iterable[int], inputs: _Batch, images: _Batch, tally: Tally
    ) -> None:
        finding, places = tally.finding(claim.key), iter(places)
        with _in_python:
            while not finding.fault and (i := next(places, None)) is not None:
                finding.fault = judge(claim, self.inputs, inputs[i], images[i])
