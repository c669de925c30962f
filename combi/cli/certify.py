"""Prove the paper's claims by exhaustion, at every size up to N."""

import argparse
import re
from pathlib import Path

from combi.checking.certify import certify
from combi.checking.plans.options import CERTIFY_LIMIT, ENGINES, REFERENCE_LIMIT
from combi.cli.output import deliver, tell
from combi.cli.progress import notices, progress_bar
from combi.display.verdicts import report_text
from combi.writing.files import output_format
from generators.errors import InputError, brief
from generators.families import FAMILIES


def _shard(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"([0-9]{1,18})/([0-9]{1,18})", text):
        return int(match[1]), int(match[2])
    raise argparse.ArgumentTypeError(f"a shard is I/K with I from 0, like 0/4, not '{brief(text)}'")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("families", metavar="FAMILY", nargs="*", help=f"{', '.join(FAMILIES)} (default: all)")
    add("-n", type=int, required=True, help=f"the largest size, at most {CERTIFY_LIMIT}")
    add("--from", dest="start", type=int, default=0, metavar="M", help="the smallest size")
    add("--core", action="store_true", help="only the five claims on the transition maps")
    add("--json", action="store_true", help="print the certificate instead of a table")
    add("--out", metavar="FILE", help="also write the certificate to a file")
    add("--jobs", type=int, metavar="J", help="threads or processes (default: all cores)")
    add("--engine", choices=ENGINES, default="auto", help="auto is compiled wherever it can be")
    add(
        "--reference-limit",
        type=int,
        default=REFERENCE_LIMIT,
        metavar="N",
        help="the largest size for claims that only the reference engine has (%(default)s)",
    )
    add("--printed-rates", action="store_true", help="use the paper's own λ table, which fails")
    add("--checkpoint", metavar="FILE", help="record finished work there, and go on from it")
    add("--shard", type=_shard, metavar="I/K", help="do part I of K, counted from 0")
    add("--scheduler", metavar="ADDRESS", help="run on a dask.distributed cluster")


def run(args: argparse.Namespace) -> int:
    if args.out is not None:
        output_format(args.out, ["json"])
        if args.checkpoint and Path(args.out).resolve() == Path(args.checkpoint).resolve():
            raise InputError("--out and --checkpoint name the same file")
    with notices(), progress_bar() as progress:
        report = certify(
            args.families,
            args.n,
            start=args.start,
            core=args.core,
            engine=args.engine,
            jobs=args.jobs,
            printed_rates=args.printed_rates,
            reference_limit=args.reference_limit,
            checkpoint=args.checkpoint,
            shard=args.shard,
            scheduler=args.scheduler,
            progress=progress,
        )
    # Standard output comes first, so that a full disk does not lose the outcome of a long run.
    deliver(report.to_json() if args.json else report_text(report))
    if args.out is not None:
        deliver(report.to_json(), args.out)
    if args.json and report.problems:
        tell(report.verdict)
    # A shard that did its part without a fault has succeeded, as a job array needs it to.
    return 0 if report.passed or (args.shard and not report.failures) else 1
