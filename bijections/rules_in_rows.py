"""A single-row rule and its rates in rows. Both are read off the tables of a `Rule`."""

from collections.abc import Callable, Collection, Mapping

from more_itertools import map_reduce

from bijections.rules import Rule
from generators.rows.program import Row, Rows
from generators.rows.vocabulary import Total, anywhere, count, left, right, wall_after, wall_before


def between(pairs: Collection[str], top: Row, cross: Row) -> Row:
    """The walls at which the two top cells are one of some pairs; `|` stands for a border."""
    on_left, on_right = (
        (look(top), look(cross), look(top & False, True)) for look in (left, right)
    )

    def by_cell(cell: Rows, case: Callable[[str], Row | bool]) -> Row:
        black, crossed, border = cell
        return border.select(
            case("|"), crossed.select(case("X"), black.select(case("B"), case("W")))
        )

    return by_cell(on_left, lambda a: by_cell(on_right, lambda b: a + b in pairs))


def rewritten(rewrites: Mapping[str, str], top: Row, cross: Row, wall: Row) -> tuple[Row, Row]:
    """ϑ: the new top and cross rows. A cell flips where a rewrite at the wall changes it."""

    def flips(particle: str, side: int) -> Row:
        pairs = [a for a, b in rewrites.items() if (a[side] == particle) != (b[side] == particle)]
        return wall & between(pairs, top, cross)

    return (
        top ^ (wall_after(flips("B", 0)) | wall_before(flips("B", 1))),
        cross ^ (wall_after(flips("X", 0)) | wall_before(flips("X", 1))),
    )


def rate(rule: Rule, top: Row, cross: Row, wall: Row) -> tuple[Row, list[Total]]:
    """A flag that λ is not 0, and its exponents of α, β, γ, ε and 1−ε."""
    active, exponents = anywhere(wall & False), [count(wall & False)] * 5
    for value, pairs in map_reduce(rule.rates, rule.rates.__getitem__).items():
        here = anywhere(wall & between(pairs, top, cross))
        active |= here
        powers = value.exponents
        exponents = [total + k * count(here) for total, k in zip(exponents, powers, strict=True)]
    return active, exponents
