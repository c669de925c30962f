"""The arguments that several commands share."""

import argparse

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
