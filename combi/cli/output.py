"""Where a command's result goes."""

import os
import sys
from collections.abc import Iterable

from combi.writing.files import write_whole


def drop_output() -> None:
    """Keep the interpreter from trying a failed standard output again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def deliver(text: str | Iterable[str], out: str | None = None) -> None:
    """Write a result, whole or in pieces. A closed pipe does not turn a failing status into 0."""
    try:
        if out is not None:
            write_whole(out, text)
            return
        sys.stdout.writelines([text] if isinstance(text, str) else text)
        sys.stdout.flush()
    except BrokenPipeError:
        if out is None:
            drop_output()


def tell(message: str) -> None:
    print(message, file=sys.stderr)
