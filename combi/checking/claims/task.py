"""A task is one pass over one set, in which several claims are examined together."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from combi.checking.claims.arrows import Arrow
from combi.checking.claims.claim import Claim, Enumeration
from combi.checking.claims.tally import ENUMERATION
from generators.sets import FiniteSet, Pair, Pairs

SECOND = 1 << 32
"""About a second on one core, on the scale of `Task.cost`."""


@dataclass(frozen=True, eq=False)
class Task:
    """Work is cut up by the ranks of the `objects`; each object gives one input for each wall.

    Every pass checks its own enumeration, and all its claims rest on that. `enumerates` is the
    (claim, map) under which this is reported, if it is.
    """

    family: str
    n: int
    name: str
    inputs: FiniteSet[Any]
    claims: tuple[Claim, ...]
    engine: str
    enumerates: tuple[str, str | None] | None = None
    skipped: str | None = None

    @property
    def key(self) -> str:
        return f"{self.family} {self.n} {self.name}"

    @property
    def objects(self) -> FiniteSet[Any]:
        return self.inputs.family if isinstance(self.inputs, Pairs) else self.inputs

    @property
    def walls(self) -> int:
        return self.inputs.walls if isinstance(self.inputs, Pairs) else 1

    def inputs_of(self, member: Any) -> list[Any]:
        if isinstance(self.inputs, Pairs):
            return [Pair(member, wall) for wall in range(self.walls)]
        return [member]

    @cached_property
    def size(self) -> int:
        return self.objects.cardinality()

    @cached_property
    def enumeration(self) -> Enumeration:
        return Enumeration(ENUMERATION, None, self.objects)

    @cached_property
    def arrows(self) -> list[Arrow]:
        return list(dict.fromkeys(claim.arrow for claim in self.claims if claim.arrow))

    @property
    def cost(self) -> int:
        """Roughly the time for one object, in units of one compiled map on one pair."""
        per_input = 100_000 if self.engine == "reference" else 1 if self.walls > 1 else 8
        return self.walls * max(1, len(self.arrows)) * per_input

    @property
    def long(self) -> bool:
        """Whether it is not worth beginning once a smaller size has failed."""
        return self.size * self.cost > SECOND // 2

    def open_ended(self, stop: int) -> int | None:
        """The last range runs on until the generator ends, so that a surplus is seen."""
        return None if stop >= self.size else stop
