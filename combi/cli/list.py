"""Stream the members of a family in the order of their ranks."""

import argparse
import sys

from combi.cli.options import add_family, chosen_set


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser, paths=True)


def run(args: argparse.Namespace) -> int:
    members = chosen_set(args)
    sys.stdout.writelines(f"{members.format(member)}\n" for member in members)
    return 0
