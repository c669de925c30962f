"""Keep a user's code away from a command's result and from its exit status."""

import atexit
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import NoReturn

_started_in: list[Path] = []
_last_words = [2]


def incomplete(cause: str) -> bytes:
    """The line with which a command ends if its process has died."""
    return f"combi: the run is incomplete: {cause}\n".encode(errors="replace")


def send_last_words_to(descriptor: int) -> None:
    _last_words.append(descriptor)


def last_words(cause: str) -> None:
    """Say why the process has died: to the command that waits for it, or else on stderr."""
    os.write(_last_words[-1], incomplete(cause))


def starting_folder() -> Path:
    """The folder in which the command started, wherever a user's code has gone since."""
    return _started_in[-1] if _started_in else Path()


def flush_output() -> None:
    for stream in (sys.stdout, sys.__stdout__):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()  # type: ignore[union-attr]


def divert_output() -> None:
    """Send all that this process and its children print from now on to standard error."""
    flush_output()
    with suppress(OSError):
        os.dup2(2, 1)


@contextmanager
def exits_by_raising() -> Iterator[None]:
    """A context in which `os._exit` raises as `sys.exit` does, in this process only."""
    process, leave = os.getpid(), os._exit

    def exit_by_raising(status: int) -> NoReturn:
        if os.getpid() != process:
            leave(status)
        raise SystemExit(status)

    os._exit = exit_by_raising
    try:
        yield
    finally:
        os._exit = leave


@contextmanager
def kept_apart() -> Iterator[None]:
    """The context in which a command runs a user's code, until its result is ready.

    Prints go to standard error, those of C libraries and of subprocesses too. `os._exit` raises
    as `sys.exit` does, and a change of the working folder is undone.
    """
    output = os.dup(1)
    with ExitStack() as stack:
        # The last to be registered runs first: before the user's own, and before C flushes.
        stack.callback(atexit.register, divert_output)
        stack.callback(os.close, output)
        stack.callback(os.dup2, output, 1)
        stack.callback(flush_output)
        divert_output()
        stack.enter_context(redirect_stdout(sys.stderr))
        _started_in.append(Path.cwd())
        stack.callback(lambda: os.chdir(_started_in.pop()))
        stack.enter_context(exits_by_raising())
        yield
