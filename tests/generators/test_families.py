"""The three families against their naive definitions."""

import pickle
import random
from functools import cache
from itertools import islice, product

import numpy as np
import pytest

from combi import Configuration, InputError, Periodic, Tasep, ThreeTasep

KINDS = [Tasep, ThreeTasep, Periodic]


def complete(columns):
    cells = ["".join(columns[:wall]) for wall in range(len(columns) + 1)]
    excess = [left.count("B") - left.count("W") for left in cells]
    return excess[-1] == 0 and min(excess) >= 0


def is_member(kind, columns):
    pieces = [piece.split() for piece in " ".join(columns).split("XX")]
    if kind is Periodic:
        return len(pieces) > 1 and all(map(complete, [pieces[-1] + pieces[0], *pieces[1:-1]]))
    return (kind is ThreeTasep or len(pieces) == 1) and all(map(complete, pieces))


@cache
def candidates(kind, n):
    return [
        (Configuration("".join(c[0] for c in w), "".join(c[1] for c in w)), is_member(kind, w))
        for w in product(["BB", "BW", "WB", "WW", "XX"], repeat=n)
    ]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n", range(7))
def test_whole_family_is_the_naive_one_in_lexicographic_order(kind, n):
    family = kind(n)
    expected = [config for config, member in candidates(kind, n) if member]
    assert list(family) == expected
    assert family.cardinality() == len(expected)
    assert all((config in family) == member for config, member in candidates(kind, n))
    assert [family.rank(config) for config in expected] == list(range(len(expected)))
    assert [family.unrank(rank) for rank in range(len(expected))] == expected


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n", range(6))
def test_every_restriction_by_content(kind, n):
    whole = [config for config, member in candidates(kind, n) if member]
    for content in product([None, *range(n + 2)], repeat=3):
        black, cross, white = content
        if kind is Periodic and cross == 0:
            continue
        family = kind(n, black=black, cross=cross, white=white)
        expected = [
            c
            for c in whole
            if all(k in (None, c.top.count(p)) for k, p in zip(content, "BXW", strict=True))
        ]
        assert list(family) == expected
        assert [c for c in whole if c in family] == expected
        assert family.cardinality() == len(expected)
        assert [family.rank(config) for config in expected] == list(range(len(expected)))
        assert [family.unrank(rank) for rank in range(len(expected))] == expected


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("content", [{}, {"black": 70}, {"white": 90}, {"black": 90, "white": 99}])
def test_rank_and_unrank_far_beyond_listing(kind, content):
    if kind is Tasep and len(content) == 2:
        content = {"black": 101, "white": 99}
    family = kind(200, **content)
    size = family.cardinality()
    for rank in (0, size - 2, random.Random(1).randrange(size - 1)):
        here, after = family.unrank(rank), family.unrank(rank + 1)
        assert (family.rank(here), family.rank(after)) == (rank, rank + 1)
        assert list(family.between(rank, rank + 2)) == [here, after]
        assert here.columns < after.columns


@pytest.mark.parametrize("kind", KINDS)
def test_listing_is_lazy_at_any_size(kind):
    family = kind(20_000, black=7_000)
    assert all(config in family for config in islice(family, 2))


def test_published_counts():
    """OEIS A000108, A001700 and A000346."""
    assert Tasep(29).cardinality() == 3814986502092304
    assert ThreeTasep(25).cardinality() == 247959266474052
    assert Periodic(25).cardinality() == 499744650202436


def test_numpy_integers_do_not_overflow():
    family = Tasep(np.int8(100), black=np.uint8(50))
    assert family.cardinality() == Tasep(100, black=50).cardinality() > 2**64
    assert family.unrank(np.int64(2**62)) == family.unrank(2**62)
    assert Tasep(70).weight("B" * 70 + "/" + "W" * 70).at(beta=np.int64(2)) == 2**70


@pytest.mark.parametrize(
    ("family", "text", "cause"),
    [
        (Tasep(3), "BWB/WWB", "positivity fails at wall 2"),
        (Tasep(2), "BB/BW", "balance fails at wall 2"),
        (Tasep(2), "BX/WX", "cross column after wall 1"),
        (ThreeTasep(3), "BXW/BXW", "balance fails at wall 1"),
        (Periodic(3), "BXW/BXW", "positivity fails at wall 0"),
        (Periodic(1), "B/W", "at least one cross"),
        (Tasep(1, black=0), "B/W", "1 black, not 0"),
        (Tasep(2), "B/W", "1 columns, not 2"),
    ],
)
def test_a_non_member_is_told_why(family, text, cause):
    with pytest.raises(ValueError, match=cause):
        family.rank(text)


@pytest.mark.parametrize("rank", [-1, 5, 10**5000], ids=["negative", "next", "huge"])
def test_bad_rank_is_an_index_error(rank):
    with pytest.raises(IndexError, match="0 to 4"):
        Tasep(2).unrank(rank)


@pytest.mark.parametrize("text", ["bwx/wbx", " B W X / W B X ", "●○×/○●×", "•∘×/∘•×", "10x/01x"])
def test_spellings(text):
    config = Configuration.parse(text)
    assert config == Configuration("BWX", "WBX") == pickle.loads(pickle.dumps(config))


@pytest.mark.parametrize("text", ["", "BW", "B/W/B", "BQB/WWW", "BB/W", "X/B"])
def test_malformed_text(text):
    with pytest.raises(InputError):
        Configuration.parse(text)


def labels_by_factors(factors):
    """§3.2 word for word, on the prime factors of one piece."""
    marks = ""
    for factor in factors:
        first = "z" if str(factor) == "B/W" else "." if "z" in marks else "y"
        marks += first + "." * (len(factor) - 1)
    return marks


@pytest.mark.parametrize("n", range(7))
def test_labels_follow_the_prime_factors(n):
    family = Tasep(n)
    for config in family:
        factors = family.prime_factors(config)
        assert sum(factors, Configuration("", "")) == config
        assert not any(complete(f.columns[:cut]) for f in factors for cut in range(1, len(f)))
        assert family.labels(config) == labels_by_factors(factors)


def test_labels_start_afresh_after_a_cross_and_wrap_around_a_ring():
    assert ThreeTasep(4).labels("WXWB/BXBW") == "y.yz"
    assert Periodic(4).labels("WXWB/BXBW") == "..yz"
    assert ThreeTasep(4).weight("WXWB/BXBW").exponents == (5, 1, 2, 1, 3)
    assert Periodic(4).weight("WXWB/BXBW").exponents == (2, 3, 3, 0, 0)
