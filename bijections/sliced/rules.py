"""The single-row rules and their rates, sliced. Both are read off the tables of a `Rule`."""

from bijections.rules import Rule
from generators.sliced.bits import ONE, Bit, Row, Rows, constant, some, zeros
from generators.sliced.line import Line


def apply(rule: Rule, top: Row, cross: Row, wall: Row) -> Rows:
    """ϑ: the new (top, cross). A cell flips where a rewrite at a wall beside it changes it."""
    line = Line(rule.ring)
    holds = {"B": top, "X": cross, "W": ~(top | cross), "|": zeros(len(top))}
    rows = []
    for particle in "BX":
        flips_left = flips_right = zeros(len(wall))
        for old, new in rule.rewrites.items():
            matches = line.left(holds[old[0]], constant(old[0] == "|"))
            matches &= line.right(holds[old[1]], constant(old[1] == "|"))
            if (old[0] == particle) != (new[0] == particle):
                flips_left |= matches
            if (old[1] == particle) != (new[1] == particle):
                flips_right |= matches
        flips = line.wall_after(wall & flips_left) | line.wall_before(wall & flips_right)
        rows.append(holds[particle] ^ flips)
    return tuple(rows)


def rate(rule: Rule, top: Row, cross: Row, wall: Row) -> tuple[Bit, Rows]:
    """Whether λ is not 0; and its exponents of β, γ, ε and 1−ε, each above its least value."""
    line = Line(rule.ring)
    sides = []
    for look in (line.left, line.right):
        border = some(wall & look(zeros(len(top)), ONE))
        black, crossed = some(wall & look(top)), some(wall & look(cross))
        sides.append({"|": border, "B": black, "X": crossed, "W": ~(border | black | crossed)})
    matches = {cells: sides[0][cells[0]] & sides[1][cells[1]] for cells in rule.rates}
    exponents = []
    for symbol in range(1, 5):
        powers = {cells: value.exponents[symbol] for cells, value in rule.rates.items()}
        least = min(powers.values())
        exponents.append(
            Row(
                some(matches[cells] for cells in powers if powers[cells] - least >> place & 1)
                for place in range((max(powers.values()) - least).bit_length())
            )
        )
    return some(matches.values()), tuple(exponents)
