"""What a user asks of a map, read into the task of each size."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from bijections.bijection import Bijection, unguarded
from combi.checking.claims.arrows import Arrow
from combi.checking.claims.claim import Claim
from combi.checking.claims.own import Closure, Inverse, Keeps
from combi.checking.engines.batches import FunctionTask
from combi.checking.engines.ranks import Ranks, ranks_of
from combi.inputs.recording import recorded_for
from combi.inputs.sets import AnySets, NamedSets, set_named
from combi.inputs.statistics import (
    Function,
    Given,
    label_of,
    labelled,
    listed_statistics,
    statistic_on,
)
from combi.inputs.walls import Walls, with_walls
from generators.errors import InputError, brief
from generators.families import FAMILIES
from generators.sets import FiniteSet, Pairs

if TYPE_CHECKING:
    from combi.checking.engines.jit.adapting import Jit

Preserved = Given | tuple[Given, Given]
Preserves = Preserved | Iterable[Preserved] | Mapping[str, Preserved]
Carries = str | Iterable[str | tuple[Given, Given]] | Mapping[Given, Given]


@dataclass(frozen=True)
class Kept:
    """A statistic of the input, and the one of the image that should equal it."""

    label: str
    before: Given
    after: Given
    expected: str


def kept(preserves: Preserves, carries: Carries) -> dict[str, Kept]:
    """By the name of the claim."""

    def entries() -> Iterator[tuple[str, Kept]]:
        for name, given in listed_statistics(preserves):
            both = given if isinstance(given, tuple | list) and len(given) == 2 else (given, given)
            name = name or label_of(both[0])
            yield f"preserves {name}", Kept(name, both[0], both[1], f"the same {name}")
        for before, after in _carried(carries):
            a, b = label_of(before), label_of(after)
            yield f"carries {a}={b}", Kept(f"{a} or {b}", before, after, f"{a} to become {b}")

    return labelled(entries())


def _carried(carries: Carries) -> Iterator[tuple[Given, Given]]:
    given = listed_statistics(carries.items() if isinstance(carries, Mapping) else carries)
    entries = [entry for _, entry in given]
    if len(entries) == 2 and all(callable(e) or (type(e) is str and "=" not in e) for e in entries):
        entries = entries if isinstance(carries, str) else [entries]
    for entry in entries:
        both = [name.strip() for name in entry.split("=")] if isinstance(entry, str) else entry
        if not isinstance(both, tuple | list) or len(both) != 2 or "" in both:
            raise InputError(f"carries takes two statistics, as in dinv=area, not {brief(entry)}")
        yield both[0], both[1]


@dataclass(frozen=True)
class Request:
    name: str
    function: Function
    inverse: Function | None
    on: NamedSets
    into: NamedSets | None
    walls: Walls
    codomain_walls: Walls
    statistics: dict[str, Kept]
    jit: "Jit | None"

    @classmethod
    def of(
        cls,
        function: Function,
        on: AnySets | None,
        n: int,
        walls: Walls,
        into: AnySets | None = None,
        inverse: Function | None = None,
        statistics: dict[str, Kept] | None = None,
        jit: bool = False,
    ) -> "Request":
        """A `Bijection` brings its inverse, and its sets unless others are named."""
        name = str(getattr(function, "name", None) or getattr(function, "__name__", "map"))
        own = function if isinstance(function, Bijection) else Bijection(function, function)
        if isinstance(function, Bijection):
            function, backward = unguarded(function)
            inverse = inverse or backward
        if not callable(function) or not (inverse is None or callable(inverse)):
            raise InputError("the map, and its inverse if given, must be functions")
        if (domains := own.domain if on is None else on) is None:
            raise InputError("say which set the map acts on, such as tasep")
        if on is not None and own.domain is not None and not walls:
            walls = isinstance(set_named(own.domain).run(n, own.domain, n), Pairs)
        codomains, codomain_walls = into, walls
        if into is None and own.codomain is not own.domain:
            # The map's own codomain, which already says whether it has walls.
            codomains, codomain_walls = own.codomain, False
        elif into is not None and on is None and not walls:
            codomain_walls = isinstance(set_named(domains).run(n, domains, n), Pairs)  # type: ignore[arg-type]
        targets = None if codomains is None else set_named(codomains)
        return cls(
            name,
            function,
            inverse,
            set_named(domains),
            targets,
            walls,
            codomain_walls,
            statistics or {},
            _jit() if jit else None,
        )

    def _ranks(self, sets: NamedSets, walls: Walls, n: int) -> Ranks:
        members: FiniteSet[Any] = sets.run(n, with_walls, sets(n), walls)
        return ranks_of(members)

    def task(self, n: int) -> FunctionTask:
        """With the claims that one input can refute."""
        sources = self._ranks(self.on, self.walls, n)
        targets = self._ranks(self.into, self.codomain_walls, n) if self.into else sources
        domain, codomain = sources.members, targets.members
        functions = self.function, self.inverse or self.function
        arrow = Arrow(self.name, domain, codomain, _for_family(functions, domain))
        claims: list[Claim] = [Closure("closure", arrow)]
        claims += [Inverse("inverse", arrow)] if self.inverse else []
        for name, one in self.statistics.items():
            sides = statistic_on(domain, one.before), statistic_on(codomain, one.after)
            claims.append(Keeps(name, arrow, one.label, *sides, one.expected))
        task = FunctionTask(
            domain.name,
            n,
            self.name,
            domain,
            tuple(claims),
            "reference",
            sources=sources,
            targets=targets,
        )
        return self.jit.task(task) if self.jit else task


def _jit() -> "Jit":
    try:
        from combi.checking.engines.jit.adapting import Jit
    except ImportError as error:
        raise InputError(
            f"--jit needs Numba ({brief(error)}): pip install '.[jit]' in the source folder"
        ) from error
    return Jit()


def _for_family(functions: tuple[Any, Any], domain: FiniteSet[Any]) -> tuple[Any, Any]:
    kind: Any = type(domain.family) if isinstance(domain, Pairs) else None
    return recorded_for(kind, functions) if kind in FAMILIES.values() else functions
