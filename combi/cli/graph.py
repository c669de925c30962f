"""Write the transition graph of the complete chain, or of the single row."""

import argparse

from combi.cli.options import add_family, add_output, add_rates, system_options
from combi.cli.output import deliver
from combi.markov.chains.graph import transition_graph
from combi.markov.chains.graph_files import FORMATS, IDS, graph_text
from combi.writing.files import output_format


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser)
    add_rates(parser)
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
    graph = transition_graph(
        args.family, args.n, single_row=args.single_row, **system_options(args)
    )
    deliver(graph_text(graph, form, args.ids), args.out)
    return 0
