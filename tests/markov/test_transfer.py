"""The exact laws, against a chain written out here and solved by linear algebra."""

import json
import tracemalloc
from collections import Counter
from fractions import Fraction as F
from itertools import product
from math import comb
from pathlib import Path

import numpy as np
import pytest
import sympy
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

import combi
from combi import InputError
from generators.families import FAMILIES

RATES = {"alpha": F(2, 7), "beta": F(5, 3), "gamma": F(3, 10), "epsilon": F(1, 5)}
RINGS = [(n, k, c) for n in range(1, 6) for k in range(n + 1) for c in range(n - k + 1)]
CASES = [("tasep", n, {}) for n in range(7)] + [("3tasep", n, {}) for n in range(5)]
CASES += [("periodic", n, {"black": k, "cross": c}) for n, k, c in RINGS]


def moves(family, row, alpha, beta, gamma, epsilon):
    """The probabilities of §4.1, as (next row, rate); the two-particle process is ε = 0."""
    e = epsilon if family == "3tasep" else 0
    for i in range(family != "periodic", len(row)):
        if rate := {"BW": alpha, "XW": beta, "BX": gamma}.get(row[i - 1] + row[i]):
            cells = list(row)
            cells[i - 1], cells[i] = cells[i], cells[i - 1]
            yield "".join(cells), rate
    if family != "periodic" and row:
        out = (1 - e) * beta * gamma / alpha
        left = {"W": [("B", (1 - e) * beta), ("X", e * beta)], "X": [("B", out)]}
        right = {"B": [("W", (1 - e) * gamma), ("X", e * gamma)], "X": [("W", out)]}
        yield from ((new + row[1:], rate) for new, rate in left.get(row[0], []) if rate)
        yield from ((row[:-1] + new, rate) for new, rate in right.get(row[-1], []) if rate)


def solve(family, n, content, rates):
    rows = ["".join(cells) for cells in product("BW" if family == "tasep" else "BWX", repeat=n)]
    if content:
        rows = [
            r for r in rows if (r.count("B"), r.count("X")) == (content["black"], content["cross"])
        ]
    matrix, right = fmpq_mat(len(rows), len(rows)), fmpq_mat(len(rows), 1)
    for i, row in enumerate(rows):
        for target, rate in moves(family, row, **rates):
            matrix[rows.index(target), i] += fmpq(rate.numerator, rate.denominator)
            matrix[i, i] -= fmpq(rate.numerator, rate.denominator)
    for i in range(len(rows)):
        matrix[0, i] = 1
    right[0, 0] = 1
    return {row: F(str(p)) for row, p in zip(rows, matrix.solve(right).entries(), strict=True)}


@pytest.mark.parametrize(("family", "n", "content"), CASES, ids=str)
@pytest.mark.parametrize("symbolic", [False, True])
def test_every_quantity_against_linear_algebra(family, n, content, symbolic):
    def value(found):
        return found.at(**RATES) if symbolic else found

    solved = solve(family, n, content, RATES)
    law = combi.stationary(family, n, symbolic=symbolic, **content, **({} if symbolic else RATES))
    assert [(row, value(p)) for row, p in law.rows().items()] == list(solved.items())
    assert {row: value(law.probability(row)) for row in solved} == solved
    for kind, cell in (("black", "B"), ("cross", "X"), ("white", "W")):
        density = [sum(p for row, p in solved.items() if row[i] == cell) for i in range(n)]
        assert list(map(value, law.density(kind))) == density
        numbers = [
            sum(p for row, p in solved.items() if row.count(cell) == k) for k in range(n + 1)
        ]
        assert list(map(value, law.particles(kind))) == numbers
    speeds = {"BW": RATES["alpha"], "BX": RATES["gamma"], "B": RATES["gamma"] * (not content)}
    assert value(law.current()) == sum(p * speeds.get(row[:2], 0) for row, p in solved.items())
    if content.get("cross") != 0:
        members = FAMILIES[family](n, **content)
        assert value(law.partition()) == sum(members.weight(c).at(**RATES) for c in members)


@pytest.mark.parametrize("symbolic", [False, True])
@pytest.mark.parametrize(("family", "n", "content"), [c for c in CASES if c[1] > 1], ids=str)
def test_the_current_of_each_kind_is_what_crosses_wall_one(family, n, content, symbolic):
    solved = solve(family, n, content, RATES)
    law = combi.stationary(
        family, n, symbolic=symbolic, hop=RATES["alpha"], **content, **({} if symbolic else RATES)
    )
    speeds = {"BW": RATES["alpha"], "XW": RATES["beta"], "BX": RATES["gamma"]}
    for cell in "BXW":
        expected = sum(
            p * speeds.get(row[:2], 0) * ((row[0] == cell) - (row[1] == cell))
            for row, p in solved.items()
        )
        assert (law.current(cell).at(**RATES) if symbolic else law.current(cell)) == expected


def test_the_weights_of_a_family_have_no_common_factor():
    assert combi.stationary("tasep", 1, entry=4, exit=6).weights() == {"B": 2, "W": 3}
    weights = combi.stationary("3tasep", 1, symbolic=True, hop=2).weights()
    beta, gamma, epsilon = sympy.symbols("beta gamma epsilon")
    expected = [beta * (1 - epsilon), gamma * (1 - epsilon), 2 * epsilon]
    assert list(map(sympy.sympify, weights.values())) == list(map(sympy.expand, expected))


def test_the_command_gives_the_current_of_any_kind(command):
    assert command("stationary tasep -n 3 --show current --particle white").stdout == "-5/14\n"


@pytest.mark.parametrize("epsilon", [0, 1])
@pytest.mark.parametrize("n", range(1, 4))
def test_limit_laws(epsilon, n):
    rates = RATES | {"epsilon": F(epsilon)}
    law = combi.stationary("3tasep", n, **rates)
    assert law.rows() == solve("3tasep", n, {}, rates)
    assert sum(law.particles()) == 1
    assert law.current() == rates["gamma"] * law.density()[-1]
    assert (
        combi.stationary("3tasep", n, symbolic=True, epsilon=epsilon).current().at(**rates)
        == law.current()
    )


def test_narayana_law_and_known_profile():
    n, law = 60, combi.stationary("tasep", 60)
    total = comb(2 * n + 2, n + 1) // (n + 2)
    narayana = [comb(n + 1, k) * comb(n + 1, n - k) // (n + 1) for k in range(n + 1)]
    assert law.particles() == [F(count, total) for count in narayana]
    assert law.current() == F(n + 2, 2 * (2 * n + 1))
    assert set(combi.stationary("tasep", n, beta="0.3", gamma="0.7").density()) == {F(3, 10)}


def test_a064062():
    published = json.loads((Path(__file__).parents[2] / "data/oeis-terms.json").read_text())
    terms = published["sequences"]["A064062"]["terms"][1:]
    assert [combi.stationary("tasep", n, beta=2).partition() for n in range(len(terms))] == terms


positive = st.fractions(F(1, 20), 5, max_denominator=20)


@given(st.integers(1, 40), positive, positive)
def test_partition_function_is_the_known_sum(n, beta, gamma):
    if beta != gamma:
        terms = (
            F(p, 2 * n - p) * comb(2 * n - p, n) * (gamma ** (-p - 1) - beta ** (-p - 1))
            for p in range(1, n + 1)
        )
        known = sum(terms) / (1 / gamma - 1 / beta) * (beta * gamma) ** n
        assert combi.stationary("tasep", n, beta=beta, gamma=gamma).partition() == known
        assert combi.stationary("tasep", n, symbolic=True).partition().at(1, beta, gamma) == known


def test_large_rings_and_rows():
    law = combi.stationary("periodic", 900, black=300, cross=200)
    assert law.probability("X" * 200 + "W" * 400 + "B" * 300) == F(
        1, comb(900, 300) * comb(900, 400)
    )
    assert combi.stationary("3tasep", 200).probability("X" * 200) == F(1, comb(401, 200))


def test_hidden_rows_are_summed_exactly():
    family, weights = combi.ThreeTasep(5), Counter()
    for config in family:
        weights[config.top] += family.weight(config).at(**RATES)
    law = combi.stationary(family, **RATES)
    assert {row: p * law.partition() for row, p in law.rows().items()} == weights


def test_sympy_reads_every_form(cli):
    names = {name: sympy.Symbol(name) for name in RATES}
    alpha, beta, gamma, epsilon = names.values()
    expected = sympy.expand(alpha * (beta + gamma) * (1 - epsilon) + alpha**2 * epsilon)
    partition = combi.stationary("3tasep", 1, symbolic=True).partition()
    command = ("stationary", "3tasep", "-n", 1, "--symbolic", "--show", "partition")
    assert sympy.sympify(partition) == sympy.sympify(cli(*command).stdout, names) == expected
    greek = sympy.sympify(cli(*command, "--greek").stdout)
    assert greek.subs(dict(zip("αβγε", names.values(), strict=True))) == expected
    half = combi.stationary("tasep", 1, symbolic=True, beta="1/2").probability("B")
    assert sympy.sympify(str(half), names) == 1 / (2 * gamma + 1)


@pytest.mark.parametrize("rate", [0.3, "0.3", "3/10", "3e-1", F(3, 10), np.float64(0.3)])
def test_spellings_of_a_rate(rate):
    assert combi.stationary("tasep", np.int8(1), beta=rate).probability("1") == F(3, 13)


@pytest.mark.parametrize(
    "rate", [0, -1, "nan", float("inf"), "1/0", "x", "1e999999999", 10**5000, 1j], ids=range(9)
)
def test_bad_rates(rate):
    with pytest.raises(InputError, match="entry rate"):
        combi.stationary("tasep", 2, beta=rate)


@pytest.mark.parametrize(
    ("arguments", "output"),
    [
        ("tasep -n 2 --format csv", "row,probability\nBB,1/5\nBW,2/5\nWB,1/5\nWW,1/5\n"),
        ("tasep -n 2 --show density --format csv", "site,density\n1,3/5\n2,2/5\n"),
        ("tasep -n 3 --row ●●○ --format csv --decimals 3", "row,probability\nBBW,0.214\n"),
        ("tasep -n 1 --show partition --hop 2 --entry 0.3 --exit 3", "33/5\n"),
        ("periodic -n 2 --cross 2 --format csv", "row,probability\nXX,1\n"),
        ("tasep -n 0 --show current", "0\n"),
        ("periodic -n 2 --black 1 --cross 0 --format csv", "row,probability\nBW,1/2\nWB,1/2\n"),
    ],
)
def test_command(cli, arguments, output):
    assert cli("stationary", *arguments.split()).stdout == output


def test_text_and_json_name_the_rates(cli):
    command = ("stationary", "tasep", "-n", 1, "--beta", "0.5")
    assert "hop alpha = 1, entry beta = 1/2, exit gamma = 1" in cli(*command).stdout
    document = json.loads(cli(*command, "--format", "json").stdout)
    assert (document["rates"]["entry"], document["rows"]) == ("1/2", {"B": "1/3", "W": "2/3"})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("stationary tasep -n 2 --alpha 0", "hop rate alpha must be a positive number"),
        ("stationary tasep -n 2 --exit -1/2", "exit rate gamma must be a positive number"),
        ("stationary 3tasep -n 2 --epsilon 1.5", "from 0 to 1"),
        ("stationary tasep -n 2 --row BWB", "3 cells"),
        ("stationary tasep -n 2 --row BX", "no cross"),
        ("stationary tasep -n 2 --row BQ", "not a particle"),
        ("stationary tasep -n 2 --black 1", "no content"),
        ("stationary periodic -n 4 --cross 1", "content"),
        ("stationary periodic -n 4 --cross 3 --black 3", "no ring"),
        ("stationary periodic -n 2 --cross 1 --black 1 --row WX", "not (1, 1, 0)"),
        ("stationary tasep -n 40", "more rows than the limit"),
        ("stationary periodic -n 9000000 --black 3000000 --cross 3000000", "more rows"),
        ("stationary tasep -n 5000 --show density", "limit of 1000"),
        ("stationary 3tasep -n 500 --show partition --symbolic", "limit"),
        ("sample periodic -n 4", "content"),
        ("sample periodic -n 4 --black 2 --cross 0", "at least one cross"),
        ("sample tasep -n 100000 --beta 2", "limit"),
        ("sample tasep -n 3 --count -1", "negative"),
        ("simulate tasep", "n is missing"),
        ("simulate tasep -n 3 --start BW/BW", "2 columns"),
        ("graph 3tasep -n 30", "limited"),
    ],
)
def test_refusals(refused, arguments, cause):
    assert cause in refused(*arguments.split())


def test_a_result_too_long_to_print_is_refused_at_once(command):
    assert (
        "lower --decimals" in command("stationary tasep -n 18 --decimals 10000 --entry 0.3").stderr
    )


@pytest.mark.parametrize("form", ["text", "csv", "json"])
def test_long_decimals_are_streamed(command, form):
    line = f"stationary tasep -n 9 --decimals 10000 --entry 0.3 --format {form} --out x"
    command(line)
    tracemalloc.start()
    command(line)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert Path("x").stat().st_size > 5_000_000 > 4 * peak


@pytest.mark.parametrize(
    "arguments",
    ["3tasep -n 40 --show partition", "tasep -n 50 --show density", "tasep -n 12"],
)
def test_symbolic_limits_fall_with_the_digits(command, arguments):
    assert "limit of" in command(f"stationary {arguments} --symbolic --entry 0.{'7' * 59}").stderr


def test_a_run_at_a_tiny_rate_ends_without_its_distance(command):
    done = command("simulate tasep -n 15 --single-row --steps 1 --entry 1e-300 --exit 1e300")
    assert (done.returncode, "No distance" in done.stderr) == (0, True)
