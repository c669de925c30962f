"""Perfect samples, simulation and transition graphs."""

import re
from collections import Counter
from fractions import Fraction as F
from itertools import pairwise
from random import Random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from markov.test_laws import RATES, moves

import combi
from combi.markov.chains import uniform, weighted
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


def test_simulate_command(cli):
    done = cli("simulate", "periodic", "--start", "BWXW", "--steps", 500, "--histogram", "--hop", 2)
    assert sum(int(line.split()[1]) for line in done.stdout.splitlines()[1:]) == 500
    assert "divided by 2" in done.stderr
    assert "Total variation" in done.stderr
    done = cli("simulate", "tasep", "-n", 200, "--steps", 3)
    assert (len(done.stdout.splitlines()), "No distance" in done.stderr) == (4, True)
    assert cli("simulate", "tasep", "-n", 0, "--steps", 1).stdout == "/\n/\n"


@pytest.mark.parametrize(("family", "n", "content"), [*SYSTEMS, ("3tasep", 1, {})], ids=str)
def test_graphs_have_the_rates_of_the_paper(family, n, content):
    rows = combi.transition_graph(family, n, single_row=True, **content, **RATES)
    expected = [(row, *move) for row in rows for move in moves(family, row, **RATES)]
    assert Counter(rows.edges(data="rate")) == Counter(expected)
    complete, members = combi.transition_graph(family, n, **content, **RATES), FAMILIES[family](n)
    assert nx.is_strongly_connected(complete)
    for state in complete:
        arriving, leaving = (
            sum(members.weight(source).at(**RATES) * rate for source, _, rate in edges)
            for edges in (
                complete.in_edges(state, data="rate"),
                complete.out_edges(state, data="rate"),
            )
        )
        assert arriving == leaving


def test_graph_files(cli, tmp_path):
    cli("graph", "3tasep", "-n", 2, "--beta", "1/3", "--out", tmp_path / "g.graphml")
    read, graph = (
        nx.read_graphml(tmp_path / "g.graphml"),
        combi.transition_graph("3tasep", 2, beta="1/3"),
    )
    assert Counter((a, b, F(r)) for a, b, r in read.edges(data="rate")) == Counter(
        graph.edges(data="rate")
    )
    assert (
        '"W" -> "B" [label="beta", wall=0, rate="1"];'
        in cli("graph", "tasep", "-n", 1, "--single-row").stdout
    )


@pytest.mark.parametrize(("n", "single_row"), [(2, False), (0, False), (0, True)])
def test_graphml_ids_that_the_schema_allows(tmp_path, n, single_row):
    graph = combi.transition_graph("3tasep", n, single_row=single_row, entry="1/3")
    combi.write_graph(graph, tmp_path / "g.graphml", ids="nmtoken")
    read = nx.read_graphml(tmp_path / "g.graphml")
    assert all(re.fullmatch(r"[\w.:-]+", node) for node in read)
    state = {node: label.strip(".") for node, label in read.nodes(data="label")}
    edges = Counter((state[a], state[b], F(rate)) for a, b, rate in read.edges(data="rate"))
    assert (set(state.values()), edges) == (set(graph), Counter(graph.edges(data="rate")))


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml])
@pytest.mark.parametrize(("kind", "shown"), [(str, "1/4"), (float, "0.25")])
def test_the_writers_of_networkx_take_other_kinds_of_rate(tmp_path, write, kind, shown):
    write(combi.transition_graph("tasep", 2, entry="1/4", rate_type=kind), tmp_path / "g")
    assert shown in (tmp_path / "g").read_text()
