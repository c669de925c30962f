"""A statistic, by name or as a function, on the members of one set."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from combi.inputs.calling import Failure, call
from combi.inputs.listed import Listed
from combi.inputs.loading import Loaded, function_at
from combi.inputs.walls import ListedPairs
from generators.configuration import Configuration
from generators.errors import InputError, brief, integer, rational
from generators.families import Family
from generators.path_statistics import PATH_STATISTICS, steps_of
from generators.paths import DyckPaths
from generators.sets import Census, FiniteSet, Pairs
from generators.statistics import STATISTICS

Function = Callable[..., Any]
Given = str | Function


class NameIn(str):
    """A name on the command line, which may also be that of a function in a file."""

    file = ""

    def defined(self) -> Function | None:
        with suppress(InputError):
            return function_at(self, self.file)
        return None


def name_in(file: str, name: str) -> NameIn:
    named = NameIn(name)
    named.file = file
    return named


@dataclass(frozen=True)
class Statistic:
    """A statistic on a set. A user's is called as a map is; a `built_in` one ignores the wall."""

    function: Function
    members: FiniteSet[Any]
    built_in: str | None = None

    def __call__(self, item: Any) -> Any:
        if not self.built_in:
            return self.members.call(self.function, item)
        state = item[0] if isinstance(self.members, Pairs | ListedPairs) else item
        states = states_of(self.members)
        return states.call(self.function, state) if type(states) is Listed else self.function(state)


def states_of(members: FiniteSet[Any]) -> FiniteSet[Any]:
    """The set without its walls."""
    if isinstance(members, ListedPairs):
        return members.states
    return members.family if isinstance(members, Pairs) else members


def _of_configuration(name: str, ring: bool, config: Configuration) -> int:
    return STATISTICS[name](config, ring)


def _of_path(name: str, path: str) -> int:
    return PATH_STATISTICS[name](steps_of(path))


def _of_census(name: str, members: FiniteSet[Any], member: Any) -> int:
    count: int = getattr(members.census(member), name)
    return count


def _of_method(name: str, member: Any) -> Any:
    found = getattr(member, name)
    return found() if callable(found) else found


def _built_in(states: FiniteSet[Any]) -> dict[str, Function]:
    if isinstance(states, Family):
        return {name: partial(_of_configuration, name, states.ring) for name in STATISTICS}
    if isinstance(states, DyckPaths):
        return {name: partial(_of_path, name) for name in PATH_STATISTICS}
    if not isinstance(states, Listed):
        return {name: partial(_of_census, name, states) for name in Census._fields}
    if all(isinstance(member, Configuration) for member in states):
        # The others depend on whether it is a ring.
        names = ("black", "cross", "white", "up")
        return {name: partial(_of_configuration, name, False) for name in names}
    return {}


def statistic_on(members: FiniteSet[Any], given: Given) -> Statistic:
    """Find a statistic. A name is the set's own, or else a function in the file, or a method."""
    if callable(given):
        return Statistic(given, members)
    if not isinstance(given, str):
        raise InputError(f"a statistic is a name or a function, not {brief(repr(given))}")
    if ":" in given:
        return Statistic(function_at(given, getattr(given, "file", "")), members)
    states, name = states_of(members), str(given)
    if name in (known := _built_in(states)):
        return Statistic(known[name], members, name)
    if isinstance(given, NameIn) and (function := given.defined()):
        return Statistic(function, members)
    if isinstance(states, Listed):
        if isinstance(states.maker, Loaded) and (function := states.maker.beside(name)):
            return Statistic(function, members)
        if all(hasattr(member, name) for member in states.members[:1]):
            return Statistic(partial(_of_method, name), members, name)
    has = f"the statistics {', '.join(known)}" if known else "no built-in statistics"
    file = f", and {given.file} has nothing named so" if getattr(given, "file", "") else ""  # type: ignore[attr-defined]
    raise InputError(f"unknown statistic '{brief(name)}': {states.name} has {has}{file}")


@dataclass(frozen=True)
class Exact:
    """A statistic whose value must be an integer, or unless it is `whole`, may be a fraction."""

    statistic: Statistic
    name: str
    whole: bool = True

    def __call__(self, item: Any) -> Any:
        try:
            value = call(self.statistic, item)
            if type(value) is int or self.whole:
                return integer(value, "its value")
            if (number := rational(value)) is None:
                raise InputError(f"its value must be exact, not {brief(repr(value))}")
            return number
        except (Failure, InputError) as error:
            where = self.statistic.members.format(item)
            raise InputError(f"the statistic {self.name} fails on {where}: {error}") from error


def listed_statistics(given: Any) -> list[tuple[str | None, Any]]:
    """Pairs (name or None, statistic), from one statistic, names between commas, or many."""
    if isinstance(given, str):
        return [(None, name.strip()) for name in given.split(",") if given]
    if isinstance(given, Mapping):
        return list(given.items())
    return [(None, one) for one in (given if isinstance(given, Iterable) else [given])]


def label_of(given: Any) -> str:
    return brief(getattr(given, "__name__", given), 200)


def labelled(entries: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Two lambdas have the same name, so the second gets a number."""
    named: dict[str, Any] = {}
    for name, entry in entries:
        named[f"{name} ({len(named) + 1})" if name in named else name] = entry
    return named
