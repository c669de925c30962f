"""Count a set by listing it, through the tasks and the workers of `check`."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from combi.checking.engines.ranked import Ranked
from combi.checking.engines.ranks import ranks_of
from combi.checking.engines.tabulating import HasValues, Tabulating
from combi.checking.engines.task import Task
from combi.checking.plans.goals import Goal, Standing
from combi.checking.plans.request import jit_engines
from combi.checking.runs.ledger import Ledger
from combi.checking.runs.rounds import Rounds, replayed
from combi.checking.runs.schedule import Progress
from combi.counting.model import Distribution
from combi.inputs.statistics import Exact
from generators.errors import InputError
from generators.sets import FiniteSet


def listed_rows(
    sizes: Sequence[tuple[FiniteSet[Any], list[Exact]]],
    *,
    total: bool,
    jobs: int | None = None,
    jit: bool = False,
    progress: Progress | None = None,
) -> Iterator[Distribution]:
    """The row of each of some sets, which come by increasing size, each with its statistics."""
    began, rounds, standings = time.perf_counter(), Rounds(jobs, progress), []
    engine_for = jit_engines(tabulating=True) if jit else Tabulating
    tasks: dict[Task, HasValues] = {}
    for members, statistics in sizes:
        engine: Ranked = engine_for(ranks := ranks_of(members), ranks)
        adapted = (
            replace(exact, statistic=engine.adapted_statistic(exact.statistic, of_image=False))
            for exact in statistics
        )
        claim = HasValues("table", None, tuple(adapted), total)
        goal = Goal(members.name, members.n, "listing", members, (claim,), (engine,))
        standings.append(Standing(goal))
        tasks[goal.task(engine, [claim])] = claim
    rounds.run(ledgers := {task: Ledger() for task in tasks})
    for (task, claim), standing in zip(tasks.items(), standings, strict=True):
        standing.enter(task, results := rounds.results(task, ledgers[task]))
        if fault := results[claim].counterexample:
            raise InputError(f"{task.family} is no set at n = {task.n}: {fault}")
    if jit:
        replayed(standings, time.perf_counter() - began)
    return (claim.distribution(ledgers[task]) for task, claim in tasks.items())
