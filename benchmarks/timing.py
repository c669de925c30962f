"""Time a whole process or a call, and print Markdown tables."""

import os
import shlex
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from statistics import median
from typing import NamedTuple

COMBI = [sys.executable, "-m", "combi"]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def process(
    command: str, repeats: int = 1, python: str = sys.executable, **environment: str
) -> Cost:
    """The median wall time, and the peak memory, of a combi command that must succeed."""
    costs = []
    for _ in range(repeats):
        began, quiet = time.perf_counter(), subprocess.DEVNULL
        arguments = [python, "-P", *COMBI[1:], *shlex.split(command)]
        child = subprocess.Popen(
            arguments,
            stdout=quiet,
            stderr=quiet,
            env=os.environ | environment | ({} if python == sys.executable else {"PYTHONPATH": ""}),
        )
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            raise SystemExit(f"combi {command} failed")
        kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
        costs.append(Cost(time.perf_counter() - began, kilobytes / 1024))
    return Cost(median(c.seconds for c in costs), max(c.megabytes for c in costs))


def seconds(call: Callable[..., object], *arguments: object) -> float:
    began = time.perf_counter()
    call(*arguments)
    return time.perf_counter() - began


def show(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    def line(cells: Iterable[object]) -> None:
        print("| " + " | ".join(map(_cell, cells)) + " |", flush=True)

    print(f"\n### {title}\n")
    line(header)
    line(["---"] + ["---:"] * (len(header) - 1))
    for row in rows:
        line(row)


def _cell(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    return f"{float(f'{value:.3g}'):,.0f}" if 100 <= value < 1e7 else f"{value:.3g}"
