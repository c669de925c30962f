"""Find the sets that a user names."""

from typing import Any

from bijections.bijection import Sets
from combi.usercode.calling import Failure, call
from combi.usercode.loading import function_at
from generators.arrangements import Balanced, Descending, MarkedDescending
from generators.errors import InputError, brief
from generators.families import FAMILIES, Family
from generators.paths import DyckWords, MotzkinWords
from generators.polyominoes import Polyominoes
from generators.sets import FiniteSet
from generators.triples import Triples

SETS: dict[str, Sets] = {
    **FAMILIES,
    **{
        kind.name: kind
        for kind in (MotzkinWords, DyckWords, Balanced, Descending, MarkedDescending)
    },
    Triples.name: Triples,
    Polyominoes.name: Polyominoes,
}


def set_named(name: str | Sets, walls: bool) -> Sets:
    """The set at each size; with `walls`, a family stands for its pairs."""
    if isinstance(name, FiniteSet):
        raise InputError(f"give the set for every size, as a name or a class, not {name!r}")
    if isinstance(name, str) and ":" in name:
        name = function_at(name)
    if not callable(name) and name not in SETS:
        raise InputError(f"unknown set '{brief(name)}': choose from {', '.join(SETS)}")
    sets = name if callable(name) else SETS[name]

    def at(n: int) -> FiniteSet[Any]:
        try:
            members = call(sets, n)
        except Failure as failure:
            raise InputError(f"there is no set at n = {n}: it raised {failure}") from failure
        if not isinstance(members, FiniteSet):
            raise InputError(
                f"the set at n = {n} must be one of combi's, such as Tasep(n, black=1), "
                f"not {brief(repr(members))}"
            )
        return members.pairs() if walls and isinstance(members, Family) else members

    return at
