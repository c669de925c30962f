"""Perfect samples, against the weight q."""

from collections import Counter
from fractions import Fraction as F
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import combi
from combi.markov.sampling import uniform, weighted
from generators.families import FAMILIES

MILD = {"alpha": F(1), "beta": F(3, 5), "gamma": F(3, 2), "epsilon": F(2, 5)}
SYSTEMS = [
    ("tasep", 4, {}),
    ("3tasep", 3, {}),
    ("periodic", 5, {"black": 2, "cross": 1}),
    ("periodic", 5, {"black": 1, "cross": 2}),
]


def fits(family, n, content, rates, draws=6000):
    """Pearson's test against q itself, at five standard deviations."""
    members = FAMILIES[family](n, **content)
    weights = {config: members.weight(config).at(**rates) for config in members}
    seen = Counter(combi.sample(family, n, draws, seed=11, **content, **rates))
    expected = {c: draws * w / sum(weights.values()) for c, w in weights.items() if w}
    assert set(seen) <= set(expected)
    statistic, freedom = sum((seen[c] - e) ** 2 / e for c, e in expected.items()), len(expected) - 1
    return statistic <= freedom + 5 * (2 * freedom) ** 0.5


@pytest.mark.parametrize(("family", "n", "content"), SYSTEMS, ids=str)
@pytest.mark.parametrize("rates", [{}, MILD, {"epsilon": 0}, MILD | {"epsilon": 1}], ids=str)
def test_samples_fit_the_stationary_law(family, n, content, rates):
    assert fits(family, n, content, rates)


@pytest.mark.parametrize(("family", "n", "content"), SYSTEMS, ids=str)
def test_a_biased_sampler_does_not_fit(monkeypatch, family, n, content):
    fair, pick = uniform.arrangement, weighted._pick

    def biased(cells, blacks, rng):
        row = fair(cells, blacks, rng)
        return fair(cells, blacks, rng) if row.startswith("B") else row

    monkeypatch.setattr(uniform, "arrangement", biased)
    assert not fits(family, n, content, {})
    monkeypatch.setattr(uniform, "arrangement", fair)
    monkeypatch.setattr(
        weighted, "_pick", lambda options, total, rng: pick(options, total - total // 8, rng)
    )
    assert not fits(family, n, content, MILD)


@given(st.integers(0, 2000), st.floats(0, 1), st.integers(0, 99))
def test_arrangements_have_their_number_of_blacks(cells, share, seed):
    row = uniform.arrangement(cells, int(cells * share), Random(seed))
    assert (len(row), row.count("B")) == (cells, int(cells * share))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("n", "rates"), [(1, {}), (1, MILD), (200, MILD), (100_000, {})], ids=str)
def test_a_seed_fixes_members_of_any_size(family, n, rates):
    content = {"black": n // 3, "cross": n // 4 + 1} if family == "periodic" else {}
    first, again = (list(combi.sample(family, n, 2, seed=5, **content, **rates)) for _ in range(2))
    assert first == again
    assert all(config in FAMILIES[family](n, **content) for config in first)


def test_sample_command(cli):
    expected = "".join(f"{c}\n" for c in combi.sample("3tasep", 6, 3, seed=2, beta="1/3"))
    assert (
        cli("sample", "3tasep", "-n", 6, "--count", 3, "--seed", 2, "--entry", "1/3").stdout
        == expected
    )
    assert cli("sample", "tasep", "-n", 0).stdout == "/\n"
