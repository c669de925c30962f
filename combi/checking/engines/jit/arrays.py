"""Members as the arrays that a compiled function takes and returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from math import prod
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numpy.typing import NDArray

from combi.checking.engines.ranks import Automaton, Integers, PairRanks, Ranks, WordRanks
from combi.inputs.calling import name_of
from combi.inputs.loading import scope_for
from generators.errors import InputError, brief
from generators.language import Suffixes
from generators.layouts import Garbled
from generators.sets import Pair

Cells = NDArray[np.uint8]

_MOST_SUFFIXES = 100_000
VALUES = 4
"""A cell holds less than this."""


class Strides(NamedTuple):
    """A set's automaton, reading four cells of two bits at a time: by node and byte."""

    following: Integers
    skipped: Integers
    places: NDArray[np.uint32]
    """Where in a flattened array the four cells of each stride are."""


class Form:
    """How the members of one set are written as arrays, and read back.

    A path is one row of steps, and a configuration two rows. A wall goes beside the array.
    """

    def __init__(self, ranks: Ranks) -> None:
        self.paired, self.walls = False, 1
        if isinstance(ranks, PairRanks):
            self.paired, self.walls, ranks = True, ranks.walls, ranks.family
        if not isinstance(ranks, WordRanks) or not (code := ranks.members.array_code):
            raise InputError(
                f"--jit is for the built-in sets of configurations and of paths, "
                f"and {ranks.members.name} is not one"
            )
        self.ranks, self.language = ranks, ranks.members
        self._letters = {cells: letter for letter, cells in code.items()}
        self.cells: Cells = np.array([code[letter] for letter in self.language.alphabet], np.uint8)
        """The entry of each letter of the alphabet in each row."""
        rows, length = self.cells.shape[1], self.language.length
        self.shape = (length,) if rows == 1 else (rows, length)
        split, empty = self.language.split_for(_MOST_SUFFIXES), np.empty((1, rows, 0), np.uint8)
        self._suffixes = Suffixes(self.language, split, empty, partial(_joined, code))
        array = types.Array(types.uint8, len(self.shape), "C")
        self.signature: tuple[Any, ...] = (array, types.int64) if self.paired else (array,)

    @cached_property
    def strides(self) -> Strides:
        return self.strides_of(self.ranks.automaton)

    def strides_of(self, automaton: Automaton) -> Strides:
        (_, rows), length = self.cells.shape, self.language.length
        letters = np.full((VALUES, VALUES), len(self.cells))
        letters[self.cells[:, 0], self.cells[:, -1]] = range(len(self.cells))
        following, skipped = (table.copy() for table in automaton)
        # The last stride may reach past the word. A node at the end stays, whatever it reads.
        ends = np.flatnonzero(~following.any(axis=1))
        following[ends] = ends[:, None]
        cells = np.arange(256) >> 2 * np.arange(4)[:, None] & VALUES - 1
        nodes, total = np.arange(len(following))[:, None], np.zeros((len(following), 256), np.int64)
        for column in cells.reshape(-1, rows, 256):
            letter = letters[column[0], column[-1]]
            nodes, total = following[nodes, letter], total + skipped[nodes, letter]
        places = np.arange(rows * length, dtype=np.uint32).reshape(rows, length).T.ravel()
        padded = np.pad(places, (0, -len(places) % 4)).reshape(-1, 4)
        return Strides(np.ascontiguousarray(nodes), np.ascontiguousarray(total), padded)

    def spell(self, start: int, stop: int) -> Cells:
        """The members of a range of ranks, as one array."""
        batch = np.empty((stop - start, self.cells.shape[1], self.language.length), np.uint8)
        split, done = self._suffixes.split, 0
        for prefix, table, first, end in self._suffixes.blocks(start, stop):
            block = batch[done : done + end - first]
            block[:, :, :split], block[:, :, split:] = self._columns(prefix), table[first:end]
            done += len(block)
        return batch[:done].reshape(done, *self.shape)

    def _columns(self, word: str) -> Cells:
        return self.cells[list(map(self.language.alphabet.index, word))].T

    def flat(self, batch: Cells) -> Cells:
        return batch.reshape(len(batch), prod(self.shape))

    def array(self, member: Any) -> Cells:
        return self._columns(self.language.sort_key(member)).reshape(self.shape).copy()

    def item(self, array: Cells, wall: int) -> Any:
        return self.read((array, int(wall)) if self.paired else array)

    def read(self, image: Any) -> Any:
        """The object that a function's result spells, member or not; or something `Garbled`."""
        if not self.paired:
            return self._object(image)
        if not (isinstance(image, tuple) and len(image) == 2 and _is_integer(image[1])):
            return _garbled(image)
        config = self._object(image[0])
        return (
            Garbled(f"{config} {image[1]}")
            if type(config) is Garbled
            else Pair(config, int(image[1]))
        )

    def _object(self, image: Any) -> Any:
        if (
            isinstance(image, np.ndarray)
            and image.dtype == object
            and all(map(_is_integer, image.flat))
        ):
            image = image.astype(np.int64)  # as SageMath's integers leave it
        if isinstance(image, list) and len(self.shape) == 1:
            image = np.array([int(entry) if _is_integer(entry) else entry for entry in image])
        if not isinstance(image, np.ndarray) or image.shape[:-1] != self.shape[:-1]:
            return _garbled(image)
        if not image.ndim or image.dtype.kind not in "biuf":
            return _garbled(image)
        columns = list(map(tuple, np.atleast_2d(image).T.tolist()))
        if not self._letters.keys() >= set(columns):
            return _garbled(image)
        return self.language.build("".join(self._letters[column] for column in columns))


def _joined(code: Mapping[str, tuple[int, ...]], parts: list[tuple[str, Cells]]) -> Cells:
    return np.concatenate([np.insert(table, 0, code[letter], axis=2) for letter, table in parts])


def _is_integer(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _garbled(image: Any) -> Garbled:
    if isinstance(image, np.ndarray):
        return Garbled(f"the array {brief(image.tolist(), 200)} of shape {image.shape}")
    return Garbled(" ".join(repr(image).split())[:200])


@dataclass(frozen=True)
class OnArrays:
    """A function on arrays, as a function on members. With a `target`, its result is read back."""

    written: Any
    """The function as the user gave it."""
    compiled: Any
    uncompiled: Any
    source: Form
    target: Form | None

    @property
    def name(self) -> str:
        return name_of(self.written)

    def _result(self, function: Any, member: Any, wall: tuple[int, ...]) -> Any:
        result = function(self.source.array(member), *wall)
        return self.target.read(result) if self.target else result

    def __call__(self, member: Any, *wall: int) -> Any:
        return self._result(self.compiled, member, wall)

    def in_python(self, member: Any, *wall: int) -> Any:
        with scope_for(self.written):
            return self._result(self.uncompiled, member, wall)
