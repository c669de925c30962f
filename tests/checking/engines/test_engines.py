"""What a passed run counts, and the two engines against each other and against networkx."""

import os
import platform
import random
import signal
import subprocess
import sys
import time
from dataclasses import replace
from math import comb

import networkx as nx
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import combi
from bijections.catalogue import MAPS
from bijections.reference.catalogue import SECOND
from bijections.rules import as_printed
from combi import Configuration, InputError, Periodic, Tasep, ThreeTasep
from combi.checking.claims.maps import SizedMap
from combi.checking.claims.tally import Tally
from combi.checking.engines.compiled import machine, stretches
from combi.checking.engines.compiled.circuit import Lanes
from combi.checking.engines.compiled.interpreter import Schedule
from combi.checking.engines.compiled.kernel import Kernel
from combi.checking.runs.ledger import Ledger
from generators import batches
from generators.layouts import layout_of
from generators.rows import vocabulary as v

SIZES = {
    "tasep": lambda n: comb(2 * n + 2, n + 1) // (n + 2),
    "3tasep": lambda n: comb(2 * n + 1, n),
    "periodic": lambda n: sum(comb(n, k) * comb(n, m) for k in range(n) for m in range(n - k)),
}


def test_the_engines_give_the_same_results():
    slow, fast = (combi.certify(n=5, engine=engine) for engine in ("reference", "compiled"))
    assert slow.passed
    assert [replace(r, engine="reference") for r in fast.results] == list(slow.results)
    for a, b in zip(slow.as_dict()["coverage"], fast.as_dict()["coverage"], strict=True):
        assert a | {"replayed": 0} == b | {"replayed": 0}


def test_core_counts_every_pair():
    report = combi.certify(n=12, start=11, core=True)
    assert report.passed
    assert {(r.claim, r.map) for r in report.results} == {("enumeration", None)} | {
        (claim, name)
        for name in ("T", "T1", "T2", "T-hat")
        for claim in ("bijection", "transport", "projection", "irreducible")
    } - {("irreducible", "T1")}
    for r in report.results:
        walls = r.n + (r.family != "periodic") if r.map else 1
        assert (r.status, r.engine, r.checked) == (
            "passed",
            "compiled",
            SIZES[r.family](r.n) * walls,
        )


def test_encodings_run_compiled_and_reference_claims_say_they_stop():
    report = combi.certify(n=11, start=11)
    ran = {r.map for r in report.results if r.status == "passed" and r.claim == "inverse"}
    assert ran == {"motzkin", "dyck", "balanced", "cycle", "cycle-periodic"}
    skipped = [r for r in report.results if r.status == "skipped"]
    assert skipped
    assert all(r.checked == 0 and "--reference-limit" in r.reason for r in skipped)
    assert report.passed
    assert f"{len(skipped)} skipped" in report.verdict


def test_the_reference_limit_can_be_raised():
    report = combi.certify("tasep", 8, start=8, reference_limit=8)
    assert {r.status for r in report.results} == {"passed"}


def divide_walls(monkeypatch, loops):
    """Have some inner loops at a size that is too small for them to pay."""
    monkeypatch.setattr(stretches, "_loops", lambda walls: min(walls, loops))


@pytest.mark.parametrize("name", SECOND)
@pytest.mark.parametrize("n", [1, 5])
@pytest.mark.parametrize("backward", [False, True])
def test_both_backends_give_the_second_definition_on_every_input(monkeypatch, name, n, backward):
    monkeypatch.setattr(batches, "_LEAST_LANES", 200)
    divide_walls(monkeypatch, 2)
    sized = SizedMap.of(MAPS[name], n).inverse if backward else SizedMap.of(MAPS[name], n)
    lanes, layout = (
        Lanes(sized.domain, lambda rows: (sized.on_rows(rows), [])),
        layout_of(sized.codomain),
    )
    expected = [layout.pack(*sized.codomain.arguments(sized.other(x))) for x in sized.domain]
    for runner in (Schedule(lanes).runner(), Kernel(lanes).runner()):
        for wall in range(len(lanes.walls)):
            found = []
            for block in runner.blocks(0, None):
                runner.run(block, wall)
                outputs = iter(range(len(lanes.outputs)))
                rows = [
                    [runner.mask(block, next(outputs)) for _ in row] for row in lanes.output_rows
                ]
                for lane in range(block.stop - block.first):
                    texts = ("".join(str(plane >> lane & 1) for plane in row) for row in rows)
                    found.append((n, *(int(text, 2) for text in texts)))
            assert found == expected[wall :: len(lanes.walls)]


@pytest.mark.parametrize("n", range(1, 7))
@pytest.mark.parametrize(("name", "kept"), [("T", ""), ("T2", ""), ("T1", "X"), ("T-hat", "BX")])
def test_networkx_finds_the_components_that_the_descent_argument_claims(name, kept, n):
    f = MAPS[name]
    graph = nx.DiGraph((item.config, f(item).config) for item in f.domain(n))
    classes = {}
    for config in graph:
        classes.setdefault(tuple(map(config.top.count, kept)), set()).add(config)
    components = set(map(frozenset, nx.strongly_connected_components(graph)))
    assert components == set(map(frozenset, classes.values()))
    report = combi.certify(f.family, n, start=n, reference_limit=0)
    claims = ("irreducible", "components")
    assert [r.status for r in report.results if r.map == name and r.claim in claims] == ["passed"]


@pytest.mark.parametrize(("n", "printed_failures"), [(1, 4), (2, 12), (3, 40)])
def test_lemma_4_6_as_a_sum_of_two_terms(n, printed_failures):
    symbols = a, b, g, e = sympy.symbols("a b g e")

    def flow(rule, config, wall):
        rate = rule.rate(config.top, wall)
        exponents = (rate * ThreeTasep(n).weight(config)).exponents if rate else None
        return sympy.prod(map(pow, (*symbols, 1 - e), exponents)) if rate else 0

    def excess(rule, item):
        arriving = (1 - e) * flow(rule, *combi.T1.inverse(item)) + e * flow(
            rule, *combi.T2.inverse(item)
        )
        return sympy.factor(arriving - flow(rule, *item))

    pairs, printed = list(ThreeTasep(n).pairs()), as_printed(combi.theta1)
    assert not any(excess(combi.theta1, item) for item in pairs)
    assert sum(excess(printed, item) != 0 for item in pairs) == printed_failures
    if n == 1:
        assert excess(printed, (Configuration("X", "X"), 0)) == a * b * g * e * (e - 1) ** 2


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(1, 6)), max_size=8))
def test_ledger_against_a_count_of_each_rank(ranges):
    ledger, covered = Ledger(), [0] * 30
    for start, length in ranges:
        ledger.add(Tally(start, start + length, length))
        for rank in range(start, start + length):
            covered[rank] += 1
    assert [r for gap in ledger.gaps(2, 22) for r in gap] == [
        r for r in range(2, 22) if not covered[r]
    ]
    assert {r for span in ledger.overlaps() for r in span} == {
        r for r in range(30) if covered[r] > 1
    }
    assert sum(tally.objects for tally in ledger) == sum(covered)


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_workers_in_processes_however_they_are_started(tmp_path, method):
    """The script has no `if __name__` guard, and its workers must not run it again."""
    (tmp_path / "script.py").write_text(
        "import multiprocessing, os, combi\n"
        f"multiprocessing.set_start_method({method!r})\n"
        f"if {method != 'fork'}: os.fork = None\n"
        "report = combi.certify('3tasep', 6, start=5, jobs=2)\n"
        "print(report.to_json(), os.times().children_user > 0.2)"
    )
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True)
    expected = combi.certify("3tasep", 6, start=5, jobs=1).to_json()
    assert (done.stdout, done.stderr) == (f"{expected} True\n", "")


def test_numpy_arguments_and_the_empty_ring():
    assert (
        combi.certify(Tasep, np.int8(2), jobs=np.int64(1), core=True).to_json().count('"n": 2') == 6
    )
    assert "nothing to check" in combi.certify("periodic", 0).verdict


@pytest.mark.parametrize(
    "options",
    [
        {"n": 31},
        {"n": -1},
        {},
        {"n": 2, "start": 3},
        {"n": 2, "jobs": 0},
        {"n": 2, "engine": "gpu"},
    ],
)
def test_bad_options(options):
    with pytest.raises(InputError):
        combi.certify("tasep", **options)


@pytest.mark.parametrize("cpu", ["generic", "haswell"])
def test_same_certificate_without_avx512(cli, cpu):
    if cpu == "haswell" and "+avx2" not in machine.processor()[1]:
        pytest.skip("this processor cannot run AVX2")
    command = ("certify", "-n", 11, "--from", 11, "--json")
    features = "+avx2" if cpu == "haswell" else ""
    plain = cli(*command, env=os.environ | {"NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": features})
    assert (plain.returncode, plain.stdout) == (0, cli(*command).stdout)


def test_cache_is_used_and_survives_damage_or_absence(cli, tmp_path):
    def run(folder):
        env = os.environ | {"COMBI_CACHE_DIR": str(folder)}
        done = cli("certify", "tasep", "-n", 13, "--from", 12, "--core", env=env)
        assert done.returncode == 0
        return done.stderr.count("compiling")

    assert [run(tmp_path), run(tmp_path)] == [1, 0]
    first, second = tmp_path.iterdir()
    first.write_bytes(second.read_bytes())
    assert [run(tmp_path), run(tmp_path)] == [1, 0]
    second.write_bytes(second.read_bytes()[:-100])
    assert run(tmp_path) == 1
    assert run(first / "not a folder") == 1


@pytest.mark.parametrize("engine", ["compiled", "reference"])
def test_ctrl_c_reports_no_pass(tmp_path, engine):
    checkpoint, out = tmp_path / "run.db", tmp_path / "out.json"
    arguments = f"certify tasep -n 26 --from 26 --core --engine {engine} --checkpoint {checkpoint}"
    with subprocess.Popen(
        [sys.executable, "-m", "combi", *arguments.split(), "--out", out],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        # Tests that run in the background would otherwise pass on an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        text=True,
    ) as process:
        while not checkpoint.exists() and process.poll() is None:
            time.sleep(0.05)
        time.sleep(1.5)
        os.killpg(process.pid, signal.SIGINT)
        try:
            stdout, stderr = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, stdout, out.exists()) == (130, "", False)
    assert "Traceback" not in stderr


@pytest.mark.parametrize("kind", [Tasep, ThreeTasep, Periodic])
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("width", [128, 512])
def test_machine_code_with_its_screens_agrees_with_the_interpreter(monkeypatch, kind, seed, width):
    """On a random program, whose spreads are anything but seldom."""

    def statement(rows):
        rng, (*cells, wall) = random.Random(seed), rows
        for _ in range(40):
            a, b, c = (rng.choice(cells) for _ in range(3))
            here = v.wall_before(wall)
            spread = rng.choice([v.spread_left, v.spread_right])(a & here, ~b)
            cells.append(
                rng.choice([a & ~b, a.select(b, ~c), (a ^ b) & here, v.after(a) | b, spread])
            )
        rare = (v.after(a) & (a ^ b) & here for a, b in zip(cells[-9:], cells, strict=False))
        flags = [v.anywhere(row & v.before(cells[0]) & v.after(v.after(cells[1]))) for row in rare]
        common = v.anywhere(here & ~cells[0])
        # Three objects are watched, so that the borders of a line have a loop of their own.
        return (*flags, common), [rows] * 3

    monkeypatch.setattr(batches, "_LEAST_LANES", 3000)
    divide_walls(monkeypatch, 1 + seed)
    monkeypatch.setattr(
        machine, "vector_lanes", lambda true=machine.vector_lanes: min(width, true())
    )
    lanes, found = Lanes(kind(8).pairs(), statement), []
    lanes.marks = seed
    for runner in (Schedule(lanes).runner(), Kernel(lanes).runner()):
        found.append(
            [
                (runner.run(block), [runner.mask(block, i) for i in range(11)])
                for block in runner.blocks(3, 4000)
            ]
        )
    assert found[0] == found[1]
    assert any(0 < k < outcome.lanes for outcome, _ in found[0] for k in outcome.counts)


@pytest.mark.parametrize(
    ("variables", "lanes"),
    [
        ({"NUMBA_CPU_NAME": "native"}, None),
        ({"NUMBA_CPU_NAME": "znver4"}, None),
        ({"NUMBA_CPU_NAME": "bdver2"}, None),
        ({"NUMBA_CPU_NAME": "generic"}, 128),
        ({"NUMBA_CPU_NAME": "znver4", "NUMBA_CPU_FEATURES": ""}, 128),
    ],
)
@pytest.mark.skipif(platform.machine() != "x86_64", reason="these are names of x86 processors")
def test_a_processor_name_keeps_the_features_of_this_machine(monkeypatch, variables, lanes):
    host = machine.vector_lanes()
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert machine.vector_lanes() == (lanes or host)
    assert combi.certify("tasep", 12, start=12, core=True).passed


@pytest.mark.parametrize("variable", ["NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES"])
def test_a_misspelt_processor_is_bad_input(refused, variable):
    assert variable in refused(
        "certify", "tasep", "-n", 12, "--from", 12, "--core", env=os.environ | {variable: "+zen44"}
    )


def test_small_sizes_need_no_machine_code():
    code = "import sys, combi; print(combi.certify(n=8, start=8, jobs=1).passed, *sys.modules)"
    words = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True
    ).stdout.split()
    assert (words[0], "llvmlite" in words) == ("True", False)
