"""Neighbours and runs along a row of cells, between two borders or on a ring."""

from dataclasses import dataclass

from generators.sliced.bits import ZERO, Bit, Row


@dataclass(frozen=True)
class Line:
    """`border` is what is seen on looking past an end; a ring has no use for it."""

    ring: bool

    def left(self, cells: Row, border: Bit = ZERO) -> Row:
        """For each wall, the cell on its left."""
        return Row([cells[-1], *cells[:-1]] if self.ring else [border, *cells])

    def right(self, cells: Row, border: Bit = ZERO) -> Row:
        """For each wall, the cell on its right."""
        return cells if self.ring else Row([*cells, border])

    def wall_before(self, walls: Row) -> Row:
        """For each cell, the wall on its left."""
        return walls if self.ring else walls[:-1]

    def wall_after(self, walls: Row) -> Row:
        """For each cell, the wall on its right."""
        return Row([*walls[1:], walls[0]]) if self.ring else walls[1:]

    def before(self, cells: Row, border: Bit = ZERO) -> Row:
        """For each cell, its left neighbour."""
        return self.wall_before(self.left(cells, border))

    def after(self, cells: Row, border: Bit = ZERO) -> Row:
        """For each cell, its right neighbour."""
        return self.wall_after(self.right(cells, border))

    def spread_right(self, seeds: Row, through: Row) -> Row:
        """The seeds, each with the run of `through` cells on its right."""
        reached = ZERO
        # A first lap of the ring only finds what comes in over wall 0.
        for _ in range(1 + self.ring):
            cells = []
            for seed, open_cell in zip(seeds, through, strict=True):
                reached = seed | (reached & open_cell)
                cells.append(reached)
        return Row(cells)

    def spread_left(self, seeds: Row, through: Row) -> Row:
        return self.spread_right(seeds[::-1], through[::-1])[::-1]
