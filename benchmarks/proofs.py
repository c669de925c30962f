"""`prove` and `verify`, beside what exhaustion reaches, and beside ABC if that is installed."""

import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import COMBI, process, seconds, show


def _abc(folder: str) -> None:
    for circuit in Path(folder).glob("*.aig"):
        script = f"read {circuit}; strash; scorr; dc2; pdr"
        subprocess.run(["berkeley-abc", "-c", script], check=True, capture_output=True)


def _interrupt(after: float) -> float:
    child = subprocess.Popen(
        [*COMBI, "prove"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    time.sleep(after)
    child.send_signal(signal.SIGINT)
    return seconds(child.wait)


def proofs() -> None:
    def rows(folder: str) -> Iterator[tuple[object, ...]]:
        base = process("certify -n 16 --core", COMBI_CACHE_DIR=folder)
        yield "baseline: `certify -n 16 --core`", base.seconds, 1.0, base.megabytes
        commands = {
            "prove": f"prove --out {folder}/proof.json --aiger {folder}",
            "verify PROOF": f"verify {folder}/proof.json",
        }
        for name, command in commands.items():
            cost = process(command, 3)
            yield f"`{name}`", cost.seconds, cost.seconds / base.seconds, cost.megabytes
        if shutil.which("berkeley-abc"):
            taken = seconds(_abc, folder)
            yield "ABC on the same circuits", taken, taken / base.seconds, ""
        yield "the slowest of four Ctrl-C", max(map(_interrupt, (0.7, 1, 2, 3))), "", ""

    with tempfile.TemporaryDirectory() as folder:
        show("Proofs", ["from cold", "seconds", "ratio to the baseline", "peak MB"], rows(folder))
