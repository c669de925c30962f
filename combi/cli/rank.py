"""Print the position of a member in its set, counted from 0."""

import argparse

from more_itertools import locate

from combi.cli.options import add_set, chosen_set, listable
from generators.errors import InputError, brief
from generators.language import Language


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_set(parser, size=False)
    parser.add_argument("config", metavar="CONFIG", nargs="+", help="TOP/BOTTOM, or a path")


def run(args: argparse.Namespace) -> int:
    text, members = " ".join(args.config), chosen_set(args, args.n or 0)
    if isinstance(members, Language):
        member = members.parse(text)
        if args.n is None:
            members = chosen_set(args, members.size_of(member))
        assert isinstance(members, Language)
        print(members.rank(member))
        return 0
    if args.n is None:
        raise InputError(f"give -n N, since a member of {members.name} does not tell its size")
    texts = ("".join(members.format(member).split()) for member in listable(members))
    if (rank := next(locate(texts, "".join(text.split()).__eq__), None)) is None:
        raise InputError(f"{brief(text)} is not in {members.name}, as `combi list` prints it")
    print(rank)
    return 0
