"""Examine a range of ranks with a user's compiled function.

The kernels only clear inputs. One that they do not clear is put to the claim's plain statement,
which calls the same machine code, and says in words what is wrong.
"""

import logging
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numba.core.errors import NumbaError

from combi.checking.claims.bijection import Carries, Equals, Inverse
from combi.checking.claims.claim import Claim, judge
from combi.checking.claims.maps import SizedMap, as_object
from combi.checking.claims.tally import Tally
from combi.checking.engines.jit import kernels
from combi.checking.engines.jit.arrays import Cells, Form, OnArrays
from combi.checking.engines.jit.compiling import Compiler
from combi.checking.engines.jit.kernels import FAILS, HOLDS, UNKNOWN
from combi.checking.engines.jit.values import on_arrays
from combi.checking.engines.ranked import Ranked, closure_of, keep_images, misplaced
from combi.checking.engines.ranks import Integers, Ranks
from combi.checking.engines.task import Task
from combi.inputs.calling import Unusable
from combi.inputs.loading import plain
from combi.inputs.statistics import Combination, Statistic

log = logging.getLogger("combi.compiler")

_BATCH = 1 << 15
MOST_EXCEPTIONS = 1000
"""Numba leaks the arrays of a call that raises, so after so many a claim's batch is given up."""


class Batch(NamedTuple):
    form: Form
    cells: Cells
    walls: Integers

    def __getitem__(self, i: Any) -> Any:
        return self.form.item(self.cells[i], self.walls[i])

    def where(self, chosen: Any) -> "Batch":
        return Batch(self.form, self.cells[chosen], self.walls[chosen])

    def arguments(self) -> tuple[Cells, Integers | None]:
        """A copy, since a function may change the array that it is given."""
        return self.cells.copy(), self.walls if self.form.paired else None


def run_kernel(kernel: kernels.NumbaFunction, count: int, *arguments: Any) -> int:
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


def _applied(function: Any, batch: Batch, target: Form) -> Batch:
    """The images of as many as were examined. The wall is negative where there is no image."""
    count = len(batch.cells)
    cells, walls = np.zeros((count, *target.shape), np.uint8), np.full(count, -1, np.int64)
    paired = walls if target.paired else None
    done = run_kernel(
        kernels.apply, count, function.compiled, *batch.arguments(), cells, paired, walls
    )
    return Batch(target, cells[:done], walls[:done])


def _ranks(batch: Batch) -> Integers:
    form, ranks = batch.form, np.empty(len(batch.cells), np.int64)
    start, words = int(form.ranks.size > 0), form.flat(batch.cells)
    kernels.rank(*form.strides, start, words, ranks)
    if not form.paired:
        return ranks | batch.walls  # which are 0, or −1 where there is no image
    sound = (ranks >= 0) & (batch.walls >= 0) & (batch.walls < form.walls)
    return np.where(sound, ranks * form.walls + batch.walls, -1)


def _compared(found: Batch, wanted: Batch) -> Any:
    """For as many as were found, whether each is the one that was wanted."""
    wanted = wanted.where(slice(len(found.cells)))
    same = found.walls == wanted.walls
    if not np.array_equal(found.cells, wanted.cells):
        same &= found.form.flat(found.cells == wanted.cells).all(axis=1)
    return np.where(same, HOLDS, FAILS)


@dataclass(frozen=True, eq=False)
class Jit(Ranked):
    """The engine of one compiled map at one size. The `compiler` serves all the sizes."""

    compiler: Compiler
    lock: Any
    """Lets one thread at a time run Python, since a user's imports are in place for only one."""
    source: Form
    target: Form
    _statistics: dict[int, Any] = field(default_factory=dict)
    """By the identity of a statistic, a user's function on arrays, or its `Values`."""

    name = "jit"
    threaded = True

    @classmethod
    def between(cls, compiler: Compiler, lock: Any, sources: Ranks, targets: Ranks) -> "Jit":
        return cls(sources, targets, compiler, lock, Form(sources), Form(targets))

    def _on_arrays(self, function: Any, source: Form, target: Form | None = None) -> OnArrays:
        compiled = self.compiler.compiled(plain(function), *source.signature)
        return OnArrays(
            function, compiled, self.compiler.uncompiled(plain(function)), source, target
        )

    def adapted_map(self, f: SizedMap, *, with_inverse: bool) -> SizedMap:
        forward = backward = self._on_arrays(f.functions[0], self.source, self.target)
        if with_inverse:
            backward = self._on_arrays(f.functions[1], self.target, self.source)
        return replace(f, functions=(forward, backward))

    def adapted_statistic(self, statistic: Statistic, *, of_image: bool) -> Statistic:
        form = self.target if of_image else self.source
        if isinstance(statistic, Combination):
            parts = [(k, self._with_arrays(part, form)) for k, part in statistic.parts]
            statistic = replace(statistic, summands=tuple(parts))
        else:
            statistic = self._with_arrays(statistic, form)
        if isinstance(statistic.function, OnArrays):
            self._statistics[id(statistic)] = statistic.function
        elif values := on_arrays(statistic, form, self.compiler):
            self._statistics[id(statistic)] = values
        elif form.language.length:
            name = statistic.built_in or "a sum"
            log.info(f"{name} on {statistic.members.name} is not compiled, and is slow")
        return statistic

    def _with_arrays(self, statistic: Statistic, form: Form) -> Statistic:
        """A user's function takes arrays, as the map does."""
        if statistic.built_in:
            return statistic
        return replace(statistic, function=self._on_arrays(statistic.function, form))

    def examine(self, task: Task, start: int, stop: int) -> Tally:
        tally, step = Tally(start, stop), max(1, _BATCH // task.walls)
        for first in range(start, stop, step):
            inputs = self._inputs(task, first, min(stop, first + step), tally)
            ranks = self._examine(task, inputs, tally)
            with self.lock:
                keep_images(task, tally, ranks, (inputs[i] for i in range(len(ranks))))
        return tally

    def _inputs(self, task: Task, start: int, stop: int, tally: Tally) -> Batch:
        form = self.source
        cells = form.spell(start, stop)
        batch = Batch(form, cells, np.zeros(len(cells), np.int64))
        expected = np.arange(start, start + len(cells)) * task.walls
        for i in np.flatnonzero(_ranks(batch) != expected)[:1]:
            found: Any = batch[i]
            misplaced(task, found[0] if form.paired else found, start + int(i), tally)
        tally.objects += len(cells)
        tally.inputs += len(cells) * task.walls
        if not form.paired:
            return batch
        walls = np.tile(np.arange(task.walls), len(cells))
        return Batch(form, cells.repeat(task.walls, axis=0), walls)

    def _examine(self, task: Task, inputs: Batch, tally: Tally) -> Integers:
        closure, count = closure_of(task), len(inputs.cells)
        f, finding = closure.map, tally.finding(closure.key)
        images = _applied(f.functions[0], inputs, self.target)
        ranks = _ranks(images)
        finding.passed_over += count - len(ranks)
        if not (inside := ranks >= 0).all():
            item = inputs[np.argmin(inside)]
            image = as_object(f.codomain, f.image(item))
            finding.fault = finding.fault or closure.counterexample(item, image)
            inputs, images = inputs.where(np.flatnonzero(inside)), images.where(inside)
        for claim in task.examined[1:]:
            seen, finding = self._screen(claim, inputs, images), tally.finding(claim.key)
            finding.passed_over += count - len(seen)
            with self.lock:
                for i in np.flatnonzero(seen != HOLDS):
                    if finding.fault:
                        break
                    finding.fault = judge(claim, task.inputs, inputs[i], images[i])
                    if seen[i] == FAILS and not finding.fault:
                        raise Unusable(
                            f"no verdict, as {claim.name} fails on {task.inputs.format(inputs[i])} "
                            "in one call and holds in the next: is a function random?"
                        )
        return np.append(ranks, np.full(count - len(ranks), -1))

    def _screen(self, claim: Claim, inputs: Batch, images: Batch) -> Any:
        """What is seen of a claim at each input that was examined: FAILS, HOLDS or UNKNOWN."""
        count = len(inputs.cells)
        if count and isinstance(claim, Inverse):
            return _compared(_applied(claim.map.functions[1], images, self.source), inputs)
        if count and isinstance(claim, Equals) and isinstance(claim.other.functions[0], OnArrays):
            return _compared(_applied(claim.other.functions[0], inputs, self.target), images)
        if count and isinstance(claim, Carries):
            before, after = self._called(claim.before, inputs), self._called(claim.after, images)
            if before and after and before[0] is after[0] is kernels.known:
                return np.where(before[1] == after[1], np.int8(HOLDS), np.int8(FAILS))
            if before and after:
                seen = np.full(count, FAILS, np.int8)
                return seen[: run_kernel(kernels.compare, count, *before, *after, seen)]
        return np.full(count, UNKNOWN, np.int8)

    def _called(self, statistic: Any, batch: Batch) -> tuple[Any, ...] | None:
        """A statistic's machine code with its arguments, if it has any."""
        code = self._statistics.get(id(statistic))
        if isinstance(code, OnArrays):
            return code.compiled, *batch.arguments()
        return code and (kernels.known, code(batch.cells), None)
