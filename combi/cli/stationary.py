"""Print the exact stationary law of the top row, or a quantity that follows from it."""

import argparse
import json
from collections.abc import Iterator
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from itertools import chain

from combi.cli.options import add_content, add_output, add_rates, system_options
from combi.cli.output import deliver, tell
from combi.markov.laws.expression import Expression
from combi.markov.laws.law import ROWS_LIMIT, Law, chosen_system
from combi.markov.laws.patterns import parse_pattern
from combi.markov.laws.process import Process
from combi.markov.laws.rule_law import RuleLaw, conserved_particle, particle_of
from combi.markov.laws.system import System
from combi.markov.laws.weights import Value
from combi.writing.files import output_format
from generators.errors import InputError, natural
from generators.families import FAMILIES
from generators.notation import digits
from generators.rates import RATE_NAMES

_FORMATS = ("text", "csv", "json")
_DIGITS_LIMIT = 10**9


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("family", metavar="FAMILY", nargs="?", help=f"{', '.join(FAMILIES)}; or give --rules")
    add("-n", type=int, help="the number of cells")
    add(
        "--rules",
        metavar="TEXT",
        action="append",
        help="a process of your own, like 'BW->WB 1, WB->BW q, |W->|B 0.3, B|->W| 7/10'",
    )
    add("--ring", metavar="ROW", help="with --rules, the rings that can be reached from this one")
    add_content(parser)
    add_rates(parser)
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
        help="the kind to show: black, cross, white or a letter of the rules (black)",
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
    law: Law | RuleLaw, rows: list[str], args: argparse.Namespace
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
    shows = ["density", "particles", *["current"] * bool(args.rules)]
    if args.particle and args.show not in shows:
        raise InputError(f"--particle goes with --show {' or --show '.join(shows)}")
    if args.decimals is not None:
        natural(args.decimals, "--decimals", 10_000, least=1)
        if args.symbolic:
            raise InputError("--decimals rounds numbers, and does not go with --symbolic")


def _check_process(process: Process, args: argparse.Namespace) -> None:
    """What would otherwise be refused only after the chain is solved."""
    if args.show == "current":
        conserved_particle(process, args.particle or "black")
    if args.show in ("density", "particles"):
        particle_of(process, args.particle or "black")
    if args.decimals and any(isinstance(rule.rate, str) for rule in process.rules):
        raise InputError("--decimals rounds numbers, and does not go with rates that are names")


def _require_printable(system: System, args: argparse.Namespace) -> None:
    if args.decimals and args.show == "rows" and args.row is None:
        most = _DIGITS_LIMIT // args.decimals
        if most < ROWS_LIMIT and system.row_count(most) > most:
            raise InputError(
                f"at {args.decimals} digits each, there are more rows than the limit of {most}; "
                "lower --decimals, or ask for one with --row"
            )


def _json_head(system: System | Process, args: argparse.Namespace) -> str:
    """The document up to the place of its result."""
    head: dict[str, object] = {"format": 1}
    if isinstance(system, Process):
        rules = [{"from": r.before, "to": r.after, "rate": r.rate_text} for r in system.rules]
        head |= {"rules": rules, "n": system.n, "ring": system.ring}
    else:
        known = dict(system.given) if args.symbolic else system.rates
        rates = {RATE_NAMES[name]: str(known.get(name, name)) for name in system.rate_names}
        head |= {"family": system.family, "n": system.n, "content": system.content, "rates": rates}
    return f'{json.dumps(head, indent=1)[:-2]},\n "{args.show}": '


def _lines(
    header: list[str], values: dict[str, Value], form: str, args: argparse.Namespace
) -> Iterator[str]:
    """Each value becomes text only as it is written, since all the digits may not fit in memory."""
    width = max(len(header[0]), max(map(len, values), default=0))
    if form != "json":
        yield f"{','.join(header)}\n" if form == "csv" else f"{header[0]:{width}}  {header[1]}\n"
    for place, (key, value) in enumerate(values.items()):
        if form == "json":
            yield f'{"," * bool(place)}\n  "{key}": "{_text(value, args)}"'
        elif form == "csv":
            yield f"{key},{_text(value, args)}\n"
        else:
            yield f"{key or '.':{width}}  {_text(value, args)}\n"


def run(args: argparse.Namespace) -> int:
    _check(args)
    form = output_format(args.out, _FORMATS, args.format)
    system = chosen_system(args.family, args.n, args.rules, args.ring, system_options(args))
    law: Law | RuleLaw
    if isinstance(system, Process):
        _check_process(system, args)
        rows = list(map(system.pattern, args.row or ()))
        law, heading = RuleLaw(system), system.describe()
    else:
        _require_printable(system, args)
        rows = list(map(parse_pattern, args.row or ()))
        law, heading = Law(system, symbolic=args.symbolic), system.describe(symbolic=args.symbolic)
    if args.show in ("partition", "current"):
        text = _text(getattr(law, args.show)(*filter(None, [args.particle])), args)
        if form == "text":
            tell(f"# {heading}")  # so that standard output is the one value
        deliver(
            f'{_json_head(system, args)}"{text}"\n}}\n' if form == "json" else f"{text}\n", args.out
        )
        return 0
    before, after = {
        "text": (f"# {heading}\n", ""),
        "csv": ("", ""),
        "json": (_json_head(system, args) + "{", "\n }\n}\n"),
    }[form]
    deliver(chain([before], _lines(*_entries(law, rows, args), form, args), [after]), args.out)
    return 0
