"""Find the sets and the functions that a user names."""

import sys
from collections.abc import Callable
from functools import cache
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from types import ModuleType
from typing import Any

from bijections.bijection import Sets
from generators.arrangements import Balanced, Descending, MarkedDescending
from generators.errors import InputError, brief, describe
from generators.families import FAMILIES, Family
from generators.paths import DyckWords, MotzkinWords
from generators.polyominoes import Polyominoes
from generators.sets import FiniteSet
from generators.triples import Triples

SETS: dict[str, Sets] = {
    **FAMILIES,
    **{
        kind.name: kind
        for kind in (MotzkinWords, DyckWords, Balanced, Descending, MarkedDescending)
    },
    Triples.name: Triples,
    Polyominoes.name: Polyominoes,
}


def set_named(name: str | Sets, walls: bool) -> Sets:
    """The set at each size; with `walls`, a family stands for its pairs."""
    if isinstance(name, FiniteSet):
        raise InputError(f"give the set for every size, as a name or a class, not {name!r}")
    if not callable(name) and name not in SETS:
        raise InputError(f"unknown set '{brief(name)}': choose from {', '.join(SETS)}")
    sets = name if callable(name) else SETS[name]

    def at(n: int) -> FiniteSet[Any]:
        members = sets(n)
        return members.pairs() if walls and isinstance(members, Family) else members

    return at


@cache
def _module(path: Path) -> ModuleType:
    """Run a file under a name of its own, so that what it is called cannot clash with anything."""
    name = f"_combi_user_{len(sys.modules)}"
    loader = SourceFileLoader(name, str(path))
    spec = spec_from_loader(name, loader)
    if spec is None:
        raise ImportError(path)
    module = sys.modules[name] = module_from_spec(spec)
    sys.path.append(str(path.parent))  # for the files beside it, as when it runs as a script
    # From the source, not from bytecode: an edit within the same second must count.
    exec(compile(path.read_bytes(), path, "exec", dont_inherit=True), module.__dict__)
    return module


def function_at(target: str, default_file: str | None = None) -> Callable[..., Any]:
    """The function that `FILE.py:NAME` means; with a default file, `NAME` will do."""
    file, _, name = target.rpartition(":")
    file = file or default_file or ""
    if not file or not name:
        raise InputError(f"expected FILE.py:NAME, not '{brief(target)}'")
    if not Path(file).is_file():
        raise InputError(f"there is no file {brief(file, 200)}")
    try:
        found: Any = _module(Path(file).resolve())
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load {file}: {describe(error)}") from None
    for part in name.split("."):
        if (found := getattr(found, part, None)) is None:
            raise InputError(f"{file} has nothing named {brief(name)}")
    if not callable(found):
        raise InputError(f"{name} in {file} is neither a function nor a Bijection")
    function: Callable[..., Any] = found
    return function
