"""How a baseline names its sets, so that a later run need not.

A user's file is named by its path from the baseline, so the two can move together.
"""

import logging
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from combi.inputs.loading import Loaded, function_at
from combi.inputs.quiet import starting_folder
from combi.inputs.sets import files_in
from generators.catalogue import SETS
from generators.errors import InputError

log = logging.getLogger("combi.baselines")

_FUNCTION = "<function>"
"""Stands for a function that was given as itself, and so has no name to be found by."""


def _files(name: str) -> list[str]:
    return sorted(set(filter(None, files_in(name))), key=lambda file: (-len(file), file))


def _with_files(name: str, changed: Callable[[str], str]) -> str:
    """The name of a set, with each file in it changed: its own, and those of a condition."""
    if not (files := _files(name)):
        return name
    return re.sub(f"({'|'.join(map(re.escape, files))})(?=:)", lambda file: changed(file[0]), name)


def stored_name(given: Any, baseline: Path) -> str | bool | None:
    """What a baseline keeps of one of the arguments `on`, `into` and `walls`."""

    def from_baseline(file: str) -> str:
        path = (starting_folder() / file).resolve()
        return Path(os.path.relpath(path, baseline.parent)).as_posix()

    if isinstance(given, Loaded):
        given = given.target
    if isinstance(given, str):
        return _with_files(given, from_baseline)
    if callable(given):
        return next((name for name, sets in SETS.items() if sets is given), _FUNCTION)
    return None if given is None else bool(given)


def named_again(option: str, stored: str | bool | None, baseline: Path) -> Any:
    """The argument that a baseline has kept. Each file that this will run is told to the user.

    Raises:
        InputError: If the argument was a function.
    """
    if stored == _FUNCTION:
        flag = "--walls-of" if option == "walls" else f"--{option}"
        raise InputError(
            f"{baseline.name} was recorded with a Python function for '{option}', which a file "
            f"cannot hold: give it again, as {option}= or {flag}"
        )
    if not isinstance(stored, str):
        return stored
    name = _with_files(stored, lambda file: os.path.normpath(baseline.parent / file))
    for file in _files(name):
        log.warning(f"loading {file}, as {baseline.name} has '{stored}' for '{option}'")
    return function_at(name) if option == "walls" else name
