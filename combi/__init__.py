"""Duchi and Schaeffer's bijections for the exclusion process, proved and certified.

The names in `__all__` are the whole public API; of the submodules, only `rows` is part of it. They
are listed once, in `__init__.pyi`, where editors and type checkers also find them. Each is imported
on first use, so that `combi count` does not wait for the rest.
"""

from combi import _siblings  # noqa: F401  (first, so that the imports below find our packages)

# isort: split

import ast as _ast
from importlib import import_module as _import_module
from pathlib import Path as _Path

from combi.display import notebook as _notebook
from combi.version import VERSION as __version__  # noqa: F401

_MODULE_OF = {
    alias.name: statement.module
    for statement in _ast.parse(_Path(__file__).with_suffix(".pyi").read_bytes()).body
    if isinstance(statement, _ast.ImportFrom)
    for alias in statement.names
}
__all__ = list(_MODULE_OF)


def __getattr__(name: str) -> object:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'combi' has no attribute {name!r}")
    if name == "rows":
        return _import_module("combi.rows")
    found = globals()[name] = getattr(_import_module(_MODULE_OF[name]), name)
    return found


def __dir__() -> list[str]:
    return sorted(__all__)


_notebook.install()
