"""Compile a user's function, and every function of the user's that it reaches.

Numba calls only what is compiled already. So each function is copied, with compiled functions in
place of the plain ones among its globals, in its closure, and in the modules that it names. The
user's own objects stay as they are.
"""

import re
import sys
import sysconfig
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.types import Omitted

from generators.errors import InputError, brief

_NUMBA_KNOWS = [Path(np.__file__).parent, Path(numba.__file__).parent]
_MEANING = ("error_model", "fastmath")
"""The options of a user's own `njit` that change what a function computes."""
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


@contextmanager
def _indices_checked() -> Iterator[None]:
    """NUMBA_BOUNDSCHECK=0 would override what we ask for."""
    config: Any = numba.config
    config.reload_config()
    before, config.BOUNDSCHECK = config.BOUNDSCHECK, None
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        config.BOUNDSCHECK = before


def _declared(function: Any) -> list[Any]:
    """The signatures that a user's compiled function is held to, if any were declared."""
    # Numba has no public word for this. Should it go, the replay still sees a changed meaning.
    return [] if getattr(function, "_can_compile", True) else function.nopython_signatures


def _python_source(function: Any) -> Any:
    """The plain function behind one that Numba has compiled, or that keeps its results."""
    if numba.extending.is_jitted(function):
        return function.py_func
    return function.__wrapped__ if hasattr(function, "cache_info") else function


def _calling(function: Any, arguments: int) -> Any:
    """A plain function that only calls another."""
    caller = (lambda a: function(a)) if arguments == 1 else (lambda a, wall: function(a, wall))
    caller.__name__ = function.__name__
    return caller


class Compiler:
    """Each function is compiled once, for all sizes."""

    def __init__(self) -> None:
        self._copies: dict[tuple[Any, bool], Any] = {}

    def compiled(self, function: Any, *signature: Any) -> Any:
        """The function in machine code for one signature, or an InputError that says where not."""
        if not isinstance(source := _python_source(function), FunctionType):
            raise InputError(f"--jit compiles plain functions, and not {brief(repr(function))}")
        try:
            with _indices_checked():
                held = _declared(function)
                twin = self._copy(_calling(function, len(signature)) if held else function, True)
                if (further := twin.py_func.__code__.co_argcount - len(signature)) > 0:
                    signature += tuple(map(Omitted, (twin.py_func.__defaults__ or ())[-further:]))
                twin.compile(signature)
        except Exception as error:
            raise InputError(_complaint(source, error)) from error
        return twin

    def uncompiled(self, function: Any) -> Any:
        """The function as Python runs it, but with the indices checked in its compiled helpers."""
        with _indices_checked():
            return self._copy(function, bool(_declared(function)))

    def _copy(self, function: Any, compiled: bool) -> Any:
        if (function, compiled) in self._copies:
            return self._copies[function, compiled]
        source = _python_source(function)
        code, names = source.__code__, set(_names(source.__code__))
        scope, cells = dict(source.__globals__), tuple(CellType() for _ in code.co_freevars)
        # Numba has no arguments that are only keywords, so they become ordinary ones.
        keywords = code.co_varnames[code.co_argcount :][: code.co_kwonlyargcount]
        code = code.replace(co_argcount=code.co_argcount + len(keywords), co_kwonlyargcount=0)
        defaults = *(source.__defaults__ or ()), *map((source.__kwdefaults__ or {}).get, keywords)
        copy = FunctionType(code, scope, source.__name__, None, cells)
        copy.__defaults__ = tuple(self._stand_in(value, names, compiled) for value in defaults)
        # Numba links a recursive call by the name of a module, which must be in `sys.modules`.
        copy.__module__ = __name__
        twin: Any = copy
        if compiled:
            options = {
                k: v for k, v in getattr(function, "targetoptions", {}).items() if k in _MEANING
            }
            types = getattr(function, "locals", {})
            twin = numba.njit(copy, boundscheck=True, nogil=True, locals=types, **options)
        elif hasattr(function, "cache_info"):
            twin = lru_cache(**function.cache_parameters())(copy)
        # Entered before its helpers are, since they may call it back.
        self._copies[function, compiled] = twin
        for name in names & scope.keys():
            scope[name] = self._stand_in(scope[name], names, compiled)
        for cell, old in zip(cells, source.__closure__ or (), strict=True):
            cell.cell_contents = self._stand_in(old.cell_contents, names, compiled)
        if signatures := _declared(function):
            for signature in signatures:
                twin.compile(signature)
            twin.disable_compile()
        return twin

    def _stand_in(self, value: Any, names: set[str], compiled: bool) -> Any:
        """What a copy has in place of a global, a default, or a variable of its closure."""
        source = _python_source(value)
        # What the user compiled is compiled again, so that its indices are checked too.
        if isinstance(source, FunctionType) and _is_users(source.__code__.co_filename):
            return self._copy(value, compiled or numba.extending.is_jitted(value))
        if isinstance(value, ModuleType):
            inside = vars(value)
            if _is_users(inside.get("__file__") or next(iter(inside.get("__path__", ())), None)):
                module = ModuleType(value.__name__)
                for name in names & inside.keys():
                    setattr(module, name, self._stand_in(inside[name], names - {name}, compiled))
                return module
        # SageMath writes each 1 as Integer(1), or keeps that in a global.
        if compiled and (
            integer := getattr(sys.modules.get("sage.rings.integer"), "Integer", None)
        ):
            return np.int64 if value is integer else int(value) if type(value) is integer else value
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
