"""Which walls share an inner loop of a kernel. Any choice is right, and some are faster."""

from more_itertools import divide

from combi.checking.engines.compiled.circuit import Lanes


def stretches(lanes: Lanes) -> list[list[int]]:
    """The walls of each loop.

    Where there are several maps, the two borders of a line have a loop of their own. Maps that
    differ only there, as T̄₁ and T̄₂ do, then fold into one circuit in all the other loops.
    """
    walls, borders = list(range(len(lanes.walls))), []
    has_several_maps = len(lanes.objects) > 2
    if has_several_maps and not lanes.ring and _loops(len(walls)) > 1:
        borders = [[walls.pop(0), walls.pop()]]
    return [*borders, *map(list, divide(_loops(len(walls)), walls))]


def _loops(walls: int) -> int:
    """Each loop takes time to compile and room in the processor, which only long rows pay back."""
    return min(max(1, (walls - 7) // 4), 5)
