"""Run algebra for a limited time. FLINT's calls cannot be interrupted, so that takes a process.

The process is a new interpreter that imports nothing of the user's, so it needs no main guard. A
call into FLINT also stops every other thread. So the process forks at once: the worker computes,
and the guard only waits for its input to close, as it does when the caller ends for any reason,
and then kills the worker.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from io import BufferedReader, RawIOBase
from math import inf
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from generators.errors import RunError, describe

V = TypeVar("V")

_MEMORY = 4 << 30
"""The bytes that a worker may take. Running out of them is like running out of time."""
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


def within(
    seconds: float,
    work: Callable[..., Iterable[V]],
    *arguments: Any,
    first: float = inf,
    tick: Callable[[], object] = lambda: None,
) -> Iterator[V]:
    """What `work(*arguments)` yields in another process, until it ends or the time is up.

    `work` is a function of this package. It is given up if it yields nothing in the `first` so many
    seconds. `tick` is called now and then while waiting.

    Raises:
        RunError: The work raised an exception, or its process could not start.
    """
    began, allowed = time.monotonic(), min(seconds, first)
    if seconds <= 0:
        return
    command = [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2]), *sys.path]
    pipe, job = subprocess.PIPE, pickle.dumps(pickle.dumps((work, arguments)))
    process = subprocess.Popen(
        command,
        bufsize=0,
        stdin=pipe,
        stdout=pipe,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    assert process.stdin and process.stdout
    messages: SimpleQueue[tuple[str, Any]] = SimpleQueue()
    reader = threading.Thread(target=_read, args=(process.stdout, messages), daemon=True)
    try:
        reader.start()
        with suppress(OSError), open(process.stdin.fileno(), "wb", closefd=False) as stream:
            stream.write(job)
        while (left := began + allowed - time.monotonic()) > 0:
            tick()
            try:
                kind, value = messages.get(timeout=min(left, 0.1))
            except Empty:
                continue
            if kind == "error":
                raise RunError(value)
            if kind == "end":
                return
            allowed = seconds
            yield value
    finally:
        with suppress(OSError):
            # A byte as well, since a process that was forked meanwhile would keep the pipe open.
            process.stdin.write(b"\n")
        process.stdin.close()
        if not hasattr(os, "fork"):
            process.kill()
        process.wait()


def _read(output: RawIOBase, messages: SimpleQueue[tuple[str, Any]]) -> None:
    last: tuple[str, Any] = "error", "the process for the algebra did not start"
    with BufferedReader(output) as stream, suppress(EOFError, pickle.UnpicklingError):
        pickle.load(stream)
        last = "end", None
        while True:
            messages.put(pickle.load(stream))
    messages.put(last)


def serve() -> None:
    """The other process: read one job, say that it has started, and write what the job yields."""
    job = pickle.load(sys.stdin.buffer)
    if hasattr(os, "fork"):
        if worker := os.fork():
            os.close(1)
            sys.stdin.buffer.read(1)
            os.kill(worker, signal.SIGKILL)
            os.waitpid(worker, 0)
            os._exit(0)
        import resource

        for limit, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, _MEMORY)):
            with suppress(ValueError, OSError):
                resource.setrlimit(limit, (most, most))
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # FLINT prints there before it aborts.

    def send(kind: str, value: object = None) -> None:
        output.write(pickle.dumps((kind, value)))
        output.flush()

    send("started")
    try:
        work, arguments = pickle.loads(job)
        for value in work(*arguments):
            send("value", value)
    except MemoryError:
        pass
    except Exception as error:
        send("error", describe(error))
    os._exit(0)
