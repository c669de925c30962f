"""The mirror image of T̄, with left for right and black for white, written in rows.

    combi prove examples/mirror.py:mirror --claims bijection,projection

In the mirror, blacks run right to make room for a BW column, and whites run left for a diagonal.
"""

from combi import rows
from combi.rows import (
    after,
    before,
    left,
    right,
    spread_left,
    spread_right,
    wall_after,
    wall_before,
)


def forward(top, bottom, cross, wall):
    nothing = top & False
    column = wall & right(~top) & (left(top & ~bottom) | left(nothing, True))
    diagonal = wall & (left(top & bottom) & right(~top) | left(top) & right(nothing, True))
    blacks = spread_right(wall_before(column), top)
    whites = spread_left(wall_after(diagonal), ~top)

    moving = column | diagonal
    bottom_now = after(blacks).select(after(bottom), bottom & ~blacks)
    bottom_now = whites.select(before(bottom, True), bottom_now | after(whites))
    landing = left(blacks) & ~right(blacks) | right(whites) & ~left(whites)
    top_now = top ^ wall_before(moving) ^ wall_after(moving)
    return top_now, bottom_now, cross, landing | wall & ~moving


def backward(top, bottom, cross, wall):
    column = wall & left(top & ~bottom) & right(~top, True)
    diagonal = wall & left(top & bottom, True) & right(~top)
    blacks = spread_left(wall_after(column), top)
    whites = spread_right(wall_before(diagonal), ~top)
    origin = right(blacks) & ~left(blacks) | left(whites) & ~right(whites)

    bottom_was = blacks.select(before(bottom, True), bottom & ~after(blacks))
    at_border = after(top & False, True)
    bottom_was = after(whites).select(after(bottom), whites.select(~at_border, bottom_was))
    top_was = top ^ wall_before(origin) ^ wall_after(origin)
    return top_was, bottom_was, cross, origin | wall & ~(column | diagonal)


mirror = rows.bijection(forward, backward, on="tasep", name="mirror")

if __name__ == "__main__":
    import combi

    print(combi.prove(mirror, claims="bijection").verdict)
