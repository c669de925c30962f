"""The orbits of a bijection of one set, with homomesy and cyclic sieving, decided in integers."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bijections.catalogue import map_named
from combi.checking.passes import Passes
from combi.checking.report import Report
from combi.checking.request import Request
from combi.checking.runs.schedule import Progress
from combi.checking.trails import TRAIL_LIMIT, Whole
from combi.checking.verdicts import by_hits, rows_of
from combi.inputs.loading import function_at
from combi.inputs.sets import SIZE_LIMIT, AnySets
from combi.inputs.statistics import (
    Exact,
    Function,
    Given,
    label_of,
    labelled,
    listed_statistics,
    statistic_on,
)
from combi.inputs.walls import Walls
from combi.writing.notation import aligned, digits
from generators.errors import InputError, brief, natural
from generators.values import FrozenDict

Statistics = Given | Iterable[Given] | Mapping[str, Given]


class NoBijection(InputError):
    """`report` has the counterexample."""

    def __init__(self, report: Report) -> None:
        first = report.failures[0]
        super().__init__(f"the map is no bijection: {first.title}: {first.counterexample}")
        self.report = report


@dataclass(frozen=True)
class Orbits:
    """`sizes` has the number of orbits of each length, and `homomesy` each common mean, or None."""

    n: int
    sizes: Mapping[int, int]
    order: int
    homomesy: Mapping[str, Fraction | None]
    sieving: Mapping[str, bool]
    group: int
    """The order of the cyclic group that `sieving` is about."""

    def as_dict(self) -> dict[str, Any]:
        return {
            "n": self.n,
            "sizes": {str(length): count for length, count in self.sizes.items()},
            "order": self.order,
            "homomesy": {k: None if v is None else digits(v) for k, v in self.homomesy.items()},
            "sieving": dict(self.sieving),
        }

    def to_json(self) -> str:
        return json.dumps(self.as_dict()) + "\n"

    def __str__(self) -> str:
        members, count = sum(a * b for a, b in self.sizes.items()), sum(self.sizes.values())
        lines = [f"n = {self.n}: members {members}, orbits {count}, order {digits(self.order)}"]
        rows = [["length", "orbits"], *([str(a), str(b)] for a, b in self.sizes.items())]
        lines += aligned(rows).splitlines()
        for name, mean in self.homomesy.items():
            verdict = "not homomesic" if mean is None else f"homomesic, with mean {digits(mean)}"
            lines.append(f"{name} is {verdict}")
        for name, sieves in self.sieving.items():
            verdict = "sieves" if sieves else "does not sieve"
            lines.append(f"{name} {verdict} for the cyclic group of order {digits(self.group)}")
        return "\n".join(lines)


def _cycles(images: NDArray[np.int32]) -> Iterator[list[int]]:
    following, seen = memoryview(images), bytearray(len(images))  # type: ignore[arg-type]
    rank = seen.find(0)
    while rank >= 0:
        cycle = []
        while not seen[rank]:
            seen[rank] = True
            cycle.append(rank)
            rank = following[rank]
        yield cycle
        rank = seen.find(0, rank)


def _common_mean(images: NDArray[np.int32], values: list[Any]) -> Fraction | None:
    means = (Fraction(sum(map(values.__getitem__, c)), len(c)) for c in _cycles(images))
    first = next(means, None)
    return first if all(mean == first for mean in means) else None


def _sieves(sizes: Mapping[int, int], values: list[int], group: int) -> bool:
    """By Reiner, Stanton and White's criterion, which needs no root of unity.

    Modulo q^K − 1, the polynomial must be the sum over the orbits of 1 + q^s + q^2s + …, where s
    is the order of the orbit's stabiliser.
    """
    expected = Counter[int]()
    for length, count in sizes.items():
        expected.update(dict.fromkeys(range(0, group, group // length), count))
    return expected == Counter(value % group for value in values)


def orbits(
    function: Function | str,
    on: AnySets | None = None,
    n: int | None = None,
    *,
    walls: Walls = False,
    homomesy: Statistics = (),
    sieving: Statistics = (),
    order: int | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Orbits:
    """The orbits of a map at the one size n. A map that is no bijection is an InputError.

    >>> found = orbits(lambda word: word[1:] + word[0], lambda n: ["001", "010", "100"], 3,
    ...                homomesy={"first": lambda word: int(word[0])})
    >>> found.sizes, found.order, found.homomesy
    ({3: 1}, 3, {'first': Fraction(1, 3)})
    """
    if n is None:
        raise InputError("orbits needs the size, n")
    n = natural(n, "n", SIZE_LIMIT)
    group = None if order is None else natural(order, "the order", least=1)
    if isinstance(function, str):
        function = function_at(function) if ":" in function else map_named(function)
    request = Request.of(function, on, n, walls)
    task, passes = request.task(n), Passes(jobs, progress)
    if (codomain := task.arrow.codomain) is not task.inputs and codomain != task.inputs:
        raise InputError(f"{request.name} maps {task.family} to {codomain.name}: it has no orbits")
    if (size := task.sources.size) > TRAIL_LIMIT:
        raise InputError(f"n = {n} has {size:,} members, past the limit of {TRAIL_LIMIT:,}")
    means, sieved = (
        labelled((name or label_of(one), one) for name, one in listed_statistics(given))
        for given in (homomesy, sieving)
    )
    readings = [
        Exact(statistic_on(task.inputs, one), name, whole=named is sieved)
        for named in (means, sieved)
        for name, one in named.items()
    ]
    task = replace(task, claims=task.claims[:1], leaves_trail=True, readings=tuple(readings))
    passes.run({task: (whole := Whole(task))})
    if not (report := Report((*rows_of(task, whole).values(), *by_hits(whole, passes)))):
        raise NoBijection(report)
    sizes = FrozenDict(sorted(Counter(map(len, _cycles(whole.ranks))).items()))
    order = lcm(*sizes)
    if (group := group or order) % order:
        raise InputError(
            f"the group's order, {brief(group)}, must be a multiple of the map's, {brief(order)}"
        )
    values = iter(whole.readings)
    return Orbits(
        n,
        sizes,
        order,
        FrozenDict({name: _common_mean(whole.ranks, next(values)) for name in means}),
        FrozenDict({name: _sieves(sizes, next(values), group) for name in sieved}),
        group,
    )
