"""What makes an object a value: it compares and hashes by its content, and cannot be changed."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import Any, NoReturn, TypeVar

K = TypeVar("K")
V = TypeVar("V")


class Shown:
    """A result that shows itself in a notebook. `combi.display` says how."""


class Keyed(ABC):
    """Two objects of one class are equal if their keys are, whatever else they have cached."""

    @abstractmethod
    def _key(self) -> Hashable: ...

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())


class FrozenDict(dict[K, V]):
    """A dict that is read-only. Unlike a mapping proxy, it hashes and pickles."""

    def _refuse(self, *arguments: Any, **options: Any) -> NoReturn:
        raise TypeError("this mapping is read-only: change a dict() of it")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)
