"""Join the shards of a certification, and print the certificate of the whole."""

import argparse

from combi.checking.certificates.audit import ON_TRUST, merge
from combi.checking.certificates.checkpoint import is_database
from combi.cli.output import deliver, tell
from combi.writing.files import output_format


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="certificates or checkpoints")
    parser.add_argument("--out", metavar="FILE", help="also write the certificate to a file")
    parser.add_argument("--json", action="store_true", help="the default; accepted for symmetry")


def run(args: argparse.Namespace) -> int:
    if args.out is not None:
        output_format(args.out, ["json"], reads=filter(is_database, args.files))
    report = merge(args.files)
    deliver(report.to_json())
    if args.out is not None:
        deliver(report.to_json(), args.out)
    tell(ON_TRUST)
    for problem in report.problems[1:9]:
        tell(problem)
    tell(report.verdict)
    return 0 if report.passed else 1
