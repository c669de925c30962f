"""The rewrites of a process, read from rules such as `BW->WB 1, |W->|B 3/10, B|->W| beta`."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from generators.errors import InputError, brief
from generators.expression import Expression
from generators.rates import Rate, exact_number
from generators.reading import entries

if TYPE_CHECKING:
    from bijections.transitions import Transition

Rules = str | Iterable[str] | Mapping[str, Rate]
"""A text, its lines, or the rate of each rewrite."""

BORDER = "|"
_DRAWN = "●○•∘◦×"
_ARROW = re.compile(r"[-–—]+>|=+>|[→⟶⇒↦]")
_AFTER_ARROW = re.compile(r"\s*(\S\s*[^\s:=@])(?:[\s:=@]+(.*))?")


@dataclass(frozen=True, eq=False)
class Rewrite:
    """Two neighbouring cells, what they become, and at what rate."""

    before: str
    after: str
    rate: Expression
    map: "Transition | None" = None
    """In a family, the map that makes this move on complete configurations."""

    def __str__(self) -> str:
        return f"{self.before}->{self.after} {self.rate}"


def require_particles(cells: str) -> str:
    for cell in cells:
        if not cell.isalnum() and cell not in _DRAWN:
            raise InputError(f"{cell!r} is not a particle, which is a letter or a digit")
    return cells


def _rate(value: Rate) -> Expression:
    if value is None or value == "":
        raise InputError("its rate is missing")
    if not isinstance(value, int | Fraction):
        name = str(value)
        if name.isidentifier() and name.lower() not in ("nan", "inf", "infinity", "oo"):
            return Expression.symbol(name)
    rate = exact_number(value, "its rate", "a number or a name")
    if rate < 0:
        raise InputError("its rate is negative")
    return Expression.of(rate)


def _rewrite(text: str, given: Rate = None) -> Rewrite:
    before, *rest = _ARROW.split(text)
    if not rest:
        raise InputError("it has no arrow, as in 'BW->WB 0.5'")
    if len(rest) > 1 or before.endswith("<"):
        raise InputError("a rule has one arrow, and a comma or a new line comes before the next")
    before, found = "".join(before.split()), _AFTER_ARROW.fullmatch(rest[0].rstrip())
    if len(before) != 2 or not found:
        raise InputError("it must have two cells on each side and then a rate, as in 'BW->WB 0.5'")
    after = "".join(found[1].split())
    if not require_particles((before + after).replace(BORDER, "")):
        raise InputError("it has no particle")
    if [cell == BORDER for cell in before] != [cell == BORDER for cell in after]:
        raise InputError("a border must stay where it is, as in '|W->|B' and 'B|->W|'")
    if found[2] and given is not None:
        raise InputError("it has two rates")
    return Rewrite(before, after, _rate(found[2] or given))


def read_rules(rules: Rules) -> tuple[Rewrite, ...]:
    """The rules between commas, semicolons or lines; `#` begins a comment.

    >>> [str(rule) for rule in read_rules("BW -> WB 0.4  # a hop\\n B|->W| q,")]
    ['BW->WB 2/5', 'B|->W| q']
    """
    written: list[tuple[str, Rate]]
    if isinstance(rules, Mapping):
        written = [(str(rewrite), rate) for rewrite, rate in rules.items()]
    else:
        text = rules if isinstance(rules, str) else "\n".join(map(str, entries(rules)))
        lines = (line.partition("#")[0] for line in re.sub("[\ufeff\u200b]", "", text).splitlines())
        pieces = (piece.strip() for line in lines for piece in re.split("[,;]", line))
        written = [(piece, None) for piece in pieces if piece]
    if not written:
        raise InputError("there is no rule: write one as in 'BW->WB 1'")
    found = []
    for piece, rate in written:
        try:
            found.append(_rewrite(piece, rate))
        except InputError as error:
            raise InputError(f"in the rule '{brief(piece)}': {error}") from None
    return tuple(found)
