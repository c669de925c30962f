"""Where a command's result goes."""

import os
import sys

from combi.files import write_whole


def drop_output() -> None:
    """Keep the interpreter from trying a failed standard output again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def deliver(text: str, out: str | None = None) -> None:
    """Write a finished result. A closed pipe does not turn a failing exit status into 0."""
    if out is not None:
        write_whole(out, text)
        return
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        drop_output()


def tell(message: str) -> None:
    print(message, file=sys.stderr)
