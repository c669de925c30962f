"""Irreducibility for every n: one claim for a circuit, some facts on ϑ, and a short argument."""

from dataclasses import dataclass

from bijections.rules import Rule
from combi.checking.claims.claim import Claim, Fault, Flags
from generators.configuration import Configuration
from generators.rows.program import Rows
from generators.rows.vocabulary import anywhere, left, right

_ORDER = "WXB"

PREMISES = ("bijection", "projection")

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


def written(rule: Rule) -> tuple[str, ...]:
    """The lines of the proof that are not computed."""
    return WRITTEN + (ON_A_RING if rule.ring else ON_A_LINE)


def missing_fact(rule: Rule) -> str | None:
    """What the written argument needs of a rule, and this one lacks."""
    if rule.ring:
        hops = {b + a: a + b for i, a in enumerate(_ORDER) for b in _ORDER[i + 1 :]}
        return None if rule.rewrites == hops else "ϑ is not the three hops BW, BX and XW"
    for particle in rule.particles.replace("W", ""):
        for cells in (particle + "W", particle + "|"):
            if _ORDER.index(rule.rewrites.get(cells, cells)[0]) >= _ORDER.index(particle):
                return f"ϑ does not lower the cells {cells}"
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
