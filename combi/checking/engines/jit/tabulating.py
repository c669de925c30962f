"""Count the members of a set by statistics that Numba has compiled."""

import numpy as np

from combi.checking.claims.tally import Tally
from combi.checking.engines.jit import kernels
from combi.checking.engines.jit.engine import Batch, Jit, run_kernel
from combi.checking.engines.ranks import Integers
from combi.checking.engines.tabulating import values_claim
from combi.checking.engines.task import Task
from combi.inputs.statistics import Exact


class JitTabulating(Jit):
    def _examine(self, task: Task, inputs: Batch, tally: Tally) -> Integers:
        claim, count = values_claim(task), len(inputs.cells)
        claim.note([self._values(exact, inputs) for exact in claim.statistics], count, tally)
        return np.empty(0, np.int64)

    def _values(self, exact: Exact, inputs: Batch) -> list[int]:
        """Where the kernel finds no integer, Python asks again, and says what is wrong."""
        count = len(inputs.cells)
        found, known = np.zeros(count, np.int64), np.zeros(count, bool)
        if called := self._called(exact.statistic, inputs):
            run_kernel(kernels.tabulate, count, *called, found, known)
        values: list[int] = found.tolist()
        with self.lock:
            for i in np.flatnonzero(~known):
                values[i] = exact(inputs[i])
        return values
