"""`check`: hold a user's own map to the standard of the built-in ones, by exhaustion."""

from dataclasses import replace
from typing import Any

from combi.checking.chain import Chain, ChainSize
from combi.checking.passes import Passes
from combi.checking.report import Counterexample, Report, Result
from combi.checking.request import Carries, Preserves, Request, kept
from combi.checking.runs.schedule import Progress
from combi.checking.sizes import LEFT_OPEN, Size, examine
from combi.inputs.listed import Flaw
from combi.inputs.sets import SIZE_LIMIT, AnySets
from combi.inputs.statistics import Function
from combi.inputs.walls import Walls
from generators.errors import InputError, natural


def check(
    function: Function,
    on: AnySets | None = None,
    n: int | None = None,
    *,
    walls: Walls = False,
    into: AnySets | None = None,
    inverse: Function | None = None,
    preserves: Preserves = (),
    carries: Carries = (),
    start: int = 0,
    chain: bool = False,
    weight: Function | None = None,
    rate: Function | None = None,
    rule: Function | str | None = None,
    top: Function | None = None,
    conserved: Function | None = None,
    jobs: int | None = None,
    jit: bool = False,
    progress: Progress | None = None,
) -> Report:
    """Check that a function or a `Bijection` is a bijection at every size from `start` to `n`.

    `on` and `into` are sets by name, or functions from n to any iterable. With `walls`, the
    function takes and returns (configuration, wall). `preserves` holds statistics: names,
    functions, or pairs of them, one for each side. The other arguments are the options of
    `combi check`, except that plain Python stays in this process unless `jobs` is given.

    >>> from combi import Configuration
    >>> def mirror(c):
    ...     swap = str.maketrans("BW", "WB")
    ...     return Configuration(c.top[::-1].translate(swap), c.bottom[::-1].translate(swap))
    >>> check(mirror, "tasep", 5, inverse=mirror, preserves="up", carries="black=white").passed
    True
    >>> check(mirror, "tasep", 5, preserves="black").failures[0].counterexample.input
    'B/W'
    """
    if n is None:
        raise InputError("check needs the largest size, n")
    n = natural(n, "n", SIZE_LIMIT)
    request = Request.of(function, on, n, walls, into, inverse, kept(preserves, carries), jit)
    named = Chain.of(weight=weight, rate=rate, rule=rule, top=top, conserved=conserved)
    if not chain and named != Chain():
        raise InputError("a weight, rate, rule, top row or conserved class is for --chain")
    passes, sizes, results = Passes(jobs, progress), list[Size](), []
    # The largest first, so that one past a limit is refused at once.
    for size in range(n, natural(start, "the first size", n) - 1, -1):
        try:
            task = request.task(size)
        except Flaw as flaw:
            results.append(flawed(flaw, size))
            continue
        if task.sources.size or task.targets.size:
            sizes.append(ChainSize(task, named, request) if chain else Size(task))
    results += examine(sizes[::-1], passes)
    report = Report(tuple(sorted(results, key=lambda result: result.n)))
    left_open = (f"{r.title} is undecided: {r.reason}" for r in results if r.reason == LEFT_OPEN)
    return report if report.failures else replace(report, problems=tuple(left_open))


def flawed(flaw: Flaw, n: int) -> Result:
    fault = Counterexample(flaw.where, None, flaw.expected, flaw.found)
    return Result(flaw.name, n, "enumeration", None, "failed", 0, fault)


def assert_bijection(function: Function, *arguments: Any, **options: Any) -> None:
    """`check`, as one line for a test suite: raises AssertionError with the counterexample."""
    __tracebackhide__ = True
    if not (report := check(function, *arguments, **options)).passed:
        raise AssertionError(report.verdict)
