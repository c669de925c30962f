"""Check that a function of your own is a bijection, at every size up to N."""

import argparse

from combi.cli.options import names_in
from combi.cli.output import deliver
from combi.cli.summary import summary
from combi.regression.own_map import Preserved, check
from combi.regression.targets import SETS
from combi.usercode.loading import file_of, function_at
from combi.usercode.quiet import kept_apart
from generators.statistics import STATISTICS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("target", metavar="FILE.py:NAME", help="a function or a combi.Bijection")
    add("--on", metavar="SET", help=f"the domain: {', '.join(SETS)}, or FILE.py:NAME")
    add("-n", type=int, required=True, help="the largest size")
    add("--from", dest="start", type=int, default=0, metavar="M", help="the smallest size")
    add("--walls", action="store_true", help="the map takes and returns (configuration, wall)")
    add("--into", metavar="SET", help="the codomain, if it is not the domain")
    add("--inverse", metavar="NAME", help="the inverse, in the same file or as FILE.py:NAME")
    add(
        "--preserves",
        metavar="STAT[,STAT]",
        action="append",
        default=[],
        help=f"statistics to keep: {', '.join(STATISTICS)}, or functions named as the inverse is",
    )
    add("--json", action="store_true", help="print the report as JSON")


def run(args: argparse.Namespace) -> int:
    file = file_of(args.target)
    with kept_apart():
        function = function_at(args.target)
        preserved: dict[str, Preserved] = {
            name: name if name in STATISTICS else function_at(name, file)
            for name in names_in(args.preserves)
        }
        report = check(
            function,
            args.on,
            args.n,
            walls=args.walls,
            into=args.into,
            inverse=args.inverse and function_at(args.inverse, file),
            preserves=preserved,
            start=args.start,
        )
    deliver(report.to_json() if args.json else summary(report))
    return 0 if report.passed else 1
