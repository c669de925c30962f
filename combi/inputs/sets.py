"""Find the sets that a user names."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from combi.inputs.calling import Failure, call
from combi.inputs.listed import Flaw, Listed, TooLarge
from combi.inputs.loading import function_at, scope_for
from generators.catalogue import SETS
from generators.errors import InputError, brief
from generators.sets import FiniteSet

AnySets = str | Callable[[int], Iterable[Any]]
"""A built-in name, `FILE.py:NAME`, or a function from n to any iterable."""

SIZE_LIMIT = 1000


@dataclass(frozen=True)
class NamedSets:
    """A set for each size. A call lists the members anew, unless the set is one of combi's."""

    maker: Callable[[int], Iterable[Any]]

    @property
    def name(self) -> str:
        name = getattr(self.maker, "name", None) or getattr(self.maker, "__name__", "set")
        return brief(name).replace("<lambda>", "set")

    def run(self, n: int, function: Callable[..., Any], *arguments: Any) -> Any:
        """Call a user's function while the set at n is made. A failure becomes an InputError."""
        try:
            with scope_for(self.maker):
                return call(function, *arguments)
        except Failure as failure:
            if isinstance(failure.__cause__, Flaw | TooLarge):
                raise failure.__cause__ from None
            raise InputError(f"there is no set at n = {n}: it raised {failure}") from failure

    def __call__(self, n: int) -> FiniteSet[Any]:
        given = self.run(n, self.maker, n)
        if isinstance(given, FiniteSet):
            return given
        if not hasattr(given, "__iter__") and not hasattr(given, "__getitem__"):
            raise InputError(f"the set at n = {n} must be iterable, not {brief(repr(given))}")
        listed: Listed = self.run(n, Listed, n, self.name, given, self.maker)
        return listed


def set_named(name: AnySets) -> NamedSets:
    if isinstance(name, str) and ":" in name:
        return NamedSets(function_at(name))
    if isinstance(name, str):
        if name not in SETS:
            choices = f"{', '.join(SETS)}, or FILE.py:NAME"
            raise InputError(f"unknown set '{brief(name)}': choose from {choices}")
        return NamedSets(SETS[name])
    if not callable(name):
        raise InputError(
            f"give the set for every size, as a name or a function of n, not {brief(repr(name))}"
        )
    return NamedSets(name)
