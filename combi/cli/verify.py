"""Check a proof in full; or a certificate's coverage and counts, with a random few of its units."""

import argparse
from typing import Any

from combi.checking.certificates.audit import SPOT_CHECKS
from combi.checking.verify import verify
from combi.cli.output import deliver
from combi.cli.progress import notices
from combi.inputs.loading import function_at
from combi.inputs.quiet import kept_apart


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a proof or a certificate")
    add("--units", type=int, default=SPOT_CHECKS, help="how many to re-run (%(default)s)")
    add("--seed", type=int, help="fix the choice of units")
    add("--map", metavar="FILE.py:NAME", help="the map, if the proof is of one of your own")


def run(args: argparse.Namespace) -> int:
    with notices(), kept_apart():
        own: Any = args.map and function_at(args.map)
        outcome = verify(args.file, units=args.units, seed=args.seed, map=own)
    deliver(f"{outcome}\n")
    return 0 if outcome.passed else 1
