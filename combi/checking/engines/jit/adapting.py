"""Turn the task of a plain function into that of the same function, compiled."""

import logging
from dataclasses import fields, replace
from typing import Any

from combi.checking.claims.claim import Claim
from combi.checking.claims.own import Inverse, Keeps
from combi.checking.engines.batches import FunctionTask
from combi.checking.engines.jit.arrays import Form, OnArrays
from combi.checking.engines.jit.compiling import Compiler
from combi.checking.engines.jit.engine import JitTask
from combi.checking.engines.jit.statistics import on_arrays
from combi.inputs.loading import plain
from combi.inputs.statistics import Statistic, states_of

log = logging.getLogger("combi.compiler")


class Jit:
    """A function is compiled once, for all sizes."""

    def __init__(self) -> None:
        self._compiler = Compiler()

    def _function(self, function: Any, source: Form, target: Form | None = None) -> OnArrays:
        return OnArrays(self._compiler.compiled(plain(function), *source.signature), source, target)

    def _statistic(self, statistic: Statistic, form: Form) -> tuple[Statistic, Any]:
        """As a claim calls it, and as a kernel does."""
        if not statistic.built_in:
            function = self._function(statistic.function, form)
            return replace(statistic, function=function), function.compiled
        if twin := on_arrays(states_of(statistic.members), statistic.built_in):
            return statistic, self._compiler.compiled(twin, form.signature[0])
        log.info(f"{statistic.built_in} on {statistic.members.name} is not compiled, and is slow")
        return statistic, None

    def task(self, task: FunctionTask) -> JitTask:
        source, target = Form(task.sources), Form(task.targets)
        forward = backward = self._function(task.arrow.functions[0], source, target)
        if any(isinstance(claim, Inverse) for claim in task.claims):
            backward = self._function(task.arrow.functions[1], target, source)
        arrow = replace(task.arrow, functions=(forward, backward))
        claims: dict[Claim, tuple[Any, Any]] = {}
        for claim in task.claims:
            if isinstance(claim, Keeps):
                before, first = self._statistic(claim.before, source)
                after, second = self._statistic(claim.after, target)
                claims[replace(claim, arrow=arrow, before=before, after=after)] = first, second
            else:
                claims[replace(claim, arrow=arrow)] = None, None
        parts = {field.name: getattr(task, field.name) for field in fields(task)}
        parts |= {"claims": tuple(claims), "engine": "jit"}
        return JitTask(**parts, source=source, target=target, statistics=claims)
