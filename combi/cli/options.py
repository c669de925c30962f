"""The arguments that several commands share."""

import argparse
from collections.abc import Iterable, Sequence
from typing import Any

from generators.errors import InputError
from generators.families import FAMILIES, Family
from generators.language import Language
from generators.paths import DyckPaths
from generators.rates import RATE_NAMES


def add_family(parser: argparse.ArgumentParser, *, size: bool = True, paths: bool = False) -> None:
    """FAMILY, its content, and unless the size follows from other input, -n."""
    names = [*FAMILIES, *[DyckPaths.name] * paths]
    parser.add_argument("family", metavar="FAMILY", choices=names, help=", ".join(names))
    if size:
        meaning = "the number of columns" + ", or the semilength" * paths
        parser.add_argument("-n", type=int, required=True, help=meaning)
    add_content(parser)


def add_content(parser: argparse.ArgumentParser) -> None:
    for name, metavar in (("black", "K"), ("cross", "L"), ("white", "M")):
        parser.add_argument(
            f"--{name}", type=int, metavar=metavar, help=f"{name} particles in the top row"
        )


def chosen_family(args: argparse.Namespace, n: int | None = None) -> Family:
    size = args.n if n is None else n
    return FAMILIES[args.family](size, black=args.black, cross=args.cross, white=args.white)


def chosen_set(args: argparse.Namespace, n: int | None = None) -> Language[Any]:
    """A family, or the Dyck paths."""
    if args.family in FAMILIES:
        return chosen_family(args, n)
    if (args.black, args.cross, args.white) != (None, None, None):
        raise InputError("a Dyck path has no top row, so it takes no --black, --cross or --white")
    return DyckPaths(args.n if n is None else n)


def add_rates(parser: argparse.ArgumentParser) -> None:
    meanings = {
        "alpha": "the hop rate in the bulk, like 0.3 or 3/10 (1)",
        "beta": "the entry rate at the left border (1)",
        "gamma": "the exit rate at the right border (1)",
        "epsilon": "3tasep: the chance that a cross enters instead (1/2)",
    }
    for name, meaning in meanings.items():
        parser.add_argument(f"--{name}", f"--{RATE_NAMES[name]}", metavar="RATE", help=meaning)


def system_options(args: argparse.Namespace) -> Any:
    """The rates and the content, as the keywords that the functions on chains share."""
    names = (*RATE_NAMES, "black", "cross", "white")
    return {name: getattr(args, name) for name in names}


def add_output(parser: argparse.ArgumentParser, formats: Sequence[str]) -> None:
    """The formats come with the default first."""
    parser.add_argument(
        "--format", choices=formats, help=f"by default as --out ends, or else {formats[0]}"
    )
    parser.add_argument("--out", metavar="FILE", help="write there, whole or not at all")


def names_in(options: Iterable[str]) -> list[str]:
    """The names of an option that takes them between commas, and may be repeated."""
    return [name.strip() for names in options if names for name in names.split(",")]
