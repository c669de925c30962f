"""Print the member at a position of its set, counted from 0."""

import argparse

from combi.cli.options import add_set, chosen_set, listable
from generators.language import Language, require_rank


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_set(parser)
    parser.add_argument("index", metavar="INDEX", type=int)


def run(args: argparse.Namespace) -> int:
    members = chosen_set(args)
    if isinstance(members, Language):
        member = members.unrank(args.index)
    else:
        rank = require_rank(args.index, listable(members).cardinality())
        member = next(members.between(rank, rank + 1))
    print(members.format(member))
    return 0
