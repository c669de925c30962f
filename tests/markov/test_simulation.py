"""Simulation, against exact laws and the transition graph."""

import pickle
from collections import Counter
from fractions import Fraction as F
from itertools import pairwise

import pytest
from markov.test_balance import TASEP, family_rules, five_rates, matrix_ansatz
from markov.test_sampling import MILD, SYSTEMS

import combi
from generators.families import FAMILIES


@pytest.mark.parametrize(("family", "n", "content"), SYSTEMS, ids=str)
@pytest.mark.parametrize("single_row", [False, True])
def test_a_long_run_comes_near_the_exact_law(family, n, content, single_row):
    def run(steps):
        return combi.simulate(family, n, steps, single_row=single_row, seed=3, **content, **MILD)

    assert run(150_000).distance() < 0.05 < run(100).distance()


def test_time_is_rescaled_only_where_a_probability_exceeds_one():
    assert combi.simulate("3tasep", 2, alpha="1/10").time_scale == 5
    assert combi.simulate("3tasep", 2, epsilon=0).time_scale == 1
    assert combi.simulate("tasep", 2, beta=3).time_scale == 3


@pytest.mark.parametrize("start", ["XBW/XWB", "XBW"])
def test_a_run_follows_the_edges_of_the_graph(start):
    graph = combi.transition_graph("3tasep", 3, single_row="/" not in start)
    run = combi.simulate("3tasep", steps=300, start=start, seed=1)
    states = list(map(str, run))
    assert (states[0], len(states), states) == (start, 301, list(map(str, run)))
    assert all(a == b or graph.has_edge(a, b) for a, b in pairwise(states))
    assert run.histogram() == Counter(list(run)[1:])


def test_a_start_may_be_a_sequence():
    assert list(combi.simulate("tasep", steps=0, start=[1, 0])) == ["BW"]
    assert list(combi.simulate(rules="10->01 1", steps=0, start=[1, 0])) == ["10"]


def test_simulate_command(cli):
    done = cli("simulate", "periodic", "--start", "BWXW", "--steps", 500, "--histogram", "--hop", 2)
    assert sum(int(line.split()[1]) for line in done.stdout.splitlines()[1:]) == 500
    assert "divided by 2" in done.stderr
    assert "Total variation" in done.stderr
    done = cli("simulate", "tasep", "-n", 200, "--steps", 3)
    assert (len(done.stdout.splitlines()), "No distance" in done.stderr) == (4, True)
    assert cli("simulate", "tasep", "-n", 0, "--steps", 1).stdout == "/\n/\n"


def test_a_run_of_rules_comes_near_the_matrix_ansatz():
    rates = F(2, 5), F(3, 10), F(7, 10), F(1, 7), F(3, 2)
    run, law = (
        combi.simulate(rules=five_rates(*rates), n=3, steps=150_000, seed=1),
        matrix_ansatz(3, *rates),
    )
    distance = sum(abs(F(run.histogram()[row], 150_000) - p) for row, p in law.items()) / 2
    assert (run.exact(), run.time_scale, next(iter(run))) == (law, F(3, 2), "WWW")
    assert run.distance() == distance < 0.02
    assert pickle.loads(pickle.dumps(run)) == run


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_and_its_rules_make_the_same_run(family):
    place = {"ring": "BXWW"} if family == "periodic" else {"start": "BWWB"}
    run = combi.simulate(rules=family_rules(family, **MILD), steps=300, seed=4, **place)
    same = combi.simulate(family, steps=300, seed=4, start=next(iter(run)), **MILD)
    assert list(run) == list(same)


def test_the_command_takes_rules(command):
    done = command("simulate --ring 1100 --steps 900 --histogram --seed 1 --rules", "10->01 2")
    assert [line.split()[-1] for line in done.stdout.splitlines()] == ["exact", *["0.166667"] * 6]
    done = command("simulate --start BW --steps 50 --seed 1 --rules", "BW->WB 1")
    assert (done.stdout.split()[-1], "no unique law" in done.stderr) == ("WB", True)
    done = command(f"simulate --ring {'BW' * 40} --steps 5 --rules", "BW->WB 1")
    assert (len(done.stdout.split()), "limit of 4096 states" in done.stderr) == (6, True)
    assert command("simulate --ring a --steps 1 --rules", "aa->bb 1").stdout == "a\na\n"
    assert command("simulate --start . --steps 1 --rules", "ab->ba 0").stdout == ".\n.\n"


@pytest.mark.parametrize(
    ("options", "rules", "cause"),
    [
        ("-n 2", "BW->WB q", "a simulation needs numbers, but the rate q is a name"),
        ("--ring BW --start WB", "BW->WB 1", "takes no other"),
        ("--start B?", TASEP, "'?' is not a particle"),
        ("--start BW/BW", TASEP, "'/' is not a particle"),
        ("-n 3 --start BW", TASEP, "2 cells"),
        ("tasep -n 2", TASEP, "not both"),
        ("-n 2 --hop 2", TASEP, "does not go with rules"),
    ],
)
def test_refusals(command, options, rules, cause):
    assert cause in command(f"simulate {options} --rules", rules).stderr
