"""The laws of processes given by rules, and correlations, as calls in one process."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median

from flint import fmpz_mat

import combi
from benchmarks.timing import show
from combi.markov.balance.balance_solver import BalanceSolver, all_moves
from combi.markov.process import process_of_rules

FIVE = "BW->WB 1, WB->BW 2/5, |W->|B 3/10, B|->W| 7/10, |B->|W 1/7, W|->B| 3/7"
REACTING = f"{FIVE}, BB->WB 1/3, WW->WB 2/9"
"""No matrix ansatz shortens its law, whose numbers have thousands of digits."""
NAMED = "BW->WB 1, WB->BW q, |W->|B alpha, B|->W| beta, |B->|W gamma, W|->B| delta"
SPECIES = "12->21 1, 10->01 1, 20->02 1"

Calls = dict[str, Callable[[], object]]


def _compare(title: str, calls: Calls, repeats: int = 3) -> None:
    """The first call is the baseline."""

    def cost(call: Callable[[], object]) -> tuple[float, float]:
        wall, cpu = time.perf_counter(), time.process_time()
        call()
        return time.perf_counter() - wall, time.process_time() - cpu

    def rows() -> Iterator[tuple[str, float, float, float]]:
        base = 0.0
        for name, call in calls.items():
            wall, cpu = map(median, zip(*(cost(call) for _ in range(repeats)), strict=True))
            base = base or cpu
            yield name, wall, cpu, cpu / base

    show(title, ["task", "seconds", "CPU seconds", "CPU ratio to the baseline"], rows())


def _dense(rules: str, n: int) -> object:
    process = process_of_rules(rules, n, None)
    moves, rates = all_moves(process), BalanceSolver(process).rates
    place = {row: i for i, row in enumerate(moves)}
    matrix = fmpz_mat(len(place), len(place))
    for row, i in place.items():
        for target, rewrite in moves[row]:
            matrix[place[target], i] += rates[rewrite]
            matrix[i, i] -= rates[rewrite]
    matrix[0, 0] += 1
    return matrix.solve(fmpz_mat(len(place), 1, [1] + [0] * (len(place) - 1)))


def _rows(rules: str, n: int | None = None, ring: str | None = None) -> object:
    return combi.stationary(rules=rules, n=n, ring=ring).rows()


def _on_line(row: str) -> object:
    return combi.stationary("tasep", len(row), entry="0.3", exit="0.75").probability(row)


def _on_ring(row: str) -> object:
    law = combi.stationary("periodic", 1000, black=400, cross=200, entry="0.3", exit="0.75")
    return law.probability(row.ljust(1000, "?"))


def _scattered(first: str, n: int, cross: int) -> object:
    row = "".join(cell.ljust(n // 4, "?") for cell in f"{first}WBW")
    return combi.stationary("periodic", n, black=n // 3, cross=cross).probability(row)


def laws() -> None:
    calls: Calls = {
        "baseline: FLINT's dense solver, five rates, 1,024 states": partial(_dense, FIVE, 10),
        "five rates, 1,024 states": partial(_rows, FIVE, 10),
        "five rates, 4,096 states": partial(_rows, FIVE, 12),
        "with reactions, 1,024 states": partial(_rows, REACTING, 10),
        "with reactions, 4,096 states": partial(_rows, REACTING, 12),
        "two species on a ring, 3,150 states": partial(_rows, SPECIES, ring="1111220000"),
        "five names, 16 states": partial(_rows, NAMED, 4),
    }
    _compare("Every row of a process given by rules", calls)


def correlations() -> None:
    calls: Calls = {
        "baseline: one row of `tasep`": partial(_on_line, "BW" * 500),
        "`tasep`, ten cells 100 apart": partial(_on_line, ("B" + "?" * 99) * 10),
        "ring, four cells 5 apart": partial(_on_ring, "B????W????B????B"),
        "ring, a black 50 from a cross": partial(_on_ring, "X".ljust(50, "?") + "B"),
        "ring, a black 500 from a cross": partial(_on_ring, "X".ljust(500, "?") + "B"),
        "ring, two blacks 500 apart": partial(_on_ring, "B".ljust(500, "?") + "B"),
        "ring with one cross, it and three far cells": partial(_scattered, "X", 1000, 1),
        "ring of 400, a cross and three far cells": partial(_scattered, "X", 400, 133),
        "ring of 160, four far cells": partial(_scattered, "B", 160, 53),
    }
    _compare("Correlations, at n = 1,000 where no size is named", calls)


def run() -> None:
    laws()
    correlations()
