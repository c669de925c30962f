"""The exclusion process itself, on a single row: the rules ϑ and their rates λ (§1.1, §4.1, §5).

Nothing here knows of a second row. The maps on complete configurations are held against it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product

from generators.configuration import parse_row
from generators.errors import InputError, brief, integer
from generators.monomial import Monomial
from generators.values import FrozenDict


class Walls:
    """The walls of a row. On a line, `|` stands for a border; on a ring, wall n is wall 0."""

    ring: bool

    def walls(self, row: str) -> range:
        return range(len(row) if self.ring else len(row) + 1)

    def around(self, row: str, wall: int) -> str:
        """The two cells around a wall."""
        return row[wall - 1] + row[wall] if self.ring else f"|{row}|"[wall : wall + 2]

    def put(self, row: str, wall: int, cells: str) -> str:
        """The row with two other cells around a wall."""
        if self.ring and wall == 0:
            return cells[1] + row[1:-1] + cells[0]
        padded = f"|{row}|"
        return (padded[:wall] + cells + padded[wall + 2 :])[1:-1]


@dataclass(frozen=True)
class Rule(Walls):
    """One of the paper's rules ϑ: what happens at a wall, by the two cells around it.

    >>> theta("WBW", 0), theta("WBW", 1), theta("WBW", 2)
    ('BBW', 'WBW', 'WWB')
    >>> theta1("XW", 0), theta2("XW", 0), theta_hat("WXB", 0)
    ('XW', 'BW', 'BXW')
    """

    particles: str
    rewrites: Mapping[str, str]
    rates: Mapping[str, Monomial]
    """λ; a pair of cells that is missing has rate 0."""
    ring: bool = False

    def __post_init__(self) -> None:
        for table in ("rewrites", "rates"):
            object.__setattr__(self, table, FrozenDict(getattr(self, table)))

    def __call__(self, row: str, wall: int) -> str:
        """Apply the rule.

        Args:
            row: A top row, in any spelling.
            wall: The number of cells on the left of the active wall.

        Returns:
            The next row, in B, W and X.

        Raises:
            InputError: The row has a particle that the rule lacks, or has no such wall.
        """
        row, wall = parse_row(row), integer(wall, "the wall")
        last = len(self.walls(row)) - 1
        if row.strip(self.particles):
            raise InputError("a row of the two-particle process has no cross")
        if not 0 <= wall <= last:
            raise InputError(f"wall {brief(wall)} is out of range: the walls are 0 to {last}")
        return self.apply(row, wall)

    def apply(self, row: str, wall: int) -> str:
        """The next row, with no check of the input."""
        cells = self.rewrites.get(self.around(row, wall))
        return row if cells is None else self.put(row, wall, cells)

    def rate(self, row: str, wall: int) -> Monomial | None:
        """λ at a wall of a row, or None where it is 0."""
        return self.rates.get(self.around(row, wall))


ALPHA, BETA, GAMMA = Monomial(alpha=1), Monomial(beta=1), Monomial(gamma=1)

_HOPS = {"BW": "WB", "XW": "WX", "BX": "XB"}
_HOP_RATES = {"BW": ALPHA, "XW": BETA, "BX": GAMMA}

# With two particles the paper gives every wall its rate, whether or not anything can move there.
_WALL_RATES = {
    left + right: BETA if left == "|" else GAMMA if right == "|" else ALPHA
    for left, right in product("BW|", repeat=2)
}

# A cross leaves only under ϑ₂, which is chosen with probability ε. So its λ is the paper's
# probability, (1−ε)βγ/α, divided by ε; and ϑ₁ leaves a cross at a border alone.
_PRINTED_CROSS_EXIT = Monomial(alpha=-1, beta=1, gamma=1, one_minus_epsilon=1)
_CROSS_EXIT = _PRINTED_CROSS_EXIT * Monomial(epsilon=-1)
_OPEN_RATES = _HOP_RATES | {"|W": BETA, "B|": GAMMA, "|X": _CROSS_EXIT, "X|": _CROSS_EXIT}

theta = Rule("BW", {"BW": "WB", "|W": "|B", "B|": "W|"}, _WALL_RATES)
theta1 = Rule("BWX", _HOPS | {"|W": "|B", "B|": "W|"}, _OPEN_RATES)
theta2 = Rule("BWX", _HOPS | {"|W": "|X", "B|": "X|", "|X": "|B", "X|": "W|"}, _OPEN_RATES)
theta_hat = Rule("BWX", _HOPS, _HOP_RATES, ring=True)

RULES = {"theta": theta, "theta1": theta1, "theta2": theta2, "theta_hat": theta_hat}
RULES_OF = {"tasep": ("theta",), "3tasep": ("theta1", "theta2"), "periodic": ("theta_hat",)}


def as_printed(rule: Rule) -> Rule:
    """The rule with λ as the table of §4.1 prints it, with which Lemma 4.6 is false."""
    printed = {cells: _PRINTED_CROSS_EXIT for cells in ("|X", "X|") if cells in rule.rates}
    return replace(rule, rates={**rule.rates, **printed})
