"""The reference maps: worked examples, and the laws of a bijection at sizes beyond exhaustion."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import combi
from bijections.bijection import sets_at
from bijections.catalogue import MAPS
from combi import Configuration, InputError, Periodic, Tasep, ThreeTasep
from generators.sets import Pairs

EXAMPLES = [
    ("T", "BBWW/BWBW 2", "BWBW/BBWW 1", "a'"),
    ("T", "BBWW/BBWW 2", "BWBW/BBWW 3", "a''"),
    ("T", "WBB/BWW 0", "BBB/WWW 3", "b"),
    ("T", "BWB/WBW 3", "BWW/WBB 1", "c"),
    ("T", "/ 0", "/ 0", "d"),
    ("T1", "XWB/XBW 1", "WXB/BXW 0", "a'"),
    ("T1", "X/X 1", "X/X 1", "c''"),
    ("Y", "WB/BW 0", "XB/XW 0", "b'"),
    ("T2", "XWB/XBW 0", "BWB/BWW 1", "b'"),
    ("T2", "WBX/BWX 0", "XBX/XWX 0", "b''"),
    ("T-hat", "WXB/WXB 0", "BXW/WXB 1", "a''"),
    ("T-hat", "WXB/BXW 0", "BXW/WXB 2", "a'"),
    ("T-hat", "X/X 0", "X/X 0", "d"),
]


@pytest.mark.parametrize(("name", "source", "image", "kind"), EXAMPLES)
def test_worked_examples(name, source, image, kind):
    assert str(MAPS[name](source)) == image
    assert str(MAPS[name].inverse(image)) == source
    assert MAPS[name].classify(source) == kind


@pytest.mark.parametrize(
    ("name", "source", "image"),
    [
        ("motzkin", "/", "."),
        ("motzkin", "BBWW/BWBW", "UBWD"),
        ("dyck", "/", "10"),
        ("dyck", "WB/BW", "101100"),
        ("balanced", "/", "B/W"),
        ("balanced", "XX/XX", "WBB/WBW"),
        ("balanced", "XXX/XXX", "WWBB/WWBB"),
        ("cycle", "W/W 1", "/ 0"),
        ("cycle", "WWB/WWB 2", "BW/BW 1"),
        ("cycle-periodic", "WWWB/WWWB", "WXXB/WXXB"),
        ("walks", "WBBW/BBWW", "[[2,4],[1,-1],[-1,1]]"),
        ("polyomino", "/", "[[0,1],[1,0]]"),
        ("polyomino", "B/W", "[[0,1,1],[1,1,0]]"),
    ],
)
def test_encodings_worked_out_from_the_paper(name, source, image):
    domain, codomain = sets_at(MAPS[name], 0)
    assert codomain.format(MAPS[name](source)) == image
    assert domain.format(MAPS[name].inverse(image)) == source


@pytest.mark.parametrize("name", MAPS)
@pytest.mark.parametrize("n", range(5))
def test_images_are_the_codomain(name, n):
    domain, codomain = sets_at(MAPS[name], n)
    images = [MAPS[name](item) for item in domain]
    assert sorted(images, key=codomain.sort_key) == list(codomain)
    assert len(images) == domain.cardinality() == codomain.cardinality()
    assert [MAPS[name].inverse(codomain.format(image)) for image in images] == list(domain)


@pytest.mark.parametrize("name", MAPS)
@given(n=st.integers(1, 60), seed=st.integers(0, 2**32))
def test_round_trip_on_random_members(name, n, seed):
    rng = random.Random(seed)
    f = MAPS[name].inverse if name.startswith("cycle") else MAPS[name]
    domain, codomain = sets_at(f, n)
    family = domain.family if isinstance(domain, Pairs) else domain
    item = family.unrank(rng.randrange(family.cardinality()))
    if isinstance(domain, Pairs):
        item = (item, rng.randrange(domain.walls))
    assert f(item) in codomain
    assert f.inverse(f(item)) == item


@pytest.mark.parametrize("name", MAPS)
def test_a_hundred_thousand_columns(name):
    half = 50_000
    config = Configuration("B" * half + "W" * half, "B" * half + "W" * half)
    f = MAPS[name].inverse if name.startswith("cycle") else MAPS[name]
    domain, _ = sets_at(f, 0)
    if domain.name != "tasep":
        config += Configuration("X", "X")
    item = (config, half) if isinstance(domain, Pairs) else config
    assert f.inverse(f(item)) == item


@pytest.mark.parametrize("word", ["1100", "(())", "[1,1,0,0]", "[1, 1, 0, 0]", [1, 1, 0, 0]])
def test_dyck_spellings(word):
    assert str(combi.dyck.inverse(word)) == "B/W"


@pytest.mark.parametrize(
    ("f", "arguments", "cause"),
    [
        (combi.T, ("B/W", 2), "walls are 0 to 1"),
        (combi.T, ("B/W", -1), "out of range"),
        (combi.T, ("B/W", 0.5), "must be an integer"),
        (combi.T, ("B/W",), "and then a wall"),
        (combi.T, ("X/X", 0), "cross column"),
        (combi.T_hat, ("X/X", 1), "walls are 0 to 0"),
        (combi.T1.inverse, ("WB/WB", 0), "positivity fails at wall 1"),
        (combi.motzkin.inverse, ("DU",), "below the ground at step 1"),
        (combi.dyck.inverse, ("110",), "ends at height 1"),
        (combi.dyck.inverse, ("",), "0 steps"),
        (combi.balanced.inverse, ("W/B",), "end in a black"),
        (combi.cycle, ("WWB/WWB", 1), "not among its last record lows"),
        (combi.cycle_periodic, ("B/W",), "more white than black"),
        (combi.walks.inverse, ("[[1,2],[-1,1],[]]",), "goes below 0"),
        (combi.walks.inverse, ("[[1,3],[1,-1],[]]",), "within 1 to 2"),
        (combi.walks.inverse, ("[[1],[1]]",), "three lists"),
        (combi.polyomino.inverse, ("[[0,1,0,1],[1,0,1,0]]",), "after step 2"),
        (combi.polyomino.inverse, ("[[0,1.5],[1,0]]",), "two lists"),
        (combi.theta, ("BW", 3), "out of range"),
        (combi.theta, ("BX", 1), "no cross"),
    ],
)
def test_bad_input_names_its_cause(f, arguments, cause):
    with pytest.raises(InputError, match=cause):
        f(*arguments)


def test_numpy_wall():
    config = Configuration("B" * 127 + "W", "W" * 127 + "B")
    assert combi.T(config, np.int8(127)) == combi.T(config, 127)


@pytest.mark.parametrize("kind", [Tasep, ThreeTasep, Periodic])
def test_pairs_count_their_walls(kind):
    pairs = kind(3).pairs()
    assert {wall for _, wall in pairs} == set(range(3 if kind is Periodic else 4))
