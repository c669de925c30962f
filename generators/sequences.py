"""Sets whose members are a few lists of integers, written as nested lists: `[[0,1],[1,0]]`."""

import json
import operator
from abc import abstractmethod
from typing import Any, TypeVar

from generators.errors import InputError, brief
from generators.sets import FiniteSet

T = TypeVar("T", bound=tuple[tuple[int, ...], ...])


def nested_text(lists: tuple[tuple[int, ...], ...]) -> str:
    return json.dumps(lists, separators=(",", ":"))


class NestedLists(FiniteSet[T]):
    """Reads members from text or from any sequences of integers."""

    kind: Any
    shape: str

    def parse(self, text: str) -> T:
        try:
            lists = json.loads(text)
        except (ValueError, RecursionError):
            lists = None
        if not isinstance(lists, list):
            raise InputError(f"expected {self.shape}, not '{brief(text)}'")
        return self.coerce(lists)

    def coerce(self, item: Any) -> T:
        if isinstance(item, str):
            return self.parse(item)
        try:
            member: T = self.kind(*(tuple(map(operator.index, part)) for part in item))
        except TypeError:
            raise InputError(f"expected {self.shape}, not {brief(item)}") from None
        return member

    def defect(self, item: object) -> str | None:
        if not isinstance(item, self.kind):
            return f"it is not of the form {self.shape}"
        return self.condition_broken(item)

    @abstractmethod
    def condition_broken(self, item: T) -> str | None: ...
