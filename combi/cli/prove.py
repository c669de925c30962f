"""Prove the paper's claims for every n; or those of a map of your own, written in rows."""

import argparse
from textwrap import fill
from typing import Any

from more_itertools import map_reduce

from bijections.rules import RULES
from combi.checking.proofs.proof import Proof, Result, make_folder
from combi.checking.proofs.prove import SECONDS, prove
from combi.checking.proofs.theorems import CLAIMS
from combi.cli.options import names_in
from combi.cli.output import deliver
from combi.cli.progress import progress_bar
from combi.cli.summary import WIDTH
from combi.display.counterexample import counterexample_picture
from combi.inputs.loading import file_of, function_at
from combi.inputs.quiet import kept_apart
from combi.writing.files import output_format
from combi.writing.notation import aligned
from generators.errors import InputError
from generators.families import FAMILIES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("what", metavar="FAMILY", nargs="*", help=f"{', '.join(FAMILIES)} (all), or FILE.py:NAME")
    add("--on", metavar="FAMILY", help="for your own map: its family")
    add("--rule", choices=RULES, help="for your own map: which ϑ and λ of its family")
    add(
        "--claims",
        metavar="CLAIM[,CLAIM]",
        action="append",
        help=f"only these: {', '.join(CLAIMS)}",
    )
    add("--printed-rates", action="store_true", help="use the paper's own λ table, which fails")
    add("--seconds", type=int, default=SECONDS, help="the most for one claim (%(default)s)")
    add("--json", action="store_true", help="print the proof instead of a table")
    add("--out", metavar="FILE", help="also write the proof to a file")
    add("--aiger", metavar="DIR", help="also write each circuit there, for a model checker")


def _paragraph(text: str, indent: str = "") -> str:
    return fill(text, WIDTH, initial_indent=indent, subsequent_indent=" " * len(indent))


def _summary(proof: Proof) -> str:
    def status(r: Result) -> str:
        return f"failed at n = {r.n}" if r.status == "failed" else r.status

    groups = map_reduce(proof.results, lambda r: (r.family, r.map, status(r)))
    rows = [
        [family, name, outcome, " ".join(r.claim + "*" * bool(r.written) for r in results)]
        for (family, name, outcome), results in groups.items()
    ]
    table = aligned([["family", "map", "status", "claims"], *rows], left=4).splitlines()
    indent = " " * table[0].index("claims")
    parts = ["\n".join(fill(line, WIDTH, subsequent_indent=indent) for line in table)]
    if lines := dict.fromkeys(line for r in proof.results for line in r.written):
        head = "* These steps are written, and not computed:"
        parts.append("\n".join([head, *(_paragraph(line, "  - ") for line in lines)]))
    undecided = (r for r in proof.results if r.status == "undecided")
    parts += ["\n".join(_paragraph(f"{r.title}: {r.reason}") for r in undecided)]
    parts.append(_paragraph(f"Not covered: {', '.join(proof.not_covered)}."))
    if proof.failures and (found := proof.failures[0].counterexample):
        picture = counterexample_picture(proof.failures[0].family, found.input, found.image)
        parts.append(str(picture or ""))
    return "\n\n".join(filter(None, [*parts, proof.verdict])) + "\n"


def run(args: argparse.Namespace) -> int:
    targets = [name for name in args.what if ":" in name]
    if targets and len(args.what) > 1:
        raise InputError("give one map as FILE.py:NAME, with its family after --on")
    output_format(args.out, ["json"], reads=map(file_of, targets))
    if args.aiger is not None:
        make_folder(args.aiger)
    with kept_apart():
        what: Any = function_at(*targets) if targets else args.what
    with progress_bar() as progress, kept_apart():
        proof = prove(
            what,
            on=args.on,
            rule=args.rule,
            claims=args.claims and names_in(args.claims),
            printed_rates=args.printed_rates,
            seconds=args.seconds,
            progress=progress,
        )
    deliver(proof.to_json() if args.json else _summary(proof))
    if args.out is not None:
        deliver(proof.to_json(), args.out)
    if args.aiger is not None:
        proof.write_aiger(args.aiger)
    return 0 if proof.passed else 1
