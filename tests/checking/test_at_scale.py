"""`check` in units and workers: ranks, bits, limits, and the same report however it is shared."""

import itertools
import os
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

import combi
from combi import Configuration, DyckPaths, InputError, Periodic, Tasep, ThreeTasep
from combi.checking.claims.images import ImageSet
from combi.checking.engines import ranked
from combi.checking.engines.ranks import ranks_of
from combi.checking.engines.task import SECOND
from combi.checking.plans import goals
from combi.checking.plans.request import Request
from combi.checking.runs import rounds, workers
from combi.inputs import listed
from generators.catalogue import SETS
from generators.sets import Pair

MORE = [
    lambda n: ThreeTasep(n, cross=1),
    lambda n: Periodic(n, black=1),
    lambda n: Tasep(n).pairs(),
]


@pytest.fixture
def shared_out(monkeypatch):
    """Even a small size is cut into units, for workers."""
    monkeypatch.setattr(rounds, "_warm_up", lambda *_: SECOND // 200)


@pytest.mark.parametrize("sets", [*SETS.values(), *MORE])
@pytest.mark.parametrize("n", range(4))
def test_a_rank_is_the_place_in_the_iteration_and_only_a_member_has_one(sets, n):
    members = sets(n)
    ranks, everything = ranks_of(members), list(members)
    assert ranks.of(everything).tolist() == list(range(len(everything)))
    assert [ranks[k] for k in range(ranks.size)] == everything
    columns = itertools.product(["BB", "BW", "WB", "WW", "XX"], repeat=min(n + 1, 3))
    configs = [Configuration(*map("".join, zip(*c, strict=True))) for c in columns]
    words = ["".join(w) for k in (n, 2 * n, 2 * n + 2) for w in itertools.product("01", repeat=k)]
    words += map("".join, itertools.product("BDUWé", repeat=n))
    pairs = [Pair(c, wall) for c in Tasep(n) for wall in (-1, 0, n, n + 1, 1 << 70, "0")]
    others = [*configs, *(c[:n] for c in configs), *words, *pairs, None, 3]
    assert [k >= 0 for k in ranks.of(others)] == [not members.defect(x) for x in others]


@given(st.lists(st.integers(-1, 9), min_size=9, max_size=9), st.permutations(range(9)))
def test_the_first_collision_and_gap_whatever_the_order_of_the_units(images, order):
    task = goals.Standing(Request.of(images.__getitem__, range, 9, False).goal(9)).next_task()
    ledger = rounds.ledger_for(task)
    for start in (k for k in order if k % 2 == 0):
        ledger.add(task.examiner()(start, min(9, start + 2)))
    repeats = ((None, k, y) for k, y in enumerate(images) if 0 <= y < 9 and y in images[:k])
    assert ledger.images.collision == next(repeats, None)
    assert ledger.images.least_missed == min(set(range(9)) - set(images), default=None)


@pytest.mark.parametrize("inverse", [None, lambda path: path])
def test_the_report_is_the_same_for_any_number_of_jobs(shared_out, tmp_path, inverse):
    paths = list(DyckPaths(7))
    wrong = {paths[400]: paths[3], paths[200]: paths[100], paths[90]: paths[300]}

    def f(path):
        (tmp_path / str(os.getpid())).touch()
        return wrong.get(path, path)

    reports = [combi.check(f, DyckPaths, 7, inverse=inverse, jobs=jobs) for jobs in (1, 2, 3)]
    assert reports[0] == reports[1] == reports[2]
    assert len(list(tmp_path.iterdir())) > 2
    collision, gap = (r.counterexample for r in reports[0].failures[:2])
    assert (collision.input, collision.other, gap.input) == (paths[200], paths[100], paths[90])


def test_exits_and_refusals_in_a_worker(shared_out):
    last = "11111110000000"
    report = combi.check(lambda p: os._exit(3) if p == last else p, DyckPaths, 7, jobs=2)
    assert report.failures[0].counterexample.input == last
    with pytest.raises(InputError, match=f"returns None on {last}"):
        combi.check(str, DyckPaths, 7, preserves=lambda p: None if p == last else 0, jobs=2)


def test_a_slow_function_is_shared_out_and_shows_progress(monkeypatch):
    clock, units, seen = itertools.count(), [], []
    monkeypatch.setattr(rounds.time, "perf_counter", lambda: next(clock))
    monkeypatch.setattr(workers.LocalWorkers, "_pool_for", lambda self, cost: units.append(cost))
    assert combi.check(str, "dyck-paths", 4, jobs=2, progress=lambda *now: seen.append(now))
    assert (units[0] > SECOND, len(seen) > 14, seen[-1][0] == seen[-1][1]) == (True, True, True)


def test_with_an_inverse_no_image_is_kept(monkeypatch):
    monkeypatch.setattr(ImageSet, "__init__", None)
    assert combi.check(str, "dyck-paths", 5, inverse=str)


def test_the_limit_is_past_four_billion_and_a_failure_spares_the_large_sizes(monkeypatch):
    monkeypatch.setattr(ranked, "PATIENCE", 100)
    monkeypatch.setattr(goals, "PATIENCE", 100)
    monkeypatch.setattr(rounds, "WARM_UP", 0)
    report = combi.check(lambda path: "10" * (len(path) // 2), "dyck-paths", 20)
    assert DyckPaths(20).cardinality() > 4 * 10**9
    assert report.failures[0].n == 2
    assert {(r.status, r.reason) for r in report.results if r.n > 6} == {
        ("skipped", "a smaller size has failed")
    }
    with pytest.raises(InputError, match="past the limit of 8,589,934,592"):
        combi.check(str, "dyck-paths", 21)


def test_a_generator_that_goes_wrong_fails_every_claim(monkeypatch):
    monkeypatch.setattr(DyckPaths, "build", lambda self, word: word.replace("1100", "1010"))
    report = combi.check(str, "dyck-paths", 2, inverse=str, start=2)
    assert "passed" not in {r.status for r in report.results}
    assert report.failures[0].reason == "it rests on enumeration, which failed"


def test_a_function_that_changes_its_mind_does_not_pass():
    answers = iter(["1010", "1010", "1100", "1010"])
    report = combi.check(lambda path: next(answers), "dyck-paths", 2, start=2)
    assert "not again" in report.verdict


@pytest.mark.parametrize(
    "carries", ["black=white", [("black", "white")], ("black", "white"), {"black": "white"}]
)
def test_carries(carries):
    def flip(c):
        return c.bottom, c.top

    assert (
        combi.check(flip, "3tasep", 3, carries=carries).results[-1].claim == "carries black=white"
    )
    assert combi.check(flip, "3tasep", 3, carries=carries)
    assert "black to become white" in combi.check(str, "3tasep", 1, carries=carries).verdict
    with pytest.raises(InputError, match="two statistics"):
        combi.check(flip, "tasep", 1, carries="black")


def test_the_limits_on_a_users_set_hold_at_once(monkeypatch):
    monkeypatch.setattr(listed, "LISTED_LIMIT", 1000)
    with pytest.raises(
        InputError, match=r"has 1,002 pairs of a state and a wall: the limit is 1,000"
    ):
        combi.check(lambda s, i: (s, i), lambda n: range(501), 0, walls=lambda s: 2, chain=True)
    with pytest.raises(InputError, match="has at least"):
        combi.check(lambda s, i: (s, i), lambda n: [0], 0, walls=lambda s: itertools.count())


@pytest.mark.parametrize(
    "member", [lambda k: tuple(range(1000 + k, 1020 + k)), lambda k: [[k, 0], [0] * 50], str]
)
def test_an_endless_set_is_stopped_within_the_limit_of_memory(monkeypatch, member):
    monkeypatch.setattr(listed, "BYTES_LIMIT", limit := 10**7)
    tracemalloc.start()
    with pytest.raises(InputError, match="past the limit of"):
        combi.check(str, lambda n: map(member, itertools.count()), 0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert limit / 4 < peak < 1.25 * limit
