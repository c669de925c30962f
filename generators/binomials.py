"""Binomial coefficients, zero outside Pascal's triangle."""

from collections.abc import Iterator
from math import comb
from typing import Any


class Indeterminate:
    """What stands for all integers of some range, so that a formula can be run on them at once."""

    def choose(self, k: Any) -> Any:
        """The binomial coefficient, where 0 ≤ k ≤ this number."""
        raise NotImplementedError


def binomial(n: int, k: int) -> int:
    if not 0 <= k <= n:
        return 0
    return n.choose(k) if isinstance(n, Indeterminate) else comb(n, k)


def binomial_row(n: int) -> Iterator[int]:
    """C(n, 0), …, C(n, n), each from the one before."""
    value = 1
    for k in range(n + 1):
        yield value
        value = value * (n - k) // (k + 1)


def catalan(n: int) -> int:
    return binomial(2 * n, n) // (n + 1)
