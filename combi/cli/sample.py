"""Draw configurations exactly from the stationary law, one a line."""

import argparse
import sys

from combi.cli.options import add_family, add_rates, family_options
from combi.markov.sampling.sample import sample


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser)
    add_rates(parser)
    parser.add_argument("--count", type=int, default=1, metavar="C", help="how many (1)")
    parser.add_argument("--seed", type=int, metavar="S", help="fix the output")


def run(args: argparse.Namespace) -> int:
    configs = sample(args.family, args.n, args.count, seed=args.seed, **family_options(args))
    sys.stdout.writelines(f"{config}\n" for config in configs)
    return 0
