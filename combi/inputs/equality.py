"""Find, copy and show the members of a user's set, whether or not they can be hashed.

What cannot be hashed is filed under its outline, which equal objects share. Only `==` decides.
"""

import dataclasses
from collections import Counter, OrderedDict, deque
from collections.abc import Hashable, Sized
from contextlib import suppress
from copy import copy, deepcopy
from enum import Enum
from numbers import Number
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any

from generators.configuration import Configuration
from generators.errors import brief

OPAQUE = object()
"""The outline of all that has neither a hash nor an equality that we know."""

_ATOMS = frozenset({int, str, bool, float, bytes, type(None)})
_VALUES = (Number, Enum, str, range, type, FunctionType, BuiltinFunctionType, ModuleType)
_SEQUENCES = (list.__eq__, tuple.__eq__, deque.__eq__, bytearray.__eq__)
_MAPPINGS = (dict.__eq__, OrderedDict.__eq__, Counter.__eq__)
_LONGEST_TEXT = 500


def is_array(item: object) -> bool:
    """Whether an object is an array. SageMath's integers only have the interface of one."""
    return hasattr(item, "__array_interface__") and hasattr(item, "tolist")


def hashable(item: object) -> bool:
    try:
        hash(item)
    except Exception:  # SageMath's fractions may raise an ArithmeticError
        return False
    return True


def outline(item: Any) -> Hashable:
    """A hashable key that equal objects share. Unequal objects may share it too.

    >>> outline([1, {2}, {"a": [3]}]) == outline([1.0, frozenset([2]), {"a": [3]}])
    True
    """
    kind: Any = type(item)
    if kind in _ATOMS:
        return tuple(item) if kind is bytes else item
    if kind is list or kind.__eq__ in _SEQUENCES:
        return tuple(item) if _ATOMS.issuperset(map(type, item)) else tuple(map(outline, item))
    if isinstance(item, set | frozenset):
        return frozenset(item)
    if kind.__eq__ in _MAPPINGS:
        # To a Counter, a count of 0 is no entry.
        parts = ((key, outline(value)) for key, value in item.items())
        return frozenset((key, v) for key, v in parts if not isinstance(v, Number) or v)
    if is_array(item):
        return outline(item.tolist())
    if dataclasses.is_dataclass(item) and _is_generated(kind.__eq__):
        return outline([getattr(item, f.name) for f in dataclasses.fields(item) if f.compare])
    if hasattr(item, "set_immutable") and not hashable(item):  # SageMath's matrices and vectors
        item = copy(item)
        item.set_immutable()
    if not hashable(item):
        return OPAQUE
    # Many of SageMath's objects equal the list of their entries, but hash otherwise.
    with suppress(Exception):
        if isinstance(item, Sized) and (item == (entries := list(item))) is True:  # type: ignore[call-overload]
            return outline(entries)
    return item  # type: ignore[no-any-return]


def _is_generated(method: object) -> bool:
    return getattr(getattr(method, "__code__", None), "co_filename", "") == "<string>"


def equal(a: Any, b: Any) -> bool:
    """`==`, except that arrays are equal if their entries are."""
    if not (type(a) is type(b) is list) and (is_array(a) or is_array(b)):
        return outline(a) == outline(b)
    try:
        return bool(a == b)
    except ValueError:
        if isinstance(a, list | tuple) and type(a) is type(b):
            return len(a) == len(b) and all(map(equal, a, b))
        if isinstance(a, dict) and isinstance(b, dict):
            return a.keys() == b.keys() and all(equal(a[key], b[key]) for key in a)
        raise


def is_immutable(item: Any) -> bool:
    """Whether an object is known never to change. That it has a hash does not show this.

    >>> is_immutable((1, frozenset("ab"))), is_immutable((1, [2])), is_immutable(Counter())
    (True, False, False)
    """
    kind = type(item)
    if kind in _ATOMS or kind is Configuration:
        return True
    if kind is tuple and _ATOMS.issuperset(map(type, item)):
        return True
    if kind is list:
        return False
    if isinstance(item, tuple | frozenset):
        return all(map(is_immutable, item)) and not getattr(item, "__dict__", None)
    if isinstance(item, _VALUES):
        return True
    if dataclasses.is_dataclass(item) and kind.__dataclass_params__.frozen:
        return all(is_immutable(getattr(item, f.name)) for f in dataclasses.fields(item))
    # These libraries give a hash only to what cannot change.
    return kind.__module__.partition(".")[0] in ("sage", "sympy", "generators") and hashable(item)


def copied(item: Any, shared: list[Any] | None = None) -> Any:
    """An equal object that stays as it is, whatever is done to the original.

    A part that can change, but has no copy that equals it, is not copied but added to `shared`.
    """
    kind: Any = type(item)
    if is_immutable(item):
        return item
    if kind is list or kind is tuple:
        if _ATOMS.issuperset(map(type, item)):
            return kind(item)
        return kind(copied(part, shared) for part in item)
    with suppress(Exception):
        if kind.__eq__ is not object.__eq__ and equal(twin := deepcopy(item), item):
            return twin
    if shared is not None:
        shared.append(item)
    return item


def _spelled(item: Any) -> str:
    kind: Any = type(item)
    if kind in (set, frozenset):
        parts = sorted(map(_spelled, item), key=lambda text: (len(text), text))
        return f"{{{', '.join(parts)}}}"
    if kind is list:
        return f"[{', '.join(map(_spelled, item))}]"
    if kind is tuple:
        return f"({', '.join(map(_spelled, item))}{',' if len(item) == 1 else ''})"
    return str(item) if kind.__repr__ is object.__repr__ else repr(item)


def shown(item: Any) -> str:
    """An object's text on one line. Sets are sorted, so it is the same in every process.

    >>> shown((frozenset("ba"), [10, 9])), shown("word"), shown("")
    ("({'a', 'b'}, [10, 9])", 'word', "''")
    """
    try:
        return brief(item if isinstance(item, str) and item else _spelled(item), _LONGEST_TEXT)
    except Exception:
        return f"an object of type {type(item).__name__}"
