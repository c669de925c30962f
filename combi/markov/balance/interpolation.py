"""Solve the balance equations in polynomials, from their solutions at whole rates.

By the matrix-tree theorem, the weights of s states are minors of the equations, and so have a
degree below s. Their values on a simplex of that size fix them, through Newton's differences.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from typing import Any

from flint import fmpz_mat, fmpz_mpoly, fmpz_mpoly_ctx

Point = tuple[int, ...]
"""Exponents, or the rates less 1."""


def _simplex(names: int, degree: int) -> Iterator[Point]:
    for chosen in combinations_with_replacement(range(names + 1), degree):
        yield tuple(map(chosen.count, range(names)))


def _lines(points: list[Point], degree: int) -> Iterator[list[Point]]:
    """The simplex along its first axis, then along its second, and so on."""
    for axis in range(len(points[0])):
        for point in points:
            if not point[axis] and (room := degree - sum(point)):
                yield [(*point[:axis], k, *point[axis + 1 :]) for k in range(room + 1)]


def _interpolate(table: dict[Point, fmpz_mat], degree: int) -> None:
    """Turn values into divided differences, and those into the coefficients of monomials."""
    points = list(table)
    for line in _lines(points, degree):
        values = [table[point] for point in line]
        for order in range(1, len(line)):
            for k in reversed(range(order, len(line))):
                values[k] = (values[k] - values[k - 1]) / order
        table.update(zip(line, values, strict=True))
    for line in _lines(points, degree):
        values = [table[point] for point in line]
        for node in reversed(range(1, len(line))):
            for k in range(node - 1, len(line) - 1):
                values[k] -= values[k + 1] * node
        table.update(zip(line, values, strict=True))


def polynomial_weights(
    equations: Sequence[dict[int, fmpz_mpoly]], context: fmpz_mpoly_ctx
) -> list[fmpz_mpoly]:
    """A solution of the balance equations of an irreducible chain of several states."""
    size, names = len(equations), context.nvars()
    parts = [fmpz_mat(size, size) for _ in range(names + 1)]
    # The first equation follows from the others. In its place, the first weight is set.
    parts[names][0, 0] = 1
    for i, equation in enumerate(equations[1:], 1):
        for j, coefficient in equation.items():
            for exponents, value in coefficient.terms():
                parts[(*exponents, 1).index(1)][i, j] = value
    first = fmpz_mat(size, 1, [1] + [0] * (size - 1))
    at_ones = sum(parts[:-1], parts[-1])

    def minors(point: Point) -> Any:
        matrix: Any = sum((part * k for part, k in zip(parts, point, strict=False) if k), at_ones)
        return (matrix.solve(first) * matrix.det()).numer_denom()[0]

    table = {point: minors(point) for point in _simplex(names, size - 1)}
    _interpolate(table, size - 1)
    return [
        context.from_dict({point: c for point, column in table.items() if (c := column[i, 0])})
        for i in range(size)
    ]
