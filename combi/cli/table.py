"""Count a family by statistics, or compute a sequence of the OEIS from the families."""

import argparse
import re

from combi.cli.options import add_content
from combi.cli.output import deliver, tell
from combi.cli.progress import notices
from combi.files import require_writable
from combi.regression.targets import function_at
from combi.tables.catalogue import CATALOGUE, most_terms, sequence, table
from combi.tables.counting import METHODS
from combi.tables.formats import FORMATS, variables
from combi.tables.model import Table, require_one_index
from combi.tables.published import Published, agreement, read_terms
from generators.errors import InputError
from generators.families import FAMILIES
from generators.statistics import STATISTICS

_DEFAULT_TERMS = 28


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("what", metavar="FAMILY|A-NUMBER", help=", ".join([*FAMILIES, *CATALOGUE]))
    add("-n", type=int, help="the largest size, for a family")
    add("--from", dest="start", type=int, metavar="M", help="the smallest size")
    add_content(parser)
    add("--by", metavar="STAT[,STAT]", help=f"{', '.join(STATISTICS)}, or FILE.py:NAME")
    add("--terms", type=int, metavar="COUNT", help="how many, for an A-number")
    add("--method", choices=METHODS, default="auto", help="auto: a formula, else the recurrence")
    add("--format", choices=FORMATS, help="text by default")
    add("--compare", metavar="FILE", help="check against a b-file or a DATA line")
    add("--out", metavar="FILE", help="write the table to a file, whole or not at all")


def _table(args: argparse.Namespace, published: Published | None) -> Table:
    if re.fullmatch("[Aa][0-9]+", args.what):
        family_options = (args.n, args.start, args.by, args.black, args.cross, args.white)
        if any(option is not None for option in family_options):
            raise InputError("an A-number fixes its table: give only --terms COUNT for its length")
        terms = min(len(published.terms), most_terms(args.what)) if published else _DEFAULT_TERMS
        return sequence(args.what, terms if args.terms is None else args.terms, method=args.method)
    if args.what in FAMILIES and (args.n is None or args.terms is not None):
        raise InputError("a family takes -n N, its largest size; --terms is for an A-number")
    by = [name.strip() for name in args.by.split(",")] if args.by else []
    if published or args.format in ("bfile", "oeis"):
        require_one_index(by)  # before the work is done
    return table(
        args.what,
        args.n,
        [function_at(name) if ":" in name else name for name in by],
        black=args.black,
        cross=args.cross,
        white=args.white,
        start=args.start or 0,
        method=args.method,
    )


def run(args: argparse.Namespace) -> int:
    if args.out is not None:
        require_writable(args.out)
    published = None if args.compare is None else read_terms(args.compare)
    counted = _table(args, published)
    if not published or args.out is not None:
        with notices():
            deliver(counted.format(args.format or "text"), args.out)
        # These formats have no room for a remark.
        if counted.relation and args.format in ("csv", "bfile", "polynomial"):
            tell(counted.relation)
        if args.format == "polynomial":
            marks = (
                f"; {x} marks {s}" for x, s in zip(variables(counted), counted.by, strict=True)
            )
            tell(f"The first line is for n = {counted.offset}{''.join(marks)}.")
    if not published:
        return 0
    outcome = agreement(counted, published)
    deliver(f"{outcome}\n")
    return 0 if outcome.passed else 1
