"""Check a table of inputs and outputs, made by another implementation, against one of our maps."""

from dataclasses import dataclass, field
from typing import Any

from bijections.bijection import Bijection, sets_at
from bijections.catalogue import map_named
from combi.checking.baselines.rows import rows
from combi.inputs.calling import Failure, call
from combi.inputs.files import FilePath, at_line, source_name
from combi.verdict import Verdict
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


@dataclass(frozen=True, repr=False)
class Comparison(Verdict):
    """The outcome of `compare`.

    Attributes:
        rows: How many rows of the table were compared.
        differences: Those that differ, each with its `line`, `input`, `found` and `expected`.
        map: The name of the map.
    """

    rows: int
    differences: tuple[Difference, ...]
    map: str = field(compare=False)

    @property
    def passed(self) -> bool:
        return self.rows > 0 and not self.differences

    @property
    def verdict(self) -> str:
        if self.passed:
            return f"PASSED: all {self.rows} rows agree with {self.map}"
        return f"FAILED: {len(self.differences)} of {self.rows} rows differ from {self.map}"

    def __str__(self) -> str:
        return "\n".join([*map(str, self.differences), self.verdict])


def _image(f: Bijection, item: Any, domain: FiniteSet[Any], codomain: FiniteSet[Any]) -> Any:
    """The map may be a user's, and give its image in any form."""
    try:
        return call(lambda: codomain.coerce(f(item)))
    except Failure as failure:
        if isinstance(failure.__cause__, InputError):
            raise failure.__cause__ from None
        raise InputError(f"{f.name} fails on {domain.format(item)}: {failure}") from failure


def compare(bijection: Bijection | str, path: FilePath) -> Comparison:
    """Compare a table of inputs and images, made by another program, with a map.

    Args:
        bijection: The map, or the name of a built-in one.
        path: The table: lines of `input => image`, CSV, or a printed list.

    Returns:
        A comparison, which is true if every row agrees.

    Raises:
        InputError: If the file cannot be read, has a malformed row, or has no row at all.
    """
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
    return Comparison(count, tuple(differences), f.name)
