"""Run a command in a child process, so that a crash in a user's code gives a line and status 1."""

import os
import signal
import threading
import time
from typing import Any, NoReturn

from combi.inputs import quiet

_PASSED_ON = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")


def supervise() -> None:
    """Returns in the child. The parent waits for it, and then exits as it should have."""
    hearing, telling = os.pipe()
    orphaned, living = os.pipe()
    passed_on = {getattr(signal, name) for name in _PASSED_ON}
    # Held back until each process has its handlers.
    signal.pthread_sigmask(signal.SIG_BLOCK, passed_on)
    if child := os.fork():
        os.close(telling)
        for number in passed_on:
            signal.signal(number, lambda number, _: os.kill(child, number))
        signal.pthread_sigmask(signal.SIG_UNBLOCK, passed_on)
        _wait(child, hearing, passed_on)
    os.close(hearing)
    os.close(living)
    quiet.send_last_words_to(telling)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _Interrupt())
    leave = os._exit  # which is replaced while a user's code runs
    threading.Thread(target=lambda: os.read(orphaned, 1) or leave(1), daemon=True).start()
    signal.pthread_sigmask(signal.SIG_UNBLOCK, passed_on)


class _Interrupt:
    """A terminal's Ctrl-C comes twice, directly and from the parent, and counts once."""

    last = -1.0

    def __call__(self, *_: Any) -> None:
        before, self.last = self.last, time.monotonic()
        if self.last - before > 0.2:
            raise KeyboardInterrupt


def _wait(child: int, hearing: int, passed_on: set[int]) -> NoReturn:
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    for number in passed_on:
        signal.signal(number, signal.SIG_DFL)
    if -status in passed_on:
        signal.raise_signal(-status)
    # The watchdog has the other end, until it has looked for the input.
    line = b"" if status == 130 else os.read(hearing, 1 << 16)
    if status < 0 and not line:
        cause = f"the process died ({signal.strsignal(-status)}), most likely in your code"
        line = quiet.incomplete(cause)
    os.write(2, line)
    os._exit(1 if line else status)
