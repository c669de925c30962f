"""Solve the balance equations in integers, by Dixon's p-adic lifting.

Sort the states into layers by their distance from the first. A move stays in its layer or goes to
the next or the last, so the matrix is block tridiagonal, and only blocks need inverting, once,
modulo a prime p. Each further digit of the solution in base p then costs a sweep over the layers.
We stop as soon as the digits spell fractions, so a law with short numbers is found quickly.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count, pairwise

from flint import fmpz, nmod_mat

Equations = Sequence[dict[int, int]]
"""For each state, the coefficient of each state's weight in a sum that must be 0."""


def _layers(equations: Equations) -> list[list[int]]:
    """All the states but the first, by their distance from it along moves taken either way."""
    import networkx as nx

    graph = nx.Graph((i, j) for i, equation in enumerate(equations) for j in equation)
    return list(nx.bfs_layers(graph, 0))[1:]


class _Sweeps:
    """Block elimination modulo a prime, without the first state and its equation."""

    def __init__(self, equations: Equations, layers: list[list[int]], prime: int) -> None:
        def block(rows: list[int], columns: list[int]) -> nmod_mat:
            matrix = nmod_mat(len(rows), len(columns), prime)
            place = {state: j for j, state in enumerate(columns)}
            for i, row in enumerate(rows):
                for state in equations[row].keys() & place.keys():
                    matrix[i, place[state]] = equations[row][state]
            return matrix

        self.equations, self.layers, self.prime = equations, layers, prime
        self._inverses = [block(layers[0], layers[0]).inv()]
        self._below: list[nmod_mat] = []
        self._above: list[nmod_mat] = []
        for last, layer in pairwise(layers):
            self._below.append(block(layer, last))
            self._above.append(self._inverses[-1] * block(last, layer))
            self._inverses.append((block(layer, layer) - self._below[-1] * self._above[-1]).inv())

    def _digit(self, right: list[int]) -> list[int]:
        parts: list[nmod_mat] = []
        for k, layer in enumerate(self.layers):
            part = nmod_mat(len(layer), 1, [right[state] for state in layer], self.prime)
            parts.append(self._inverses[k] * (part - self._below[k - 1] * parts[-1] if k else part))
        for k in reversed(range(len(self._above))):
            parts[k] -= self._above[k] * parts[k + 1]
        digit = [0] * len(right)
        for layer, part in zip(self.layers, parts, strict=True):
            for state, entry in zip(layer, part.entries(), strict=True):
                digit[state] = int(entry)
        return digit

    def lift(self, right: list[int], digits: int) -> tuple[list[fmpz], list[int]]:
        """Some digits of the solution, and the right side that gives those after them."""
        if digits == 1:
            digit = self._digit(right)
            rest = [
                (wanted - sum([c * digit[j] for j, c in equation.items()])) // self.prime
                for wanted, equation in zip(right, self.equations, strict=True)
            ]
            return list(map(fmpz, digit)), rest
        low, right = self.lift(right, digits // 2)
        high, right = self.lift(right, digits - digits // 2)
        return _joined(low, high, fmpz(self.prime) ** (digits // 2)), right


def _joined(low: list[fmpz], high: list[fmpz], base: fmpz) -> list[fmpz]:
    return [a + b * base for a, b in zip(low, high, strict=True)]


def _denominator(residue: fmpz, modulus: fmpz, bound: fmpz) -> fmpz:
    """That of the fraction with this residue and a numerator within the bound, by Euclid."""
    a, b, s, t = modulus, residue, fmpz(0), fmpz(1)
    while b > bound:
        quotient, remainder = divmod(a, b)
        a, b, s, t = b, remainder, t, s - quotient * t
    return abs(t)


def _numerators(residues: list[fmpz], modulus: fmpz) -> list[fmpz] | None:
    """Positive fractions over one denominator, all below the root of the modulus, if they exist."""
    bound, common = (modulus // 2).isqrt(), fmpz(1)
    found: list[fmpz] = []
    for residue in residues:
        if (numerator := residue * common % modulus) > bound:
            factor = _denominator(numerator, modulus, bound)
            common, numerator = common * factor, numerator * factor % modulus
            if max(common, numerator) > bound:
                return None
            found = [earlier * factor for earlier in found]
        found.append(numerator)
    return found if max(found) <= bound else None


def _primes() -> Iterator[int]:
    return (p for p in count(2**59 - 1, -2) if fmpz(p).is_prime())


def integer_weights(equations: Equations) -> list[fmpz]:
    """The least positive solution, for an irreducible chain of several states.

    >>> integer_weights([{0: -2, 1: 3}, {0: 2, 1: -3}])
    [3, 2]
    """
    layers = _layers(equations)
    for prime in _primes():
        # No block is singular over the rationals, so few primes can make one so.
        with suppress(ZeroDivisionError):
            sweeps = _Sweeps(equations, layers, prime)
            break
    # With this many digits, a sum over numerators within the bound is 0 if it is so modulo pᵏ.
    largest = max(sum(map(abs, equation.values())) for equation in equations)
    digits = 2 * largest.bit_length() // (prime.bit_length() - 1) + 1
    residues, right = sweeps.lift([-equation.get(0, 0) for equation in equations], digits)
    residues[0] = fmpz(1)
    while not (weights := _numerators(residues, modulus := fmpz(prime) ** digits)):
        high, right = sweeps.lift(right, more := digits // 4 + 1)
        residues, digits = _joined(residues, high, modulus), digits + more
    return weights
