"""The loops around a user's compiled function. Each works through a batch, without the GIL.

A loop that calls the user's code keeps its place in `at[0]`. So an exception, which ends the loop,
names its input, and the loop can go on after it. `walls` is None where a map takes none.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numba import njit, types
from numba.extending import overload

from combi.checking.engines.jit.arrays import VALUES

FAILS, HOLDS, UNKNOWN = range(3)
"""What a kernel sees of a claim at one input. What is unknown is left to Python."""

NumbaFunction = Callable[..., Any]
_kernel: Callable[[NumbaFunction], NumbaFunction] = njit(nogil=True)
# Not strict, since the annotations of a typing function are not those of its implementations.
_by_type: Callable[[NumbaFunction], Callable[[NumbaFunction], NumbaFunction]] = partial(
    overload, strict=False
)


@_kernel
def rank(following: Any, skipped: Any, places: Any, start: int, words: Any, out: Any) -> None:
    """Walk the `Strides` of a set. The indices are unsigned, so none is tested for its sign."""
    for i in range(len(words)):
        node, total = np.uint64(start), 0
        for j in range(len(places)):
            a, b = words[i, places[j, 0]], words[i, places[j, 1]]
            c, d = words[i, places[j, 2]], words[i, places[j, 3]]
            code = np.uint8(a | b << 2 | c << 4 | d << 6)
            total += skipped[node, code]
            node = np.uint64(following[node, code])
        out[i] = total if node else -1


@_kernel
def evaluate(function: Any, cells: Any, out: Any) -> None:
    for i in range(len(cells)):
        out[i] = function(cells[i])


@_kernel
def turn(rings: Any, out: Any) -> None:
    """Turn each ring so that it ends with a cross column, whose cells hold 2."""
    n = rings.shape[2]
    for i in range(len(rings)):
        cut = 1
        while rings[i, 0, cut - 1] != 2:
            cut += 1
        for j in range(n):
            place = j + cut if j + cut < n else j + cut - n
            out[i, 0, j], out[i, 1, j] = rings[i, 0, place], rings[i, 1, place]


@_kernel
def known(value: int) -> int:
    """The statistic of a batch that holds the values in place of the members."""
    return value


def _copy(image: Any, out: Any) -> bool:
    """Whether the image is an array of the right shape, with small whole numbers."""
    raise NotImplementedError("only compiled")


def _store(image: Any, out: Any, paired: Any) -> int:
    """The wall of the image, or 0 if it needs none; negative if it has the wrong form."""
    raise NotImplementedError("only compiled")


def _same(a: Any, b: Any) -> int:
    raise NotImplementedError("only compiled")


def _whole(value: Any) -> tuple[int, bool]:
    """A value as a signed integer, and whether it is one."""
    raise NotImplementedError("only compiled")


def _call(function: Any, cells: Any, walls: Any, i: int) -> Any:
    raise NotImplementedError("only compiled")


def _present(kind: Any) -> Any:
    """The type of an optional value when it is there. Using a None raises at run time."""
    return kind.type if isinstance(kind, types.Optional) else kind


@_by_type(_copy)
def _copy_by_type(image: Any, out: Any) -> NumbaFunction:
    def row(image: Any, out: Any) -> bool:
        if len(image) != len(out):
            return False
        fits = True
        for j in range(len(out)):
            value = image[j]
            out[j] = cell = np.uint8(value) & (VALUES - 1)
            fits &= cell == value
        return fits

    def rows(image: Any, out: Any) -> bool:
        return len(image) == 2 and _copy(image[0], out[0]) and _copy(image[1], out[1])

    kind, numbers = _present(image), (types.Integer, types.Boolean, types.Float)
    rank = kind.ndim if isinstance(kind, types.Array) else int(isinstance(kind, types.List))
    if rank == out.ndim and isinstance(kind.dtype, numbers):
        return row if rank == 1 else rows
    return lambda image, out: False


@_by_type(_store)
def _store_by_type(image: Any, out: Any, paired: Any) -> NumbaFunction:
    if isinstance(paired, types.NoneType):
        return lambda image, out, paired: 0 if _copy(image, out) else -1
    kind = _present(image)
    parts: Any = getattr(kind, "types", ()) if isinstance(kind, types.BaseTuple) else ()
    if len(parts) == 2 and isinstance(parts[1], types.Integer):

        def pair(image: Any, out: Any, paired: Any) -> Any:
            config, wall = image
            return np.int64(wall) if _copy(config, out) else -1

        return pair
    return lambda image, out, paired: -1


@_by_type(_same)
def _same_by_type(a: Any, b: Any) -> NumbaFunction:
    if all(isinstance(kind, types.Array) for kind in (a, b)):
        return lambda a, b: HOLDS if np.array_equal(a, b) else FAILS
    if all(isinstance(kind, types.Integer | types.Boolean) for kind in (a, b)):
        return lambda a, b: HOLDS if np.int64(a) == np.int64(b) else FAILS
    entries = getattr(a, "dtype", a) if isinstance(a, types.UniTuple | types.List) else a
    if a == b and isinstance(entries, types.Number | types.Boolean):
        return lambda a, b: HOLDS if a == b else FAILS
    return lambda a, b: UNKNOWN


@_by_type(_whole)
def _whole_by_type(value: Any) -> NumbaFunction:
    if isinstance(value, types.Integer | types.Boolean):
        return lambda value: (np.int64(value), (np.int64(value) < 0) == (value < 0))
    return lambda value: (0, False)


@_by_type(_call)
def _call_by_type(function: Any, cells: Any, walls: Any, i: int) -> NumbaFunction:
    if isinstance(walls, types.NoneType):
        return lambda function, cells, walls, i: function(cells[i])
    return lambda function, cells, walls, i: function(cells[i], walls[i])


@_kernel
def apply(
    at: Any, function: Any, cells: Any, walls: Any, out: Any, paired: Any, landings: Any
) -> None:
    for i in range(at[0], len(cells)):
        at[0] = i
        landings[i] = _store(_call(function, cells, walls, i), out[i], paired)


@_kernel
def compare(
    at: Any, before: Any, cells: Any, walls: Any, after: Any, images: Any, landings: Any, out: Any
) -> None:
    for i in range(at[0], len(cells)):
        at[0] = i
        out[i] = _same(_call(before, cells, walls, i), _call(after, images, landings, i))


@_kernel
def tabulate(at: Any, function: Any, cells: Any, walls: Any, out: Any, known: Any) -> None:
    for i in range(at[0], len(cells)):
        at[0] = i
        out[i], known[i] = _whole(_call(function, cells, walls, i))
