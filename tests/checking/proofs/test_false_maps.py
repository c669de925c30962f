"""Maps that are far from the paper's, and false only in a corner. Each is its own inverse."""

import pytest

import combi
from combi import rows
from generators.rows import vocabulary as v


def whole(flag, row):
    return v.everywhere(flag, row)


def run_of(cells, length):
    """The cells that end a run of some length."""
    run = cells
    for _ in range(length - 1):
        run = cells & rows.before(run)
    return run


def ends_above_the_ground(top, bottom, cross, wall):
    return top, bottom ^ whole(v.once(top | True), top) & top, cross, wall


def loses_its_only_cross(top, bottom, cross, wall):
    alone = whole(v.once(top | True), top) & ~bottom
    return top ^ alone, bottom, cross ^ alone, wall


def garbles_five_crosses(top, bottom, cross, wall):
    return top ^ run_of(cross, 5), bottom, cross, wall


def rises_by_a_whole_counter(top, bottom, cross, wall):
    """Eight BW become eight BB, so a difference of three bits is back at 0."""
    eight = v.anywhere(run_of(top, 8)) & ~v.anywhere(~top | run_of(top, 9))
    return top, bottom ^ whole(eight, top), cross, wall


def is_high_at_the_cut(top, bottom, cross, wall):
    """The image is turned by two places, and has a second wall if its path is 2 high at a cross."""
    turned = [rows.before(rows.before(row)) for row in (top, bottom, cross)]
    high = v.anywhere(rows.at_height(2, *turned) & cross)
    return top, bottom, cross, wall | whole(high, wall)


def garbles_height_seven(top, bottom, cross, wall):
    return top, bottom, cross, wall & ~rows.right(rows.at_height(7, top, bottom, cross))


@pytest.mark.parametrize(
    ("f", "family", "n"),
    [
        (ends_above_the_ground, "tasep", 1),
        (loses_its_only_cross, "periodic", 1),
        (garbles_five_crosses, "3tasep", 5),
        (garbles_five_crosses, "periodic", 1),
        (rises_by_a_whole_counter, "tasep", 8),
        (is_high_at_the_cut, "periodic", 5),
        (garbles_height_seven, "tasep", 14),
    ],
)
def test_it_fails_at_its_smallest_size(f, family, n):
    (result,) = combi.prove(rows.bijection(f, f, family), claims="bijection").results
    assert (result.status, result.n) == ("failed", n)


@pytest.mark.parametrize("place", range(4))
def test_an_inverse_that_is_wrong_in_one_row(place):
    def back(*pair):
        return [row & (i != place) for i, row in enumerate(pair)]

    f = rows.bijection(lambda *pair: pair, back, "3tasep")
    (result,) = combi.prove(f, claims="bijection").results
    assert (result.status, result.n) == ("failed", 0 if place == 3 else 1)


def test_a_map_of_ones_own_is_held_to_the_printed_rates():
    (result,) = combi.prove(combi.T2, claims="transport", printed_rates=True).results
    assert (result.status, result.n) == ("failed", 1)
