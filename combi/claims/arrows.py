"""A map at one size, as both engines hold it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from bijections.bijection import Bijection, sets_at, unguarded
from bijections.sliced.catalogue import SLICED, SlicedMap
from generators.sets import FiniteSet
from generators.sliced.bits import Rows
from generators.sliced.sets import Garbled, twin


@dataclass(frozen=True, eq=False)
class Arrow:
    name: str
    domain: FiniteSet[Any]
    codomain: FiniteSet[Any]
    reference: tuple[Callable[..., Any], Callable[..., Any]]
    sliced: tuple[SlicedMap, SlicedMap] | None

    @classmethod
    def of(cls, bijection: Bijection, n: int) -> "Arrow":
        name = bijection.name
        return cls(name, *sets_at(bijection, n), unguarded(bijection), SLICED.get(name))

    def __call__(self, item: Any) -> Any:
        return self.reference[0](*self.domain.arguments(item))

    def on_rows(self, rows: Rows) -> Rows:
        if self.sliced is None:
            raise LookupError(f"{self.name} has no sliced form")
        return self.sliced[0](*rows)

    @cached_property
    def inverse(self) -> "Arrow":
        sliced = self.sliced and self.sliced[::-1]
        return Arrow(self.name, self.codomain, self.domain, self.reference[::-1], sliced)

    def through_circuit(self) -> "Arrow":
        """The same arrow, whose calls evaluate the sliced map on one object."""
        return replace(self, reference=(self._evaluate, self.inverse._evaluate))

    def _evaluate(self, *arguments: Any) -> Any:
        item = arguments[0] if len(arguments) == 1 else arguments
        image = self.on_rows(twin(self.domain).encode(item))
        return twin(self.codomain).decode([list(row) for row in image])


def text_of(members: FiniteSet[Any], item: object) -> str:
    """The text form of whatever a map returned, member or not."""
    if isinstance(item, Garbled):
        return str(item)
    try:
        return members.format(members.coerce(item))
    except (ValueError, TypeError):
        return repr(item)
