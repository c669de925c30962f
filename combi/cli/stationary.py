"""Print the exact stationary law of the top row, or a quantity that follows from it."""

import argparse
import json
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from combi.cli.options import add_family, add_rates
from combi.cli.output import deliver, tell
from combi.files import require_writable
from combi.laws.expression import Expression
from combi.laws.law import Law
from combi.laws.system import RATE_NAMES, System
from combi.laws.weights import Value
from combi.notation import aligned, csv_text, digits
from generators.configuration import parse_row
from generators.errors import InputError, natural


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser)
    add_rates(parser)
    add = parser.add_argument
    add("--show", choices=("rows", "particles", "partition", "density", "current"), default="rows")
    add("--row", metavar="TOP", help="only the probability of this top row")
    add("--particle", choices=("black", "cross", "white"), help="for density and particles (black)")
    add("--symbolic", action="store_true", help="leave the rates that are not given as symbols")
    add("--greek", action="store_true", help="write the symbols as α, β, γ and ε")
    add(
        "--decimals",
        type=int,
        nargs="?",
        const=10,
        metavar="D",
        help="round to D significant digits (10)",
    )
    add("--format", choices=("text", "csv", "json"), default="text")
    add("--out", metavar="FILE")


def _text(value: Value, args: argparse.Namespace) -> str:
    if isinstance(value, Expression):
        return value.greek if args.greek else str(value)
    if args.decimals is None:
        return digits(value)
    context = Context(args.decimals, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return f"{context.divide(Decimal(value.numerator), Decimal(value.denominator)):g}"


def _entries(law: Law, args: argparse.Namespace) -> tuple[list[str], dict[str, Value]]:
    kind = args.particle or "black"
    if args.show == "density":
        return ["site", "density"], {str(i): p for i, p in enumerate(law.density(kind), 1)}
    if args.show == "particles":
        return [kind, "probability"], {str(k): p for k, p in enumerate(law.particles(kind))}
    if args.row is None:
        return ["row", "probability"], law.rows()
    return ["row", "probability"], {parse_row(args.row): law.probability(args.row)}


def _check(args: argparse.Namespace) -> None:
    if args.row is not None and args.show != "rows":
        raise InputError(f"--row gives one probability, and does not go with --show {args.show}")
    if args.particle and args.show not in ("density", "particles"):
        raise InputError("--particle goes with --show density or --show particles")
    if args.decimals is not None:
        natural(args.decimals, "--decimals", 10_000, least=1)
        if args.symbolic:
            raise InputError("--decimals rounds numbers, and does not go with --symbolic")
    if args.out is not None:
        require_writable(args.out)


def run(args: argparse.Namespace) -> int:
    _check(args)
    rates = args.alpha, args.beta, args.gamma, args.epsilon
    system = System.of(args.family, args.n, (args.black, args.cross, args.white), rates)
    law, heading = Law(system, symbolic=args.symbolic), system.describe(symbolic=args.symbolic)
    result: str | dict[str, str]
    if args.show in ("partition", "current"):
        result = _text(law.partition() if args.show == "partition" else law.current(), args)
        text = f"{result}\n"
        if args.format == "text":
            tell(f"# {heading}")  # so that standard output is the one value
    else:
        header, values = _entries(law, args)
        result = {key: _text(value, args) for key, value in values.items()}
        if args.format == "csv":
            text = csv_text(header, result.items())
        else:
            rows = [header, *([key or ".", value] for key, value in result.items())]
            text = f"# {heading}\n{aligned(rows, left=2)}"
    if args.format == "json":
        known = dict(system.given) if args.symbolic else system.rates
        document = {
            "format": 1,
            "family": system.family,
            "n": system.n,
            "content": system.content,
            "rates": {RATE_NAMES[name]: str(known.get(name, name)) for name in system.rate_names},
            args.show: result,
        }
        text = json.dumps(document, indent=1, ensure_ascii=False) + "\n"
    deliver(text, args.out)
    return 0
