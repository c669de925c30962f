"""The counting lemmas are proved from the formulas and the membership test, and fail with them."""

import json
from fractions import Fraction
from itertools import islice, product
from math import comb, factorial

import pytest
from broken import redefine

import combi
from combi.algebra.formula import Formula, Unreadable, is_series_of
from combi.algebra.polynomials import ring_of
from combi.algebra.runs import distributions
from combi.checking.proofs import counts
from combi.checking.proofs.membership import listed, membership, walks_in_rows
from generators import columns, families
from generators.binomials import binomial
from generators.families import FAMILIES, Family, Periodic, Tasep, ThreeTasep
from generators.layouts import FamilyLayout, layout_of
from generators.rows import vocabulary as v


def result(family, claim):
    (found,) = combi.prove(family, claims=claim).results
    return found


@pytest.fixture(autouse=True)
def _a_short_search(monkeypatch):
    monkeypatch.setattr(counts, "_SEARCHED", (60, 30, 20))


def test_the_formulas_that_are_proved_are_the_paper_s():
    def omega(k, cross, m):
        n = k + cross + m
        return Fraction(cross + 1, n + 1) * comb(n + 1, k) * comb(n + 1, m)

    paper = {
        "Tasep(n)": lambda n: Fraction(comb(2 * n + 2, n + 1), n + 2),
        "Tasep(k + m, black=k)": lambda k, m: omega(k, 0, m),
        "ThreeTasep(n)": lambda n: comb(2 * n + 1, n),
        "ThreeTasep(k + l + m, black=k, cross=l)": omega,
        "ThreeTasep(l + r, cross=l)": lambda c, r: sum(omega(k, c, r - k) for k in range(r + 1)),
        "Periodic(n)": lambda n: sum(comb(2 * n, j) for j in range(n)),
        "Periodic(k + l + 1 + m, black=k, cross=l + 1)": (
            lambda k, c, m: comb(k + c + 1 + m, k) * comb(k + c + 1 + m, m)
        ),
        "Periodic(l + 1 + r, cross=l + 1)": lambda c, r: comb(2 * (c + 1 + r), r),
    }
    proof = combi.prove(claims="enumeration,contents")
    assert (proof.passed, {r.map for r in proof.results}) == (True, {None})
    identities = [identity for r in proof.results for identity in r.identities]
    assert [identity.of for identity in identities] == list(paper)
    sympy = pytest.importorskip("sympy")
    for name, formula, _ in identities:
        expression = sympy.sympify(formula)
        symbols = sorted(expression.free_symbols, key=str)
        for values in product((0, 3), repeat=len(symbols)):
            assert expression.subs(zip(symbols, values, strict=True)) == paper[name](*values)


def change_formula(monkeypatch, kind, change, method="_formula"):
    right = getattr(kind, method)
    monkeypatch.setattr(kind, method, lambda self: right(self) + change(self))


@pytest.mark.parametrize("method", ["_formula", "cardinality"])
@pytest.mark.parametrize("family", FAMILIES)
def test_a_formula_that_is_wrong_at_one_large_size(monkeypatch, family, method):
    change_formula(monkeypatch, FAMILIES[family], lambda f: f.n == 17, method)
    for claim in ("enumeration", "contents"):
        found = result(family, claim)
        assert (found.status, found.n) == ("failed", 17)
        assert "(17" in found.counterexample.input


def test_a_formula_that_can_be_read_and_is_wrong_from_a_large_size_on(monkeypatch):
    """Only the algebra can object before n = 15: what is added is 0 until then."""

    def wrong(f):
        vanishing = 1
        for root in range(15):
            vanishing = vanishing * (f.n - root)
        return binomial(2 * f.n + 1, f.n) * (1 + vanishing)

    monkeypatch.setattr(ThreeTasep, "_formula", wrong)
    found = result("3tasep", "enumeration")
    assert (found.status, found.n) == ("failed", 15)
    assert found.counterexample.found == f"the membership test accepts {comb(31, 15)}"


def test_a_formula_that_is_wrong_past_the_search_is_not_proved(monkeypatch):
    change_formula(monkeypatch, Tasep, lambda f: f.n > 10**4)
    found = result("tasep", "enumeration")
    assert (found.status, found.n) == ("undecided", None)
    assert "depends on the size; it holds up to n = 60" in found.reason


def test_another_form_of_a_true_formula_is_proved(monkeypatch):
    monkeypatch.setattr(ThreeTasep, "_formula", lambda f: binomial(2 * f.n + 1, f.n))
    assert "factorial(2*n + 1)" in result("3tasep", "enumeration").identities[0].formula


def test_each_formula_of_the_contents_counts(monkeypatch):
    right = families._open_count
    monkeypatch.setattr(
        families, "_open_count", lambda f: right(f) + (f.black is None and f.cross == 2)
    )
    found = result("3tasep", "contents")
    assert (found.n, found.counterexample.input) == (2, "ThreeTasep(2, cross=2)")
    assert result("3tasep", "enumeration").status == "proved"


def forbid(monkeypatch, place):
    right = FamilyLayout.conditions
    monkeypatch.setattr(
        FamilyLayout,
        "conditions",
        lambda self, *rows: right(self, *rows) & ~v.anywhere(place(*rows)),
    )


@pytest.mark.parametrize(("family", "n"), [("tasep", 12), ("3tasep", 12), ("periodic", 13)])
def test_a_membership_test_that_is_wrong_only_at_height_six(monkeypatch, family, n):
    forbid(monkeypatch, lambda *rows: columns.path(*rows).level(6))
    found = result(family, "enumeration")
    assert (found.status, found.n) == ("failed", n)


def test_a_membership_test_that_accepts_too_much(monkeypatch):
    monkeypatch.setattr(
        FamilyLayout, "conditions", lambda _, top, bottom, cross: v.anywhere(top) | True
    )
    assert [result(family, "enumeration").n for family in FAMILIES] == [1, 1, 1]


def test_a_membership_test_that_accepts_a_long_incomplete_path_is_not_proved(monkeypatch):
    def conditions(self, top, bottom, cross):
        run = top
        for _ in range(5):
            run = top & v.before(run)
        return columns.path(top, bottom, cross).complete | v.anywhere(run)

    monkeypatch.setattr(FamilyLayout, "conditions", conditions)
    assert result("tasep", "enumeration").status == "undecided"


@pytest.mark.parametrize("kind", [ThreeTasep, Periodic])
@pytest.mark.parametrize(
    "place",
    [
        lambda top, bottom, cross: top & v.after(cross),
        lambda top, bottom, cross: v.spread_left(cross, top) & v.before(bottom),
        lambda top, bottom, cross: v.spread_right(cross, ~top) & bottom,
    ],
)
def test_the_automaton_of_a_test_that_guesses_counts_each_object_once(monkeypatch, kind, place):
    forbid(monkeypatch, place)
    layout = layout_of(kind(2))
    program = membership(layout, [0, 1])
    counted = list(islice(distributions(walks_in_rows(program, layout.kinds)), 1, 5))
    assert counted == [listed(program, layout.kinds, n) for n in range(1, 5)]
    assert sum(counted[-1].values()) < kind(4).cardinality()


def test_the_operators_tell_a_series_from_its_neighbours():
    (n,), (G, x) = Formula.variables("n"), ring_of("G", "x").gens()
    central = (1 - 4 * x) * G**2 - 1
    assert is_series_of(binomial(2 * n, n), central, "x", 1)
    assert not is_series_of(binomial(2 * n, n) * 2, central, "x", 1)
    assert not is_series_of(binomial(2 * n, n) // (n + 1), central, "x", 1)
    assert not is_series_of(binomial(2 * n, n) + 3**n - 1, central, "x", 1)
    assert (binomial(2 * n + 3, n + 1) // (n + 2)).first_value == Fraction(factorial(3), 4)
    for unreadable in (lambda: binomial(n, n - 1), lambda: n // n, lambda: n // 2 * 2):
        with pytest.raises(Unreadable):
            unreadable()


def test_verify_derives_a_lemma_again(tmp_path, monkeypatch):
    def verify(data):
        (tmp_path / "p.json").write_text(json.dumps(data))
        return combi.verify(tmp_path / "p.json")

    proof = combi.prove("tasep", claims="enumeration").as_dict()
    assert verify(proof).passed
    for field in ("of", "formula", "equation"):
        edited = json.loads(json.dumps(proof))
        edited["results"][0]["identities"][0][field] += " + 1"
        assert "`identities`" in verify(edited).verdict
    change_formula(monkeypatch, Family, lambda f: f.n == 12, "cardinality")
    for version in ({}, {"version": "7.0"}):
        assert "enumeration of tasep at n = 12: failed" in verify(proof | version).verdict


def test_an_encoding_that_does_not_keep_the_census(monkeypatch):
    """The two kinds of flat step change places, in the map and in its inverse."""

    def swapped(slopes, upper):
        return slopes, upper ^ ~slopes

    redefine(
        monkeypatch,
        "motzkin",
        lambda f: lambda *rows: swapped(*f(*rows)),
        lambda g: lambda *rows: g(*swapped(*rows)),
    )
    monkeypatch.setattr("combi.checking.proofs.theorems._MAPS", ("motzkin",))
    found = combi.prove("tasep", claims="bijection,statistics").results
    statuses = {r.claim: (r.status, r.n) for r in found}
    assert (statuses["bijection"], statuses["statistics"]) == (("proved", None), ("failed", 1))
