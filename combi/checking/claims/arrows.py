"""A map at one size, as the engines hold it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from bijections.bijection import Bijection, sets_at, unguarded
from bijections.definition import Definition
from bijections.reference.catalogue import SECOND
from combi.inputs.loading import plain
from generators.layouts import Garbled
from generators.rows.program import Program, Rows
from generators.rows.vocabulary import applied
from generators.sets import FiniteSet

Functions = tuple[Callable[..., Any], Callable[..., Any]]
"""A map and its inverse."""


@dataclass(frozen=True, eq=False)
class Arrow:
    """The claims are about `functions`. A `second` definition, if there is one, must agree."""

    name: str
    domain: FiniteSet[Any]
    codomain: FiniteSet[Any]
    functions: Functions
    second: Functions | None = None

    @classmethod
    def of(cls, built_in: Bijection, n: int, engine: str = "compiled") -> "Arrow":
        """The reference engine runs the second definition, and holds the public one against it."""
        name = built_in.name
        arrow = cls(name, *sets_at(built_in, n), unguarded(built_in), SECOND.get(name))
        return arrow.other or arrow if engine == "reference" else arrow

    def __call__(self, item: Any) -> Any:
        return self.functions[0](*self.domain.arguments(item))

    @property
    def program(self) -> Program | None:
        """What a call evaluates, if the map is defined in rows."""
        function = plain(self.functions[0])
        return function.program if isinstance(function, Definition) else None

    def on_rows(self, rows: Rows) -> Rows:
        if self.program is None:
            raise LookupError(f"{self.name} is not defined in rows")
        return applied(self.program, rows)

    @cached_property
    def inverse(self) -> "Arrow":
        second = self.second and self.second[::-1]
        return Arrow(self.name, self.codomain, self.domain, self.functions[::-1], second)

    @cached_property
    def other(self) -> "Arrow | None":
        """The same map by its other definition."""
        return self.second and replace(self, functions=self.second, second=self.functions)


def text_of(members: FiniteSet[Any], item: object) -> str:
    """The text form of whatever a map returned, member or not."""
    if isinstance(item, Garbled):
        return str(item)
    try:
        return members.format(members.coerce(item))
    except (ValueError, TypeError):
        return repr(item)
