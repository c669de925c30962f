"""Stream the members of a set in the order of their ranks."""

import argparse
import sys

from combi.cli.options import add_set, chosen_set


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_set(parser)


def run(args: argparse.Namespace) -> int:
    members = chosen_set(args)
    sys.stdout.writelines(f"{members.format(member)}\n" for member in members)
    return 0
