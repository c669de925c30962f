"""Write the transition graph of the complete chain, or of the single row."""

import argparse

from combi.chains.graph import dot, graphml, transition_graph
from combi.cli.options import add_family, add_rates, format_of, system_options
from combi.cli.output import deliver


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser)
    add_rates(parser)
    parser.add_argument("--single-row", action="store_true", help="the chain of the top row alone")
    parser.add_argument("--format", choices=("dot", "graphml"), help="by default, as --out ends")
    parser.add_argument("--out", metavar="FILE")


def run(args: argparse.Namespace) -> int:
    graph = transition_graph(
        args.family, args.n, single_row=args.single_row, **system_options(args)
    )
    form = format_of(args, {".graphml": "graphml", ".xml": "graphml"}, "dot")
    deliver(graphml(graph) if form == "graphml" else dot(graph), args.out)
    return 0
