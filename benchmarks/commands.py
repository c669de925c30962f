"""Tables, laws, samples and start-up, as whole processes."""

import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator

from more_itertools import consume

import combi
from benchmarks.timing import COMBI, process, seconds, show
from generators.families import FAMILIES
from generators.statistics import OF_FAMILIES

RATES = "--entry 0.3 --exit 0.75"
Row = tuple[object, ...]


def _timed(title: str, commands: list[str], baseline: str) -> None:
    """The baseline is what listing reaches in a few seconds."""
    base = process(baseline).seconds
    times = ((f"`{command}`", process(command).seconds) for command in commands)
    rows = [(f"baseline: `{baseline}`", base, 1.0), *((name, t, t / base) for name, t in times)]
    show(title, ["command", "seconds", "ratio to the baseline"], rows)


def _slowest(commands: list[str]) -> str:
    return max(commands, key=lambda command: process(command).seconds)


def tables() -> None:
    closed = [(family, by) for family in FAMILIES for by in ("black", "cross", "white", "y", "z")]
    commands = [
        *(_slowest([f"table {f} -n 40 --by {by}" for by in OF_FAMILIES]) for f in FAMILIES),
        _slowest([f"table {f} -n 500 --by {by}" for f, by in [*closed, ("tasep", "up")]]),
        _slowest([f"table {a} --terms 1000" for a in ("A000108", "A001700", "A000346")]),
    ]
    _timed(
        "Tables: the slowest of each kind",
        commands,
        "table tasep -n 11 --by area --method enumerate",
    )


def laws() -> None:
    row = "BW" * 250 + "B" * 250 + "W" * 250
    commands = [
        f"stationary tasep -n 16 {RATES}",
        f"stationary tasep -n 1000 --row {row} {RATES}",
        f"stationary tasep -n 500 --show density {RATES}",
        "stationary tasep -n 100 --show partition --symbolic",
        f"stationary 3tasep -n 1000 --show partition {RATES}",
        f"stationary periodic -n 1000 --black 400 --cross 100 --show partition {RATES}",
        "sample tasep -n 1000000",
        "sample 3tasep -n 1000000",
        "sample periodic -n 1000000 --black 400000 --cross 100000",
        f"sample 3tasep -n 1000 {RATES}",
        f"sample periodic -n 1000 --black 400 --cross 100 {RATES}",
    ]
    family = combi.Tasep(10)
    base = seconds(consume, (family.weight(config).at(beta=3) for config in family))
    times = (
        (f"`{c.replace(row, 'ROW').replace(RATES, 'RATES')}`", process(c, 3).seconds)
        for c in commands
    )
    rows = [
        ("baseline: q summed by listing, n = 10", base, 1.0),
        *((n, t, t / base) for n, t in times),
    ]
    show(
        f"Laws and samples (RATES is `{RATES}`)",
        ["command", "seconds", "ratio to the baseline"],
        rows,
    )


def _interrupt(after: float) -> float:
    """The seconds from Ctrl-C to the exit, with nothing compiled yet."""
    command = [*COMBI, "certify", "3tasep", "-n", "26", "--from", "26", "--core"]
    with tempfile.TemporaryDirectory() as empty:
        cold = ["env", f"COMBI_CACHE_DIR={empty}", *command]
        child = subprocess.Popen(cold, stderr=subprocess.DEVNULL)
        time.sleep(after)
        child.send_signal(signal.SIGINT)
        return seconds(child.wait)


def start_up() -> None:
    def rows() -> Iterator[Row]:
        for command in ("--help", "count tasep -n 100"):
            yield f"`{command}`", process(command, 5).seconds, ""
        for family in FAMILIES:
            size = FAMILIES[family](200, black=70).cardinality()
            taken = process(f"unrank {family} -n 200 --black 70 {size // 3}", 3).seconds
            yield f"`unrank {family} -n 200 --black 70 RANK`", taken, ""
        for command in ("certify -n 12 --core", "regress"):
            with tempfile.TemporaryDirectory() as cache:
                cold, warm = (process(command, COMBI_CACHE_DIR=cache).seconds for _ in range(2))
            yield f"`{command}`", warm, cold
        yield (
            "the slowest of six Ctrl-C at n = 26",
            "",
            max(map(_interrupt, (0.7, 1.3, 2, 3, 4, 6))),
        )

    show("Everyday commands", ["command", "seconds", "with an empty cache"], rows())
