"""Irreducibility for every n: one claim for a circuit, some facts on ϑ, and a short argument."""

from dataclasses import dataclass

from bijections.rules import Rule
from combi.checking.claims.claim import Claim, Fault, Flags
from generators.configuration import Configuration
from generators.rows.program import Rows
from generators.rows.vocabulary import anywhere, left, right

_ORDER = "WXB"

PREMISES = ("bijection", "projection")
"""What the argument always rests on. Where a rate can be 0, it rests on `transport` too."""

ON_THE_RATES = (
    "Let α, β, γ > 0 and 0 < ε < 1. Only moves whose rate is not 0 count; that those used here"
    " have such a rate is checked in the table of λ.",
    "With two particles no rate is 0. With three, by `transport`, the map permutes the moves whose"
    " rate is not 0.",
)
WRITTEN = (
    "By `bijection`, a connected component is strongly connected.",
    "By `projection`, the top row moves by ϑ; the moves of ϑ used here are checked in its table.",
    "The circuit shows that a top row with no BW in it has only one completion.",
)
ON_A_LINE = (
    "On a line, with W < X < B, a move after the last particle that is not white lowers the top"
    " row. So every state leads to the one whose top row is all white.",
)
ON_A_RING = (
    "On a ring ϑ keeps the content. Tag a cross; moves that leave it alone sort the row, read from"
    " there, to X Wᵐ Xˡ⁻¹ Bᵏ.",
    "A move of the tag, and sorting again, turn that state by one place (with crosses only there is"
    " one state). So the states of one content are connected.",
)


def written(rule: Rule, format: int) -> tuple[str, ...]:
    """The lines of the proof that are not computed, as a proof file of some format has them."""
    lines = WRITTEN + (ON_A_RING if rule.ring else ON_A_LINE)
    return lines if format == 1 else ON_THE_RATES + lines


def missing_fact(rule: Rule) -> str | None:
    """What the written argument needs of a rule, and this one lacks."""
    if rule.ring:
        hops = {b + a: a + b for i, a in enumerate(_ORDER) for b in _ORDER[i + 1 :]}
        if rule.rewrites != hops:
            return "ϑ is not the three hops BW, BX and XW"
        used = list(hops)
    else:
        used = [particle + after for particle in rule.particles.replace("W", "") for after in "W|"]
    for cells in used:
        if _ORDER.index(rule.rewrites.get(cells, cells)[0]) >= _ORDER.index(cells[0]):
            return f"ϑ does not lower the cells {cells}"
        if cells not in rule.rates:
            return f"the move at the cells {cells} has the rate 0"
    return None


@dataclass(frozen=True, eq=False)
class OneCompletion(Claim):
    """If the top row has no BW in it, all columns are flat, so the top row fixes them."""

    ring: bool

    def fault(self, item: Configuration, image: Configuration) -> Fault | None:
        top = item.top + item.top[:1] if self.ring else item.top
        if "BW" in top or not {"BB", "WW"} & set(item.columns):
            return None
        return "only flat columns under this top row", "there are others"

    def faults(self, rows: Rows, image: Rows) -> Flags:
        top, bottom, cross = rows
        descent = anywhere(left(top) & right(~(top | cross)))
        return {"slopes": ~descent & anywhere(~(top ^ bottom) & ~cross)}
