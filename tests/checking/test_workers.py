"""A verdict is about the function that the user wrote, wherever it runs; and a crash is told."""

import copy
import os
import pickle
import random
import signal
import subprocess
import sys

import cloudpickle
import numpy as np
import pytest

import combi
from combi import DyckPaths, InputError, rows
from combi.checking.engines.task import SECOND
from combi.checking.runs import processes, rounds

SHARED_OUT = """
import os, combi
from combi.checking.runs import rounds
rounds._warm_up = lambda *_: 1 << 26
def noted(): open(f"{os.getpid()}.pid", "w").close()
words = lambda n: {f"{k:b}" for k in range(64)}
"""


def used_workers(folder):
    return len(list(folder.glob("*.pid"))) > 1


def maps_of_a_loop():
    maps = []
    for lost in (True, False):

        def f(top, bottom, cross, wall):
            return top, bottom, cross, wall & (not lost)  # noqa: B023

        maps.append(rows.bijection(f, f, "tasep"))
    return maps


@pytest.mark.parametrize(
    "twin", [copy.copy, copy.deepcopy, lambda f: pickle.loads(cloudpickle.dumps(f))]
)
def test_a_copy_of_a_map_in_rows_is_the_same_map(twin):
    false, true = maps_of_a_loop()
    assert (twin(false), twin(true), false == true) == (false, true, False)
    assert [combi.check(twin(f), n=1).passed for f in (false, true)] == [False, True]


def test_it_is_not_recorded_for_another_family_from_changed_functions():
    with pytest.raises(InputError, match="no longer give what was recorded"):
        combi.check(maps_of_a_loop()[0], "3tasep", 1)


def test_a_spawned_worker_does_not_record_it_again(monkeypatch):
    monkeypatch.setattr(processes, "_forks", lambda: False)
    monkeypatch.setattr("combi.checking.runs.workers.SECOND", 0)
    assert combi.check(maps_of_a_loop()[0], n=3, jobs=2).failures[0].n == 0


def test_spawned_workers_take_lambdas_files_classes_and_cached_helpers(python, tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/cell.py").write_text(
        "from dataclasses import dataclass\n@dataclass\nclass Cell:\n k: int\n size: int"
    )
    (tmp_path / "own/u.py").write_text(
        "import os\nfrom cell import Cell\n"
        "def cells(n): return [Cell(k, n) for k in range(n)]\n"
        "def turn(c): return open(f'own/{os.getpid()}.pid', 'w') and Cell(-c.k % 64, 64)"
    )
    script = """
import functools, threading
from combi.cli.main import main
os.fork, lock = None, threading.Lock()
@functools.cache
def length(w): return 1 + length(w[1:]) if w else 0
print(combi.check(lambda w: noted() or w, words, 0, preserves=lambda w: length(w), jobs=2).passed)
print(combi.check(lambda w: lock and w, words, 0, jobs=2).passed)
main("check own/u.py:turn --on own/u.py:cells -n 64 --from 64 --jobs 2 --preserves size".split())
"""
    done = python(SHARED_OUT + script, spawn=True)
    assert done.stdout.split()[:2] == ["True", "True"], done.stderr
    assert done.stdout.endswith("PASSED: 4 checks for n = 64\n")
    assert (done.stderr.count("\n"), done.stderr.startswith("running on one core")) == (1, True)
    assert used_workers(tmp_path)
    assert used_workers(tmp_path / "own")


def test_a_spawned_worker_has_the_state_of_this_process_or_is_not_used(python, tmp_path):
    (tmp_path / "mine.py").write_text("WRONG = {}\ndef f(w): return WRONG.get(w, w)")
    (tmp_path / "drawn.py").write_text(
        "import random\nk = random.randrange(1 << 60)\n"
        "def on(n): return range(4096)\ndef f(i): return (i * (2 * k + 1) + (k >> 20)) % 4096"
    )
    script = """
import mine
mine.WRONG["111101"] = "1"
print(combi.check(mine.f, words, 0, jobs=2).failures[0].counterexample.input)
rounds._warm_up = lambda *_: 1 << 20
print(combi.check("drawn.py:f", "drawn.py:on", 0, jobs=2).passed)
"""
    done = python(SHARED_OUT + script, spawn=True)
    assert done.stdout.split() == ["111101", "True"], done.stderr
    assert done.stderr.endswith("there f gives other results than here\n")


def looked_up(inputs, images):
    """The map with these images, as a function on words and as one on arrays."""
    table = np.array([[*map(int, a + b)] for a, b in zip(inputs, images, strict=True)], np.uint8)

    def on_arrays(path):
        for row in table:
            if (row[: len(path)] == path).all():
                return row[len(path) :].copy()
        return path

    return dict(zip(inputs, images, strict=True)).__getitem__, on_arrays


@pytest.mark.parametrize("seed", range(4))
def test_every_route_gives_one_verdict(monkeypatch, seed):
    """The naive verdict is whether the images are the paths again, and the peaks stay."""
    rng, paths = random.Random(seed), list(DyckPaths(5))
    images = sorted(paths, key=lambda path: (path.count("10"), rng.random()))
    paths.sort(key=lambda path: path.count("10"))
    place = rng.randrange(2, len(paths) - 1)
    images[place], images[0] = [
        (images[place], images[0]),
        (images[0], images[place]),
        (images[place - 1], images[0]),
        (images[place][::-1], images[0]),
    ][seed % 4]
    on_words, on_arrays = looked_up(paths, images)
    monkeypatch.setattr(rounds, "_warm_up", lambda *_: SECOND // 50)

    def outcome(f, on="dyck-paths", peaks="peaks", **options):
        report = combi.check(f, on, 5, start=5, preserves={"peaks": peaks}, **options)
        return [
            (r.claim, r.status, getattr(r.counterexample, "input", None)) for r in report.results
        ]

    here = outcome(on_words)
    naive = sorted(images) == sorted(paths) and all(
        a.count("10") == b.count("10") for a, b in zip(paths, images, strict=True)
    )
    assert all(status == "passed" for _, status, _ in here) == naive == (seed % 4 == 0)
    assert outcome(on_words, lambda n: list(DyckPaths(n)), lambda path: path.count("10")) == here
    assert outcome(on_arrays, jit=True) == here
    for forks in (True, False):
        monkeypatch.setattr(processes, "_forks", lambda forks=forks: forks)
        assert outcome(on_words, jobs=2) == here


CRASHING = """
import ctypes, os
def f(p): return ctypes.string_at(0) if p == "110100" else p
def size(p): return os.abort() if p == "110100" else 0
def leaves(c, i): return ctypes.CDLL(None).exit(0) if (str(c), i) == ("BW/WB", 1) else (c, i)
def same(p): return p
def broken(n): return ctypes.string_at(0)
def deep(k): return 0 if k < 0 else deep(k + 1) * deep(k + 2) + 1
def endless(p): return p[: deep(1)] if len(p) == 6 and p[2] else p
"""


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("f --on dyck-paths", "f crashed the process on 110100, at n = 3"),
        ("same --on dyck-paths --preserves size", "'preserves size' crashed the process on 110100"),
        ("leaves --on tasep --walls", "on BW/WB 1, at n = 2"),
        ("endless --on dyck-paths --jit", "endless crashed the process on 101010, at n = 3"),
        ("same --on u.py:broken", "Segmentation fault"),
    ],
)
def test_a_crash_ends_a_command_in_one_line(cli, tmp_path, arguments, cause):
    (tmp_path / "u.py").write_text(CRASHING)
    done = cli("check", *f"u.py:{arguments} -n 4".split(), cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1), done.stderr
    assert cause in done.stderr


def test_a_crash_names_its_input_in_a_script_and_in_a_worker(python):
    script = """
rounds._warm_up = lambda *_: 1 << 24
try:
    combi.check(f, "dyck-paths", 6, jobs=2)
except combi.RunError as error:
    print(error, flush=True)
combi.check(f, "dyck-paths", 6)
"""
    done = python(CRASHING + SHARED_OUT + script)
    assert done.stdout == "f crashed the process on 110100, at n = 3\n"
    assert (done.returncode, done.stdout in done.stderr) == (-signal.SIGSEGV, True)


ENDLESS = """
def f(p):
    print("in the loop")
    while p.sum() < 100:
        p[0] = 1
    return p
"""


@pytest.mark.parametrize("route", ["script", "command"])
def test_ctrl_c_ends_a_compiled_loop(tmp_path, route):
    (tmp_path / "u.py").write_text(ENDLESS)
    (tmp_path / "script.py").write_text(
        "import combi, u\ncombi.check(u.f, 'dyck-paths', 1, start=1, jit=True)"
    )
    line = "script.py" if route == "script" else "-m combi check u.py:f --on dyck -n 0 --jit"
    with subprocess.Popen(
        [sys.executable, "-u", *line.split()],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline() == b"in the loop\n"
        os.killpg(process.pid, signal.SIGINT)
        try:
            last = process.communicate(timeout=30)[0].splitlines()[-1]
        finally:
            process.kill()
    expected = (b"KeyboardInterrupt", -2) if route == "script" else (b"combi: interrupted", 130)
    assert (last, process.returncode) == expected
