"""`--jit`. Each function costs a compilation, so one function has many faults, each at its size."""

import functools
import sys
from itertools import count, product
from pathlib import Path
from types import SimpleNamespace

import numba
import numpy as np
import pytest

import combi
from benchmarks import zeta, zeta_on_arrays
from combi import DyckPaths, InputError, Periodic, Tasep, ThreeTasep
from combi.checking.claims.tally import Tally
from combi.checking.engines.jit import arrays, engine, replay
from combi.checking.engines.jit.arrays import Form
from combi.checking.engines.jit.compiling import Compiler
from combi.checking.engines.jit.values import on_arrays
from combi.checking.engines.ranks import ranks_of
from combi.checking.plans.request import Request
from combi.inputs.sets import set_named
from combi.inputs.statistics import statistic_on
from generators.statistics import STATISTICS


def outcomes(report):
    return [(r.n, r.claim, r.status, r.checked, r.counterexample) for r in report.results]


def test_it_reports_what_plain_python_does(monkeypatch):
    monkeypatch.setattr(engine, "_BATCH", 50)
    options = {"on": "dyck-paths", "n": 7, "carries": "dinv=area", "preserves": "peaks"}
    plain = combi.check(zeta.zeta, inverse=zeta.zeta, **options)
    compiled = combi.check(zeta_on_arrays.zeta, inverse=zeta_on_arrays.zeta, jit=True, **options)
    assert outcomes(compiled) == outcomes(plain)
    assert {r.claim for r in compiled.failures} == {"inverse", "preserves peaks"}
    assert {r.engine for r in compiled.results} == {"jit"}


def faulty(path):
    n, image = len(path) // 2, path.astype(np.int64)
    if not path[:n].all():
        return image
    if n == 1:
        image[0] = path[2]
    elif n == 2:
        raise ValueError("two")
    elif n == 3:
        return image[1:-1]
    elif n == 4:
        image[0] = 257
    elif n == 5:
        return None
    elif n == 6:
        return image[::-1].copy()
    elif n == 7:
        image[n - 1], image[n] = 0, 1
    return image


def test_every_fault_is_a_counterexample():
    report = combi.check(faulty, "dyck-paths", 8, jit=True)
    found = {r.n: r.counterexample for r in report.failures[::-1]}
    assert {n: c.input for n, c in found.items()} == {n: "1" * n + "0" * n for n in range(1, 8)}
    causes = ["IndexError", "two", "4 steps, not 6", "[257,", "None", "below", "11111101000000 has"]
    assert [cause in str(found[n]) for n, cause in enumerate(causes, 1)] == [True] * 7


def test_a_function_that_always_raises_is_given_up_and_nothing_passes(monkeypatch):
    monkeypatch.setattr(engine, "MOST_EXCEPTIONS", 3)
    report = combi.check(lambda path: path[99], "dyck-paths", 4, start=4, jit=True)
    assert [(r.status, r.checked) for r in report.results] == [("failed", 3), *[("skipped", 0)] * 2]


def test_configurations_walls_closures_and_statistics_in_place():
    def other_end(c, wall):
        return c.shape[1] - wall

    def mirror(c, wall):
        c[:] = np.where(c == 2, 2, 1 - np.minimum(c, 1).astype(np.int64))[:, ::-1]
        return c, other_end(c, wall)

    def distance(c, wall):
        c[:] = 0
        return min(wall, other_end(c, wall)), c.shape[1]

    options = {"walls": True, "jit": True, "carries": "black=white"}
    report = combi.check(mirror, "3tasep", 4, inverse=mirror, preserves=[distance, "y"], **options)
    assert {r.claim for r in report.failures} == {"preserves y"}
    assert report.results[-1].checked == ThreeTasep(4).pairs().cardinality()


@pytest.mark.parametrize("name", STATISTICS)
@pytest.mark.parametrize("n", [1, 5])
def test_the_statistics_on_arrays_are_those_on_objects(name, n):
    members, compiler = set_named(name)(n), Compiler()
    form, (first, *_, last) = Form(ranks_of(members)), STATISTICS[name]
    patterns = [] if name == "periodic" else ["count(.+ @1 #.* $)"]
    for text in [*STATISTICS[name], f"{first} - 3*{last} + 1", *patterns]:
        statistic = statistic_on(members, text)
        values = on_arrays(statistic, form, compiler)(form.spell(0, members.cardinality()))
        assert list(values) == list(map(statistic, members))


@pytest.mark.parametrize("walls", [False, True])
def test_an_input_that_is_spelled_in_place_of_another_fails_every_claim(monkeypatch, walls):
    def spell(self, start, stop, spell=Form.spell):
        cells = spell(self, start, stop)
        cells[1] = cells[2]
        return cells

    monkeypatch.setattr(Form, "spell", spell)
    same = (lambda c, wall: (c, wall)) if walls else (lambda c: c)
    report = combi.check(same, "tasep", 3, start=3, walls=walls, inverse=same, jit=True)
    assert "passed" not in {r.status for r in report.results}
    assert report.failures[0].reason == "it rests on enumeration, which failed"


def test_every_set_is_spelled_from_every_rank(monkeypatch):
    monkeypatch.setattr(arrays, "_MOST_SUFFIXES", 30)
    sets = [Tasep(0), Periodic(3), ThreeTasep(4, cross=1), DyckPaths(4), combi.motzkin.codomain(3)]
    for members in sets:
        goal = Request.of(same, lambda n, members=members: members, 0, False, jit=True).goal(0)
        task = goal.task(goal.engines[0], goal.claims)
        for start in range(task.size):
            batch = task.engine._inputs(task, start, task.size, tally := Tally(0, 1))
            assert [batch[i] for i in range(task.size - start)] == list(members)[start:]
            assert engine._ranks(batch).tolist() == list(range(start, task.size))
            assert not tally.faults


@pytest.mark.parametrize("members", [Tasep(3), ThreeTasep(2), Periodic(3), DyckPaths(3)])
def test_the_kernel_gives_a_rank_to_the_members_and_to_no_other_array(members):
    form = Form(ranks_of(members))
    cells = np.array(list(product(range(4), repeat=np.prod(form.shape))), np.uint8)
    batch = engine.Batch(form, cells.reshape(-1, *form.shape), np.zeros(len(cells), np.int64))
    items = (batch[i] for i in range(len(cells)))
    expected = [-1 if members.defect(item) else members.rank(item) for item in items]
    assert engine._ranks(batch).tolist() == expected


def same(array):
    return array


def test_files_helpers_and_what_cannot_be_compiled(command):
    Path("util.py").write_text(
        "import numba\n@numba.njit\ndef beyond(p): return p[len(p)]\n"
        "def depth(k): return 0 if k == 0 else 1 + depth(k - 1)\n"
        "def odd(p):\n    return open(p)\n"
    )
    Path("u.py").write_text(
        "import util\ndef same(p): return p\n"
        "def size(p): return util.depth(len(p))\ndef past(p): return util.beyond(p)\n"
        "def forgot(p): len(p)\ndef hard(p):\n    return util.odd(p)\n"
    )
    line = "check u.py:same --on motzkin -n 3 --jit"
    done = command(f"{line} --preserves size,up,past")
    assert (done.returncode, done.stdout.count("failed"), done.stderr) == (1, 1, "")
    assert "past of same on motzkin at n = 0" in done.stdout
    assert "IndexError" in done.stdout
    assert "returns None" in command(f"{line} --preserves forgot").stderr
    assert "util.py, line 6: Numba cannot compile hard" in command(f"{line} --inverse hard").stderr
    assert "triples is not one" in command("check u.py:same --on triples -n 1 --jit").stderr


def test_further_arguments_take_their_defaults():
    def flipped(path, one=1):
        return one - path

    def turn(path, step=-1, one=1):
        return flipped(path[::step]) * one

    def last(path, place=-1):
        return path[place]

    options = {"start": 3, "jit": True, "inverse": turn, "preserves": [last, "bounce"]}
    report = combi.check(turn, "dyck-paths", 4, **options)
    assert {r.claim for r in report.failures} == {"preserves bounce"}


def test_without_numba(monkeypatch):
    for name in [name for name in sys.modules if name.startswith("combi.checking.engines.jit.")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "numba", None)
    with pytest.raises(InputError, match=r"pip install '\.\[jit\]'"):
        combi.check(same, "tasep", 1, jit=True)


def sweep(path):
    """A bijection, as long as the sort is stable. Numba's is not, from 16 items."""
    steps, level = [], 0
    for step in path:
        steps.insert(0, (level, step))
        level += 1 if step else -1
    return np.array([step for _, step in sorted(steps, key=lambda s: s[0])], np.uint8)


def unset(path):
    for i in range(len(path) - 1):
        if path[i] < path[i + 1]:
            valley = i
    return path if len(path) == 0 or valley >= 0 else path[:0]


def unsigned(path):
    falls = 0
    for i in range(len(path) - 1):
        falls += int(path[i]) - int(path[i + 1]) < 0
    return np.sort(path)[::-1].copy() if falls > 2 else path


def past_the_end(path):
    return path if len(path) < 20 or path.flat[len(path)] < 256 else path[:0]


@pytest.mark.parametrize(
    ("function", "n", "cause"),
    [
        (sweep, 8, "on [01]{16} it gives [01]{16} in Python"),
        (unset, 3, "on 10 it raises UnboundLocalError"),
        (unsigned, 5, "on 10101010 it gives 11110000 in Python, but compiled it gives 10101010"),
        (past_the_end, 11, "raises IndexError"),
    ],
)
def test_where_numba_differs_from_python_there_is_no_verdict(function, n, cause):
    with pytest.raises(InputError, match=f"no verdict.*{function.__name__}.*{cause}"):
        combi.check(function, "dyck-paths", n, jit=True)


def test_an_inverse_a_statistic_and_another_map_are_replayed_too():
    def wraps(path):
        return 1 << 64 * (len(path) == 4) if path.sum() else 0

    for options in ({"inverse": unsigned}, {"equals": unsigned}, {"carries": [(wraps, wraps)]}):
        with pytest.raises(InputError, match="no verdict"):
            combi.check(same, "dyck-paths", 4, jit=True, **options)


def test_a_counterexample_is_replayed_however_rare(monkeypatch):
    """Only compiled, this collides on one input."""
    monkeypatch.setattr(replay, "_ALWAYS", 0)
    monkeypatch.setattr(replay, "time", SimpleNamespace(perf_counter=count(0, 10**6).__next__))
    with pytest.raises(InputError, match=r"no verdict.* on 1100 it gives 1100 in Python"):
        combi.check(rare, "dyck-paths", 2, start=2, jit=True)


def rare(path):
    return np.array([1, 0, 1, 0], np.uint8) if int(path[2]) - int(path[1]) > 5 else path


def test_a_pass_says_what_it_is_about_and_equals_is_compiled(command):
    Path("u.py").write_text("def f(p, *, k=0): return p[k:]\ndef turn(p): return 1 - p[::-1]")
    done = command("check u.py:f --on dyck-paths -n 2 --jit --equals turn")
    assert "about the compiled function" in done.stdout
    assert done.stdout.endswith("PASSED: 12 checks for n = 0 to 2\n")
    report = combi.check("u.py:f", "dyck-paths", 3, jit=True, equals="u.py:turn")
    assert report.failures[0].counterexample.input == "101100"


def test_a_helpers_signature_and_the_checks_of_indices_are_kept(monkeypatch):
    @numba.njit("int64(int64, int64)")
    def difference(a, b):
        return a - b

    @functools.cache
    def twice(k):
        return 2 * k

    def f(path):
        if len(path) == twice(3):
            return path[: path[len(path)]]
        return path if len(path) < 2 or difference(path[-1], path[0]) < 0 else path[:0]

    monkeypatch.setenv("NUMBA_BOUNDSCHECK", "0")
    report = combi.check(f, "dyck-paths", 3, jit=True)
    assert (report.failures[0].n, "IndexError" in report.verdict) == (3, True)
    held = numba.njit("int64[:](uint8[:])")(lambda path: path.astype(np.int64))
    assert combi.check(held, "dyck-paths", 2, jit=True).verdict.endswith("the compiled function")


def test_a_statistic_that_is_now_and_then_random_gets_no_verdict():
    def noisy(path):
        return int(np.random.random() < 0.0005)

    with pytest.raises(InputError, match="no verdict"):
        combi.check(same, "dyck-paths", 11, start=11, jit=True, preserves=noisy)
