"""Plot a density profile, or the walks e and b of a large sample. Needs the plot extra."""

import argparse

from combi.cli.options import add_content, add_rates, system_options
from combi.display.plots import encoded, plot_density, plot_walks
from combi.writing.files import output_format, write_whole
from generators.errors import InputError
from generators.families import FAMILIES

_FORMATS = ("png", "svg", "pdf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("what", choices=("density", "walks"))
    add("family", metavar="FAMILY", nargs="?", choices=FAMILIES, default="tasep")
    add("-n", type=int, required=True, help="the number of columns")
    add_content(parser)
    add_rates(parser)
    add("--seed", type=int, metavar="S", help="fix the sample")
    add("--format", choices=_FORMATS, help="by default as --out ends")
    add("--out", metavar="FILE", required=True, help="ending in .png, .svg or .pdf")


def run(args: argparse.Namespace) -> int:
    form = output_format(args.out, _FORMATS, args.format)
    if not args.format and not args.out.lower().endswith((f".{form}", ".xml")):
        raise InputError("the name after --out must end in .png, .svg or .pdf, or give --format")
    if args.what == "density":
        figure = plot_density(args.family, args.n, **system_options(args))
    else:
        figure = plot_walks(args.family, args.n, seed=args.seed, **system_options(args))
    write_whole(args.out, encoded(figure, form))
    return 0
