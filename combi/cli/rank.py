"""Print the position of a member in its family, counted from 0."""

import argparse

from combi.cli.options import add_family, chosen_set


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser, size=False, paths=True)
    parser.add_argument("config", metavar="CONFIG", nargs="+", help="TOP/BOTTOM, or a path")


def run(args: argparse.Namespace) -> int:
    kind = chosen_set(args, 0)
    member = kind.parse(" ".join(args.config))
    print(chosen_set(args, kind.size_of(member)).rank(member))
    return 0
