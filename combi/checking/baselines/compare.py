"""Check a table of inputs and outputs, made by another implementation, against one of our maps."""

from dataclasses import dataclass
from typing import Any

from bijections.bijection import Bijection, sets_at
from bijections.catalogue import map_named
from combi.checking.baselines.rows import rows
from combi.inputs.calling import Failure, call
from combi.inputs.files import FilePath, at_line, source_name
from generators.errors import InputError
from generators.sets import FiniteSet


@dataclass(frozen=True)
class Difference:
    line: int
    input: str
    found: str
    expected: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.input} => {self.found}, but should be {self.expected}"


@dataclass(frozen=True)
class Comparison:
    rows: int
    differences: tuple[Difference, ...]

    @property
    def passed(self) -> bool:
        return self.rows > 0 and not self.differences

    def __bool__(self) -> bool:
        return self.passed


def _image(f: Bijection, item: Any, domain: FiniteSet[Any], codomain: FiniteSet[Any]) -> Any:
    """The map may be a user's, and give its image in any form."""
    try:
        return call(lambda: codomain.coerce(f(item)))
    except Failure as failure:
        if isinstance(failure.__cause__, InputError):
            raise failure.__cause__ from None
        raise InputError(f"{f.name} fails on {domain.format(item)}: {failure}") from failure


def compare(bijection: Bijection | str, path: FilePath) -> Comparison:
    """Compare each row of a file with a map. A malformed row, or none at all, is an InputError."""
    f = map_named(bijection) if isinstance(bijection, str) else bijection
    domain, codomain = sets_at(f, 0)
    count, differences = 0, []
    for number, item, found in rows(path, (domain, codomain)):
        with at_line(path, number):
            expected = _image(f, item, domain, codomain)
        count += 1
        if found != expected:
            texts = domain.format(item), codomain.format(found), codomain.format(expected)
            differences.append(Difference(number, *texts))
    if not count:
        raise InputError(f"{source_name(path)} has no rows, so nothing was compared")
    return Comparison(count, tuple(differences))
