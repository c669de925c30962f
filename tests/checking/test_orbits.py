"""Orbits, homomesy and cyclic sieving, on known results."""

import cmath
import json
from collections import Counter
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest
from broken import break_generator
from hypothesis import given
from hypothesis import strategies as st

import combi
from combi import InputError, Tasep, ThreeTasep
from combi.checking.engines.compiled.ranking import CompiledRanks


def rotate(path):
    """A noncrossing matching, turned by one point: 1A0B becomes A1B0."""
    end = next(i for i in range(2, len(path) + 1, 2) if path[:i].count("1") == i // 2)
    return path[1 : end - 1] + "1" + path[end:] + "0"


@pytest.mark.parametrize("n", range(2, 6))
@pytest.mark.parametrize(
    ("name", "family", "more"), [("T", Tasep, 1), ("T1", ThreeTasep, 1), ("T2", ThreeTasep, 3)]
)
def test_lemma_6_1(name, family, more, n):
    """An orbit for each reduced configuration, of length n + 1 or n + 3, and one for each cross."""
    expected = Counter(n + more + rest.top.count("X") for rest in family(n - 1))
    expected[1] = family(n).pairs().cardinality() - sum(a * b for a, b in expected.items())
    assert combi.orbits(name, n=n).sizes == expected


@pytest.mark.parametrize("n", range(1, 9))
def test_the_rotation_of_noncrossing_matchings_sieves_with_maj(n):
    found = combi.orbits(rotate, "dyck-paths", n, sieving="maj,area", order=2 * n)
    assert (found.sieving["maj"], found.sieving["area"]) == (True, n == 1)
    assert found.order == {1: 1, 2: 2}.get(n, 2 * n)


def test_the_rotation_of_subsets():
    """It sieves with the Gaussian binomial, and each point is in a share k/n of every orbit."""
    found = combi.orbits(
        lambda s: {(x + 1) % 6 for x in s},
        lambda n: map(set, combinations(range(n), 2)),
        6,
        homomesy={"zero": lambda s: 0 in s, "least": min, "half": lambda s: Fraction(sum(s), 2)},
        sieving={"sum": lambda s: sum(s) - 1, "unshifted": sum},
    )
    assert found.homomesy == {"zero": Fraction(1, 3), "least": None, "half": Fraction(5, 2)}
    assert (found.sizes, found.sieving) == ({3: 1, 6: 2}, {"sum": True, "unshifted": False})


@given(st.permutations(range(4)), st.lists(st.integers(-3, 4), min_size=4, max_size=4))
def test_sieving_is_what_the_roots_of_unity_say(images, values):
    for candidate in (values, [0, 0, 0, 0], [0, 0, 0, 6], [0, 6, 0, 6], [0, 0, 4, 8], [0, 3, 6, 9]):
        power, holds = list(range(4)), True
        for k in range(12):
            total = sum(cmath.exp(2j * cmath.pi * k * v / 12) for v in candidate)
            holds &= abs(total - sum(x == y for x, y in enumerate(power))) < 1e-9
            power = [images[x] for x in power]
        statistic = {"s": candidate.__getitem__}
        found = combi.orbits(images.__getitem__, range, 4, sieving=statistic, order=12)
        assert found.sieving == {"s": holds}


def test_an_order_too_large_to_count_up_to():
    primes = [p for p in range(2, 100) if all(p % d for d in range(2, p))]
    found = combi.orbits(
        lambda x: (x[0], (x[1] + 1) % x[0]),
        lambda n: [(p, k) for p in primes for k in range(p)],
        0,
        sieving={"s": lambda x: x[1]},
    )
    assert (found.order > 10**36, found.sieving) == (True, {"s": False})


def test_the_command(command):
    Path("u.py").write_text(
        "def rotate(p):\n"
        " e = next(i for i in range(2, len(p) + 1, 2) if p[:i].count('1') == i // 2)\n"
        " return p[1 : e - 1] + '1' + p[e:] + '0'\n"
        "def flat(p): return '10' * (len(p) // 2)\n"
        "def second(p): return int(p[1])\n"
        "def half(p): return 0.5\n"
    )
    line = "orbits u.py:rotate --on dyck-paths -n 3"
    assert json.loads(command(f"{line} --homomesy area --sieving maj --json").stdout) == {
        "n": 3,
        "sizes": {"2": 1, "3": 1},
        "order": 6,
        "homomesy": {"area": None},
        "sieving": {"maj": True},
    }
    done = command("orbits u.py:rotate --on dyck-paths -n 2 --homomesy second --json")
    assert json.loads(done.stdout)["homomesy"] == {"second": "1/2"}
    done = command("orbits u.py:flat --on dyck-paths -n 3")
    assert (done.returncode, "FAILED: injective" in done.stdout) == (1, True)
    assert "order 4" in command("orbits T --on tasep -n 3 --walls").stdout
    assert "members 0" in command("orbits T-hat -n 0").stdout
    for refused, cause in (
        (f"{line} --order 4", "multiple of the map's, 6"),
        (f"{line} --homomesy half", "must be exact"),
        (f"{line} --sieving nothing", "unknown statistic"),
        ("orbits dyck -n 2", "no orbits"),
        ("orbits T -n 15", "limit"),
    ):
        assert cause in command(refused).stderr


def test_what_is_no_bijection_has_no_orbits():
    with pytest.raises(InputError, match="no bijection: closure"):
        combi.orbits(lambda k: k + 1, range, 3)


@pytest.mark.parametrize("name", ["T", "T1", "Y", "T2", "T_hat"])
@pytest.mark.parametrize("n", [0, 1, 5])
def test_a_map_in_rows_has_the_orbits_of_its_calls(monkeypatch, name, n):
    monkeypatch.setattr("generators.batches._LEAST_LANES", 50)
    monkeypatch.setattr("combi.checking.runs.workers.LEAST_COST", 100_000)
    f, options = getattr(combi, name), {"homomesy": ["black", "cross"], "sieving": "area"}
    called = combi.orbits(lambda c, i: f(c, i), f.domain, n, **options)
    assert combi.orbits(f, n=n, **options) == called


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda t, b, x, w: (t, t, x, w), "closure .* B/W 0 => B/B 0"),
        (lambda t, b, x, w: (t, b, x, w | True), "closure .* with walls"),
        (lambda t, b, x, w: (t | True, b & False, x, w), "W/B 0 => B/W 0.*B/W 0 has the same"),
    ],
)
def test_a_map_in_rows_that_is_no_bijection(change, cause):
    with pytest.raises(InputError, match=cause):
        combi.orbits(combi.rows.bijection(change, change, "tasep"), n=1)


def test_wrong_ranks_from_the_circuit_are_caught(monkeypatch):
    images_in = CompiledRanks._images_in
    monkeypatch.setattr(CompiledRanks, "_images_in", lambda *given: images_in(*given)[::-1])
    with pytest.raises(InputError, match="the compiled engine has"):
        combi.orbits("T", n=3)
    monkeypatch.undo()
    break_generator(monkeypatch, Tasep, 3, lambda size: [4 if r == 5 else r for r in range(size)])
    with pytest.raises(InputError, match="the member of rank 5"):
        combi.orbits("T", n=3)
