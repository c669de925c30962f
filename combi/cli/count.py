"""Print the number of members of a set."""

import argparse

from combi.cli.options import add_set, chosen_content, chosen_set
from generators.catalogue import SETS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_set(parser)


def run(args: argparse.Namespace) -> int:
    if args.family in SETS:
        print(chosen_set(args).cardinality())
        return 0
    # A table keeps one step's counts, where a set that can rank its members keeps them all.
    from combi.counting.counting import count
    from combi.inputs.quiet import kept_apart

    with kept_apart():
        counted = count(args.family, args.n, (), chosen_content(args), args.n)
    print(counted.counts.get((args.n,), 0))
    return 0
