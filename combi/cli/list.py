"""Stream the configurations of a family in the order of their ranks."""

import argparse
import sys

from combi.cli.options import add_family, chosen_family


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser)


def run(args: argparse.Namespace) -> int:
    sys.stdout.writelines(f"{config}\n" for config in chosen_family(args))
    return 0
