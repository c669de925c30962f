"""The minimal equation of the series G of a system, by eliminating the other unknowns.

Every polynomial that is kept vanishes on the series of the system. A resultant of two such does,
too. It is factored, and a factor is dropped only if it is seen not to vanish on the first terms,
modulo a prime. What is left at the end is irreducible and in G alone: the minimal equation. The
order of elimination decides how long this takes and whether it ends well, but not what is true.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import count
from math import log, prod
from random import Random

from flint import fmpz_mpoly_ctx, nmod_poly

from combi.algebra.polynomials import marks, ring_of, value_on
from combi.algebra.system import System, solved
from generators.expression import Polynomial

_PRECISION = 32
_ENOUGH = 128
"""Factors in several unknowns can vanish together. Past this precision they are all kept."""


class _Elimination:
    def __init__(self, system: System, statistics: int) -> None:
        self._system = system
        self._unknowns = ["G", *(f"u{i}" for i in range(1, len(system)))]
        self._ring = fmpz_mpoly_ctx.get((*self._unknowns, "x", *marks(statistics)), "lex")
        self._series: Callable[[int], dict[str, nmod_poly]] = cache(
            lambda precision: dict(zip(self._unknowns, solved(system, precision), strict=True))
        )

    def equations(self) -> Iterator[Polynomial]:
        """Each unknown less its right side, times the marks that clear its negative powers."""
        gens = self._ring.gens()
        x, *ts = gens[len(self._system) :]
        for unknown, side in zip(gens, self._system, strict=False):
            lifts = [-min([0, *(term.amounts[i] for term in side)]) for i in range(len(ts))]
            equation = unknown * prod(map(pow, ts, lifts))
            for (size, amounts, unknowns), k in side.items():
                marked = (t ** (a + lift) for t, a, lift in zip(ts, amounts, lifts, strict=True))
                equation -= k * x**size * prod(marked) * prod(gens[u] for u in unknowns)
            yield self._vanishing_part(equation)

    def _degrees(self, polynomial: Polynomial) -> list[int]:
        return [int(d) for d in polynomial.degrees()[: len(self._system)]]

    def _is_nonzero(self, polynomial: Polynomial, precision: int = _PRECISION) -> bool:
        return bool(value_on(polynomial, self._series(precision), precision))

    def _vanishing_part(self, polynomial: Polynomial) -> Polynomial:
        """The factors of a vanishing polynomial that are not seen to be non-zero."""
        factors = sorted((f for f, _ in polynomial.factor()[1] if any(self._degrees(f))), key=len)
        in_g_alone = not any(self._degrees(polynomial)[1:])
        precision = _PRECISION
        while len(factors) > 1 and (in_g_alone or precision <= _ENOUGH):
            *smaller, largest = factors
            factors = [f for f in smaller if not self._is_nonzero(f, precision)]
            if not factors or not self._is_nonzero(largest, precision):
                factors.append(largest)
            precision *= 2
        if not factors:
            raise ArithmeticError("a polynomial that must vanish on the series does not")
        return prod(factors)

    def _pivots(self, equations: list[Polynomial], noise: Random | None) -> list[tuple[int, int]]:
        """Pairs of an unknown and the place of an equation: linear first, then the cheapest."""
        degrees = list(map(self._degrees, equations))
        lengths = [log(len(equation) + 1) for equation in equations]
        costs = {}
        for unknown in range(1, len(self._system)):
            having = [i for i, found in enumerate(degrees) if found[unknown]]
            for i in having:
                own = degrees[i][unknown]
                others = (
                    degrees[j][unknown] * lengths[i] + own * lengths[j] for j in having if j != i
                )
                cost = max(others, default=0.0) + log(len(having))
                costs[unknown, i] = own > 1, cost * (noise.uniform(1, 3) if noise else 1)
        return sorted(costs, key=costs.__getitem__)

    def attempt(self, noise: Random | None) -> Polynomial | None:
        """The equation, or None if this order loses it, as when two resultants are the same."""
        equations = list(self.equations())
        while True:
            for equation in equations:
                if not any(self._degrees(equation)[1:]):
                    return self._vanishing_part(equation)
            for unknown, place in self._pivots(equations, noise):
                # An equation determines an unknown only where its derivative is not 0.
                if self._is_nonzero(equations[place].derivative(unknown), _ENOUGH):
                    break
            else:
                return None
            pivot, remaining = equations.pop(place), []
            for equation in equations:
                if self._degrees(equation)[unknown]:
                    if not (resultant := pivot.resultant(equation, unknown)):
                        continue
                    equation = self._vanishing_part(resultant)
                if equation not in remaining:
                    remaining.append(equation)
            equations = remaining


def minimal_equation(system: System, statistics: int) -> Polynomial:
    """The irreducible polynomial in G, x and the marks that vanishes on the series of a system.

    It may take any time: other orders of elimination are tried until one gives the equation.
    """
    elimination = _Elimination(system, statistics)
    attempts = (elimination.attempt(Random(seed) if seed else None) for seed in count())
    equation = next(filter(None, attempts))
    return equation.project_to_context(ring_of("G", "x", *marks(statistics)))
