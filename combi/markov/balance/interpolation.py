"""Solve the balance equations in polynomials, from their solutions at whole values.

By the matrix-tree theorem, the weights of s states are minors of the equations, of s − 1 rows. So
at rates of degree d they have at most the degree d(s − 1). Their values on a simplex of that size
fix them, through Newton's differences.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from math import prod
from typing import Any

from flint import fmpz_mat, fmpz_mpoly, fmpz_mpoly_ctx

Point = tuple[int, ...]
"""Exponents, or the values of the names less 1."""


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


def _minors(matrix: Any) -> Any:
    """The cofactors of the first row, which is 0. They are a solution of the other rows.

    With a 1 at any place of the first row, they are the first column of the adjugate. Where the
    rates are positive the first place gives a matrix with an inverse; elsewhere another place may.
    """
    size = matrix.nrows()
    first = fmpz_mat(size, 1, [1] + [0] * (size - 1))
    matrix[0, 0] = 1
    if not (determinant := matrix.det()):
        matrix[0, 0] = 0
        solutions, dimension = matrix.nullspace()
        if dimension > 1:
            return first * 0
        matrix[0, next(place for place in range(size) if solutions[place, 0])] = 1
        determinant = matrix.det()
    return (matrix.solve(first) * determinant).numer_denom()[0]


def polynomial_weights(
    equations: Sequence[dict[int, fmpz_mpoly]], context: fmpz_mpoly_ctx
) -> list[fmpz_mpoly]:
    """A solution of the balance equations of an irreducible chain of several states."""
    size, names = len(equations), context.nvars()
    # The matrix of each monomial. The first equation follows from the others, and is left out.
    parts: dict[Point, fmpz_mat] = defaultdict(lambda: fmpz_mat(size, size))
    for i, equation in enumerate(equations[1:], 1):
        for j, coefficient in equation.items():
            for exponents, value in coefficient.terms():
                parts[tuple(map(int, exponents))][i, j] = value
    degree = max(map(sum, parts), default=0) * (size - 1)
    at_ones = sum(parts.values(), fmpz_mat(size, size))

    def matrix_at(point: Point) -> fmpz_mat:
        values = [k + 1 for k in point]
        gains = ((part, prod(map(pow, values, powers)) - 1) for powers, part in parts.items())
        return sum((part * gain for part, gain in gains if gain), fmpz_mat(at_ones))

    table = {point: _minors(matrix_at(point)) for point in _simplex(names, degree)}
    _interpolate(table, degree)
    return [
        context.from_dict({point: c for point, column in table.items() if (c := column[i, 0])})
        for i in range(size)
    ]
