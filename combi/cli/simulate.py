"""Run the complete chain or the single row: one state a line, or a histogram."""

import argparse
import sys

from combi.cli.options import add_family, add_rates, system_options
from combi.cli.output import deliver, tell
from combi.markov.chains.simulation import DISTANCE_LIMIT, Simulation, simulate
from combi.writing.notation import csv_text
from combi.writing.text import aligned


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_family(parser, size=False)
    add = parser.add_argument
    add("-n", type=int, help="the number of columns, unless --start gives it")
    add_rates(parser)
    add("--steps", type=int, default=1000, help="how many (%(default)s)")
    add("--start", metavar="STATE", help="a configuration, or a row to run the single row from")
    add("--single-row", action="store_true", help="run the top row alone")
    add("--histogram", action="store_true", help="count the visits to each state")
    add("--format", choices=("text", "csv"), default="text", help="of the histogram")
    add("--seed", type=int, metavar="S", help="fix the output")


def _histogram(simulation: Simulation, steps: int, form: str) -> str:
    visits, exact = simulation.histogram(), simulation.exact()
    header = ["state", "visits", "frequency", *["exact"] * (exact is not None)]
    rows = [
        [
            str(state) or ".",
            str(k),
            f"{k / steps:.6f}",
            *([f"{float(exact[state]):.6f}"] if exact else []),
        ]
        for state, k in visits.items()
    ]
    return csv_text(header, rows) if form == "csv" else aligned([header, *rows], left=1)


def run(args: argparse.Namespace) -> int:
    simulation = simulate(
        args.family,
        args.n,
        args.steps,
        start=args.start,
        single_row=args.single_row,
        seed=args.seed,
        **system_options(args),
    )
    if args.histogram:
        deliver(_histogram(simulation, args.steps, args.format))
    else:
        sys.stdout.writelines(f"{str(state) or '.'}\n" for state in simulation)
        sys.stdout.flush()
    if simulation.time_scale > 1:
        tell(f"Time is rescaled: every rate is divided by {simulation.time_scale}.")
    if (distance := simulation.distance()) is not None:
        tell(f"Total variation distance from the exact law: {float(distance):.6f}")
    elif args.steps:
        tell(
            f"No distance from the exact law: past the limit of {DISTANCE_LIMIT} states "
            "or n = 100, which long rates lower."
        )
    return 0
