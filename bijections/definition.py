"""A map that is defined in rows. One program serves the calls, the kernels and the proofs."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bijections.bijection import Bijection, Sets
from generators.layouts import layout_of
from generators.rows.one import on_one
from generators.rows.program import Program, Rows, Trace, VocabularyError
from generators.sets import Pair
from generators.values import Keyed

InRows = Callable[..., Rows]


@dataclass(frozen=True, eq=False)
class Definition(Keyed):
    """Calling it evaluates the program on one member. `function` itself runs once, to record it."""

    function: InRows
    domain: Sets
    codomain: Sets

    @cached_property
    def program(self) -> Program:
        trace, kinds = Trace(), layout_of(self.codomain(0)).kinds
        image = self.function(*layout_of(self.domain(0)).rows(trace))
        if not isinstance(image, tuple | list) or len(image) != len(kinds):
            raise VocabularyError(f"the map must return {len(kinds)} rows")
        blanks = (trace.constant(kind, False) for kind in kinds)
        return Program.of(blank.alike(row) for blank, row in zip(blanks, image, strict=True))

    @cached_property
    def _on_one(self) -> tuple[Callable[..., Any], ...]:
        source, target = layout_of(self.domain(0)), layout_of(self.codomain(0))
        return source.pack, on_one(self.program), target.unpack

    def __call__(self, *arguments: Any) -> Any:
        pack, run, unpack = self._on_one
        packed = pack(*arguments)
        image = run(*packed)
        # Most pairs are stable, and need not be spelled again.
        if image == packed[1:] and self.domain is self.codomain and len(arguments) == 2:
            return Pair(*arguments)
        return unpack(packed[0], *image)

    def _key(self) -> Hashable:
        return self.program, self.domain, self.codomain

    def __getstate__(self) -> dict[str, Any]:
        """A copy has the same program. Recorded again, the function might give another."""
        return {name: getattr(self, name) for name in ("function", "domain", "codomain", "program")}


def definitions(
    forward: InRows, inverse: InRows, domain: Sets, codomain: Sets
) -> tuple[Definition, Definition]:
    return Definition(forward, domain, codomain), Definition(inverse, codomain, domain)


def in_rows(name: str, forward: InRows, inverse: InRows, domain: Sets, codomain: Sets) -> Bijection:
    both = definitions(forward, inverse, domain, codomain)
    return Bijection(*both, name=name, domain=domain, codomain=codomain)
