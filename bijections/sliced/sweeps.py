"""The transitions as the sweeps of §2.2, for all three families.

A sweep is a mask that spreads along the top row from the active wall, and shifts the cells under
it by one. A pair on a ring is known by having as many walls as cells.
"""

from generators.sliced.bits import ONE, Row, Rows, seldom, zeros
from generators.sliced.line import Line


def sweep(top: Row, bottom: Row, cross: Row, wall: Row) -> Rows:
    """T̄, T̄₁ and T̂."""
    line = Line(ring=len(wall) == len(top))
    left, right, before, after = line.left, line.right, line.before, line.after
    white, nothing = ~(top | cross), zeros(len(top))

    # Classes a′ and c′, then a″ and b′.
    leftward = wall & (left(~white) & right(white & bottom) | left(top) & right(nothing, ONE))
    rightward = wall & (left(top) & right(~(top | bottom)) | left(nothing, ONE) & right(white))
    leftward, rightward = seldom(leftward), seldom(rightward)

    # On a ring with a single cross, a sweep could come round to the particle that is moving.
    fence = wall if line.ring else zeros(len(wall))
    # The cells from j₁ to the wall, and those from the wall to j₂.
    whites = line.spread_left(line.wall_after(leftward), white & ~line.wall_before(fence))
    blacks = line.spread_right(line.wall_before(rightward), top & ~line.wall_after(fence))

    # Under a white sweep all shifts right, and a WB column fills the gap at j₁.
    new_top = before(whites).select(before(top), top & ~whites)
    new_bottom = before(whites).select(before(bottom), bottom | whites)
    new_cross = before(whites).select(before(cross), cross & ~whites)

    # Under a black sweep all shifts left, the bottom row one cell further on than the top row.
    new_top = after(blacks).select(after(top), new_top | blacks)
    new_bottom = blacks.select(after(bottom), new_bottom & ~before(blacks))
    new_cross = after(blacks).select(after(cross), new_cross & ~blacks)

    landing = right(whites) & ~left(whites) | left(blacks) & ~right(blacks)
    return new_top, new_bottom, new_cross, landing | wall & ~(leftward | rightward)


def sweep_back(top: Row, bottom: Row, cross: Row, wall: Row) -> Rows:
    """The inverse: the runs are found from their other ends, and shifted back."""
    line = Line(ring=len(wall) == len(top))
    left, right, before, after = line.left, line.right, line.before, line.after
    white = ~(top | cross)

    went_left = seldom(wall & (left(~white, ONE) & right(white & bottom)))
    went_right = seldom(wall & (left(top) & right(~(top | bottom), ONE)))
    whites = line.spread_right(line.wall_before(went_left), white)
    blacks = line.spread_left(line.wall_after(went_right), top)

    # Whites that reach the right border draw in the BW column that left there.
    old_top = whites.select(after(top, ONE), top & ~before(whites))
    old_bottom = whites.select(after(bottom), bottom | before(whites))
    old_cross = whites.select(after(cross), cross & ~before(whites))

    # Blacks that reach the left border draw in a WB column; elsewhere the diagonal's white.
    at_border = before(zeros(len(top)), ONE)
    old_top = blacks.select(before(top), old_top | after(blacks))
    old_bottom = before(blacks).select(before(bottom), blacks.select(at_border, old_bottom))
    old_cross = blacks.select(before(cross), old_cross & ~after(blacks))

    origin = left(whites) & ~right(whites) | right(blacks) & ~left(blacks)
    return old_top, old_bottom, old_cross, origin | wall & ~(went_left | went_right)


def exchange(top: Row, bottom: Row, cross: Row, wall: Row) -> Rows:
    """Y: WB and XX differ in the bottom and cross bits, BW and XX in the top and cross bits."""
    line, nothing = Line(ring=False), zeros(len(top))
    entry = seldom(line.wall_before(wall & line.left(nothing, ONE)) & ~top)
    leave = seldom(line.wall_after(wall & line.right(nothing, ONE)) & (top | cross))
    return top ^ leave, bottom ^ entry, cross ^ entry ^ leave, wall
