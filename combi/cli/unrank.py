"""Print the member at a position of its family, counted from 0."""

import argparse

from combi.cli.options import add_family, chosen_set


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser, paths=True)
    parser.add_argument("index", metavar="INDEX", type=int)


def run(args: argparse.Namespace) -> int:
    members = chosen_set(args)
    print(members.format(members.unrank(args.index)))
    return 0
