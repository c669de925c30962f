"""The move on a ring (§5): cases a′ and a″ with every index taken modulo n.

The ring is cut open at a wall that the move cannot pass, moved as between borders, and closed.
"""

from collections.abc import Callable

from bijections.reference import moves
from generators.configuration import Configuration, rotated
from generators.sets import Pair


def classify(config: Configuration, wall: int) -> str:
    return moves.classify(rotated(config, wall - 1), 1) if len(config) > 1 else "d"


def _cut_open(
    move: Callable[[Configuration, int], Pair], config: Configuration, wall: int, on_left: int
) -> Pair:
    """Apply a move with the ring cut so that `on_left` columns lie left of the wall."""
    n = len(config)
    cut = (wall - on_left) % n
    image, landing = move(rotated(config, cut), on_left)
    return Pair(rotated(image, n - cut), (landing + cut) % n)


def move(config: Configuration, wall: int) -> Pair:
    match classify(config, wall):
        case "a'":
            return _cut_open(moves.move, config, wall, len(config) - 1)
        case "a''":
            return _cut_open(moves.move, config, wall, 1)
    return Pair(config, wall)


def move_back(config: Configuration, wall: int) -> Pair:
    match classify(config, wall):
        case "a'":
            return _cut_open(moves.move_back, config, wall, 0)
        case "a''":
            # The WW column of a diagonal takes part; a cross may be the one to jump back over.
            on_left = len(config) - 1 if config.top[wall] == "W" else len(config)
            return _cut_open(moves.move_back, config, wall, on_left)
    return Pair(config, wall)
