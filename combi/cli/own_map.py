"""The arguments that `check` and `orbits` share."""

import argparse

from combi.checking.runs.provenance import cores
from combi.inputs.loading import file_of, function_at
from combi.inputs.walls import Walls
from generators.catalogue import SETS


def add_own_map(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--on", metavar="SET", help=f"the domain: {', '.join(SETS)}, or FILE.py:NAME")
    add("--walls", action="store_true", help="the map takes and returns (state, wall)")
    add("--walls-of", metavar="NAME", help="a function from a state to its walls (0 to n)")
    add("--jobs", type=int, metavar="J", help="threads or processes (default: all cores)")
    add("--json", action="store_true", help="print JSON")


def walls_of(args: argparse.Namespace) -> Walls:
    return function_at(args.walls_of, file_of(args.target)) if args.walls_of else bool(args.walls)


def jobs_of(args: argparse.Namespace) -> int:
    return cores() if args.jobs is None else int(args.jobs)
