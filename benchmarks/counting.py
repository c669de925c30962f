"""Tables of patterns against plain dynamic programs, and the classic tables, as whole processes."""

import shlex
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import COMBI, process, show

_PLAIN = [sys.executable, "-P", str(Path(__file__).with_name("plain_counting.py"))]
_RACES = {
    "150 rows of A092107": ("table dyck-paths -n 150 --by count(UUU)", "triangle 150", 10),
    "5,000 terms": ("table 'motzkin-paths where no(HH)' -n 4999", "sequence 4999", 4),
}
"""Our command, the arguments of the plain program, and how many times as fast ours is to be."""
_CLASSIC = {"height": 141, "area": 39, "maj": 39, "peaks": 150, "returns": 150}


def _races() -> Iterator[tuple[object, ...]]:
    for name, (command, arguments, target) in _RACES.items():
        command += " --format bfile"
        began = time.perf_counter()
        expected = subprocess.run([*_PLAIN, *arguments.split()], capture_output=True, check=True)
        plain = time.perf_counter() - began
        found = subprocess.run([*COMBI, *shlex.split(command)], capture_output=True, check=True)
        if found.stdout.split() != expected.stdout.split():
            raise SystemExit(f"combi {command} does not print what the plain program does")
        # An installed package has its bytecode, which the first of these runs writes.
        with TemporaryDirectory() as folder:
            cached = {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
            ours = process(command, 5, sys.executable, **cached)
        yield name, plain, ours.seconds, ours.megabytes, plain / ours.seconds, target


def run() -> None:
    header = ["table", "plain program, s", "combi, s", "MB", "times as fast", "target"]
    show("Patterns against a plain dynamic program", header, _races())
    commands = (f"table dyck-paths -n {n} --by {by} --format bfile" for by, n in _CLASSIC.items())
    rows = ((f"`{command}`", *process(command)) for command in commands)
    show("The classic tables of Dyck paths", ["command", "seconds", "MB"], rows)
