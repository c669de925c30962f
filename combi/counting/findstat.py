"""Statistics and maps as FindStat takes them: on Dyck paths, one value a line."""

import logging
from collections.abc import Callable
from typing import Any

from bijections.paths import dyck
from combi.counting.counting import NameOrFunction, evaluator
from combi.inputs.calling import Failure, call
from generators.errors import InputError, brief, natural
from generators.families import Tasep
from generators.path_statistics import PATH_STATISTICS
from generators.paths import DyckPaths
from generators.statistics import STATISTICS

log = logging.getLogger("combi.tables")

FINDSTAT_LIMIT = 11
USUAL_SIZE = 6
_SEARCH_LIMIT = 1000


def _path(steps: str) -> str:
    return f"[{','.join(steps)}]"


def _sets(on: str | type[Any]) -> type[Tasep] | type[DyckPaths]:
    for kind in (Tasep, DyckPaths):
        if on in (kind, kind.name):
            return kind
    raise InputError(f"FindStat has Dyck paths, so the set is tasep or dyck-paths, not {brief(on)}")


def _steps(kind: type[Any], member: Any) -> str:
    if kind is Tasep:
        return str(dyck(member))
    path = DyckPaths(0).coerce(member)
    return DyckPaths(len(path) // 2).require(path)


def _export(kind: type[Any], value: Callable[[Any], object], n: int | None, start: int) -> str:
    # FindStat has no empty path, and the configurations of size n are paths of size n + 1.
    shift = 1 if kind is DyckPaths else 0
    n = natural(USUAL_SIZE + shift if n is None else n, "n", FINDSTAT_LIMIT + shift)
    found = [
        f"{_path(_steps(kind, member))} => {value(member)}\n"
        for size in range(max(shift, natural(start, "the first size", n)), n + 1)
        for member in kind(size)
    ]
    if len(found) > _SEARCH_LIMIT:
        log.warning(f"these are {len(found)} values, and a FindStat search takes {_SEARCH_LIMIT}")
    return "".join(found)


def findstat_statistic(
    statistic: NameOrFunction,
    n: int | None = None,
    *,
    start: int = 0,
    on: str | type[Any] | None = None,
) -> str:
    """The values of a statistic, as the text that a FindStat search takes.

    Args:
        statistic: A built-in name, or a function from a member to an integer.
        n: The largest size. By default, the largest whose values fit in one search.
        start: The smallest size.
        on: `tasep` or `dyck-paths`. By default the first, unless only paths have that statistic.

    Raises:
        InputError: A name is unknown, the statistic fails, or n is above 11 (for paths, 12).

    >>> print(findstat_statistic("black", 1), end="")
    [1,0] => 0
    [1,1,0,0] => 1
    [1,0,1,0] => 0
    """
    only_of_paths = isinstance(statistic, str) and statistic in PATH_STATISTICS.keys() - STATISTICS
    kind = _sets(on or (DyckPaths if only_of_paths else Tasep))
    return _export(kind, evaluator(statistic, kind(0)), n, start)


def findstat_map(
    function: Callable[[Any], Any],
    n: int | None = None,
    *,
    start: int = 0,
    on: str | type[Any] | None = None,
) -> str:
    """The values of a map from a set to itself, as the text that a FindStat search takes.

    Args:
        function: The map.
        n: The largest size. By default, the largest whose values fit in one search.
        start: The smallest size.
        on: The set: `tasep`, which is the default, or `dyck-paths`.

    Raises:
        InputError: The map fails or leaves the set, or n is above 11 (for paths, 12).
    """
    kind = _sets(on or Tasep)

    def image(member: Any) -> str:
        try:
            return call(lambda: _path(_steps(kind, function(member))))
        except Failure as failure:
            raise InputError(f"{member} has no image in {kind.name}: {failure}") from failure

    return _export(kind, image, n, start)
