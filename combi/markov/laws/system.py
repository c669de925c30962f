"""Which chain is meant: a family, a size, on a ring a content, and the rates."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import comb
from typing import Any

from more_itertools import distinct_permutations

from combi.markov.laws.patterns import ANY
from generators.errors import InputError, brief, natural
from generators.families import FAMILIES, Family, family_named
from generators.rates import DEFAULT_RATES, RATE_NAMES, Rates, given_rates
from generators.sets import SIZE_LIMIT

_CONTENT = ("black", "cross", "white")


class ChainOptions(Rates, total=False):
    """The keywords of every function on chains: the rates, and the content of a ring."""

    black: int | None
    cross: int | None
    white: int | None


@dataclass(frozen=True)
class System:
    """`given` holds the rates that the user set; the others are defaults, or stay symbols."""

    family: str
    n: int
    content: tuple[int, int, int] | None
    """On a ring, the numbers of black, cross and white particles."""
    given: tuple[tuple[str, Fraction], ...] = ()

    @classmethod
    def of(
        cls,
        family: str | type[Family] | Family,
        n: int | None,
        options: ChainOptions,
    ) -> "System":
        rates: dict[str, Any] = dict(options)
        content = tuple(rates.pop(name, None) for name in _CONTENT)
        given = tuple(given_rates(rates).items())
        if isinstance(family, Family):
            if n is not None:
                raise InputError(f"{family!r} has its size already, so it takes no n")
            content = tuple(map(family.restrictions.get, _CONTENT, content))
            n, family = family.n, family.name
        kind = family_named(family)
        if n is None:
            raise InputError("the size n is missing")
        n = natural(n, "n", SIZE_LIMIT)
        if kind.ring:
            return cls(kind.name, n, _ring_content(n, content), given)
        if any(k is not None for k in content):
            raise InputError(f"particles enter and leave in {kind.name}, so it takes no content")
        return cls(kind.name, n, None, given)

    @property
    def rates(self) -> dict[str, Fraction]:
        return DEFAULT_RATES | dict(self.given)

    @property
    def rate_names(self) -> list[str]:
        return list(RATE_NAMES)[: 4 if self.family == "3tasep" else 3]

    @property
    def particles(self) -> str:
        return "BW" if self.family == "tasep" else "BWX"

    def configurations(self) -> Family:
        if self.content is None:
            return FAMILIES[self.family](self.n)
        return FAMILIES[self.family](self.n, black=self.content[0], cross=self.content[1])

    def row_count(self, cap: int) -> int:
        """The number of top rows, or some number above `cap` if there are more than that."""
        if self.content is None:
            return int(len(self.particles) ** min(self.n, cap.bit_length()))
        least, middle, _ = sorted(self.content)
        if middle > cap.bit_length():
            return cap + 1
        return comb(self.n, least) * comb(self.n - least, middle)

    def rows(self) -> Iterator[str]:
        """The top rows, in alphabetical order."""
        if self.content is None:
            return map("".join, product(self.particles, repeat=self.n))
        black, cross, white = self.content
        return map("".join, distinct_permutations("B" * black + "W" * white + "X" * cross))

    def require_row(self, row: str) -> str:
        if len(row) != self.n:
            raise InputError(f"the row has {len(row)} cells, but n is {self.n}")
        if row.strip(self.particles + ANY):
            raise InputError("a row of tasep is written in B and W, and has no cross")
        found = tuple(map(row.count, "BXW"))
        if self.content and ANY not in row and found != self.content:
            raise InputError(f"the row has (black, cross, white) = {found}, not {self.content}")
        return row

    def describe(self, *, symbolic: bool = False) -> str:
        """One line that names each rate by what it does, since the letters vary between authors."""
        values = dict(self.given) if symbolic else self.rates
        rates = (
            f"{RATE_NAMES[name]} {name}" + (f" = {values[name]}" if name in values else "")
            for name in self.rate_names
        )
        content = " with {} black, {} cross, {} white".format(*self.content) if self.content else ""
        return f"{self.family} at n = {self.n}{content}; {', '.join(rates)}"


def _ring_content(n: int, content: tuple[int | None, ...]) -> tuple[int, int, int]:
    given = {
        name: natural(k, name) for name, k in zip(_CONTENT, content, strict=True) if k is not None
    }
    if len(given) < 2 and n not in given.values():
        raise InputError("a ring keeps its content: give two of --black, --cross and --white")
    black, cross, white = (given.get(name, n - sum(given.values())) for name in _CONTENT)
    if min(black, cross, white) < 0 or black + cross + white != n:
        stated = ", ".join(f"{brief(k)} {name}" for name, k in given.items())
        raise InputError(f"no ring of {n} cells has {stated}")
    return black, cross, white
