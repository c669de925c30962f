"""Dispatch to one command, and turn what goes wrong into a line and an exit status."""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, NoReturn

from combi.cli.output import drop_output, tell
from combi.version import VERSION
from generators.errors import InputError, RunError, brief

COMMANDS = {
    "count": "the number of configurations in a family",
    "list": "the configurations of a family, one a line",
    "rank": "the position of a configuration in its family",
    "unrank": "the configuration at a position",
    "apply": "apply a map or its inverse",
    "certify": "prove the paper's claims by exhaustion, up to a size",
    "prove": "prove the paper's claims for every n",
    "merge": "join the shards of a certification",
    "verify": "check a proof in full, or a certificate and a few of its units",
    "check": "hold a map of your own to the same standard",
    "orbits": "the orbits of a bijection, homomesy and cyclic sieving",
    "compare": "check another implementation's table of a map",
    "regress": "compare a map with its baseline, or record one",
    "table": "count by statistics, in the forms of the OEIS",
    "series": "the generating function of a set, with its recurrence, proved",
    "findstat": "export a statistic or a map in FindStat's form",
    "stationary": "the exact stationary law",
    "sample": "perfect samples from the stationary law",
    "simulate": "run a chain",
    "graph": "the transition graph of a chain, as GraphML or DOT",
    "draw": "pictures of configurations, moves, orbits and graphs",
    "plot": "plot a density profile, or the walks of a large sample",
}
"""Each is a module of this package, imported only when it is run so that start-up stays quick."""


class _Store(argparse.Action):
    """No option is dropped in silence. A later setting overrides an earlier, as scripts expect."""

    given = False

    def __call__(
        self, parser: object, namespace: object, value: object, option: str | None = None
    ) -> None:
        if option and self.given and (earlier := getattr(namespace, self.dest)) != value:
            tell(f"combi: {option} {brief(value)} replaces the earlier {brief(earlier)}")
        self.given = True
        setattr(namespace, self.dest, value)


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.register("action", None, _Store)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{brief(message, 300)} (see {self.prog} --help)")


def _with_values_attached(argv: Sequence[str]) -> list[str]:
    """`--entry -1/2` as `--entry=-1/2`: argparse takes only a plain negative number for a value."""
    words: list[str] = []
    for word in argv:
        is_value = re.match(r"-[.0-9]", word) and not re.fullmatch(r"-\d*\.?\d+", word)
        if is_value and words and re.fullmatch(r"--?[a-z][-a-z]*", words[-1]):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _dispatch(argv: Sequence[str]) -> int:
    if argv and argv[0] in COMMANDS:
        command = import_module(f"combi.cli.{argv[0]}")
        parser = Parser(prog=f"combi {argv[0]}", description=command.__doc__, allow_abbrev=False)
        command.add_arguments(parser)
        return int(command.run(parser.parse_intermixed_args(_with_values_attached(argv[1:]))))
    parser = Parser(
        prog="combi",
        description="Bijections of the exclusion process (TASEP), proved and certified.",
        epilog="Exit status: 0 all holds, 1 something fails or differs, 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"combi {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    parser.parse_args(argv)
    raise InputError("the command must come first (see combi --help)")


def _stand_in_for_closed_streams() -> None:
    """Reading a closed input, or printing a result to a closed output, is then an OSError."""
    streams = (
        ("stdin", "r", os.O_WRONLY),
        ("stdout", "w", os.O_RDONLY),
        ("stderr", "w", os.O_WRONLY),
    )
    for name, mode, access in streams:
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, access), mode))


def _may_run_users_code(argv: Sequence[str]) -> bool:
    """Whether a command names `FILE.py:NAME`, on a system that can fork."""
    return bool(getattr(os, "fork", None)) and any(".py:" in argument for argument in argv)


def main(argv: Sequence[str] | None = None) -> int:
    sys.set_int_max_str_digits(0)
    _stand_in_for_closed_streams()
    if argv is None and _may_run_users_code(sys.argv[1:]):
        import_module("combi.cli.supervisor").supervise()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # What is redirected is UTF-8 like every file, whatever the system's code page is.
            keep = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if keep else "utf-8", errors="replace")
    try:
        status = _dispatch(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
    except BrokenPipeError:
        drop_output()
        return 0
    except (InputError, OSError) as error:
        if isinstance(error, OSError):
            drop_output()
        print(f"combi: {error}", file=sys.stderr)
        return 2
    except RunError as error:
        print(f"combi: the run is incomplete: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        with suppress(OSError):
            sys.stdout.flush()
        print("combi: interrupted", file=sys.stderr, flush=True)
        # All is saved and closed by now; an ordinary exit would wait for a compilation to end.
        os._exit(130)
    return status
