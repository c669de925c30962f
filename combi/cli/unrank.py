"""Print the configuration at a position of its family, counted from 0."""

import argparse

from combi.cli.options import add_family, chosen_family


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser)
    parser.add_argument("index", metavar="INDEX", type=int)


def run(args: argparse.Namespace) -> int:
    print(chosen_family(args).unrank(args.index))
    return 0
