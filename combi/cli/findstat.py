"""Export a statistic or a map in FindStat's form, as values on Dyck paths."""

import argparse

from bijections.transitions import T
from combi.cli.output import deliver
from combi.cli.progress import notices
from combi.counting.findstat import FINDSTAT_LIMIT, USUAL_SIZE, findstat_map, findstat_statistic
from combi.inputs.loading import function_at
from combi.inputs.quiet import kept_apart
from combi.inputs.sets import files_in
from combi.writing.files import output_format
from generators.errors import InputError, brief, natural
from generators.statistics import NAMES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("name", metavar="NAME", help=f"{', '.join(NAMES)}, count(PATTERN), T, or FILE.py:NAME")
    add("-n", type=int, help="the largest size (default: the most that one search takes)")
    add("--on", metavar="SET", help="tasep or dyck-paths, then perhaps: where CONDITION")
    add("--map", action="store_true", help="FILE.py:NAME is a map, not a statistic")
    add("--wall", type=int, help="for T: the active wall; -1 is the right border")
    add("--out", metavar="FILE")


def run(args: argparse.Namespace) -> int:
    if (args.name == "T") != (args.wall is not None):
        raise InputError("T is exported at one wall: give --wall with T, and only with T")
    if args.name == "T" and args.on not in (None, "tasep"):
        raise InputError("T acts on tasep")
    output_format(args.out, ["text"], reads=files_in(args.on or "", [args.name]))
    with notices(), kept_apart():
        if args.name == "T":
            start = args.wall if args.wall >= 0 else -args.wall - 1
            n = natural(USUAL_SIZE if args.n is None else args.n, "n", FINDSTAT_LIMIT)
            if start > n:
                raise InputError(
                    f"there is no wall {brief(args.wall)} up to n = {n}: "
                    f"the walls are 0 to {n}, or -1 to {-n - 1} from the right"
                )
            text = findstat_map(lambda c: T(c, args.wall % (len(c) + 1))[0], args.n, start=start)
        elif args.map:
            text = findstat_map(function_at(args.name), args.n, on=args.on)
        else:
            text = findstat_statistic(args.name, args.n, on=args.on)
    deliver(text, args.out)
    return 0
