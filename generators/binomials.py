"""Binomial coefficients, zero outside Pascal's triangle."""

from collections.abc import Iterator
from math import comb


def binomial(n: int, k: int) -> int:
    return comb(n, k) if 0 <= k <= n else 0


def binomial_row(n: int) -> Iterator[int]:
    """C(n, 0), …, C(n, n), each from the one before."""
    value = 1
    for k in range(n + 1):
        yield value
        value = value * (n - k) // (k + 1)


def catalan(n: int) -> int:
    return comb(2 * n, n) // (n + 1)
