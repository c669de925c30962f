"""`check --chain`: each claim catches a broken chain, in Python and on the compiled engine."""

import json
import runpy
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import sympy
from flint import fmpq, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

import combi
from bijections import sweeps
from combi import InputError, Tasep, ThreeTasep, rows
from combi.checking.claims import descent
from combi.checking.engines import ranked
from combi.checking.plans import goals

EXAMPLES = Path(__file__).parents[2] / "examples"
CHAINS = {"T": "tasep", "T1": "3tasep", "T2": "3tasep", "T_hat": "periodic"}
ALPHA, BETA, GAMMA = sympy.symbols("alpha beta gamma", positive=True)


def outcomes(report):
    return [(r.n, r.claim, r.status, r.counterexample) for r in report.results]


def failed(report):
    return {r.claim for r in report.failures}


def in_python(f):
    return {"function": lambda c, i: f(c, i), "inverse": lambda c, i: f.inverse(c, i)}


@pytest.mark.parametrize("name", CHAINS)
def test_the_papers_chains_pass_on_both_engines(name):
    f = getattr(combi, name)
    compiled = combi.check(f, n=4, chain=True)
    plain = combi.check(on=CHAINS[name], n=4, walls=True, chain=True, **in_python(f))
    assert outcomes(compiled) == outcomes(plain)
    assert [r.claim for r in plain.results[-3:]] == ["transport", "projection", "irreducible"]
    assert {(r.status, r.engine) for r in compiled.results} == {("passed", "compiled")}
    assert {r.engine for r in plain.results} == {"reference"}


def stay(top, bottom, cross, wall):
    return top, bottom, cross, wall


def flip(top, bottom, cross, wall):
    return bottom, top, cross, wall


def no_wall(top, bottom, cross, wall):
    return top, bottom, cross, rows.left(rows.wall_before(wall))


BROKEN = {
    "stays": (stay, stay, {"projection", "irreducible"}),
    "flips": (flip, flip, {"transport", "projection", "irreducible"}),
    "backward": (sweeps.sweep_back, sweeps.sweep, {"projection"}),
    "wrong inverse": (sweeps.sweep, sweeps.sweep, {"inverse"}),
    "loses its wall": (
        no_wall,
        stay,
        {"closure", "surjective", "inverse", "projection", "transport"},
    ),
}


@pytest.mark.parametrize("name", BROKEN)
def test_a_map_in_rows_fails_as_it_does_in_python(name):
    """Run backward, T̄ climbs our potential, and is irreducible all the same."""
    *functions, expected = BROKEN[name]
    f = rows.bijection(*functions, on="tasep")
    compiled = combi.check(f, n=4, chain=True)
    plain = combi.check(on="tasep", n=4, walls=True, chain=True, **in_python(f))
    assert failed(compiled) == expected
    assert outcomes(compiled) == outcomes(plain)


def test_the_compiled_engine_alone_finds_each_fault(monkeypatch):
    monkeypatch.setattr(goals.Standing, "_is_worth", lambda *arguments: False)
    for forward, backward, expected in BROKEN.values():
        report = combi.check(rows.bijection(forward, backward, on="tasep"), n=3, chain=True)
        found = expected & {"closure"} or expected - {"irreducible"}
        assert {(r.claim, r.engine) for r in report.failures} == {(c, "compiled") for c in found}
        assert "irreducible" not in expected or report.results[-1].status == "skipped"


def test_what_the_potential_leaves_open_is_decided_in_python_or_is_no_pass(monkeypatch):
    monkeypatch.setattr(descent, "_SEARCH_LIMIT", 0)
    report = combi.check(combi.T_hat, n=4, start=4, chain=True)
    assert (report.passed, report.results[-1].engine) == (True, "reference")
    monkeypatch.setattr(goals, "PATIENCE", 10)
    assert combi.check(combi.T_hat, n=4, start=4, chain=True).verdict.startswith("INCOMPLETE")


def test_a_map_in_rows_on_other_sets(monkeypatch):
    made_for_tasep = rows.bijection(sweeps.sweep, sweeps.sweep_back, on="tasep")
    monkeypatch.setattr(ranked.Ranked, "examine", None)
    for on in ("3tasep", "periodic", lambda n: ThreeTasep(n, cross=1)):
        assert combi.check(made_for_tasep, on, 4, chain=True)


def test_only_the_claims_with_a_users_function_leave_the_compiled_engine():
    def weight(c):
        return Tasep(len(c)).weight(c)

    report = combi.check(combi.T, n=3, chain=True, weight=weight, preserves=lambda c, i: len(c))
    slow = {r.claim for r in report.results if r.engine == "reference"}
    assert (report.passed, slow) == (True, {"transport", "preserves <lambda>"})


def test_a_reducible_chain_shows_two_states_with_no_path():
    """T̄ without the orbits of the reduced configurations that start with a black."""

    def changed(config, wall):
        pair = start = config, wall
        while (pair := combi.T(*pair)) != start and pair.wall:
            pass
        return start if pair[0].top[1:2] == "B" else combi.T(*start)

    report = combi.check(changed, "tasep", 4, start=4, walls=True, chain=True)
    graph = nx.DiGraph((str(c), str(changed(c, i)[0])) for c, i in Tasep(4).pairs())
    found = report.results[-1].counterexample
    assert failed(report) == {"projection", "irreducible"}
    assert not nx.has_path(graph, found.other, found.input)
    assert f"into {nx.number_strongly_connected_components(graph)} pieces" in found.found


@given(
    st.lists(st.integers(0, 9), min_size=10, max_size=10),
    st.lists(st.sampled_from([0, 1, 1, 1]), min_size=10, max_size=10),
)
def test_irreducible_is_strong_connectivity_by_the_moves_that_have_a_rate(images, rates):
    for targets in (images, [2, 3, 4, 5, 6, 7, 8, 9, 0, 1]):
        graph = nx.empty_graph(5, nx.DiGraph)
        graph.add_edges_from((k // 2, targets[k] // 2) for k in range(10) if rates[k])
        row = combi.check(
            lambda s, i, targets=targets: divmod(targets[2 * s + i], 2),
            lambda n: range(5),
            0,
            walls=lambda s: 2,
            chain=True,
            rate=lambda s, i: rates[2 * s + i],
        ).results[-1]
        assert (row.status == "passed") == nx.is_strongly_connected(graph)
        if found := row.counterexample:
            assert not nx.has_path(graph, int(found.other), int(found.input))


def test_classes_and_the_two_rules_of_3tasep():
    def check(f, **options):
        return failed(combi.check(f, n=3, chain=True, **options))

    assert check(combi.T1, conserved=lambda c: 0) == {"irreducible"}
    assert check(combi.T1, rule="theta2") == {"projection", "irreducible"}
    assert check(combi.T2, rule=combi.theta1) == {"projection", "irreducible"}
    report = combi.check(combi.T2, n=1, chain=True, conserved=lambda c: [c.top.count("X")])
    assert "expected the class to stay [0], but it is [1]" in report.verdict


def hop(k, wall):
    """A walk on a line: wall 1 is a step up and wall 0 a step down, which undo each other."""
    return (k + 1, 0) if wall else (k - 1, 1)


def steps(k):
    return [0] * (k > 0) + [1] * (k < 3)


def walk(**options):
    return combi.check(hop, lambda n: range(4), 0, walls=steps, chain=True, **options)


@pytest.mark.parametrize(
    "up",
    [3, Fraction(2, 3), sympy.Rational(2, 3), BETA, (1 - BETA**2) / (1 + GAMMA), sympy.sqrt(2)],
)
def test_exact_weights_and_rates(up):
    def rate(k, wall):
        return sympy.expand(up) if wall else 1

    report = walk(rate=rate, weight=lambda k: up**k)
    assert report.passed
    assert [r.claim for r in report.results if r.status == "skipped"] == ["projection"]
    assert failed(walk(rate=rate, weight=lambda k: up ** min(k, 2))) == {"transport"}
    tiny = Fraction(1, 10**40)
    assert failed(walk(rate=rate, weight=lambda k: up**k * (1 + tiny * k))) == {"transport"}


def test_our_monomials_mix_with_numbers_and_symbols():
    def rate(c, wall, entry=BETA):
        return entry if wall == 0 else GAMMA if wall == len(c) else ALPHA

    def check(rate):
        return failed(combi.check(combi.T, n=3, chain=True, rate=rate))

    assert not check(rate)
    assert not check(lambda c, i: rate(c, i) / 7)
    for wrong in (2 * BETA, sympy.Symbol("b"), 1):
        assert check(lambda c, i, wrong=wrong: rate(c, i, wrong)) == {"transport"}
    assert check(lambda c, i: 1) == {"transport"}
    assert combi.check(combi.T, n=3, chain=True, rate=lambda c, i: 1, weight=lambda c: 5)


@pytest.mark.parametrize("option", ["weight", "rate"])
@pytest.mark.parametrize("value", [1.0, 0.5 * BETA, sympy.Float(2), sympy.nan, 1j, None, "1", -1])
def test_what_is_not_exact_is_refused(option, value):
    with pytest.raises(InputError, match=f"the {option} is .* on 0 1, and must"):
        walk(**{option: lambda *arguments: value})


@pytest.mark.parametrize(
    ("option", "claim"),
    [
        ("weight", "transport"),
        ("rate", "transport"),
        ("conserved", "irreducible"),
        ("rule", "projection"),
    ],
)
def test_an_exception_fails_the_claim(option, claim):
    report = walk(**{option: lambda *arguments: 1 // 0})
    assert (failed(report), "ZeroDivisionError" in report.verdict) == ({claim}, True)


def test_a_rate_that_expands_to_zero_makes_no_move():
    zero = (BETA + 1) ** 2 - BETA**2 - 2 * BETA - 1
    assert failed(walk(rate=lambda k, wall: zero if k + wall == 2 else 1)) == {"irreducible"}


def test_own_sets_of_configurations_have_the_walls_0_to_n():
    for states in (lambda n: set(Tasep(n)), lambda n: list(Tasep(n).pairs())):
        options = {"walls": True, "chain": True, "rule": combi.theta}
        report = combi.check(lambda c, i: combi.T(c, i), states, 3, **options)
        assert {(r.status, r.checked) for r in report.results if r.n == 3} == {("passed", 56)}


def test_the_command(command):
    Path("u.py").write_text(
        "import combi\nfrom fractions import Fraction\n"
        "def T(c, i): return combi.T(c, i)\n"
        "def q(c): return combi.Tasep(len(c)).weight(c).at(beta='1/3')\n"
        "def rate(c, i): return Fraction(1, 3) if i == 0 else 1\n"
        "def rough(c, i): return 1 / 3\n"
        "def still(row, i): return row\n"
    )
    line = "check u.py:T --on tasep -n 3 --walls --chain"
    assert command(f"{line} --weight q --rate rate --rule theta").returncode == 0
    done = command(f"{line} --weight q --rule still --json")
    failures = {r["claim"] for r in json.loads(done.stdout)["results"] if r["counterexample"]}
    assert (done.returncode, failures) == (1, {"transport", "projection"})
    for refused, cause in (
        (f"{line} --rate rough", "must be exact"),
        (f"{line} --rule theta1", "the rule of tasep is theta"),
        (f"{line} --into 3tasep", "one set"),
        (line.replace("--walls", ""), "needs --walls"),
        (line.replace("--chain", "--weight q"), "is for --chain"),
    ):
        assert cause in command(refused).stderr


def test_multiline_queues(capsys):
    example = runpy.run_path(str(EXAMPLES / "multiline_queues.py"), run_name="__main__")
    assert capsys.readouterr().out == (
        "PASSED: 12 checks for n = 4 to 5\n500 queues on 60 rows give the ring's law: True\n"
    )
    options = {"walls": example["bells"], "chain": True, "rule": example["overtake"]}
    report = combi.check(example["ring"], example["queues"], 5, top=lambda q: list(q[2]), **options)
    assert failed(report) == {"projection", "irreducible"}


@pytest.mark.parametrize(
    "zero", [(BETA + 1) ** 2 - BETA**2 - 2 * BETA - 1, fmpz_poly(), fmpq(0)], ids=repr
)
def test_the_weight_zero_is_refused_in_every_form(zero):
    with pytest.raises(InputError, match=r"the weight is 0 on .*, and must be positive"):
        combi.check(combi.T, n=2, chain=True, weight=lambda c: zero)


def three_states(rates):
    """The states 0 and 1 have the top row a, and each is joined to 2, which has b."""

    def rule(row, wall):
        return "b" if wall == "cross" and row == "a" else "a"

    moves = {(0, "cross"): (2, 0), (1, "cross"): (2, 1), (2, 0): (0, "cross"), (2, 1): (1, "cross")}
    chain = {
        "top": "aab".__getitem__,
        "rule": rule,
        "walls": lambda s: [0, 1] if s == 2 else ["cross"],
    }
    return combi.check(
        lambda *pair: moves[pair],
        lambda n: range(3),
        0,
        chain=True,
        rate=lambda s, i: rates[s],
        **chain,
    )


@pytest.mark.parametrize("rate", [2, BETA, sympy.sqrt(2)])
def test_the_rates_must_project_too(rate):
    assert "projection" not in failed(three_states([rate, rate, 1]))
    (found,) = (r for r in three_states([rate, 1, 1]).failures if r.claim == "projection")
    assert (found.counterexample.input, found.counterexample.other) == ("1", "0")
    assert found.counterexample.expected == f"the rate {rate} into the top row b, as from 0"


@pytest.mark.parametrize("f", [combi.T, lambda c, i: combi.T(c, i)])
def test_the_flow_taken_for_the_rate_is_transported_but_does_not_project(f):
    def flow(config, wall):
        return combi.theta.rate(config.top, wall) * Tasep(len(config)).weight(config)

    report = combi.check(f, "tasep", 3, walls=True, chain=True, weight=lambda c: 1, rate=flow)
    assert (failed(report), report.failures[0].n) == ({"projection"}, 2)


def test_rates_are_added_over_the_walls_that_lead_to_one_top_row():
    moves = {(0, "x"): 2, (0, "y"): 2, (1, "x"): 2, (2, "z"): 0, (2, "w"): 1}
    options = {
        "walls": lambda s: [wall for state, wall in moves if state == s],
        "top": "aab".__getitem__,
        "rule": lambda row, wall: "a" if row == "b" else "b",
    }

    def check(**rates):
        return failed(
            combi.check(
                lambda *pair: moves[pair],
                lambda n: range(3),
                0,
                chain=True,
                balance=True,
                **options,
                **rates,
            )
        )

    assert "projection" in check()
    halves = {(0, "x"): BETA, (0, "y"): 1 - BETA}
    assert check(rate=lambda *pair: halves.get(pair, 1)) == set()


@pytest.mark.parametrize(("states", "passes"), [(1, True), (2, False)])
def test_a_chain_with_no_move(states, passes):
    report = combi.check(
        lambda s, i: (s, i), lambda n: range(states), 0, walls=lambda s: 0, chain=True
    )
    assert (report.passed, report.results[-1].claim) == (passes, "irreducible")


@pytest.mark.parametrize("on", ["dyck-paths", "balanced", "triples"])
def test_walls_are_never_dropped(on):
    with pytest.raises(InputError, match=f"{on} has no walls of its own"):
        combi.check(lambda member: member, on, 2, walls=True)
    assert combi.check(lambda member, wall: (member, 1 - wall), on, 2, walls=lambda member: 2)
    with pytest.raises(InputError, match="walls already"):
        combi.check(combi.T, n=2, walls=lambda config: 2)


def test_a_chain_on_arrays_into_another_list_of_them():
    def arrays(n):
        return [np.array([k, n]) for k in range(3)]

    def turn(state, wall):
        return np.array([(state[0] + 1) % 3, state[1]]), wall

    options = {"walls": True, "chain": True}
    assert combi.check(turn, arrays, 1, into=lambda n: arrays(n)[::-1], **options)
    with pytest.raises(InputError, match="one set"):
        combi.check(turn, arrays, 1, into=lambda n: arrays(n)[1:], **options)


@given(st.data())
def test_balance_is_that_the_weights_are_in_the_kernel_of_the_generator(data):
    def numbers(least, most, count):
        return data.draw(st.lists(st.integers(least, most), min_size=count, max_size=count))

    targets, rates = numbers(0, 3, 8), numbers(0, 3, 8)
    generator = sympy.zeros(4)
    for k, (target, rate) in enumerate(zip(targets, rates, strict=True)):
        generator[target, k // 2] += rate
        generator[k // 2, k // 2] -= rate
    solved = sum(generator.nullspace(), sympy.zeros(4, 1))
    for weights in (sympy.Matrix(numbers(1, 2, 4)), solved):
        if min(weights) > 0:
            closure, balance, *_ = combi.check(
                lambda s, i: targets[2 * s + i],
                lambda n: range(4),
                0,
                walls=lambda s: 2,
                chain=True,
                balance=True,
                rate=lambda s, i: rates[2 * s + i],
                weight=list(weights).__getitem__,
            ).results
            unbalanced = [str(s) for s, flow in enumerate(generator * weights) if flow]
            assert (closure.status, balance.claim) == ("passed", "balance")
            assert (balance.counterexample and balance.counterexample.input) == next(
                iter(unbalanced), None
            )


@pytest.mark.parametrize("name", CHAINS)
def test_the_papers_chains_are_balanced(name):
    f, options = getattr(combi, name), {"walls": True, "chain": True, "balance": True}
    report = combi.check(lambda c, i: f(c, i).config, CHAINS[name], 3, **options)
    assert [(r.claim, r.status) for r in report.results[-4:]] == [
        (claim, "passed") for claim in ("closure", "balance", "projection", "irreducible")
    ]
    uniform = combi.check(
        lambda c, i: f(c, i).config, CHAINS[name], 3, weight=lambda c: 1, **options
    )
    assert failed(uniform) == {"balance"}
    assert "flows in (from " in uniform.verdict


def test_a_failure_of_transport_says_whether_the_weights_are_balanced():
    """Two states, joined at the rates 1 and 2 each way; the map exchanges the two walls."""

    def check(weight):
        options = {"walls": lambda s: 2, "rate": lambda s, i: 1 + i, "weight": weight}
        return combi.check(
            lambda s, i: (1 - s, 1 - i), lambda n: range(2), 0, chain=True, **options
        )

    assert failed(check(lambda s: 1)) == failed(check(lambda s: 1 + s)) == {"transport"}
    assert check(lambda s: 1).verdict.endswith("the weights are balanced all the same")
    assert check(lambda s: 1 + s).verdict.endswith("nor are the weights balanced, at 0")


def test_balance_refusals_and_exceptions():
    def check(**options):
        options = {"walls": lambda s: 1, "chain": True, "balance": True} | options
        return combi.check(lambda s, i: 1 - s, lambda n: range(2), 0, **options)

    assert check()
    for option in ("rate", "weight"):
        assert failed(check(**{option: lambda *_: 1 // 0})) == {"balance"}
    for options, cause in (
        ({"chain": False}, "is for --chain"),
        ({"inverse": abs}, "no inverse"),
        ({"walls": False}, "needs --walls"),
        ({"into": lambda n: range(3)}, "one set"),
    ):
        with pytest.raises(InputError, match=cause):
            check(**options)
