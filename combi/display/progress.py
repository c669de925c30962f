"""What a person is told while a long call works, in a terminal and in a notebook alike."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple


class _Once(logging.Handler):
    def __init__(self, say: Callable[[str], None]) -> None:
        super().__init__()
        self._say, self._said = say, set[str]()

    def emit(self, record: logging.LogRecord) -> None:
        if (message := record.getMessage()) not in self._said:
            self._said.add(message)
            self._say(f"combi: {message}")


@contextmanager
def notices_to(say: Callable[[str], None]) -> Iterator[None]:
    """Pass on each of the library's notices, such as that it is compiling, once.

    A level that a user has set for the logger `combi` is kept.
    """
    logger, handler = logging.getLogger("combi"), _Once(say)
    level = logger.level
    logger.setLevel(level or logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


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


class Bar(NamedTuple):
    """What a progress bar says. `left` is the time left, in words, once that is known."""

    done: int
    total: int
    label: str
    left: str


def progress_to(draw: Callable[[Bar], None]) -> Callable[[int, int, str], None]:
    """A function to give as `progress`, which hands the state of its bar to `draw`."""
    forecast = Forecast()

    def progress(done: int, total: int, label: str) -> None:
        seconds = forecast.seconds_left(time.monotonic(), done, total, label)
        draw(Bar(done, total, label, "" if seconds is None else f"{_duration(seconds)} left"))

    return progress
