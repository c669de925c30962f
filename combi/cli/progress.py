"""What a person sees while a long command works."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from combi.cli.output import tell


class _Once(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (message := record.getMessage()) not in self._said:
            self._said.add(message)
            tell(f"combi: {message}")


@contextmanager
def notices() -> Iterator[None]:
    """Pass each of the library's notices, such as that it is compiling, to stderr once."""
    logger, handler = logging.getLogger("combi"), _Once()
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int, str], None] | None]:
    """A bar with the time left, if stderr is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    # No refresh thread: the reference engine forks, and a fork must not copy a held lock.
    bar = progress.Progress(
        progress.TextColumn("{task.description:<42}", markup=False),
        progress.BarColumn(bar_width=None),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        progress.TextColumn("left"),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
    )
    shown = 0.0

    def update(done: int, total: int, label: str) -> None:
        nonlocal shown
        if not bar.tasks:
            # Work that a checkpoint already holds must not count toward the speed.
            bar.add_task(label, total=total, completed=done)
        if time.monotonic() - shown > 0.1:
            shown = time.monotonic()
            bar.update(bar.task_ids[0], completed=done, description=label, refresh=True)

    with bar:
        yield update
