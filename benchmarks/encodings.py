"""Listing and round trips, beside SageMath if `passagemath-combinat` is installed."""

from collections.abc import Iterator

from more_itertools import consume

from benchmarks.timing import seconds, show
from bijections.catalogue import MAPS
from combi.checking.claims.maps import SizedMap
from combi.checking.engines.compiled.engine import COMPILED, CompiledTask
from combi.checking.engines.task import Task
from combi.checking.plans.options import Options
from combi.checking.plans.paper import plan
from generators.paths import DyckWords

SMALL, LARGE = 10, 14


def _sage_rates() -> tuple[float, float] | None:
    """Listing, and the quickest round trip that we found: to the area sequence and back."""
    try:
        import passagemath_combinat  # noqa: F401
        from sage.combinat import dyck_word
    except ImportError:
        return None
    words, parent = list(dyck_word.DyckWords(SMALL + 1)), dyck_word.DyckWords()
    listing = seconds(consume, iter(dyck_word.DyckWords(SMALL + 1)))
    trips = (parent.from_area_sequence(word.to_area_sequence()) == word for word in words)
    return len(words) / listing, len(words) / seconds(consume, trips)


def _compiled_rate(*tasks: Task) -> float:
    kernels = [CompiledTask(task) for task in tasks]
    taken = sum(seconds(kernel.examine, 0, kernel.task.size) for kernel in kernels)
    return tasks[0].size * tasks[0].walls / taken


def encodings() -> None:
    sage, words = _sage_rates(), DyckWords(SMALL)
    tasks = {
        task.name: task
        for task in plan(Options.checked(None, LARGE, LARGE, False, "auto", False, 0))
    }

    def rates() -> Iterator[tuple[str, float, int]]:
        if sage:
            yield "list Dyck words: SageMath", sage[0], 0
        yield "list Dyck words: reference", words.cardinality() / seconds(consume, iter(words)), 0
        listing = Task("tasep", LARGE, "listing", DyckWords(LARGE), (), COMPILED)
        yield "list Dyck words: compiled, with `enumeration`", _compiled_rate(listing), 0
        if sage:
            yield "round trip: SageMath, area sequence", sage[1], 1
        dyck = SizedMap.of(MAPS["dyck"], SMALL)
        members = list(dyck.domain)
        trips = (dyck.inverse(dyck(member)) == member for member in members)
        yield "round trip: reference, `dyck`", len(members) / seconds(consume, trips), 1
        for name in ("motzkin", "dyck", "balanced", "cycle", "cycle-periodic"):
            rate = _compiled_rate(tasks[name], tasks[f"{name} inverse"])
            yield f"both round trips and all claims: compiled, `{name}`", rate, 1

    rows = (
        (name, rate / 1e6, rate / sage[kind] if sage else "no SageMath")
        for name, rate, kind in rates()
    )
    show(
        "Listing and encodings",
        ["one thread", "million objects a second", "ratio to SageMath"],
        rows,
    )
