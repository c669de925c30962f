"""Every built-in set, by the name that the command line knows it by."""

from collections.abc import Callable
from typing import Any

from generators.arrangements import Balanced, Descending, MarkedDescending
from generators.families import FAMILIES
from generators.paths import DyckPaths, DyckWords, MotzkinPaths, MotzkinWords
from generators.polyominoes import Polyominoes
from generators.sets import FiniteSet
from generators.triples import Triples

_WORDS = (DyckPaths, MotzkinPaths, MotzkinWords, DyckWords, Balanced, Descending, MarkedDescending)

SETS: dict[str, Callable[[int], FiniteSet[Any]]] = {
    **FAMILIES,
    **{kind.name: kind for kind in _WORDS},
    Triples.name: Triples,
    Polyominoes.name: Polyominoes,
}
