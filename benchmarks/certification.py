"""The compiled engine on the core claims."""

import random
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

from benchmarks.timing import process, seconds, show
from combi.checking.engines.compiled import replay
from combi.checking.engines.compiled.engine import CompiledTask
from combi.checking.engines.task import Task
from combi.checking.plans.options import Options
from combi.checking.plans.paper import plan
from generators.families import FAMILIES

Row = tuple[object, ...]


def _core(family: str, n: int) -> str:
    return f"certify {family} -n {n} --from {n} --core"


def _task(family: str, n: int) -> Task:
    (task,) = plan(Options.checked(family, n, n, True, "auto", False, 0))
    return task


def _work(family: str, n: int) -> int:
    """Pairs, times the maps that each is put through."""
    task = _task(family, n)
    return task.size * task.walls * len(task.maps)


def _compile(family: str, n: int) -> None:
    process(f"{_core(family, n)} --shard 0/1000000")


_YARDSTICK_SIZE = 16
"""At n = 18 it would take ten minutes."""


def _yardstick(path: Path, n: int) -> float:
    """Nanoseconds a pair for a program that takes n and checks every pair of tasep."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "yardstick") if path.suffix == ".c" else path.resolve()
        if path.suffix == ".c":
            subprocess.run(["cc", "-O3", "-march=native", path, "-o", program], check=True)
        taken = seconds(lambda: subprocess.run([program, str(n)], check=True, capture_output=True))
    return taken / _work("tasep", n) * 1e9


def headline(yardstick: Path | None, n: int = 18) -> None:
    for family in FAMILIES:
        _compile(family, n - (family != "tasep"))
    command, pairs = _core("tasep", n), _work("tasep", n)
    # Ours runs before and after the yardstick, so that both see the same machine.
    times = [process(command).seconds for _ in range(3)]
    baseline = _yardstick(yardstick, _YARDSTICK_SIZE) if yardstick else None
    times += [process(command).seconds for _ in range(3)]
    ours = median(times) / pairs * 1e9

    def rows() -> Iterator[Row]:
        def row(name: str, nanoseconds: float) -> Row:
            return name, nanoseconds, nanoseconds / ours

        yield row("`tasep`, all cores", ours)
        yield row("`tasep`, one thread", process(f"{command} --jobs 1", 3).seconds / pairs * 1e9)
        for family in ("3tasep", "periodic"):
            taken = process(_core(family, n - 1)).seconds
            yield row(f"`{family}`, all cores, n = {n - 1}", taken / _work(family, n - 1) * 1e9)
        process(f"{command} --shard 0/1000000", NUMBA_CPU_NAME="generic")
        generic = process(command, NUMBA_CPU_NAME="generic").seconds
        yield row("`tasep`, all cores, `NUMBA_CPU_NAME=generic`", generic / pairs * 1e9)
        if baseline:
            yield row(f"the yardstick program, n = {_YARDSTICK_SIZE}", baseline)
        slow = process(f"{_core('tasep', 10)} --engine reference").seconds
        yield row("`tasep`, reference engine, all cores, n = 10", slow / _work("tasep", 10) * 1e9)

    show(
        f"Core claims at n = {n}",
        ["whole process", "ns a map and pair", "ratio to the first"],
        rows(),
    )


def replay_share() -> None:
    """On one thread."""
    spent, true = [0.0], replay.replay

    def timed(*arguments: Any) -> None:
        spent[0] += seconds(true, *arguments)

    def rows() -> Iterator[Row]:
        for family, n in (("tasep", 18), ("3tasep", 17), ("periodic", 17)):
            compiled, spent[0] = CompiledTask(task := _task(family, n)), 0
            with patch.object(replay, "replay", timed):
                whole = seconds(compiled.examine, 0, task.size)
            yield (
                f"`{family}`, n = {n}",
                len(replay.sample(task, 0, task.size)),
                100 * spent[0] / whole,
            )

    show("The replay", ["run", "objects replayed", "% of the time"], rows())


def scaling() -> None:
    def rows() -> Iterator[Row]:
        for n in range(14, 19):
            _compile("tasep", n)
            cost, pairs = process(_core("tasep", n), 3), _work("tasep", n)
            yield n, f"{pairs:,}", cost.seconds, cost.seconds / pairs * 1e9, cost.megabytes

    show("`tasep` by size", ["n", "pairs", "seconds", "ns a pair", "peak MB"], rows())
    peaks = (
        (
            f"`{family}`",
            *(process(f"{_core(family, n)} --shard {k // 2}/{k}").megabytes for n, k in shards),
        )
        for family in FAMILIES
        for shards in [[(n, _work(family, n) // 10**9 + 1) for n in (18, 22, 26, 30)]]
    )
    show("Peak MB of a shard, compilation included", ["family", "n = 18", "22", "26", "30"], peaks)


def _core_nanoseconds(family: str, n: int) -> float:
    """One thread on ranges all over the set; the first pass builds the tables that they need."""
    compiled = CompiledTask(task := _task(family, n))
    length = (1 << 26) // task.cost
    starts = random.Random(n).sample(range(task.size - length), 40)
    for _ in range(2):
        taken = sum(seconds(compiled.examine, start, start + length) for start in starts)
    return taken / (len(starts) * length * task.cost) * 1e9


def forecast() -> None:
    def rows() -> Iterator[Row]:
        for n in range(22, 27):
            rates = {family: _core_nanoseconds(family, n) for family in FAMILIES}
            hours = (rate * _work(family, n) / 3.6e12 for family, rate in rates.items())
            yield n, *hours, " / ".join(f"{rate:.2f}" for rate in rates.values())

    header = ["n", *(f"`{family}`" for family in FAMILIES), "measured ns a map and pair"]
    show("Core-hours for one size", header, rows())
