"""The one definition of T̄, T̄₁, Y, T̄₂ and T̂, and of their inverses: the sweeps of §2.2.

A sweep is a run that spreads along the top row from the active wall, and shifts the cells in it by
one. In the drawings `|` is the wall, a dot is any particle, and the run is underlined.

The white sweep (classes a′ and c′) runs left to j₁. Its cells shift right, over the WB column at
the wall, and a WB column fills the gap. At the right border the last column, BW, is lost instead.

    B W W B|W .        B|W W W B .
    . a b c B .   =>   . B a b c .
      -----

The black sweep (classes a″ and b′) runs right to j₂. Its cells shift left, the bottom row one cell
further on than the top row, and a diagonal of B and W fills the gap.

    . B|W B B W        . W B B B|W
    . . W a b c   =>   . . a b c W
        -----
"""

from generators.rows.program import Row, Rows
from generators.rows.vocabulary import (
    after,
    before,
    left,
    right,
    spread_left,
    spread_right,
    wall_after,
    wall_before,
)


def _swap(top: Row, cross: Row, black_hops: Row, cross_hops: Row) -> Rows:
    """The top and cross rows, once a black or a cross has passed over some walls."""
    return (
        top ^ wall_before(black_hops) ^ wall_after(black_hops),
        cross ^ wall_before(cross_hops) ^ wall_after(cross_hops),
    )


def sweep(top: Row, bottom: Row, cross: Row, wall: Row) -> Rows:
    """T̄, T̄₁ and T̂."""
    white, nothing = ~(top | cross), top.alike(False)
    goes_left = left(~white) & right(white & bottom) | left(top) & right(nothing, True)
    goes_right = left(top) & right(~(top | bottom)) | left(nothing, True) & right(white)
    leftward, rightward = wall & goes_left, wall & goes_right
    moving = leftward | rightward

    # On a ring with a single cross, a sweep could come round to the particle that is moving.
    fence = wall & wall.ring
    whites = spread_left(wall_after(leftward), white & ~wall_before(fence))
    blacks = spread_right(wall_before(rightward), top & ~wall_after(fence))

    new_top, new_cross = _swap(
        top, cross, moving & ~left(cross), moving & (left(cross) | right(cross))
    )
    new_bottom = before(whites).select(before(bottom), bottom | whites)
    new_bottom = blacks.select(after(bottom), new_bottom & ~before(blacks))

    landing = right(whites) & ~left(whites) | left(blacks) & ~right(blacks)
    return new_top, new_bottom, new_cross, landing | wall & ~moving


def sweep_back(top: Row, bottom: Row, cross: Row, wall: Row) -> Rows:
    """The inverse: the runs are found from their other ends, and shifted back."""
    white = ~(top | cross)
    went_left = wall & (left(~white, True) & right(white & bottom))
    went_right = wall & (left(top) & right(~(top | bottom), True))
    whites = spread_right(wall_before(went_left), white)
    blacks = spread_left(wall_after(went_right), top)
    origin = left(whites) & ~right(whites) | right(blacks) & ~left(blacks)

    old_top, old_cross = _swap(
        top, cross, origin & ~right(cross), origin & (left(cross) | right(cross))
    )
    old_bottom = whites.select(after(bottom), bottom | before(whites))
    # Blacks that reach the left border draw in a WB column; elsewhere the diagonal's white.
    at_border = before(top.alike(False), True)
    old_bottom = before(blacks).select(before(bottom), blacks.select(at_border, old_bottom))
    return old_top, old_bottom, old_cross, origin | wall & ~(went_left | went_right)


def exchange(top: Row, bottom: Row, cross: Row, wall: Row) -> Rows:
    """Y, which is its own inverse.

    |W .      |X .          . B|      . X|
    |B .  <=> |X .          . W|  <=> . X|
    """
    nothing = top.alike(False)
    entry = wall_before(wall & left(nothing, True)) & ~top
    leave = wall_after(wall & right(nothing, True)) & (top | cross)
    return top ^ leave, bottom ^ entry, cross ^ entry ^ leave, wall


def exchange_and_sweep(*pair: Row) -> Rows:
    """T̄₂ = T̄₁∘Y."""
    return sweep(*exchange(*pair))


def sweep_back_and_exchange(*pair: Row) -> Rows:
    return exchange(*sweep_back(*pair))
