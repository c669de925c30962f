"""Statistics and maps on `tasep`, as FindStat takes them: on Dyck paths, one value a line."""

import logging
from collections.abc import Callable, Iterator
from typing import Any

from bijections.paths import dyck
from combi.tables.counting import Statistic, evaluator
from combi.usercode.calling import Failure, call
from generators.configuration import Configuration
from generators.errors import InputError, natural
from generators.families import Tasep

log = logging.getLogger("combi.tables")

FINDSTAT_LIMIT = 11
_SEARCH_LIMIT = 1000


def _path(config: Configuration) -> str:
    return f"[{','.join(dyck(config))}]"


def _export(value: Callable[[Configuration], object], n: int, start: int) -> str:
    def lines() -> Iterator[str]:
        for size in range(natural(start, "the first size", n), n + 1):
            yield from (f"{_path(config)} => {value(config)}\n" for config in Tasep(size))

    n = natural(n, "n", FINDSTAT_LIMIT)
    found = list(lines())
    if len(found) > _SEARCH_LIMIT:
        log.warning(f"these are {len(found)} values, and a FindStat search takes {_SEARCH_LIMIT}")
    return "".join(found)


def findstat_statistic(statistic: Statistic, n: int = 6, *, start: int = 0) -> str:
    """A statistic on every configuration up to size n. The default is what one search takes.

    >>> print(findstat_statistic("black", 1), end="")
    [1,0] => 0
    [1,1,0,0] => 1
    [1,0,1,0] => 0
    """
    return _export(evaluator(statistic, ring=False), n, start)


def findstat_map(function: Callable[[Configuration], Any], n: int = 6, *, start: int = 0) -> str:
    """A map from `tasep` to `tasep`, on every configuration up to size n."""

    def image(config: Configuration) -> str:
        try:
            return call(lambda: _path(function(config)))
        except Failure as failure:
            raise InputError(f"{config} has no image in tasep: {failure}") from failure

    return _export(image, n, start)
