"""`series` on the entries of the OEIS that a pattern states, each as a whole process."""

import json
import shlex
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import process, show

_ENTRIES = Path(__file__).parent.parent / "data" / "oeis-paths.json"
_OPTIONS = {"triangle": "--by", "total": "--total"}
_HARDER = ("dyck-paths where no(UUUU) and no(DDDD)", "dyck-paths where no(UUUUU) and no(DDDDD)")


def _requests() -> Iterator[tuple[str, list[str]]]:
    for number, entry in json.loads(_ENTRIES.read_text())["entries"].items():
        if entry.get("finite"):
            option = _OPTIONS.get(entry["shape"])
            yield number, [entry["set"], *([option, entry["statistic"]] if option else [])]
    yield from ((f"`{name}`", [name]) for name in _HARDER)


def run() -> None:
    costs = ((name, process(f"series {shlex.join(words)}", 3)) for name, words in _requests())
    show("Series", ["entry", "seconds"], ((name, cost.seconds) for name, cost in costs))
