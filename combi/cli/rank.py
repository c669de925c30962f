"""Print the position of a configuration in its family, counted from 0."""

import argparse

from combi.cli.options import add_family, chosen_family
from generators.configuration import Configuration


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser, size=False)
    parser.add_argument("config", metavar="CONFIG", nargs="+", help="TOP/BOTTOM")


def run(args: argparse.Namespace) -> int:
    config = Configuration.parse(" ".join(args.config))
    print(chosen_family(args, len(config)).rank(config))
    return 0
