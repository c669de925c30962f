"""Against the real SageMath. `make test-sage` installs it, and runs these."""

import doctest
import re
from fractions import Fraction as F
from pathlib import Path

import numpy as np
import pytest

import combi
from combi import InputError, Tasep
from combi.display.panel import polyomino_cells

sage = pytest.importorskip("passagemath_combinat")


def polyomino(config):
    from sage.combinat.parallelogram_polyomino import ParallelogramPolyomino

    return ParallelogramPolyomino([list(border) for border in combi.polyomino(config)])


def dyck_word(config):
    return sage.DyckWord([int(step) for step in combi.dyck(config)])


def test_integers():
    for one in (sage.ZZ(1), sage.QQ(1)):
        assert Tasep(one, black=one) == Tasep(1, black=1)
        assert ("B/W", one) in Tasep(1).pairs()
        assert str(Tasep(1).unrank(one)) == "W/B"
    with pytest.raises(InputError, match="must be an integer"):
        Tasep(sage.QQ(1) / 2)


@pytest.mark.parametrize("ring", ["QQ", "RR", "RDF"])
def test_rates(ring):
    rate = getattr(sage, ring)(sage.QQ(3) / 10)
    law = combi.stationary("tasep", sage.ZZ(1), symbolic=True)
    assert Tasep(1).weight("B/W").at(beta=rate, hop=sage.ZZ(1)) == F(3, 10)
    assert law.probability("B").at(entry=rate) == F(3, 13)
    assert combi.stationary("tasep", 1, entry=rate).probability("B") == F(3, 13)


def test_a_map_may_return_any_of_its_sequences():
    for kind in (
        lambda word: word,
        lambda word: sage.Word(list(word)),
        lambda word: sage.vector(list(word)),
    ):
        assert combi.check(lambda c, kind=kind: kind(dyck_word(c)), "tasep", 4, into="dyck")
    assert combi.check(lambda c: sage.Word(combi.motzkin(c)), "tasep", 4, into="motzkin")
    assert combi.check(polyomino, "tasep", 4, into="polyominoes", inverse=combi.polyomino.inverse)
    assert not combi.check(lambda c: sage.DyckWord([1, 0] * (len(c) + 1)), "tasep", 2, into="dyck")


def test_its_dyck_words_are_our_family():
    assert {combi.dyck.inverse(word) for word in sage.DyckWords(5)} == set(Tasep(4))


def test_its_statistics_make_a_table():
    table = combi.table("tasep", 3, lambda c: sage.ZZ(dyck_word(c).number_of_peaks()))
    assert table.triangle[3] == [0, 1, 6, 6, 1]


def test_polyominoes_are_drawn_as_it_draws_them():
    assert (polyomino("BB/WW").width(), polyomino("BB/WW").height()) == (3, 1)
    for config in Tasep(5):
        rows = enumerate(polyomino(config).get_array())
        cells = {(y, x) for y, row in rows for x, filled in enumerate(row) if filled}
        assert set(polyomino_cells(*combi.polyomino(config))) == cells


@pytest.mark.parametrize("show", [str, repr, lambda word: repr(sage.Word(list(word)))])
def test_what_it_prints_is_read(tmp_path, show):
    (tmp_path / "map").write_text("".join(f"{c} |--> {show(dyck_word(c))}\n" for c in Tasep(3)))
    outcome = combi.compare("dyck", tmp_path / "map")
    assert (outcome.passed, outcome.rows) == (True, 14)
    (tmp_path / "terms").write_text(str([sage.DyckWords(n).cardinality() for n in range(9)]))
    assert combi.compare_terms(combi.sequence("A000108", 9), tmp_path / "terms")


METHODS = {
    "area": "area",
    "bounce": "bounce",
    "dinv": "dinv",
    "maj": "major_index",
    "peaks": "number_of_peaks",
    "returns": "number_of_touch_points",
    "height": "height",
}


@pytest.mark.parametrize("n", range(9))
def test_the_statistics_of_dyck_paths_are_its_own(n):
    for word in sage.DyckWords(n):
        expected = {ours: getattr(word, theirs)() for ours, theirs in METHODS.items()}
        assert combi.DyckPaths(n).statistics(word) == expected


def test_its_parents_are_sets():
    assert combi.check(lambda p: p.inverse(), sage.Permutations, 5, preserves="length")
    assert combi.check(lambda p: p.conjugate(), sage.Partitions, 12, preserves="size")
    assert combi.check(lambda w: list(w.reverse()), sage.DyckWords, 5, preserves="area")
    assert combi.check(lambda w: w, sage.DyckWords, 5, into="dyck-paths", preserves="dinv")
    assert combi.check(lambda s: sage.Set(list(s)[::-1]), sage.Subsets, 4)
    assert not combi.check(lambda p: p.conjugate(), sage.Partitions, 3, preserves=len)
    assert combi.table(sage.Permutations, 4, "number_of_descents").triangle[4] == [1, 11, 11, 1]
    with pytest.raises(InputError, match="must be finite"):
        combi.check(lambda p: p, lambda n: sage.Partitions(), 1)


def test_its_mutable_matrices_are_members():
    def matrices(n):
        return (sage.matrix(p.to_matrix().rows()) for p in sage.Permutations(n))

    assert combi.orbits(lambda m: m.transpose(), matrices, 4).sizes == {1: 10, 2: 7}


@pytest.mark.parametrize("fractions", [False, True])
def test_its_polynomials_are_rates(fractions):
    ring = sage.PolynomialRing(sage.QQ, "alpha,beta,gamma")
    alpha, beta, gamma = (ring.fraction_field() if fractions else ring).gens()

    def check(entry):
        def rate(c, wall):
            return (entry if wall == 0 else gamma if wall == len(c) else alpha) / 2

        return combi.check(combi.T, n=3, chain=True, rate=rate)

    assert check(beta)
    assert {r.claim for r in check(beta + 1).failures} == {"transport"}
    with pytest.raises(InputError, match="must be exact"):
        check(sage.RDF(0.5))


def walk(up, down, weight):
    def step(k, wall):
        return (k + 1, "down") if wall == "up" else (k - 1, "up")

    def walls(k):
        return ["down"] * (k > 0) + ["up"] * (k < 3)

    chain = {"weight": weight, "rate": lambda k, wall: up if wall == "up" else down}
    return combi.check(step, lambda n: range(4), 0, walls=walls, chain=True, **chain)


def test_its_symbolic_expressions_are_rates():
    ring = pytest.importorskip("sage.symbolic.ring").SR
    p = ring.var("p")
    assert walk(1 - p**2, 1 - p, lambda k: ((1 + p) ** k).expand())
    assert walk(p, 1 - p, lambda k: (1 / (1 - p) - 1) ** k)
    assert walk((-p).exp(), 1, lambda k: (-k * p).exp())
    assert not walk(p, 1, lambda k: (p + ring(1) / 10**40) ** k)
    with pytest.raises(InputError, match="must be exact"):
        walk(0.5 * p, 1, lambda k: (p / 2) ** k)
    t = sage.PolynomialRing(sage.QQ, "t").gen()
    for zero in ((p + 1) ** 2 - p**2 - 2 * p - 1, t - t):
        with pytest.raises(InputError, match="the weight is 0"):
            walk(1, 2, lambda k, zero=zero: zero)


@pytest.mark.parametrize(
    "statistic",
    ["cycle_type", lambda p: p.left_tableau().shape(), lambda p: sage.Word(p.cycle_type())],
)
def test_a_statistic_may_give_its_objects(statistic):
    assert combi.check(lambda p: p.inverse(), sage.Permutations, 4, preserves=statistic)
    assert not combi.check(lambda p: p.reverse(), sage.Permutations, 4, preserves=statistic)


def test_but_not_a_method_that_was_never_called():
    with pytest.raises(InputError, match="returns a function"):
        combi.check(lambda p: p.inverse(), sage.Permutations, 2, preserves=lambda p: p.cycle_type)
    assert not combi.check(lambda p: p.inverse(), sage.Permutations, 3, preserves="left_tableau")


@pytest.mark.parametrize("one", ["Integer(1)", "_sage_const_1"])
def test_jit_takes_the_integers_of_its_preparser(one):
    scope = {"Integer": sage.Integer, "_sage_const_1": sage.Integer(1), "np": np}
    source = f"""
def turn(path, step=-{one}):
    image = np.empty_like(path)
    for i in range(len(path)):
        image[i] = {one} - path[len(path) - {one} - i]
    return {one} - ({one} - image[::step])[::-{one}]
"""
    exec(compile(source, "cell.py", "exec"), scope)
    assert combi.check(scope["turn"], "dyck-paths", 4, jit=True, preserves="peaks")


@pytest.mark.parametrize("name", ["objects.md", "checking/your-map.md"])
def test_the_examples_of_the_manual(name):
    page = (Path(__file__).parents[2] / "docs" / name).read_text()
    session = "".join(re.findall(r"^```sage\n(.*?)^```", page, re.DOTALL | re.MULTILINE))
    examples = doctest.DocTestParser().get_doctest(
        session.replace("sage: ", ">>> ").replace("....: ", "... "), dict(vars(sage)), name, None, 0
    )
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 3) == (0, True)
