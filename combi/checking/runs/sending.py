"""Pickle tasks for a spawned worker, so that it gets the very functions that this process has.

A worker that imported a user's module anew would miss whatever has happened to it since. So a
user's own functions, classes and globals go by value, and only installed libraries by name.
"""

import io
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle

_BY_NAME = ("__main__", "combi", "bijections", "generators", "sage")
_INSTALLED = ("site-packages", "dist-packages")


def _is_users(name: str, module: object) -> bool:
    file = vars(module).get("__file__") if type(module) is ModuleType else None
    if (
        not isinstance(file, str)
        or not file.endswith(".py")
        or vars(module).get("__name__") != name
    ):
        return False
    path, top = Path(file), name.partition(".")[0]
    standard = path.is_relative_to(sysconfig.get_path("stdlib"))
    return not (top in _BY_NAME or standard or any(part in _INSTALLED for part in path.parts))


@contextmanager
def _users_modules_by_value() -> Iterator[None]:
    already = cloudpickle.list_registry_pickle_by_value()
    modules = [
        m for name, m in list(sys.modules.items()) if _is_users(name, m) and name not in already
    ]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, item: Any) -> Any:
        """A function under `functools.cache` pickles by name, which a worker may not know."""
        if isinstance(item, _CACHE) and not _is_installed(item.__module__):
            return _cached, (item.__wrapped__, item.cache_parameters())
        return super().reducer_override(item)


_CACHE = type(lru_cache(len))


def _is_installed(name: str) -> bool:
    return name != "__main__" and name in sys.modules and not _is_users(name, sys.modules[name])


def packed(work: object) -> bytes:
    """The pickle of some tasks. It raises whatever pickling them does."""
    with _users_modules_by_value():
        _Pickler(file := io.BytesIO()).dump(work)
    return file.getvalue()
