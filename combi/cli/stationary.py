"""Print the exact stationary law of a process, or a quantity that follows from it."""

import argparse
import json
from collections.abc import Iterator
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from itertools import chain

from combi.cli.options import add_output, add_process, family_options
from combi.cli.output import deliver, tell
from combi.markov.law import Law
from combi.markov.process import Process, Value
from combi.markov.request import chosen_process
from combi.markov.transfer.transfer_solver import ROWS_LIMIT
from combi.writing.files import output_format
from generators.errors import InputError, natural
from generators.expression import Expression
from generators.notation import digits

_FORMATS = ("text", "csv", "json")
_DIGITS_LIMIT = 10**9


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_process(parser, choices=None)
    add = parser.add_argument
    add("--show", choices=("rows", "particles", "partition", "density", "current"), default="rows")
    add(
        "--row",
        metavar="TOP",
        action="append",
        help="only this row, with ? for any particle; may be repeated",
    )
    add(
        "--particle",
        metavar="KIND",
        help="the kind to show: black, cross, white or a letter of the rules (black, or 1)",
    )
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
    add_output(parser, _FORMATS)


def _text(value: Value, args: argparse.Namespace) -> str:
    if isinstance(value, Expression):
        return value.greek if args.greek else str(value)
    if args.decimals is None:
        return digits(value)
    context = Context(args.decimals, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return f"{context.divide(Decimal(value.numerator), Decimal(value.denominator)):g}"


def _entries(
    law: Law, rows: list[str], args: argparse.Namespace
) -> tuple[list[str], dict[str, Value]]:
    kind = args.particle or "black"
    if args.show == "density":
        return ["site", "density"], {str(i): p for i, p in enumerate(law.density(kind), 1)}
    if args.show == "particles":
        return [kind, "probability"], {str(k): p for k, p in enumerate(law.particles(kind))}
    if not rows:
        return ["row", "probability"], law.rows()
    return ["row", "probability"], {row: law.probability(row) for row in rows}


def _check(args: argparse.Namespace) -> None:
    if args.row is not None and args.show != "rows":
        raise InputError(f"--row gives one probability, and does not go with --show {args.show}")
    if args.particle and args.show not in ("density", "particles", "current"):
        raise InputError(
            "--particle goes with --show density or --show particles or --show current"
        )
    if args.decimals is not None:
        natural(args.decimals, "--decimals", 10_000, least=1)
        if args.symbolic:
            raise InputError("--decimals rounds numbers, and does not go with --symbolic")


def _require_printable(process: Process, args: argparse.Namespace) -> None:
    if args.decimals and process.symbols.names:
        raise InputError("--decimals rounds numbers, and does not go with rates that are names")
    if args.decimals and args.show == "rows" and args.row is None:
        most = _DIGITS_LIMIT // args.decimals
        if args.family and most < ROWS_LIMIT and process.state_count(most) > most:
            raise InputError(
                f"at {args.decimals} digits each, there are more rows than the limit of {most}; "
                "lower --decimals, or ask for one with --row"
            )


def _lines(
    header: list[str], values: dict[str, Value], form: str, args: argparse.Namespace
) -> Iterator[str]:
    """Each value becomes text only as it is written, since all the digits may not fit in memory."""
    width = max(len(header[0]), max(map(len, values), default=0))
    if form != "json":
        yield f"{','.join(header)}\n" if form == "csv" else f"{header[0]:{width}}  {header[1]}\n"
    for place, (key, value) in enumerate(values.items()):
        if form == "json":
            yield f'{"," if place else ""}\n  "{key}": "{_text(value, args)}"'
        elif form == "csv":
            yield f"{key},{_text(value, args)}\n"
        else:
            yield f"{key or '.':{width}}  {_text(value, args)}\n"


def run(args: argparse.Namespace) -> int:
    _check(args)
    form = output_format(args.out, _FORMATS, args.format)
    process = chosen_process(
        args.family, args.n, args.rules, args.ring, family_options(args), symbolic=args.symbolic
    )
    _require_printable(process, args)
    law, rows = Law(process), list(map(process.pattern, args.row or ()))
    # The JSON document, up to the place of its result.
    head = f'{json.dumps({"format": 1} | process.record(), indent=1)[:-2]},\n "{args.show}": '
    if args.show in ("partition", "current"):
        value = law.current(args.particle or "black") if args.show == "current" else law.partition()
        text = _text(value, args)
        if form == "text":
            tell(f"# {process.describe()}")  # so that standard output is the one value
        deliver(f'{head}"{text}"\n}}\n' if form == "json" else f"{text}\n", args.out)
        return 0
    before, after = {
        "text": (f"# {process.describe()}\n", ""),
        "csv": ("", ""),
        "json": (head + "{", "\n }\n}\n"),
    }[form]
    deliver(chain([before], _lines(*_entries(law, rows, args), form, args), [after]), args.out)
    return 0
