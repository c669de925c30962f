"""Sets whose members are a few lists of integers, written as nested lists: `[[0,1],[1,0]]`."""

import json
from abc import abstractmethod
from typing import Any, TypeVar

from generators.errors import InputError, brief
from generators.reading import entries, integers, printed_list
from generators.sets import FiniteSet

T = TypeVar("T", bound=tuple[tuple[int, ...], ...])


def nested_text(lists: tuple[tuple[int, ...], ...]) -> str:
    return json.dumps(lists, separators=(",", ":"))


class NestedLists(FiniteSet[T]):
    """Reads members from text or from any sequences of integers."""

    kind: Any
    shape: str

    def parse(self, text: str) -> T:
        if (lists := printed_list(text)) is None:
            raise InputError(f"expected {self.shape}, not '{brief(text)}'")
        return self.assemble(lists)

    def assemble(self, parts: Any) -> T:
        try:
            member: T = self.kind(*map(integers, entries(parts)))
        except (InputError, TypeError):
            raise InputError(f"expected {self.shape}, not {brief(parts)}") from None
        return member

    def defect(self, item: object) -> str | None:
        if not isinstance(item, self.kind):
            return f"it is not of the form {self.shape}"
        return self.condition_broken(item)

    @abstractmethod
    def condition_broken(self, item: T) -> str | None: ...
