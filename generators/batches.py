"""The bit-sliced generator: each word is a prefix joined to a ready-sliced table of suffixes.

The suffixes that can follow a prefix depend only on its state, so a few tables serve the whole
set, and generating costs next to nothing. Their total size is bounded whatever n is.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from threading import Lock
from typing import NamedTuple

from generators.language import State
from generators.layouts import WordLayout

_WIDEST_VECTOR = 512
_MOST_LANES = 1 << 23
_LEAST_LANES = 1 << 19


@dataclass(frozen=True, eq=False)
class Table:
    """Words of one length. Bit k of a plane belongs to word k; each letter has a few planes."""

    size: int
    planes: tuple[int, ...]
    code: dict[str, tuple[int, ...]]

    @cached_property
    def stride(self) -> int:
        """The bytes of one plane, padded to whole batches."""
        return -(-self.size // _WIDEST_VECTOR) * (_WIDEST_VECTOR // 8)

    @cached_property
    def data(self) -> bytes:
        return b"".join(plane.to_bytes(self.stride, "little") for plane in self.planes)


class Block(NamedTuple):
    """The words of one prefix, in lanes `first` up to `stop` of its table."""

    prefix: str
    table: Table
    first: int
    stop: int


class Batches:
    """Hands out any range of ranks as blocks. `split` is the length of their prefixes."""

    def __init__(self, layout: WordLayout, split: int | None = None) -> None:
        self.layout, self.language = layout, layout.language
        self.split = self._shortest_prefix() if split is None else split
        self._tables: dict[tuple[State, int], Table] = {}
        self._lock = Lock()

    def _shortest_prefix(self) -> int:
        """Long suffixes mean few calls from Python, but their tables must stay cheap to build."""
        language = self.language
        budget = min(_MOST_LANES, max(_LEAST_LANES, language.cardinality() >> 8))
        states, left = {language.start}, language.length
        while sum(language.completions(state, left) for state in states) > budget:
            states = {after for state in states for _, after in language.branches(state, left)}
            left -= 1
        return language.length - left

    def table(self, state: State, left: int) -> Table:
        if (state, left) not in self._tables:
            code = self.layout.code
            size, planes = int(left == 0), [0] * (self.layout.depth * left)
            for letter, after in self.language.branches(state, left) if left else ():
                rest = self.table(after, left - 1)
                more = (*((1 << rest.size) - 1 if bit else 0 for bit in code[letter]), *rest.planes)
                planes = [a | b << size if b else a for a, b in zip(planes, more, strict=True)]
                size += rest.size
            self._tables[state, left] = Table(size, tuple(planes), code)
        return self._tables[state, left]

    def blocks(self, start: int, stop: int | None) -> Iterator[Block]:
        left = self.language.length - self.split
        for prefix, state, skip in self.language.prefixes(self.split, start):
            if stop is not None and start >= stop:
                return
            with self._lock:
                table = self.table(state, left)
            end = table.size if stop is None else min(table.size, skip + stop - start)
            yield Block(prefix, table, skip, end)
            start += end - skip
