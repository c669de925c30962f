"""The progress bar and the notices of a long call in a notebook.

The bar is one output that is rewritten in place, which needs no widgets. A thread draws it, so that
it appears even while one long step of the work reports nothing. The thread imports nothing, since a
worker that is forked meanwhile would copy the lock of that import.
"""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import copy_context
from functools import partial
from threading import Event, Lock, Thread
from typing import Any

from combi import watching
from combi.display.progress import Bar, notices_to, progress_to
from combi.display.prose import escaped, note

DELAY, _PERIOD = 1.0, 0.25
"""The seconds before the bar appears, and between two drawings of it."""
_outermost = Lock()


def _display(output: dict[str, str], **options: Any) -> Any:
    return sys.modules["IPython"].display.display(output, raw=True, **options)


def _say(notice: str) -> None:
    _display({"text/html": note(notice), "text/plain": notice})


def _output(bar: Bar) -> dict[str, str]:
    share = bar.done / bar.total if bar.total else None
    text = " · ".join(filter(None, ["" if share is None else f"{share:.0%}", bar.label, bar.left]))
    value = "" if share is None else f' value="{share:.3f}"'
    element = f'<progress{value} style="width:16em;vertical-align:middle"></progress>'
    return {"text/html": f"<div>{element} {escaped(text)}</div>", "text/plain": text}


def _draw(latest: deque[Bar], ended: Event) -> None:
    if ended.wait(DELAY):
        return
    shown = latest[0]
    output = _display(_output(shown), display_id=True)
    while not ended.wait(_PERIOD):
        if latest[0] != shown:
            output.update(_output(shown := latest[0]), raw=True)
    output.update({"text/html": "", "text/plain": ""}, raw=True)


@contextmanager
def _watch(kernel: int) -> Iterator[Callable[[int, int, str], None] | None]:
    """A call within another has no bar of its own, and nor has one in a forked process."""
    if os.getpid() != kernel or not _outermost.acquire(blocking=False):
        yield None
        return
    latest, ended = deque([Bar(0, 0, "working", "")], maxlen=1), Event()
    # The context tells the kernel which cell an output belongs to.
    thread = Thread(target=copy_context().run, args=(_draw, latest, ended), daemon=True)
    try:
        thread.start()
        with notices_to(_say):
            yield progress_to(latest.append)
    finally:
        ended.set()
        _outermost.release()
        thread.join()


def install() -> None:
    watching.watcher = partial(_watch, os.getpid())
