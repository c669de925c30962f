"""A task is one pass of an engine over one set, in which several claims are examined together."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from threading import Event
from typing import Any, ClassVar

from combi.checking.claims.claim import Claim, Enumeration, WholeClaim
from combi.checking.claims.maps import SizedMap
from combi.checking.claims.tally import ENUMERATION, Tally
from generators.sets import FiniteSet, Pair, Pairs

SECOND = 1 << 32
"""About a second on one core, in the unit of all costs: that of one compiled map on one pair."""

PATIENCE = 10_000_000
"""Up to so many inputs, a user's function is examined even though a smaller size has failed."""

Examiner = Callable[[int, int], Tally]
"""Examines the objects of a task from one rank up to another."""


class Engine(ABC):
    """A way to examine claims on every input of a set."""

    name: ClassVar[str]
    """What a result says that it was examined by."""
    threaded: ClassVar[bool] = False
    """Whether it works without Python's lock, so that threads can share a task."""
    setup_cost: ClassVar[int] = 0
    """What it costs to make the examiner of a task."""
    replays: ClassVar[bool] = False
    """Whether it holds a sample of its work against plain Python."""
    runs_own_code: ClassVar[bool] = False
    """Whether it calls a user's functions, which may crash, or never end."""
    skips_strays: ClassVar[bool] = False
    """Whether it leaves the other claims alone at an input whose image is not in the codomain."""

    @abstractmethod
    def takes(self, claim: Claim) -> bool:
        """Whether it can examine a claim."""

    @abstractmethod
    def pace(self, task: "Task") -> int:
        """About the cost of one input."""

    @abstractmethod
    def examiner(self, task: "Task", cancelled: Event | None = None) -> Examiner:
        """What examines a task. Once `cancelled` is set, it may give up what it is doing."""

    def is_long(self, task: "Task") -> bool:
        """Whether a task is not worth beginning once a smaller size has failed."""
        return task.size * task.cost > SECOND // 2


@dataclass(frozen=True, eq=False)
class Task:
    """Work is cut up by the ranks of the `objects`; each object gives one input for each wall.

    Every pass checks its own enumeration, and all its claims rest on that.

    Attributes:
        family: The name that results are listed under.
        n: The size.
        name: Which pass over this family and size it is.
        inputs: The set that is passed over.
        claims: What is examined or decided.
        engine: What does the work.
        enumerates: The claim and map under which the enumeration is reported, if it is.
        skipped: Why it is not run, if it is not.
        measured_pace: The cost of one input, where that was timed.
    """

    family: str
    n: int
    name: str
    inputs: FiniteSet[Any]
    claims: tuple[Claim, ...]
    engine: Engine
    enumerates: tuple[str, str | None] | None = None
    skipped: str | None = None
    measured_pace: int | None = None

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
        """The number of objects."""
        return self.objects.cardinality()

    @cached_property
    def enumeration(self) -> Enumeration:
        return Enumeration(ENUMERATION, None, self.objects)

    @cached_property
    def examined(self) -> list[Claim]:
        """The claims that the engine puts each input to."""
        return [claim for claim in self.claims if claim.takes_inputs]

    @cached_property
    def whole_claims(self) -> list[WholeClaim]:
        """The claims for which the engine hands back the images."""
        return [claim for claim in self.claims if isinstance(claim, WholeClaim)]

    @cached_property
    def readings(self) -> dict[str, Callable[[Any], Any]]:
        return {name: f for claim in self.whole_claims for name, f in claim.readings.items()}

    @cached_property
    def maps(self) -> list[SizedMap]:
        return list(dict.fromkeys(claim.map for claim in self.claims if claim.map))

    @property
    def cost(self) -> int:
        """About the cost of one object."""
        return self.walls * (self.measured_pace or self.engine.pace(self))

    @property
    def long(self) -> bool:
        return self.engine.is_long(self)

    def examiner(self, cancelled: Event | None = None) -> Examiner:
        return self.engine.examiner(self, cancelled)

    def open_ended(self, stop: int) -> int | None:
        """The last range runs on until the generator ends, so that a surplus is seen."""
        return None if stop >= self.size else stop
