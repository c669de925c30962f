"""Check a certificate's coverage and counts, and re-run a random few of its units."""

import argparse

from combi.cli.output import deliver
from combi.cli.progress import notices
from combi.runs.audit import SPOT_CHECKS, verify


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "--units", type=int, default=SPOT_CHECKS, help="how many to re-run (%(default)s)"
    )
    parser.add_argument("--seed", type=int, help="fix the choice of units")


def run(args: argparse.Namespace) -> int:
    with notices():
        outcome = verify(args.file, units=args.units, seed=args.seed)
    deliver(f"{outcome}\n")
    return 0 if outcome.passed else 1
