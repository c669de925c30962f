"""What a certification is asked to prove. Two runs with equal options examine the same things."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from generators.errors import InputError, brief, natural
from generators.families import FAMILIES, Family, family_named

CERTIFY_LIMIT = 30
REFERENCE_LIMIT = 7
ENGINES = ("auto", "reference", "compiled")

Families = str | type[Family] | Iterable[str | type[Family]] | None


def families_named(families: Families) -> tuple[str, ...]:
    """The names of one family or several, in the paper's order. None stands for all three."""
    if families is not None and (isinstance(families, str) or not isinstance(families, Iterable)):
        families = [families]
    names = {family_named(family).name for family in families or FAMILIES}
    return tuple(name for name in FAMILIES if name in names)


@dataclass(frozen=True)
class Options:
    families: tuple[str, ...]
    start: int
    n: int
    core: bool
    engine: str
    printed_rates: bool
    reference_limit: int

    @classmethod
    def checked(
        cls,
        families: Families,
        start: int,
        n: int,
        core: bool,
        engine: str,
        printed_rates: bool,
        reference_limit: int,
    ) -> "Options":
        """Options in their normal form, or an InputError."""
        names = families_named(families)
        n, start = natural(n, "n"), natural(start, "the first size")
        if n > CERTIFY_LIMIT:
            raise InputError(
                f"n is {brief(n)}, past the limit of {CERTIFY_LIMIT}; "
                "`combi prove` decides the core claims for every n"
            )
        if start > n:
            raise InputError(f"the first size, {brief(start)}, is above n = {n}")
        if engine not in ENGINES:
            raise InputError(f"unknown engine '{brief(engine)}': choose from {', '.join(ENGINES)}")
        return cls(
            names,
            start,
            n,
            bool(core),
            "reference" if engine == "reference" else "compiled",
            bool(printed_rates),
            natural(reference_limit, "the reference limit"),
        )

    def as_dict(self) -> dict[str, Any]:
        return asdict(self) | {"families": list(self.families)}

    def difference(self, other: "Options") -> str:
        mine, theirs = self.as_dict(), other.as_dict()
        return ", ".join(
            f"{key} is {theirs[key]}, not {mine[key]}" for key in mine if mine[key] != theirs[key]
        )


@dataclass(frozen=True)
class Shard:
    """Part `index` of `count`: the same fraction of the ranks of every task."""

    index: int = 0
    count: int = 1

    @classmethod
    def checked(cls, index: int, count: int) -> "Shard":
        index, count = natural(index, "the shard"), natural(count, "the number of shards", least=1)
        if index >= count:
            raise InputError(f"shards count from 0, so there is no shard {index} of {count}")
        return cls(index, count)

    def ranks(self, size: int) -> tuple[int, int]:
        return size * self.index // self.count, size * (self.index + 1) // self.count

    def __str__(self) -> str:
        return f"{self.index}/{self.count}"
