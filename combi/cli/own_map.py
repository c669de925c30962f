"""The arguments that say what a map is applied to, which several commands share."""

import argparse
from typing import Any

from bijections.catalogue import MAPS
from combi.checking.runs.provenance import cores
from combi.inputs.loading import file_of, function_at
from combi.inputs.walls import Walls
from generators.catalogue import SETS
from generators.errors import natural


def _add_domain(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--on", metavar="SET", help=f"the domain: {', '.join(SETS)}, or FILE.py:NAME")
    add("--walls", action="store_true", help="the map takes and returns (state, wall)")
    add("--walls-of", metavar="NAME", help="a function from a state to its walls (0 to n)")


def add_own_map(parser: argparse.ArgumentParser) -> None:
    _add_domain(parser)
    add = parser.add_argument
    add("--jobs", type=int, metavar="J", help="threads or processes (default: all cores)")
    add("--json", action="store_true", help="print JSON")


def add_into_and_jit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--into", metavar="SET", help="the codomain, if it is not the domain")
    parser.add_argument(
        "--jit", action="store_true", help="compile a function on arrays with Numba"
    )


def add_map_on_texts(parser: argparse.ArgumentParser) -> None:
    """The map and its sets, for a command that reads its inputs as text."""
    add = parser.add_argument
    add("target", metavar="MAP", help=f"{', '.join(MAPS)}, or FILE.py:NAME")
    _add_domain(parser)
    add_into_and_jit(parser)
    add(
        "-n", type=int, help="for a set of your own: the largest size at which to look for an input"
    )
    add("--jobs", type=int, metavar="J", help="as for check, but one process takes all the inputs")


def options_on_texts(args: argparse.Namespace) -> dict[str, Any]:
    natural(jobs_of(args), "jobs", least=1)
    options = {name: getattr(args, name) for name in ("on", "into", "n", "inverse", "jit")}
    return options | {"walls": walls_of(args)}


def walls_of(args: argparse.Namespace) -> Walls:
    return function_at(args.walls_of, file_of(args.target)) if args.walls_of else bool(args.walls)


def jobs_of(args: argparse.Namespace) -> int:
    return cores() if args.jobs is None else int(args.jobs)
