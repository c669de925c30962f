"""Print the number of configurations in a family, from its formula."""

import argparse

from combi.cli.options import add_family, chosen_family


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser)


def run(args: argparse.Namespace) -> int:
    print(chosen_family(args).cardinality())
    return 0
