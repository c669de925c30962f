"""What the files of one folder import: the modules that they would get under `python`.

Python has one table of modules, in which two folders cannot each have their `util`, nor a user
have a `numbers` beside NumPy's. So a folder's own modules and search path are put in place while
its code runs, and taken out again afterwards. This is for one thread of a process.
"""

import pkgutil
import sys
from functools import cache
from importlib import import_module
from importlib.machinery import BuiltinImporter, FrozenImporter
from pathlib import Path
from types import ModuleType

_OURS = ("bijections", "generators")
_NEVER_HIDDEN = ("__main__", "combi", "encodings")


def _places(module: object) -> set[Path]:
    """The entries of the search path through which a top-level module can have been found."""
    # Not getattr, which would wake a lazy module; and a namespace package has only its path.
    names = getattr(module, "__dict__", {})
    found = names.get("__path__") or [names.get("__file__")]
    return {Path(place).resolve().parent for place in found if isinstance(place, str)}


class Scope:
    """A context that may be entered again, so a loop can hold it once for many calls."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.files = folder, dict[Path, ModuleType]()
        self._path = [str(folder), *sys.path]
        self._own: dict[str, ModuleType] = {}
        self._hidden: dict[str, ModuleType] = {}
        self._outer: set[str] = set()
        self._names = {
            name
            for _, name, _ in pkgutil.iter_modules([str(folder)])
            if name not in _NEVER_HIDDEN
            and not (BuiltinImporter.find_spec(name) or FrozenImporter.find_spec(name))
        }

    def __enter__(self) -> None:
        if (outer := _entered[-1]) is not self:
            if outer:
                outer._take_out()
            self._put_in()
        _entered.append(self)

    def __exit__(self, *error: object) -> None:
        _entered.pop()
        if (outer := _entered[-1]) is not self:
            self._take_out()
            if outer:
                outer._put_in()

    def _put_in(self) -> None:
        if len(sys.modules) != len(self._outer):
            self._survey()
        for name in self._hidden:
            sys.modules.pop(name, None)
        sys.modules.update(self._own)
        self._outer_path, sys.path = sys.path, self._path
        self._count = len(sys.modules)

    def _take_out(self) -> None:
        if len(sys.modules) != self._count:
            self._adopt()
        self._path, sys.path = sys.path, self._outer_path
        for name in self._own:
            sys.modules.pop(name, None)
        sys.modules.update(self._hidden)

    def _survey(self) -> None:
        """Find the modules of the process for which this folder has its own."""
        tops = {name.partition(".")[0] for name in self._own}
        tops |= {
            name
            for name in self._names & sys.modules.keys()
            if self.folder not in _places(sys.modules[name])
        }
        for name in tops.intersection(_OURS):
            # Our submodules stay in place, and could not be found later through a namesake.
            for found in pkgutil.walk_packages(sys.modules[name].__path__, f"{name}."):
                import_module(found.name)
        self._hidden = {
            name: module
            for name, module in sys.modules.items()
            if (top := name.partition(".")[0]) in tops
            and (top not in _OURS or top == name or self._has(name))
        }
        self._outer = set(sys.modules)

    def _has(self, name: str) -> bool:
        place = self.folder.joinpath(*name.split("."))
        return place.is_dir() or place.with_suffix(".py").is_file()

    def _adopt(self) -> None:
        """Take as the folder's own what its code has imported from it, or from a path it added."""
        places = {self.folder} | {Path(p).resolve() for p in sys.path if p not in self._outer_path}
        shared = self._outer - self._hidden.keys()
        new = {name: module for name, module in sys.modules.items() if name not in shared}
        tops = {
            name for name, module in new.items() if "." not in name and _places(module) & places
        }
        tops |= {name for name in self._own if "." not in name}
        self._own = {name: module for name, module in new.items() if name.partition(".")[0] in tops}


_entered: list[Scope | None] = [None]
"""The last of these is in place."""


@cache
def scope_of(folder: Path) -> Scope:
    return Scope(folder)
