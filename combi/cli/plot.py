"""Plot a density profile, or the walks e and b of a large sample. Needs the plot extra."""

import argparse
from pathlib import Path

from combi.cli.options import add_content, add_rates, system_options
from combi.files import require_writable, write_whole
from combi.pictures.plots import encoded, plot_density, plot_walks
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
    add("--out", metavar="FILE", required=True, help="ending in .png, .svg or .pdf")


def run(args: argparse.Namespace) -> int:
    if (form := Path(args.out).suffix.lower()[1:]) not in _FORMATS:
        raise InputError("the name after --out must end in .png, .svg or .pdf")
    require_writable(args.out)
    if args.what == "density":
        figure = plot_density(args.family, args.n, **system_options(args))
    else:
        figure = plot_walks(args.family, args.n, seed=args.seed, **system_options(args))
    write_whole(args.out, encoded(figure, form))
    return 0
