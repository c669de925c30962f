"""Compile a user's function, and every function of the user's that it reaches.

Numba calls only what is compiled already. So each function is copied, with compiled functions in
place of the plain ones among its globals, in its closure, and in the modules that it names. The
user's own objects stay as they are.
"""

import re
import sysconfig
import warnings
from collections.abc import Iterator
from pathlib import Path
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.types import Omitted

from generators.errors import InputError, brief

_NUMBA_KNOWS = [Path(np.__file__).parent, Path(numba.__file__).parent]
_STANDARD = Path(sysconfig.get_path("stdlib"))


def _is_users(file: str | None) -> bool:
    if not file or file.startswith("<frozen"):
        return False
    path = Path(file)
    standard = path.is_relative_to(_STANDARD) and "site-packages" not in path.parts
    return not standard and not any(map(path.is_relative_to, _NUMBA_KNOWS))


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)


class Compiler:
    def __init__(self) -> None:
        self._twins: dict[FunctionType, Any] = {}

    def compiled(self, function: Any, *signature: Any) -> Any:
        """The function as machine code for one signature. An InputError names a line that fails."""
        source = getattr(function, "py_func", function)
        if not isinstance(source, FunctionType):
            raise InputError(f"--jit compiles plain functions, and not {brief(repr(function))}")
        twin = self._twin(source)
        if (further := source.__code__.co_argcount - len(signature)) > 0:
            signature += tuple(map(Omitted, (source.__defaults__ or ())[-further:]))
        try:
            with warnings.catch_warnings(action="ignore"):
                twin.compile(signature)
        except Exception as error:
            raise InputError(_complaint(source, error)) from error
        return twin

    def _twin(self, function: FunctionType) -> Any:
        if function not in self._twins:
            code, names = function.__code__, set(_names(function.__code__))
            scope = dict(function.__globals__)
            cells = tuple(CellType() for _ in code.co_freevars)
            copy = FunctionType(code, scope, None, function.__defaults__, cells)
            # Numba links a recursive call by the name of a module, which must be in `sys.modules`.
            copy.__module__ = __name__
            # Entered before its helpers are, since they may call it back.
            self._twins[function] = numba.njit(copy, boundscheck=True, nogil=True)
            for name in names & scope.keys():
                scope[name] = self._stand_in(scope[name], names)
            for cell, old in zip(cells, function.__closure__ or (), strict=True):
                cell.cell_contents = self._stand_in(old.cell_contents, names)
        return self._twins[function]

    def _stand_in(self, value: Any, names: set[str]) -> Any:
        # What the user compiled is compiled again, so that its indices are checked too.
        source = value.py_func if numba.extending.is_jitted(value) else value
        if isinstance(source, FunctionType) and _is_users(source.__code__.co_filename):
            return self._twin(source)
        if isinstance(value, ModuleType):
            inside = vars(value)
            if _is_users(inside.get("__file__") or next(iter(inside.get("__path__", ())), None)):
                module = ModuleType(value.__name__)
                for name in names & inside.keys():
                    setattr(module, name, self._stand_in(inside[name], names - {name}))
                return module
        return value


def _complaint(function: FunctionType, error: Exception) -> str:
    """One line from Numba's long message, with the innermost place in the user's code."""
    text = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
    code = function.__code__
    places = re.findall(r'File "(.+?)", line (\d+)', text)
    own = (place for place in places if _is_users(str(Path(place[0]).resolve())))
    file, line = next(own, (code.co_filename, code.co_firstlineno))
    lines = (line.strip() for line in text.splitlines())
    causes = (line for line in lines if line and not line.startswith("Failed in"))
    cause = next(causes, type(error).__name__)
    if cause.endswith(":"):
        cause += " " + next(causes, "").lstrip("> ")
    place = f"{Path(file).name}, line {line}"
    return f"{place}: Numba cannot compile {function.__name__}: {brief(cause, 200)}"
