"""Plot a density profile, or the walks e and b of a large sample. Needs the plot extra."""

import argparse

from combi.cli.options import add_process, family_options
from combi.display.plots import encoded, plot_density, plot_walks
from combi.writing.files import output_format, write_whole
from generators.errors import InputError

_FORMATS = ("png", "svg", "pdf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("what", choices=("density", "walks"))
    add_process(parser)
    add("--seed", type=int, metavar="S", help="fix the sample")
    add("--format", choices=_FORMATS, help="by default as --out ends")
    add("--out", metavar="FILE", required=True, help="ending in .png, .svg or .pdf")


def run(args: argparse.Namespace) -> int:
    form = output_format(args.out, _FORMATS, args.format)
    if not args.format and not args.out.lower().endswith((f".{form}", ".xml")):
        raise InputError("the name after --out must end in .png, .svg or .pdf, or give --format")
    options = family_options(args)
    if args.what == "density":
        family = args.family or (None if args.rules else "tasep")
        figure = plot_density(family, args.n, rules=args.rules, ring=args.ring, **options)
    elif args.rules or args.ring:
        raise InputError("the walks are those of a family's two rows, and do not go with rules")
    else:
        figure = plot_walks(args.family or "tasep", args.n, seed=args.seed, **options)
    write_whole(args.out, encoded(figure, form))
    return 0
