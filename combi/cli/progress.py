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


class Forecast:
    """The time left, once a single task has shown its speed for a few seconds.

    Short tasks are mostly tracing and compiling, which says nothing of the long ones. So a speed
    is measured from the first unit that a task finishes, and kept until another task has one.
    """

    STEADY = 3.0

    def __init__(self) -> None:
        self._label, self._before = "", -1
        self._since: tuple[float, int] | None = None
        self._speed = 0.0

    def seconds_left(self, now: float, done: int, total: int, label: str) -> float | None:
        if label != self._label:
            self._label, self._before, self._since = label, done, None
        elif self._since is None:
            self._since = (now, done) if done > self._before else None
        elif now - self._since[0] >= self.STEADY:
            self._speed = (done - self._since[1]) / (now - self._since[0])
        return (total - done) / self._speed if self._speed else None


def _duration(seconds: float) -> str:
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.0f} s"


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int, str], None] | None]:
    """A bar, with the time left once that is known, if stderr is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    # No refresh thread: workers may be forked, and a fork must not copy a held lock.
    bar = progress.Progress(
        progress.TextColumn("{task.description:<38}", markup=False),
        progress.BarColumn(bar_width=None),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.fields[left]:>13}"),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
    )
    forecast, shown = Forecast(), 0.0

    def update(done: int, total: int, label: str) -> None:
        nonlocal shown
        seconds = forecast.seconds_left(now := time.monotonic(), done, total, label)
        if not bar.tasks:
            bar.add_task(label, total=total, completed=done, left="")
        if now - shown > 0.1:
            shown, left = now, "" if seconds is None else f"{_duration(seconds)} left"
            now_at = {"completed": done, "total": total, "description": label, "left": left}
            bar.update(bar.task_ids[0], refresh=True, **now_at)  # type: ignore[arg-type]

    with bar:
        yield update
