"""Long calls, which a notebook watches in order to show their progress and their notices."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import wraps
from inspect import signature
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

watcher: Callable[[], AbstractContextManager[Callable[[int, int, str], None] | None]] = nullcontext
"""The context of each long call, which may give it a `progress`. Only a notebook sets one."""


def watched(function: Callable[P, R]) -> Callable[P, R]:
    """Mark a function as long. If it has the keyword `progress`, the watcher's is its default."""
    has_progress = "progress" in signature(function).parameters

    @wraps(function)
    def call(*arguments: P.args, **options: P.kwargs) -> R:
        with watcher() as progress:
            if progress and has_progress and options.get("progress") is None:
                options["progress"] = progress
            return function(*arguments, **options)

    return call
