"""Panels and graphs in characters."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from combi.display.panel import Panel

PARTICLES = str.maketrans("BWX", "●○×")


def _path(heights: tuple[int, ...]) -> Iterator[str]:
    steps = list(pairwise(heights))
    for level in range(max(map(min, steps), default=-1), -1, -1):
        marks = ("_/\\"[b - a] if min(a, b) == level else " " for a, b in steps)
        yield "".join(f" {mark}" for mark in marks)


def _rows(panel: Panel) -> Iterator[str]:
    for row in panel.rows:
        borders = (0, len(row))
        walls = [
            "┃" if i in panel.walls else "│" if i in borders else " " for i in range(len(row) + 1)
        ]
        yield "".join(map(str.__add__, walls, [*row.translate(PARTICLES), ""]))


def _polyomino(cells: tuple[tuple[int, int], ...]) -> Iterator[str]:
    filled = set(cells)
    height, width = (1 + max(axis) for axis in zip(*cells, strict=True))
    for row in range(height):
        yield "".join("[]" if (row, column) in filled else "  " for column in range(width))


def panel_text(panel: Panel) -> str:
    first, *rest = _rows(panel)
    lines = [*_path(panel.heights), f"{first}  {panel.caption}", *rest]
    if panel.labels.strip("."):
        lines.append("".join(f" {label}" for label in panel.labels.replace(".", " ")))
    if panel.cells:
        lines += ["", *_polyomino(panel.cells)]
    return "".join(f"{line.rstrip()}\n" for line in lines)


def graph_text(graph: Any, lettered: bool) -> str:
    """A transition graph as text: each state, with the wall and the target of each move."""
    lines = []
    for state in graph:
        moves = sorted((wall, target) for _, target, wall in graph.out_edges(state, data="wall"))
        arrows = "".join(f"   ─{wall}→ {target}" for wall, target in moves)
        lines.append(f"{state or '.'}{arrows}\n")
    return "".join(lines).translate({} if lettered else PARTICLES)
