"""Compare every map with its baseline: full tables for small n, and digests beyond."""

import argparse

from more_itertools import unique_everseen

from combi.checking.baselines.regress import DIGEST_SIZES, regress
from combi.cli.output import deliver, tell
from combi.cli.progress import notices
from combi.display.verdicts import report_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("maps", metavar="MAP", nargs="*", help="the maps to take (default: all)")
    add("-n", type=int, default=max(DIGEST_SIZES.values()), help="the largest size (%(default)s)")
    add("--data", metavar="DIR", help="the folder that holds baselines/ (default: data)")
    add("--update", action="store_true", help="rewrite the baselines from the present maps")
    add("--json", action="store_true", help="print the report as JSON")


def run(args: argparse.Namespace) -> int:
    with notices():
        report = regress(args.data, update=args.update, maps=args.maps, n=args.n)
    if args.update:
        tell("The baselines were rewritten.")
        return 0
    firsts = unique_everseen(report.failures, lambda result: result.map)
    changes = "".join(f"{result.title}: {result.counterexample}\n" for result in firsts)
    deliver(report.to_json() if args.json else changes + report_text(report))
    return 0 if report.passed else 1
