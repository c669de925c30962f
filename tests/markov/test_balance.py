"""The law of a process given by rules, against the families, published values and naive algebra."""

import copy
import json
import pickle
import random
from collections import Counter
from fractions import Fraction as F
from functools import cache
from itertools import permutations, product
from math import factorial

import numpy as np
import pytest
import sympy
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st
from markov.test_correlations import summed
from markov.test_transfer import CASES, RATES

import combi
from combi import InputError, RunError
from combi.markov.balance import balance_solver, lifting

TASEP = "BW->WB 1, |W->|B 1, B|->W| 1"
REWRITES = ("WB->BW", "|W->|B", "B|->W|", "|B->|W", "W|->B|")
NAMES = ("q", "alpha", "beta", "gamma", "delta")


def five_rates(*rates):
    return {"BW->WB": 1} | dict(zip(REWRITES, rates, strict=True))


def family_rules(family, alpha, beta, gamma, epsilon):
    """§4.1."""
    bulk = {"BW->WB": alpha, "XW->WX": beta, "BX->XB": gamma}
    if family == "tasep":
        return {"BW->WB": alpha, "|W->|B": beta, "B|->W|": gamma}
    if family == "periodic":
        return bulk
    stay = 1 - epsilon
    left = {"|W->|B": stay * beta, "|W->|X": epsilon * beta, "|X->|B": stay * beta * gamma / alpha}
    right = {"B|->W|": stay * gamma, "B|->X|": epsilon * gamma, "X|->W|": left["|X->|B"]}
    return bulk | left | right


@pytest.mark.parametrize(("family", "n", "content"), [*CASES, ("tasep", 10, {})], ids=str)
def test_the_three_families(family, n, content):
    expected = combi.stationary(family, n, **content, **RATES)
    place = {"ring": next(iter(expected.rows()))} if content else {"n": n}
    law = combi.stationary(rules=family_rules(family, **RATES), **place)
    assert list(law.rows().items()) == list(expected.rows().items())
    for kind in ("black", "white", "cross")[: 2 + (family != "tasep")]:
        assert law.density(kind) == expected.density(kind)
        assert law.particles(kind) == expected.particles(kind)
        assert law.current(kind) == expected.current(kind)
    assert law.weights() == expected.weights()
    assert type(law) is type(expected)


def test_the_families_in_symbols():
    names = {"alpha": "alpha", "beta": "beta", "gamma": "gamma", "epsilon": None}
    law = combi.stationary(rules=family_rules("tasep", **names), n=4)
    expected = combi.stationary("tasep", 4, symbolic=True)
    assert law.rows() == expected.rows()
    assert (sympy.S(expected.partition()) / sympy.S(law.partition())).cancel().name == "alpha"
    assert law.probability("?B?W") == expected.probability("?B?W")
    assert (law.current(), law.weights()) == (expected.current(), expected.weights())
    law = combi.stationary(rules=family_rules("periodic", **names), ring="BBXXW")
    expected = combi.stationary("periodic", 5, black=2, cross=2, symbolic=True)
    assert (law.rows(), law.weights()) == (expected.rows(), expected.weights())
    assert list(map(law.current, "BXW")) == list(map(expected.current, "BXW"))


@pytest.mark.parametrize("epsilon", [F(0), F(1)])
def test_transient_rows_have_the_probability_zero(epsilon):
    rates = RATES | {"epsilon": epsilon}
    rows = combi.stationary(rules=family_rules("3tasep", **rates), n=3).rows()
    assert rows == combi.stationary("3tasep", 3, **rates).rows()
    assert 0 in rows.values()


def test_a_ring_that_ends_in_one_row():
    law = combi.stationary(rules="AB->BB q", ring="AAB")
    assert {row: str(p) for row, p in law.rows().items()} == {"AAB": "0", "ABB": "0", "BBB": "1"}
    assert combi.stationary(rules="BW->WB 1", ring="BWBX").rows()["WBBX"] == 1


A263776 = [
    [2],
    [5, 1],
    [14, 8, 2],
    [42, 45, 25, 7, 1],
    [132, 220, 198, 112, 44, 12, 2],
    [429, 1001, 1274, 1092, 700, 352, 140, 42, 9, 1],
]
"""Rows 2 to 7 of that OEIS entry: permutations by their crossings. S. Corteel, Crossings and
alignments of permutations (arXiv:math/0505031), ties them to the process with backward hops."""


@pytest.mark.parametrize("n", range(1, 7))
def test_backward_hops_count_crossings(n):
    law = combi.stationary(rules=five_rates("q", 1, 1, 0, 0), n=n)
    published = sum(k * sympy.Symbol("q") ** i for i, k in enumerate(A263776[n - 1]))
    assert sympy.sympify(law.probability("W" * n)) == 1 / sympy.S(published)


def matrix_ansatz(n, q, alpha, beta, gamma, delta):
    """The algebra of Derrida, Evans, Hakim and Pasquier, in which no chain is solved:

    BW = q·WB + B + W inside a word, α·W − γ·B = 1 at its left end, and β·B − δ·W = 1 at its right.
    """

    @cache
    def weight(word):
        if "BW" in word:
            left, _, right = word.partition("BW")
            shorter = weight(left + "B" + right) + weight(left + "W" + right)
            return q * weight(left + "WB" + right) + shorter
        if not word:
            return F(1)
        # The word is WⁱBʲ. Carry one particle out at one end and in at the other, and back.
        rest = word[1:] if word[0] == "W" else word[:-1]
        w, b = q ** rest.count("W"), q ** rest.count("B")
        b_rest = sum(lower(rest[:i], "B", rest[i:]) for i in range(len(rest)) if rest[i] == "W")
        w_rest = sum(lower(rest[:i], "W", rest[i:]) for i in range(len(rest)) if rest[i] == "B")
        # α·first − γ·(w·last + b_rest) = weight(rest) = β·last − δ·(b·first + w_rest)
        one, two = weight(rest) + gamma * b_rest, weight(rest) + delta * w_rest
        determinant = alpha * beta - gamma * delta * w * b
        if word[0] == "W":
            return (beta * one + gamma * w * two) / determinant
        return (alpha * two + delta * b * one) / determinant

    def lower(left, moved, right):
        """What is shed as the moved letter passes the first one of `right`."""
        passed = left.count("W") if moved == "B" else right[1:].count("B")
        return q**passed * (weight(left + "B" + right[1:]) + weight(left + "W" + right[1:]))

    weights = {word: weight(word) for word in map("".join, product("BW", repeat=n))}
    total = sum(weights.values())
    return {word: value / total for word, value in weights.items()}


@pytest.mark.parametrize("n", [1, 2, 3, 8])
@pytest.mark.parametrize("q", [F(2, 5), F(1), F(3)])
def test_five_rates_against_the_matrix_ansatz(n, q):
    rates = q, F(3, 10), F(7, 10), F(1, 7), F(3, 11)
    assert combi.stationary(rules=five_rates(*rates), n=n).rows() == matrix_ansatz(n, *rates)


def staircase_tableaux(n):
    """Those of S. Corteel and L. Williams (arXiv:0910.1858), as lists of rows, the longest first.

    A row ends in a letter, and is blank before a β or a δ. A column is blank above an α or a γ.
    """
    if not n:
        yield []
        return
    for below in staircase_tableaux(n - 1):
        blocked = {j for row in below for j, letter in enumerate(row) if letter in "αγ"}
        for row in product(*(" " if j in blocked else " αβγδ" for j in range(n - 1)), "αβγδ"):
            if not {"β", "δ"} & set("".join(row).lstrip()[1:]):
                yield ["".join(row), *below]


def staircase_weight(tableau, q, **rates):
    """A blank counts q or 1, by the nearest letters to its right and below it."""
    weight = 1
    for i, row in enumerate(tableau):
        for j, letter in enumerate(row):
            right = row[j:].lstrip()[0]
            under = "".join(lower[j : j + 1] for lower in tableau[i:]).lstrip()[0]
            backward = right == "δ" or (right in "αγ" and under in "βγ")
            weight *= rates.get(letter, q if backward else 1)
    return weight


@pytest.mark.parametrize("n", range(1, 5))
def test_five_rates_against_staircase_tableaux(n):
    """Their main theorem, and their count of the tableaux."""
    q, rates = F(2, 5), dict(zip("αβγδ", (F(3, 10), F(7, 10), F(1, 7), F(3, 11)), strict=True))
    tableaux, weights = list(staircase_tableaux(n)), Counter()
    assert len(tableaux) == 4**n * factorial(n)
    for tableau in tableaux:
        row = "".join("B" if row[-1] in "αδ" else "W" for row in tableau)
        weights[row] += staircase_weight(tableau, q, **rates)
    law = combi.stationary(rules=five_rates(q, *rates.values()), n=n)
    assert law.rows() == {row: weight / weights.total() for row, weight in weights.items()}


def test_the_current_of_the_symmetric_process_is_ohms_law(command):
    """The densities of the reservoirs, over the resistances of the bulk and of the borders."""
    alpha, beta, gamma, delta = rates = F(3, 10), F(7, 10), F(1, 7), F(3, 11)
    drop = alpha / (alpha + gamma) - delta / (beta + delta)
    expected = drop / (6 - 1 + 1 / (alpha + gamma) + 1 / (beta + delta))
    law = combi.stationary(rules=five_rates(1, *rates), n=6)
    assert (law.current(), law.current("W")) == (expected, -expected)
    named = combi.stationary(rules=five_rates("q", *rates), n=6)
    assert named.current().at(q=1) == expected
    done = command("stationary --ring 100 --show current --particle 0 --rules", "10->01 1/2")
    assert done.stdout == "-1/6\n"


def test_five_names():
    law = combi.stationary(rules=five_rates(*NAMES), n=3)
    rates = dict(zip(NAMES, (F(2, 5), F(3, 10), F(7, 10), F(1, 7), F(3, 11)), strict=True))
    assert {r: p.at(**rates) for r, p in law.rows().items()} == matrix_ansatz(3, *rates.values())
    p = combi.stationary(rules=five_rates(*map(sympy.Symbol, NAMES)), n=1).probability("B")
    assert p.greek == "(α + δ)/(α + β + γ + δ)"
    with pytest.raises(InputError, match="the rate q needs a value"):
        p.at(alpha=1, beta=1, gamma=1, delta=1)
    with pytest.raises(InputError, match="the rate hop is not in the rules"):
        p.at(**rates, hop=1)


def naive(rules, n):
    rows = ["".join(cells) for cells in product("abc", repeat=n)]
    matrix, right = fmpq_mat(len(rows), len(rows)), fmpq_mat(len(rows), 1)
    for (rewrite, rate), (i, row), wall in product(rules.items(), enumerate(rows), range(n + 1)):
        if (framed := f"|{row}|")[wall:].startswith(rewrite[:2]):
            target = rows.index((framed[:wall] + rewrite[-2:] + framed[wall + 2 :])[1:-1])
            matrix[target, i] += fmpq(*rate.as_integer_ratio())
            matrix[i, i] -= fmpq(*rate.as_integer_ratio())
    if matrix.rank() < len(rows) - 1:
        return None
    for i in range(len(rows)):
        matrix[0, i] = right[0, 0] = 1
    return {row: F(str(p)) for row, p in zip(rows, matrix.solve(right).entries(), strict=True)}


@given(st.integers(0, 10**6), st.integers(1, 3), st.integers(3, 16))
def test_any_rules_against_dense_algebra(seed, n, count):
    chance = random.Random(seed)
    forms = chance.choices(["{}{}->{}{}", "|{}->|{}", "{}|->{}|"], k=count)
    rates = [F(chance.randrange(1, 10**k), 10 ** (k - 1)) for k in (1, 2, 20)]
    rules = {form.format(*chance.choices("abc", k=4)): chance.choice(rates) for form in forms}
    rules["ab->ca"] = F(5, 3)
    if (expected := naive(rules, n)) is None:
        with pytest.raises(InputError, match="no unique law"):
            combi.stationary(rules=rules, n=n)
        return
    law, pattern = combi.stationary(rules=rules, n=n), "".join(chance.choices("abc???", k=n))
    assert law.rows() == expected
    assert law.probability(pattern) == summed(expected, pattern)
    if n < 3:
        named = combi.stationary(rules=rules | {"ab->ca": "r"}, n=n)
        assert {row: p.at(r="5/3") for row, p in named.rows().items()} == expected


def test_species_on_a_ring():
    """With four species there are 1·4·6·4 multiline queues, and one gives the rarest row."""
    rules = [f"{a}{b}->{b}{a} 1" for a, b in permutations("1234", 2) if a < b]
    law = combi.stationary(rules=rules, ring=[1, 2, 3, 4])
    assert (law.partition(), law.weights()["4321"], law.weights()["1234"]) == (96, 9, 1)
    assert law.probability(np.array([1, 2, 3, 4])) == F(1, 96)
    assert (law.density(2), law.probability("1111")) == ([F(1, 4)] * 4, 0)


def test_a_closed_class_need_not_hold_every_turn():
    rules = "Ab->Cd 1, Cd->Ab 2"
    assert combi.stationary(rules=rules, ring="AbAb").weights() == {
        "AbAb": 4,
        "AbCd": 2,
        "CdAb": 2,
        "CdCd": 1,
    }


def test_a_prime_that_divides_a_pivot_is_passed_over():
    prime = next(lifting._primes())
    law = combi.stationary(rules=f"|B->|W 1, |W->|B {prime}", n=1)
    assert law.weights() == {"B": prime, "W": 1}


@pytest.mark.parametrize(("solver", "rate"), [("integer_weights", 1), ("polynomial_weights", "q")])
@pytest.mark.parametrize(
    ("spoil", "cause"),
    [(lambda w: [w[0] + 1, *w[1:]], "balance equation of"), (lambda w: [w[0], -w[0]] * 4, "to 0")],
)
def test_the_balance_check_catches_a_wrong_solver(monkeypatch, command, solver, rate, spoil, cause):
    solve, rules = getattr(balance_solver, solver), f"{TASEP}, WB->BW {rate}"
    monkeypatch.setattr(balance_solver, solver, lambda *given: spoil(solve(*given)))
    with pytest.raises(RunError, match=cause):
        combi.stationary(rules=rules, n=3)
    done = command("stationary -n 3 --rules", rules)
    assert (done.returncode, done.stdout) == (1, "")


def test_the_balance_check_catches_a_wrong_symmetry(monkeypatch):
    monkeypatch.setattr(balance_solver, "_by_turns", lambda rows: [rows])
    with pytest.raises(RunError, match="balance equation of"):
        combi.stationary(rules=family_rules("periodic", **RATES), ring="BWX")


@pytest.mark.parametrize(
    "rules",
    [
        "\ufeffBW->WB 1\r\n\r\n|W->|B 0.3 # entry, on the left\r\nB|->W| 1\r\n",
        " B W → W B : 1 ; |W => |B\t3 / 10;B| --> W|\u00a01.0,",
        "B|->W| 1, |W->|B 3e-1, BW->WB 1/2, BW->WB 1/2, WB->BW 0, BB->BB 5",
        ["BW->WB 1", "|W->|B .3, B|->W| 1"],
        {"BW->WB": np.int64(1), "|W->|B": 0.3, "B|->W|": sympy.Integer(1)},
    ],
)
def test_spellings(rules):
    expected = combi.stationary("tasep", 3, entry="3/10")
    law = combi.stationary(rules=rules, n=3)
    assert (law.rows(), law.probability("● ? 0")) == (expected.rows(), expected.probability("B?W"))


@pytest.mark.parametrize("rate", [2, "q"])
def test_a_law_is_a_value(rate):
    law, same, other = (combi.stationary(rules=f"{TASEP}, WB->BW {rate}", n=n) for n in (2, 2, 3))
    law.rows().clear()
    law.weights().clear()
    for value, equal in (law, same), (law.probability("B?"), same.density()[0]):
        for twin in (
            equal,
            copy.copy(value),
            copy.deepcopy(value),
            pickle.loads(pickle.dumps(value)),
        ):
            assert (twin, hash(twin), repr(twin)) == (value, hash(value), repr(value))
    assert law != other
    assert pickle.loads(pickle.dumps(law)).rows() == same.rows()
    if rate == "q":
        assert pickle.loads(pickle.dumps(law.partition())).at(q=2) == 7


@pytest.mark.parametrize(
    "options",
    [
        "--format csv",
        "--format csv --show density --particle white",
        "--format csv --show particles --decimals 3",
        "--format csv --row 1?0 --row BBB",
        "--show partition",
    ],
)
def test_the_output_is_that_of_a_family(command, options):
    expected = command(f"stationary tasep -n 3 {options}").stdout
    assert command(f"stationary -n 3 {options} --rules", TASEP).stdout == expected != ""


def test_json_and_repeated_rules(command):
    done = command(
        "stationary --ring ab --format json --rules", "ab->ba 0.5", "--rules", "ba->ab q"
    )
    assert json.loads(done.stdout) == {
        "format": 1,
        "rules": [
            {"from": "ab", "to": "ba", "rate": "1/2"},
            {"from": "ba", "to": "ab", "rate": "q"},
        ],
        "n": 2,
        "ring": "ab",
        "rows": {"ab": "1/2", "ba": "1/2"},
    }


@pytest.mark.parametrize(
    ("rules", "options", "cause"),
    [
        (" # none", "-n 2", "there is no rule"),
        ("BW WB 1", "-n 2", "'BW WB 1': it has no arrow"),
        ("BW->WB", "-n 2", "rate is missing"),
        ("BW->WB 1 WB->BW 1", "-n 2", "one arrow"),
        ("BW<->WB 1", "-n 2", "two rates"),
        ("BWW->WB 1", "-n 2", "two cells"),
        ("BW->WBB 1", "-n 2", "two cells"),
        ("BW->W 1", "-n 2", "rate is missing"),
        ("B?->?B 1", "-n 2", "'?' is not a particle"),
        ("|W->B| 1", "-n 2", "border must stay"),
        ("||->|| 1", "-n 2", "no particle"),
        ("BW->WB -1", "-n 2", "negative"),
        ("BW->WB 1/0", "-n 2", "divides by 0"),
        ("BW->WB nan", "-n 2", "a number or a name"),
        ("BW->WB 0,5", "-n 2", "decimal comma: write 0.5"),
        ("BW->WB 1e99999999", "-n 2", "limit"),
        ("BW->WB 1", "-n 2", "3 closed classes, and no path leads from BB to WB"),
        ("BW->BB 1, BW->WW 1", "--ring BW", "no unique law"),
        (TASEP, "", "need the size n"),
        (TASEP, "-n -1", "negative"),
        (TASEP, "tasep -n 2", "not both"),
        (TASEP, "-n 2 --entry 2", "entry does not go with rules"),
        (TASEP, "--ring BW", "a ring has no border"),
        ("BW->WB 1", "--ring BW -n 2", "takes no n"),
        ("BW->WB 1", "--ring B?", "'?' is not a particle"),
        ("BW->WB 1", "--ring ab", "none of the particles"),
        (TASEP, "-n 2 --row BQ", "'Q' is not a particle"),
        (TASEP, "-n 2 --row B", "1 cells"),
        (TASEP, "-n 2 --show density --particle BW", "no particle 'BW'"),
        (TASEP + ", BB->WB 1", "-n 2 --show current", "'BB->WB 1' makes or removes it"),
        (TASEP + ", WB->BW q", "-n 2 --decimals", "rates that are names"),
        (TASEP + ", WB->BW q", "-n 9", "limit of 271 with 1 named rate"),
        (TASEP + ", WB->BW 1e-300", "-n 10", "at rates of this length"),
        (TASEP, "-n 13", "2^13 states, past the limit of 4096"),
        (TASEP, "-n 1000000000", "limit"),
        ("BW->WB 1", "--ring " + "BW" * 500, "limit of 4096"),
    ],
    ids=lambda text: text[:30],
)
def test_refusals(command, rules, options, cause):
    done = command(f"stationary {options} --rules", rules)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


def test_neither_a_family_nor_rules(command):
    assert "give a family" in command("stationary -n 2").stderr
    assert "goes with rules" in command("stationary periodic --ring BWX").stderr
