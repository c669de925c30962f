"""Write the transition graph of a family's chain, or of a process given by rules."""

import argparse

from combi.cli.options import add_output, add_process, family_options
from combi.cli.output import deliver
from combi.markov.graph import graph_of
from combi.markov.graph_files import FORMATS, IDS, graph_text
from combi.markov.request import chosen_process
from combi.writing.files import output_format


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_process(parser)
    parser.add_argument("--single-row", action="store_true", help="the chain of the top row alone")
    parser.add_argument(
        "--ids",
        choices=IDS,
        default="state",
        help="of the nodes: the state, BW/BW, or an NMTOKEN as GraphML's schema asks, BW_BW",
    )
    add_output(parser, FORMATS)


def run(args: argparse.Namespace) -> int:
    form = output_format(args.out, FORMATS, args.format)
    process = chosen_process(
        args.family,
        args.n,
        args.rules,
        args.ring,
        family_options(args),
        complete=not args.single_row,
    )
    deliver(graph_text(graph_of(process), form, args.ids), args.out)
    return 0
