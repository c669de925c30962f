"""This checkout beside version 0.1.0, whose maps were written twice and whose checks were fewer."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from statistics import median

from benchmarks.timing import process, release, show

_CALLS = """
import random, timeit, combi
for n in (10, 100_000):
    for f in (combi.T, combi.T2, combi.T_hat):
        family = f.family(n, **({"black": n // 3, "cross": n // 5} if f is combi.T_hat else {}))
        (c,) = combi.sample(family, seed=1)
        wall, repeats = c.top.find("BW") + 1, 2000 // n + 2
        calls = {f.name: lambda: f(c, wall), f"{f.name}.inverse": lambda: f.inverse(c, wall)}
        if f is combi.T2:
            calls |= {"weight": lambda: family.weight(c), "balanced": lambda: combi.balanced(c)}
        if f is combi.T:
            calls |= {"dyck": lambda: combi.dyck(c), "labels": lambda: family.labels(c)}
            calls |= {"simulate": lambda: list(combi.simulate("tasep", steps=100, start=c))}
        for name, call in calls.items():
            times = timeit.repeat(call, number=repeats, repeat=25 if n < 99 else 5)
            print(name, n, min(times) / repeats)
"""


def _calls(python: str) -> dict[str, float]:
    environment = os.environ | ({} if python == sys.executable else {"PYTHONPATH": ""})
    text = subprocess.check_output([python, "-P", "-c", _CALLS], text=True, env=environment)
    lines = map(str.split, text.splitlines())
    return {f"`{name}`, n = {int(n):,}": float(taken) for name, n, taken in lines}


def _cold_and_warm(python: str) -> list[float]:
    with tempfile.TemporaryDirectory() as cache:
        return [
            process("certify -n 12", 1, python, COMBI_CACHE_DIR=cache).seconds for _ in range(2)
        ]


def compare() -> None:
    pythons = release(), sys.executable

    def commands() -> Iterator[tuple[object, ...]]:
        runs = [[_cold_and_warm(python) for python in pythons] for _ in range(3)]
        for i, name in enumerate(("with an empty cache", "a second time")):
            old, new = (median(run[side][i] for run in runs) for side in (0, 1))
            yield f"`certify -n 12`, {name}", old, new, new / old

    show("Beside version 0.1.0", ["seconds", "0.1.0", "now", "ratio"], commands())
    rounds = [[_calls(python) for python in pythons] for _ in range(2)]
    old, new = ({name: min(r[i][name] for r in rounds) for name in rounds[0][i]} for i in (0, 1))
    rows = ((name, 1e6 * old[name], 1e6 * new[name], new[name] / old[name]) for name in old)
    show("Public functions", ["µs a call", "0.1.0", "now", "ratio"], rows)
