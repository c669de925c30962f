"""Look for values of the names at which every rate of a process is positive."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf
from random import Random

from generators.expression import Expression

_STEPS = 5000


def positive_point(rates: Sequence[Expression], names: Sequence[str]) -> dict[str, Fraction] | None:
    """Positive values of the names that make the rates positive; None if none are found.

    The search starts with each name at 1, and keeps each random step that does not lower the least
    rate. Its seed is fixed, so the same rates always give the same values.

    >>> q = Expression.symbol("q")
    >>> 3 < positive_point([q - 3, 4 - q], ["q"])["q"] < 4
    True
    """
    chance, distinct = Random(0), {rate for rate in rates if rate.number is None}
    best = trial = dict.fromkeys(names, Fraction(1))
    highest: Fraction | float = -inf
    for _ in range(_STEPS):
        values = (rate.value(trial) for rate in distinct)
        least = min((-inf if value is None else value for value in values), default=1)
        if least > 0:
            return trial
        if least >= highest:
            best, highest = trial, least
        reach = chance.random() ** 4
        steps = {name: 1 + reach * (2 * chance.random() - 1) for name in names}
        trial = {name: Fraction(min(best[name] * steps[name], 1e100)) for name in names}
    return None
