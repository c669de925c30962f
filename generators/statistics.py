"""The built-in statistics, each defined on a single configuration of a family."""

from collections.abc import Callable

from generators.configuration import Configuration
from generators.labels import heights, labels, prime_factors

UNSTABLE = frozenset({"BW", "XW", "BX", "|W", "|X", "B|", "X|"})
"""The two top cells around a wall at which something can happen; `|` is a border."""


def _unstable(config: Configuration, ring: bool) -> int:
    cells = config.top + config.top[0] if ring else f"|{config.top}|"
    return sum(cells[wall : wall + 2] in UNSTABLE for wall in range(len(cells) - 1))


STATISTICS: dict[str, Callable[[Configuration, bool], int]] = {
    "black": lambda config, ring: config.top.count("B"),
    "cross": lambda config, ring: config.top.count("X"),
    "white": lambda config, ring: config.top.count("W"),
    "y": lambda config, ring: labels(config, ring=ring).count("y"),
    "z": lambda config, ring: labels(config, ring=ring).count("z"),
    "up": lambda config, ring: config.columns.count("BB"),
    "primes": lambda config, ring: len(prime_factors(config, ring=ring)),
    "height": lambda config, ring: max(heights(config, ring=ring)),
    "area": lambda config, ring: sum(heights(config, ring=ring)[1:]),
    "unstable": _unstable,
}
"""The second argument of each says whether the configuration is a ring."""
