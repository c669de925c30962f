"""Check a table of inputs and outputs: lines of `input => output`, CSV, or a printed list."""

import argparse

from bijections.catalogue import MAPS, map_named
from combi.checking.baselines.compare import compare
from combi.cli.output import deliver


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("map", metavar="MAP", help=", ".join(MAPS))
    parser.add_argument("file", metavar="FILE", help="the table, or - for standard input")
    parser.add_argument("--inverse", action="store_true", help="the table is of the inverse")


def run(args: argparse.Namespace) -> int:
    f = map_named(args.map).inverse if args.inverse else map_named(args.map)
    outcome = compare(f, args.file)
    deliver(f"{outcome}\n")
    return 0 if outcome.passed else 1
