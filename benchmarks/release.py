"""One call of each public map, and some whole commands, alone or beside an earlier commit."""

import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.timing import process, show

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

_EVERYDAY = (
    "prove",
    "certify 3tasep -n 16 --from 16 --core",
    "certify periodic -n 16 --from 16 --core",
    "regress --data DATA",
    "orbits T -n 11",
    "table dyck-paths -n 13 --by dinv,bounce",
)


def _python_with(revision: str) -> str:
    """The Python of an environment that has a commit of this repository, built on first use."""
    root = Path(__file__).parent.parent
    ask = ["git", "-C", str(root), "rev-parse", "--verify", "--quiet", f"{revision}^{{commit}}"]
    commit = subprocess.run(ask, capture_output=True, text=True).stdout.strip()
    if not commit:
        raise SystemExit(f"{revision} is not a commit of this repository")
    folder = root / f".venv-{commit[:7]}"
    if not (folder / "installed").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        install = [str(folder / "bin/pip"), "install", "--quiet", f"git+file://{root}@{commit}"]
        subprocess.run(install, check=True, capture_output=True)
        (folder / "installed").touch()
    if not (folder / "data").exists():
        data = subprocess.check_output(["git", "-C", str(root), "archive", commit, "data"])
        subprocess.run(["tar", "-x", "-C", folder], input=data, check=True)
    return str(folder / "bin/python")


def _calls(python: str) -> dict[str, float]:
    """The microseconds that each call takes."""
    environment = os.environ | ({} if python == sys.executable else {"PYTHONPATH": ""})
    text = subprocess.check_output([python, "-P", "-c", _CALLS], text=True, env=environment)
    lines = map(str.split, text.splitlines())
    return {f"`{name}`, n = {int(n):,}": 1e6 * float(taken) for name, n, taken in lines}


def _cold_and_warm(python: str) -> dict[str, float]:
    command = "certify -n 12"
    with tempfile.TemporaryDirectory() as cache:
        return {
            f"`{command}`, {when}": process(command, 1, python, COMBI_CACHE_DIR=cache).seconds
            for when in ("with an empty cache", "a second time")
        }


def _everyday(python: str) -> dict[str, float]:
    """Each side has the data of its own commit, which for an earlier one is in its environment."""
    data = Path(__file__ if python == sys.executable else python).parent.parent / "data"
    commands = {name: name.replace("DATA", shlex.quote(str(data))) for name in _EVERYDAY}
    return {f"`{name}`": process(line, 1, python).seconds for name, line in commands.items()}


def compare(commit: str | None) -> None:
    """With a commit, its code and this checkout take turns, and each time has its ratio."""
    pythons = [_python_with(commit), sys.executable] if commit else [sys.executable]
    for python in pythons:
        _everyday(python)  # This fills the cache of machine code. `prove` uses none.
    for title, unit, measure, summary in (
        ("Everyday work", "seconds", _everyday, median),
        ("All claims", "seconds", _cold_and_warm, median),
        ("One call", "µs a call", _calls, min),
    ):
        rounds = [[measure(python) for python in pythons] for _ in range(3)]
        times = {
            name: [summary(run[name] for run in side) for side in zip(*rounds, strict=True)]
            for name in rounds[0][0]
        }
        if commit:
            rows = ((name, old, new, new / old) for name, (old, new) in times.items())
            show(title, [unit, commit, "now", "ratio"], rows)
        else:
            show(title, ["", unit], ((name, now) for name, (now,) in times.items()))
