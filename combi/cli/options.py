"""The arguments that several commands share."""

import argparse
from pathlib import Path
from typing import Any

from generators.families import FAMILIES, Family


def add_family(parser: argparse.ArgumentParser, *, size: bool = True) -> None:
    """FAMILY, its content, and unless the size follows from other input, -n."""
    parser.add_argument("family", metavar="FAMILY", choices=FAMILIES, help=", ".join(FAMILIES))
    if size:
        parser.add_argument("-n", type=int, required=True, help="the number of columns")
    add_content(parser)


def add_content(parser: argparse.ArgumentParser) -> None:
    for name, metavar in (("black", "K"), ("cross", "L"), ("white", "M")):
        parser.add_argument(
            f"--{name}", type=int, metavar=metavar, help=f"{name} particles in the top row"
        )


def chosen_family(args: argparse.Namespace, n: int | None = None) -> Family:
    size = args.n if n is None else n
    return FAMILIES[args.family](size, black=args.black, cross=args.cross, white=args.white)


def add_rates(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--alpha", "--hop", metavar="A", help="the hop rate in the bulk, like 0.3 or 3/10 (1)")
    add("--beta", "--entry", metavar="B", help="the entry rate at the left border (1)")
    add("--gamma", "--exit", metavar="G", help="the exit rate at the right border (1)")
    add("--epsilon", metavar="E", help="3tasep: the chance that a cross enters instead (1/2)")


def system_options(args: argparse.Namespace) -> dict[str, Any]:
    """The rates and the content, as the keywords that the functions on chains share."""
    names = ("alpha", "beta", "gamma", "epsilon", "black", "cross", "white")
    return {name: getattr(args, name) for name in names}


def format_of(args: argparse.Namespace, suffixes: dict[str, str], default: str) -> str:
    """The format that was asked for, or else the one that the name of the output file suggests."""
    return str(args.format or suffixes.get(Path(args.out or "").suffix.lower(), default))
