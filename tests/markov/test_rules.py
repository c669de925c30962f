"""Rules as physicists write them: formulas as rates, both ways at once, and their mistakes."""

import os
import pickle
from fractions import Fraction as F
from itertools import permutations, product
from math import comb

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy.polys.matrices import DomainMatrix

import combi
from combi import InputError

p, q = sympy.symbols("p q")
ASEP = "10<->01 1 q, |0->|1 1-q, 1|->0| (1-q)/2"
MICRO, MU = "\u00b5", "\u03bc"


def rate_of(formula):
    ((*_, rate),) = combi.transition_graph(rules=f"|0->|1 {formula}", n=1).edges(data="rate")
    return sympy.sympify(rate)


def solved_by_sympy(rules, n):
    """The law on a line of 0 and 1, or None if it is not unique."""
    rows = ["".join(cells) for cells in product("01", repeat=n)]
    matrix = sympy.zeros(len(rows))
    for (rewrite, rate), (i, row), wall in product(rules.items(), enumerate(rows), range(n + 1)):
        if (framed := f"|{row}|")[wall:].startswith(rewrite[:2]):
            matrix[rows.index((framed[:wall] + rewrite[-2:] + framed[wall + 2 :])[1:-1]), i] += rate
            matrix[i, i] -= rate
    solutions = DomainMatrix.from_Matrix(matrix).to_field().nullspace().to_Matrix()
    if solutions.rows > 1:
        return None
    return {row: sympy.cancel(w / sum(solutions)) for row, w in zip(rows, solutions, strict=True)}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("1-q", 1 - q),
        ("1 − q", 1 - q),
        ("( 1+q ) / 2", (1 + q) / 2),
        ("1-p-q", 1 - p - q),
        ("p/q/2*3", 3 * p / (2 * q)),
        ("1+-q^2", 1 - q**2),
        ("q**2^3", q**8),
        ("q^-1*p", p / q),
        ("[1+q]^{2}", (1 + q) ** 2),
        ("1e-1*q+.5", q / 10 + sympy.S.Half),
        ("2^3-1/2", sympy.Rational(15, 2)),
    ],
)
def test_a_formula_reads_as_in_mathematics(formula, expected):
    assert sympy.cancel(rate_of(formula) - expected) == 0


@pytest.mark.parametrize(
    "rules",
    [
        "10<->01 1-q p*q, |0->|1 1",
        "1 0 <=> 0 1 : 1 - q  p * q;|0->|1 1",
        "01 ⇌ 10 q*p (1-q), |0->|1 1",
        "|0->|1 1,10->01 1-q,01->10 p*q",
        {"10<->01": (1 - q, "p*q"), "|0->|1": 1},
        {"10->01": 1 - q, "01->10": p * q, "|0->|1": 1},
    ],
)
def test_both_ways_is_two_rules(rules):
    edges = combi.transition_graph(rules=rules, n=2).edges(data="rate")
    found = {(a, b): sympy.sympify(rate) for a, b, rate in edges}
    assert found == {("10", "01"): 1 - q, ("01", "10"): p * q, ("00", "10"): 1, ("01", "11"): 1}


FORMULAS = [1, q, 1 - q, 2 - q, q**2, p * q, p - q, (1 + q) / 2, 1 / (1 + q), (q - 2) ** 2]
REWRITES = ["10->01", "01->10", "|0->|1", "1|->0|", "|1->|0", "11->00"]


@given(st.dictionaries(st.sampled_from(REWRITES), st.sampled_from(FORMULAS), min_size=3))
def test_formulas_against_sympy_and_at_the_edge_of_their_range(rules):
    if (expected := solved_by_sympy(rules, 2)) is None:
        with pytest.raises(InputError, match="no unique law"):
            combi.stationary(rules=rules, n=2)
        return
    law = combi.stationary(rules=rules, n=2)
    assert {row: sympy.cancel(x) for row, x in law.rows().items()} == expected
    symbols = sympy.Tuple(*rules.values()).free_symbols
    for values in ({p: 1, q: 0}, {p: 1, q: 1}, {p: 3, q: 2}) if symbols else ():
        numbers = {rewrite: sympy.S(rate).subs(values) for rewrite, rate in rules.items()}
        named = {str(x): values[x] for x in symbols}
        if min(numbers.values()) < 0:
            with pytest.raises(InputError, match="is negative"):
                law.partition().at(**named)
        elif expected := solved_by_sympy(numbers, 2):
            assert {row: x.at(**named) for row, x in law.rows().items()} == expected
        else:
            with pytest.raises(InputError, match="at 0, there is no unique law"):
                law.probability("11").at(**named)


@pytest.mark.parametrize("n", range(1, 5))
def test_the_product_measure_of_the_asep(n):
    """With α = (1−q)ρ and β = (1−q)(1−ρ), each cell is full with the chance ρ, on its own."""
    law = combi.stationary(rules="10<->01 1 q, |0->|1 (1-q)/3, 1|->0| (1-q)*2/3", n=n)
    assert law.particles() == [F(comb(n, k) * 2 ** (n - k), 3**n) for k in range(n + 1)]
    assert sympy.expand(law.current()) == (1 - q) * 2 / 9


def test_the_current_at_rates_with_a_denominator():
    law = combi.stationary(rules="|0->|1 1/(1+q), 1|->0| 1/q", n=1)
    assert sympy.cancel(law.current()) == 1 / (1 + 2 * q)


def test_the_ring_with_the_rates_of_cantini():
    """As in Kim and Williams (arXiv:2106.13378), i passes j > i at the rate x_i − y_(n+1−j)."""
    rules = "12->21 x1-y2, 13->31 x1-y1, 23->32 x2-y1"
    weights = combi.stationary(rules=rules, ring="123").weights()
    x1, x2, y1, y2 = sympy.symbols("x1 x2 y1 y2")
    assert sympy.sympify(weights["123"]) == x1 - y1
    assert sympy.sympify(weights["321"]) == x1 + x2 - y1 - y2
    assert set(weights) == set(map("".join, permutations("123")))


@pytest.mark.parametrize(
    ("entry", "leaving"), [(1 - q, 1 - 2 * q), (q - 100, 101 - q), (p - 3 * q, 4 * q - p)]
)
def test_weights_are_positive_where_the_rates_are(entry, leaving):
    weights = combi.stationary(rules={"|0->|1": entry, "1|->0|": leaving}, n=1).weights()
    assert [sympy.sympify(w) for w in weights.values()] == [leaving, entry]


def test_whatever_comes_from_a_law_refuses_a_value_that_is_no_rate():
    law = combi.stationary(rules="|W->|B a, B|->W| b", n=1)
    chance = law.probability("B")
    results = [chance, 1 - chance, -(chance**2), chance / chance, law.weights()["B"]]
    results += [law.current(), law.partition(), pickle.loads(pickle.dumps(2 * chance))]
    for result in results:
        with pytest.raises(InputError, match=r"the rate a of \|W->\|B is negative at a = -1"):
            result.at(a=-1, b=3)
    family = combi.stationary("tasep", 1, symbolic=True).probability("B")
    own = combi.stationary(rules="|W->|B beta^2, B|->W| 1", n=1).probability("B")
    assert own.at(beta=-1) == F(1, 2)
    for result in (family, family + 1, family * own):
        with pytest.raises(InputError, match="entry rate"):
            result.at(beta=-1)


def test_it_is_the_rates_that_must_not_be_negative_and_not_the_names():
    law = combi.stationary(rules="|0->|1 (1+q)/2, 1|->0| 1/(1-q)", n=1)
    assert law.probability("1").at(q="-1/2") == F(3, 11)
    with pytest.raises(InputError, match="has the denominator 0 at q = 1"):
        law.probability("1").at(q=1)
    rate = combi.transition_graph(rules=ASEP, n=1)["0"]["1"][0]["rate"]
    with pytest.raises(InputError, match=r"the rate -q \+ 1 of \|0->\|1 is negative at q = 2"):
        rate.at(q=2)


@pytest.mark.parametrize("line", ["stationary", "simulate", "graph", "draw", "plot density"])
@pytest.mark.parametrize(("rate", "cause"), [("1-3/2", "negative"), ("1/(1-1)", "divides by 0")])
def test_every_command_refuses_a_formula_that_is_no_rate(command, line, rate, cause):
    out = ["--out", "density.png"] if "plot" in line else []
    done = command(f"{line} -n 1 --rules", f"|0->|1 1, 1|->0| {rate}", *out)
    assert (done.returncode, rate in done.stderr, cause in done.stderr) == (2, True, True)


def test_one_letter_with_two_code_points_is_one_letter():
    law = combi.stationary(rules=f"|0->|1 {MICRO}, 1|->0| 2*{MU}", n=1)
    assert law.probability("1") == F(1, 3)
    assert law.current().at(**{MICRO: 3}) == law.current().at(**{MU: 3}) == 2
    with pytest.raises(InputError, match="given twice"):
        law.current().at(**{MICRO: 3, MU: 4})
    law = combi.stationary(rules=f"|\u00e9->|{MICRO} 1, {MU}|->e\u0301| 2", n=1)
    assert (law.probability(MICRO), law.density("e\u0301")) == (F(1, 3), [F(2, 3)])


@pytest.mark.parametrize("cells", ["10", "●○"])
@pytest.mark.parametrize("show", ["density", "current", "particles"])
def test_1_is_the_particle_of_rules_in_0_and_1(command, cells, show):
    rules = "BW->WB 1, |W->|B 1/3, B|->W| 1".translate(str.maketrans("BW", cells))
    line = f"stationary -n 3 --format csv --show {show}"
    expected = command(f"{line} tasep --entry 1/3").stdout
    assert command(f"{line} --rules", rules).stdout == expected != ""


def test_a_plot_leaves_out_the_holes_0():
    (line,) = combi.plot_density(rules="10->01 1, |0->|1 1, 1|->0| 1", n=2).axes[0].lines
    assert (line.get_label(), list(line.get_ydata())) == ("1", [0.6, 0.4])


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_rules_saved_as_utf_16(encoding):
    def through_a_shell(text):
        return os.fsdecode(f"\ufeff{text}".encode(encoding).replace(b"\0", b""))

    law = combi.stationary(rules=through_a_shell("|0->|1 1\r\n1|->0| 2\r\n"), n=1)
    assert law.density() == [F(1, 3)]
    for rules in (through_a_shell("|0->|1 α"), "|0->|1 1".encode(encoding).decode("latin-1")):
        with pytest.raises(InputError, match="saved as UTF-16"):
            combi.stationary(rules=rules, n=1)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("10->01 0,5", "decimal comma: write 0.5"),
        ("10<->01 1 0,25, |0->|1 1", "decimal comma: write 0.25"),
        ("0->1 a", "'0' is one: write its neighbour too"),
        ("p: 10->01", "the rate comes last"),
        ("p 10->01", "the rate comes last"),
        ("10->01 \udcb5", "not UTF-8"),
        ("10<->01 p, q", "two rates"),
        ("10<->01 p -q", "two rates"),
        ("10->01 p q", "several rates"),
        ("10->01 2q", "missing before 'q'"),
        ("10->01 sqrt(q)", "missing before '('"),
        ("10->01 __import__('os')", "missing before '('"),
        ("10->01 q²", "'q²' where a number or a name"),
        ("10->01 (1-q", "not closed"),
        ("10->01 1-q)", "no bracket to close"),
        ("10->01 1-", "ends too soon"),
        ("10->01 q^(1/2)", "whole number"),
        ("10->01 2^q", "whole number"),
        ("10->01 1/(q-q)", "divides by 0"),
        ("10->01 -q", "negative"),
        ("|0->|1 p-q, 1|->0| q-p", "the rates cancel"),
        ("10->01 9^9^9^9", "limit"),
        ("10->01 (9^9999)^9999", "limit"),
        ("10->01 q^101", "limit of degree"),
        ("10->01 (a+b+c+d+e+f)^99", "limit of 2000 terms"),
        ("10->01 " + "(" * 1000 + "q" + ")" * 1000, "nested"),
        ("10->01 " + "-" * 1000 + "q", "nested"),
        ("10->01 " + "q+" * 10_000 + "q", "characters"),
        (", ".join(f"10->01 1/(a{k}+b{k})" for k in range(40)), "denominator is past the limit"),
        ("10<->01 p^50 q^50, |0->|1 r^50, 1|->0| 1", "in rates of degree 50"),
    ],
    ids=lambda text: ascii(text[:30]),
)
def test_a_mistake_is_refused_with_its_cause(rules, cause):
    with pytest.raises(InputError) as refusal:
        combi.stationary(rules=rules, n=1 if "cancel" in cause else 2)
    assert cause in str(refusal.value)
