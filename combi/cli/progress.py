"""What a person sees while a long command works."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

from combi.cli.output import tell
from combi.display.progress import Bar, notices_to, progress_to


def notices() -> AbstractContextManager[None]:
    """Pass each of the library's notices, such as that it is compiling, to stderr once."""
    return notices_to(tell)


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
    shown = 0.0

    def draw(state: Bar) -> None:
        nonlocal shown
        done, total, label, left = state
        if not bar.tasks:
            bar.add_task(label, total=total, completed=done, left="")
        if (now := time.monotonic()) - shown > 0.1:
            shown, task = now, bar.task_ids[0]
            bar.update(
                task, completed=done, total=total, description=label, left=left, refresh=True
            )

    with bar:
        yield progress_to(draw)
