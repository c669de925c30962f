"""Members as the arrays that a compiled function takes and returns."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numba import types
from numpy.typing import NDArray

from combi.engines.ranks import PairRanks, Ranks, WordRanks
from generators.configuration import Configuration
from generators.errors import InputError, brief
from generators.language import BB, BW, WB, WW, XX, ColumnLanguage
from generators.layouts import Garbled
from generators.paths import Paths
from generators.sets import Pair

Cells = NDArray[np.uint8]

_COLUMNS = {BB: (1, 1), BW: (1, 0), WB: (0, 1), WW: (0, 0), XX: (2, 2)}
_STEPS = {"0": (0,), "1": (1,), "D": (0,), "U": (1,), "W": (2,), "B": (3,)}
VALUES = 4
"""A cell holds less than this."""


class Form:
    """A path is one row of steps, and a configuration two rows. A wall goes beside the array."""

    def __init__(self, ranks: Ranks) -> None:
        self.paired, self.walls = False, 1
        if isinstance(ranks, PairRanks):
            self.paired, self.walls, ranks = True, ranks.walls, ranks.family
        if not isinstance(ranks, WordRanks) or not isinstance(
            ranks.members, Paths | ColumnLanguage
        ):
            raise InputError(
                f"--jit is for the built-in sets of configurations and of paths, "
                f"and {ranks.members.name} is not one"
            )
        self.ranks, self.language = ranks, ranks.members
        code = _STEPS if isinstance(self.language, Paths) else _COLUMNS
        self.cells: Cells = np.array([code[letter] for letter in self.language.alphabet], np.uint8)
        """By letter and row."""
        rows, length = self.cells.shape[1], self.language.length
        self.shape = (length,) if rows == 1 else (rows, length)
        self.signature = (types.Array(types.uint8, len(self.shape), "C"),)
        self.signature += (types.int64,) * self.paired  # type: ignore[assignment]

    @cached_property
    def letters(self) -> Cells:
        """By the cells of the first and the last row; a stranger gets the dead letter."""
        table = np.full((VALUES, VALUES), len(self.cells), np.uint8)
        table[self.cells[:, 0], self.cells[:, -1]] = range(len(self.cells))
        return table

    def by_rows(self, batch: Cells) -> Cells:
        return batch.reshape(len(batch), self.cells.shape[1], self.language.length)

    def array(self, member: Any) -> Cells:
        word = map(self.language.alphabet.index, self.language.sort_key(member))
        return self.cells[list(word)].T.reshape(self.shape).copy()

    def item(self, array: Cells, wall: int) -> Any:
        return self.read((array, int(wall)) if self.paired else array)

    def read(self, image: Any) -> Any:
        """The object that a function's result spells, member or not; or something `Garbled`."""
        if not self.paired:
            return self._object(image)
        if not (isinstance(image, tuple) and len(image) == 2 and type(image[1]) is int):
            return _garbled(image)
        config = self._object(image[0])
        return (
            Garbled(f"{config} {image[1]}") if type(config) is Garbled else Pair(config, image[1])
        )

    def _object(self, image: Any) -> Any:
        if isinstance(image, list) and len(self.shape) == 1:
            image = np.array(image)
        if not isinstance(image, np.ndarray) or image.shape[:-1] != self.shape[:-1]:
            return _garbled(image)
        if not image.ndim or image.dtype.kind not in "biuf":
            return _garbled(image)
        spelling = dict(zip(map(tuple, self.cells.tolist()), self.language.alphabet, strict=True))
        if len(self.shape) == 2:
            spelling = {cells: letter for letter, cells in _COLUMNS.items()}
        columns = list(map(tuple, np.atleast_2d(image).T.tolist()))
        if not spelling.keys() >= set(columns):
            return _garbled(image)
        word: str | Configuration = self.language.build("".join(map(spelling.__getitem__, columns)))
        return word


def _garbled(image: Any) -> Garbled:
    if isinstance(image, np.ndarray):
        return Garbled(f"the array {brief(image.tolist(), 200)} of shape {image.shape}")
    return Garbled(" ".join(repr(image).split())[:200])


@dataclass(frozen=True)
class OnArrays:
    """A compiled function, to be called as any other: on a member, and for a map, to give one."""

    compiled: Any
    source: Form
    target: Form | None

    def __call__(self, member: Any, *wall: int) -> Any:
        result = self.compiled(self.source.array(member), *wall)
        return self.target.read(result) if self.target else result
