"""Run the benchmarks, and print their tables as Markdown."""

import argparse
from collections.abc import Callable
from pathlib import Path

from benchmarks import (
    baselines,
    certification,
    commands,
    counting,
    encodings,
    own_maps,
    proofs,
    release,
    rules,
    series,
)
from combi.checking.runs.provenance import machine


def main() -> None:
    sections: dict[str, Callable[[], None]] = {
        "headline": lambda: certification.headline(args.yardstick),
        "release": lambda: release.compare(args.against),
        "replay": certification.replay_share,
        "proofs": proofs.proofs,
        "scaling": certification.scaling,
        "forecast": certification.forecast,
        "start-up": commands.start_up,
        "tables": commands.tables,
        "counting": counting.run,
        "series": series.run,
        "laws": commands.laws,
        "rules": rules.run,
        "encodings": encodings.encodings,
        "own-maps": own_maps.zeta,
        "baselines": baselines.own_baselines,
        "own-rows": own_maps.in_rows,
    }
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"{', '.join(sections)} (default: all)")
    parser.add_argument("--yardstick", type=Path, help="a program, or its C source, that takes n")
    parser.add_argument("--against", metavar="COMMIT", help="what `release` compares with")
    args = parser.parse_args()
    if unknown := set(args.sections) - set(sections):
        parser.error(f"unknown section {min(unknown)}")
    print(machine())
    for name in args.sections or sections:
        sections[name]()


if __name__ == "__main__":
    main()
