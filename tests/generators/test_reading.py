"""Integers, rates and sequences, as Python, NumPy and SymPy hold them and as systems print them."""

import json
import math
from array import array
from decimal import Decimal
from fractions import Fraction as F
from itertools import repeat

import flint
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import combi
from combi import Configuration, InputError, Tasep
from generators import reading
from generators.paths import DyckWords

ONES = [
    True,
    np.int8(1),
    np.uint64(1),
    np.True_,
    np.array(1),
    F(2, 2),
    sympy.S(1),
    sympy.true,
    flint.fmpz(1),
]


@pytest.mark.parametrize("one", ONES, ids=repr)
def test_integers(one):
    assert Tasep(one) == Tasep(1)
    assert (Configuration("B", "W"), one) in Tasep(1).pairs()
    assert str(combi.T("B/W", one)) == "W/B 0"
    assert combi.table("tasep", one, lambda c: one).format("csv").endswith("\n0,1,1\n1,1,2\n")


@pytest.mark.parametrize(
    "other", [1.5, 1.0, F(1, 2), "1", None, sympy.Symbol("n"), np.array([1, 2])], ids=repr
)
def test_what_is_no_integer(other):
    with pytest.raises(InputError, match="must be an integer"):
        Tasep(other)


def test_membership_takes_what_rank_takes():
    for form in (
        "BBWW/BWBW",
        "●●○○ / ●○●○",
        ("BBWW", "BWBW"),
        np.array([[1, 1, 0, 0], [1, 0, 1, 0]]),
    ):
        assert form in Tasep(4)
        assert Tasep(4).unrank(Tasep(4).rank(form)) == Configuration("BBWW", "BWBW")
    assert all(x in Tasep(1).pairs() for x in ("B/W 1", ["B/W", 0], "('B/W', 1)", "B/W,1"))
    strangers = ("W/W", "junk", "", None, 7, [], {}, ("B/W", 2), ("B/W", 0.5), ([2], [2]))
    assert not any(
        x in members for x in strangers for members in (Tasep(1), Tasep(1).pairs(), DyckWords(0))
    )


STEPS = [1, 1, 0, 0]


@pytest.mark.parametrize(
    "word",
    [
        np.array(STEPS, np.uint8),
        np.array(STEPS, bool),
        np.array(STEPS, np.float32),
        array("b", STEPS),
        bytes(STEPS),
        sympy.Matrix(STEPS),
        sympy.Tuple(*STEPS),
        list("1100"),
        "(1 1 0 0)",
        "{1, 1, 0, 0}",
        "[ 1, 1, 0, 0 ]",
        "word: 1100",
        "c(1, 1, 0, 0)",
        repr(np.array(STEPS, np.uint8)),
        str(np.array(STEPS, float)),
        str(list(np.array(STEPS))),
    ],
    ids=repr,
)
def test_a_dyck_word(word):
    assert combi.dyck.inverse(word) == Configuration("B", "W")


@pytest.mark.parametrize(
    "word", [[11, 0, 0], [1, 0.5], {1, 0}, {1: 0}, "[1,,0]", "[1,0", "[1,0)", [[1, 0]]], ids=repr
)
def test_what_is_no_dyck_word(word):
    with pytest.raises(InputError):
        combi.dyck.inverse(word)


def test_other_sequences():
    assert combi.check(lambda c: map(int, combi.dyck(c)), "tasep", 3, into="dyck")
    assert combi.check(lambda c: list(combi.motzkin(c)), "tasep", 3, into="motzkin")
    assert combi.check(lambda c: np.array(combi.polyomino(c)), "tasep", 3, into="polyominoes")
    assert str(combi.walks.inverse(({4, 1}, np.array([1, -1]), (1, -1)))) == "BBWW/BWBW"
    assert combi.stationary("tasep", 3).probability(np.array([1, 1, 0])) == F(3, 14)
    assert combi.theta([1, 0], 1) == next(iter(combi.simulate("tasep", start=[0, 1]))) == "WB"
    assert Configuration([1, 0], np.array([0, 1])) == Configuration("BW", "WB")
    assert str(combi.T(repr(combi.T.inverse("BW/BW", 1)))) == "BW/BW 1"


def test_an_endless_sequence_is_stopped(monkeypatch):
    monkeypatch.setattr(reading, "LENGTH_LIMIT", 99)
    with pytest.raises(InputError, match="limit"):
        combi.dyck.inverse(repeat(1))


@given(
    st.lists(st.recursive(st.integers(), st.lists, max_leaves=8)),
    st.sampled_from(["[]", "{}", "()"]),
)
def test_a_printed_list_is_read_back(lists, brackets):
    text = json.dumps(lists)
    printed = text.translate(str.maketrans("[]", brackets))
    assert reading.printed_list(printed) == json.loads(text, parse_int=str)


READERS = {
    "a weight": lambda **rates: Tasep(1).weight("B/W").at(**rates),
    "an expression": lambda **rates: (
        combi.stationary("tasep", 1, symbolic=True).current().at(**rates)
    ),
    "a law": lambda **rates: combi.stationary("tasep", 2, **rates).rows(),
    "samples": lambda **rates: list(combi.sample("tasep", 9, 5, seed=1, **rates)),
    "a run": lambda **rates: list(combi.simulate("tasep", 3, 50, seed=1, **rates)),
    "a graph": lambda **rates: list(combi.transition_graph("tasep", 2, **rates).edges(data="rate")),
    "a plot": lambda **rates: list(
        combi.plot_density("tasep", 2, **rates).axes[0].lines[0].get_ydata()
    ),
}


@pytest.mark.parametrize("reader", READERS)
def test_rates_by_what_they_do(reader):
    read = READERS[reader]
    assert (
        read(hop=2, entry=0.3, exit="1/7") == read(alpha=2, beta=F(3, 10), gamma=F(1, 7)) != read()
    )
    assert read(entry=math.exp(-120)) == read(beta=repr(math.exp(-120)), entry=None)
    with pytest.raises(InputError, match="two values"):
        read(beta=1, entry=2)
    with pytest.raises(TypeError, match="entree"):
        read(entree=1)


@pytest.mark.parametrize(
    "rate",
    [
        0.3,
        "3 / 10",
        Decimal("0.30"),
        np.float32(0.3),
        np.array(0.3),
        sympy.Rational(3, 10),
        sympy.Float(0.3),
        flint.fmpq(3, 10),
    ],
    ids=repr,
)
def test_one_reader_of_rates(rate):
    assert Tasep(1).weight("B/W").at(beta=rate) == F(3, 10)
    assert combi.stationary("tasep", 1, entry=rate).probability("B") == F(3, 13)


@given(st.floats(min_value=5e-324, allow_infinity=False))
def test_every_positive_float_is_a_rate(rate):
    exact = F(repr(rate))
    assert combi.stationary("tasep", 1, entry=rate).probability("B") == exact / (exact + 1)


def test_a_weight_takes_any_number_and_a_chain_only_a_rate():
    weight = Tasep(1).weight("B/W")
    assert [weight.at(1, x) for x in (0, -2, 7**6000)] == [0, -2, 7**6000]
    assert Tasep(9).weight("B" * 9 + "/" + "W" * 9).at(np.int8(100)) == 100**9
    for rate in (7**100, F(1, 7**100), "1e-400", sympy.sqrt(2), True):
        with pytest.raises(InputError, match="entry rate"):
            combi.stationary("tasep", 1, entry=rate)
