"""Print the number of members of a family, from its formula."""

import argparse

from combi.cli.options import add_family, chosen_set


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser, paths=True)


def run(args: argparse.Namespace) -> int:
    print(chosen_set(args).cardinality())
    return 0
