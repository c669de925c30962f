"""Apply a map to one input, or to each line of standard input."""

import argparse

from bijections.bijection import sets_at
from bijections.catalogue import MAPS, map_named
from bijections.transitions import Transition
from combi.inputs.files import at_line, data_lines
from generators.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("map", metavar="MAP", help=", ".join(MAPS))
    parser.add_argument("input", metavar="INPUT", nargs="*", help="such as BBWW/BWBW 2")
    parser.add_argument("--inverse", action="store_true", help="apply the inverse")
    parser.add_argument(
        "--class",
        dest="classify",
        action="store_true",
        help="after each result of a transition, print the class of the move",
    )


def run(args: argparse.Namespace) -> int:
    named = map_named(args.map)
    if args.classify and not isinstance(named, Transition):
        raise InputError(f"--class is for the transitions, and {named.name} has no classes")
    chosen = named.inverse if args.inverse else named
    _, codomain = sets_at(chosen, 0)

    def answer(text: str) -> str:
        image = chosen(text)
        if args.classify and isinstance(named, Transition):
            return f"{image} {named.classify(image if args.inverse else text)}"
        return codomain.format(image)

    if args.input and args.input != ["-"]:
        print(answer(" ".join(args.input)))
        return 0
    for number, line in data_lines("-"):
        with at_line("-", number):
            print(answer(line))
    return 0
