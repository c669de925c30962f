"""`FILE.py:NAME`: run the file once in a process, and hand out what it names."""

import sys
from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import cached_property, reduce
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

from bijections.bijection import Bijection, unguarded
from bijections.catalogue import MAPS
from combi.inputs.calling import Failure, call
from combi.inputs.files import encoding_of
from combi.inputs.quiet import starting_folder
from combi.inputs.scope import Scope, scope_of
from generators.errors import InputError, brief
from generators.values import Keyed

_PARTS: dict[str, Callable[[Any], Any]] = {
    "whole": lambda found: found,
    "forward": lambda bijection: unguarded(bijection)[0],
    "inverse": lambda bijection: unguarded(bijection)[1],
    "domain": lambda bijection: bijection.domain,
    "codomain": lambda bijection: bijection.codomain,
}


def _run(path: Path, scope: Scope) -> ModuleType:
    """Run a file as a module, under its own name if that is free, so its neighbours share it."""
    name = path.stem
    if getattr(sys.modules.get(name), "__file__", None) == str(path):
        return sys.modules[name]
    if name in sys.modules or "." in name or path.suffix != ".py" or path.with_suffix("").is_dir():
        name = f"_combi_user_{path.name.encode(errors='replace').hex()}"
    spec = spec_from_file_location(name, path, loader=SourceFileLoader(name, str(path)))
    if spec is None:
        raise ImportError(path)
    # From the source, not from bytecode: an edit within the same second must count.
    source = path.read_bytes()
    encoding = encoding_of(source)
    text = source if encoding == "utf-8" else source.decode(encoding).lstrip("\ufeff")
    module = sys.modules[name] = module_from_spec(spec)
    arguments, sys.argv = sys.argv, [str(path)]
    try:
        exec(compile(text, path, "exec", dont_inherit=True), module.__dict__)
    except BaseException:
        del sys.modules[name]
        raise
    finally:
        sys.argv = arguments
    return module


class Loaded(Keyed):
    """A function in a user's file, which runs with that file's imports.

    It pickles as its place, so a spawned worker loads the file for itself. A hot loop may hold
    `scope` and call `plain`; objects of the user's own classes pickle inside `scope`.
    """

    def __init__(self, path: Path, name: str, part: str = "whole") -> None:
        self._path, self._name, self._part = path, name, part
        self.scope = scope_of(path.parent)

    @cached_property
    def plain(self) -> Any:
        """The object that the file defines under the name, without this wrapper."""
        file, files = self._path.name, self.scope.files
        with self.scope:
            try:
                if self._path not in files:
                    files[self._path] = call(_run, self._path, self.scope)
                found = call(reduce, _attribute, self._name.split("."), files[self._path])
            except Failure as failure:
                cause = failure.__cause__
                said = cause if isinstance(cause, InputError) else failure
                raise InputError(f"cannot load {file}: {said}") from cause
        if found is None:
            raise InputError(f"{file} has nothing named {brief(self._name)}")
        return _PARTS[self._part](found)

    @property
    def __name__(self) -> str:
        return str(getattr(self.plain, "__name__", self._name))

    def __call__(self, *arguments: Any) -> Any:
        function = self.plain
        with self.scope:
            return function(*arguments)

    @property
    def target(self) -> str:
        """Its `FILE.py:NAME`, with the whole path."""
        return f"{self._path}:{self._name}"

    def beside(self, name: str) -> "Loaded | None":
        """Another function of the same file, if there is one of that name."""
        other = Loaded(self._path, name)
        with suppress(InputError):
            return other if callable(other.plain) else None
        return None

    def _key(self) -> Hashable:
        return self._path, self._name, self._part

    def __reduce__(self) -> tuple[Any, ...]:
        return Loaded, self._key()

    def __repr__(self) -> str:
        return f"{self._path.name}:{self._name}"


def plain(function: Any) -> Any:
    """A function without the entry to its scope, for a caller that holds `scope_for` it."""
    return function.plain if isinstance(function, Loaded) else function


def scope_for(function: object) -> AbstractContextManager[None]:
    return function.scope if isinstance(function, Loaded) else nullcontext()


def _attribute(owner: object, name: str) -> Any:
    return getattr(owner, name, None)


def file_of(target: str) -> str:
    """The FILE of `FILE.py:NAME`; empty for a bare name."""
    return target.rpartition(":")[0]


def function_at(target: str, default_file: str = "") -> Callable[..., Any]:
    """The function or `Bijection` that `FILE.py:NAME` means; with a default file, NAME will do."""
    file, name = file_of(target) or default_file, target.rpartition(":")[2]
    if not file or not name:
        raise InputError(f"expected FILE.py:NAME, not '{brief(target)}'")
    if not (path := starting_folder() / file).is_file():
        raise InputError(f"there is no file {brief(file, 200)}")
    path = path.resolve()
    found = (loaded := Loaded(path, name)).plain
    if not callable(found):
        raise InputError(f"{name} in {file} is neither a function nor a Bijection")
    if not isinstance(found, Bijection):
        return loaded
    domain = found.domain and Loaded(path, name, "domain")
    codomain = None if found.codomain is found.domain else Loaded(path, name, "codomain")
    forward, inverse = Loaded(path, name, "forward"), Loaded(path, name, "inverse")
    return Bijection(forward, inverse, name=found.name, domain=domain, codomain=codomain)


def map_at(given: Any, default_file: str = "") -> Callable[..., Any]:
    """The one way to name a map: as itself, as `FILE.py:NAME`, or by a bare name.

    A bare name is that of a function in the default file, if there is one, or of a built-in map.
    """
    if callable(given):
        return given  # type: ignore[no-any-return]
    if not isinstance(given, str):
        raise InputError(f"a map is a function or a name, not {brief(repr(given))}")
    if ":" in given:
        return function_at(given, default_file)
    if (built_in := MAPS.get(given.replace("_", "-"))) is None:
        if default_file:
            return function_at(given, default_file)
        choices = f"{', '.join(MAPS)}, or FILE.py:NAME"
        raise InputError(f"unknown map '{brief(given)}': choose from {choices}")
    with suppress(InputError):
        return function_at(given, default_file)
    return built_in
