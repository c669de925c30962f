"""The one reader of sequences: as Python, NumPy, SymPy and SageMath hold them, or as printed.

Nothing here imports those libraries. An object is read by what it can do.
"""

import re
from collections.abc import Iterator, Mapping, Set
from itertools import islice
from numbers import Rational, Real
from typing import Any

from generators.errors import InputError, brief, integer

LENGTH_LIMIT = 20_000_002
"""The steps of a Dyck word at the largest size. It stops an iterator that never ends."""

ARROW = r"\|?-+>|=+>|:>|[→↦⇒⟶⟼⟹]|\\\[Rule\]"
"""How computer algebra systems, and people, write "is mapped to"."""

_OPENING = r"(?:[A-Za-z_][\w.]*(?:\{\w+\})?)?[\[({]|<\|"
_TOKEN = re.compile(
    rf"""(?P<skip>\s+|dtype=[\w.'<]+|[A-Za-z_]\w*=(?!>))|(?P<comma>[,;])|(?P<arrow>{ARROW}|:)
    |(?P<open>{_OPENING})|(?P<close>[\])}}]|\|>)|"(?P<double>[^"]*)"|'(?P<single>[^']*)'
    |(?P<atom>(?:(?!{ARROW})[^\s,;:"'\[\](){{}}|])+)""",
    re.VERBOSE,
)
_WRAPPED_INTEGER = re.compile(r"\b(?:(?:np|numpy)\.u?int\d+|Integer|mpz|fmpz)\((-?[0-9]+)\)")
_WRAPPERS = ("array(", "np.array(", "vector(", "Vector(", "DyckWord(", "ParallelogramPolyomino(")
_CLOSING = {"[": "]", "(": ")", "{": "}", "|": "|>"}
_DEEPEST = 20


def entries(value: Any) -> list[Any]:
    """The entries of anything that has them in an order: a tuple, an array, a `DyckWord`."""
    try:
        # A SageMath rational can be iterated, through its indices, but has no length.
        is_ordered = hasattr(value, "__iter__") or hasattr(value, "__len__")
        if not is_ordered or isinstance(value, str | Set | Mapping):
            raise TypeError
        found = list(islice(value, LENGTH_LIMIT + 1))
    except TypeError:
        if isinstance(value, Iterator):
            raise  # from the code that yields the entries
        raise InputError(f"{brief(repr(value))} is not a sequence") from None
    if len(found) > LENGTH_LIMIT:
        raise InputError(f"a sequence is past the limit of {LENGTH_LIMIT} entries")
    return found


def _whole(entry: Any) -> int:
    """An entry of a sequence as an integer. 1.0 will do, as NumPy's arrays default to floats."""
    if type(entry) is int:
        return entry
    if isinstance(entry, str) and re.fullmatch(r"[-+]?[0-9]{1,100}(\.0*)?", entry):
        return int(entry.partition(".")[0])
    if isinstance(entry, Real) and not isinstance(entry, Rational) and float(entry).is_integer():
        return int(float(entry))
    return integer(entry, "each entry")


def integers(value: Any) -> tuple[int, ...]:
    """A sequence of integers. A set is taken in increasing order."""
    if isinstance(value, Set):
        return tuple(sorted(map(_whole, value)))
    return tuple(map(_whole, entries(value)))


def letters(value: Any) -> str:
    """A word, from its text or from a sequence of its letters or digits.

    >>> letters([1, True, 0.0, "0"]), letters(("U", "D"))
    ('1100', 'UD')
    """
    if isinstance(value, str):
        return value
    found = [e if isinstance(e, str) and len(e) == 1 else brief(_whole(e)) for e in entries(value)]
    if long := next((entry for entry in found if len(entry) > 1), None):
        raise InputError(f"{long} is not a single letter or digit")
    return "".join(found)


def printed_list(text: str) -> list[Any] | None:
    """Nested lists of texts, from a list as any system prints it; None if the text is not one.

    The three kinds of bracket are alike, and `a -> b` or `a: b` is the list of a and b.

    >>> printed_list("{{1, 0}, {}}"), printed_list("array([1 0])"), printed_list("{'B/W': (1,)}")
    ([['1', '0'], []], ['1', '0'], [['B/W', ['1']]])
    """
    text = text.strip()
    if not re.match(_OPENING, text):
        return None
    text = _WRAPPED_INTEGER.sub(r"\1", text)
    opened: list[tuple[str, list[Any]]] = [("", [])]
    position, last = 0, "open"
    while position < len(text):
        if not (token := _TOKEN.match(text, position)):
            return None
        position, kind = token.end(), str(token.lastgroup)
        if kind == "skip":
            continue
        if kind in ("comma", "arrow") and last in ("open", "comma", "arrow"):
            return None
        if kind == "open":
            opened.append((token[0], []))
        elif kind == "close":
            opening, found = opened.pop()
            if not opened or last == "arrow" or token[0] != _CLOSING[opening[-1]]:
                return None
            wrapped = opening in _WRAPPERS and len(found) == 1 and isinstance(found[0], list)
            _append(opened[-1][1], found[0] if wrapped else found)
        elif kind == "arrow":
            opened[-1][1].append(None)
        elif kind != "comma":
            _append(opened[-1][1], token[kind])
        if len(opened) > _DEEPEST or (len(opened) == 1 and position < len(text)):
            return None
        last = kind
    whole: list[Any] | None = opened[0][1][0] if len(opened) == 1 and last == "close" else None
    return whole


def _append(found: list[Any], entry: Any) -> None:
    """Add an entry to a list. A None at its end stands for an arrow that awaits its right side."""
    if found and found[-1] is None:
        found[-2:] = [[found[-2], entry]]
    else:
        found.append(entry)
