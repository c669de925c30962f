"""What a passed run counts, and the two engines against each other and against networkx."""

import os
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
from bijections.dynamics import STEPS
from bijections.rules import as_printed
from bijections.sliced.catalogue import SLICED
from combi import Configuration, InputError, Periodic, Tasep, ThreeTasep
from combi.claims.arrows import Arrow
from combi.claims.tally import Ledger, Tally
from combi.engines.compiled.kernel import Kernel, Runner
from generators.families import FAMILIES
from generators.sliced import numbers
from generators.sliced.bits import Row, constant, seldom
from generators.sliced.sets import twin
from generators.sliced.tables import Batches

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


@pytest.mark.parametrize("name", SLICED)
@pytest.mark.parametrize("n", range(1, 7))
@pytest.mark.parametrize("backward", [False, True])
def test_machine_code_agrees_with_the_reference_on_every_input(name, n, backward):
    arrow = Arrow.of(MAPS[name], n).inverse if backward else Arrow.of(MAPS[name], n)
    kernel = Kernel(arrow.domain, lambda rows: ([b for r in arrow.on_rows(rows) for b in r], []))
    runner, inputs = Runner(kernel), list(arrow.domain)
    (block,) = runner.blocks(0, None)
    for wall in range(kernel.walls):
        runner.run(block, wall)
        planes = [runner.lanes(block, output) for output in range(kernel.outputs)]
        for lane, item in enumerate(inputs[wall :: kernel.walls]):
            expected = [bool(b) for row in twin(arrow.codomain).encode(arrow(item)) for b in row]
            assert [bool(plane >> lane & 1) for plane in planes] == expected, item


@pytest.mark.parametrize("kind", [Tasep, ThreeTasep, Periodic])
@given(n=st.integers(1, 30), seed=st.integers(0, 2**32))
def test_sliced_membership_on_members_and_near_misses(kind, n, seed):
    rng, family = random.Random(seed), kind(n)
    columns = list(family.unrank(rng.randrange(family.cardinality())).columns)
    for _ in range(4):
        cells = "".join(columns)
        config = Configuration(cells[::2], cells[1::2])
        assert bool(twin(family).member(twin(family).encode(config))) == (config in family)
        i, j = rng.randrange(n), rng.randrange(n)
        columns[i], columns[j] = columns[j], rng.choice([columns[i]] * 5 + ["BB", "WW", "XX"])


@pytest.mark.parametrize("name", SLICED)
@pytest.mark.parametrize("side", [0, 1])
def test_sliced_membership_on_every_string_of_bits(name, side):
    arrow = Arrow.of(MAPS[name], 2)
    members = (arrow.domain, arrow.codomain)[side]
    shape = [len(row) for row in twin(members).encode(next(iter(members)))]
    accepted = []
    for number in range(1 << sum(shape)):
        bits = iter(f"{number:0{sum(shape)}b}")
        rows = tuple(Row(constant(next(bits) == "1") for _ in range(k)) for k in shape)
        if twin(members).member(rows):
            accepted.append(twin(members).decode([list(row) for row in rows]))
    assert sorted(accepted, key=members.sort_key) == list(members)


@given(st.integers(0, 500), st.integers(0, 500), st.lists(st.booleans(), max_size=40))
def test_sliced_arithmetic(a, b, flags):
    def value(row):
        return sum(bool(bit) << place for place, bit in enumerate(row))

    x, y = numbers.number(a), numbers.number(b)
    assert value(numbers.add(x, y)) == a + b
    assert value(numbers.subtract(numbers.add(x, y), y)) == a
    assert (bool(numbers.less(x, y)), bool(numbers.unequal(x, y))) == (a < b, a != b)
    assert value(numbers.count(map(constant, flags))) == sum(flags)


@pytest.mark.parametrize("kind", [Tasep, ThreeTasep, Periodic])
@given(split=st.integers(0, 5), start=st.integers(0, 131), length=st.integers(1, 400))
def test_blocks_spell_any_range_of_ranks(kind, split, start, length):
    family = kind(5)
    blocks = Batches(twin(family), split).blocks(start, start + length)
    words = [block.word(lane) for block in blocks for lane in range(block.first, block.stop)]
    assert list(map(family.build, words)) == list(family)[start : start + length]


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


def test_alpha_is_fixed_by_the_other_exponents():
    """This is why the compiled engine need not count it."""
    for name, steps in STEPS.items():
        for rule in (steps[-1].rule, as_printed(steps[-1].rule)):
            assert {sum(rate.exponents[:3]) for rate in rule.rates.values()} == {1}
        family = FAMILIES[name](5)
        assert {sum(family.weight(config).exponents[:3]) for config in family} == {10}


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


def test_reference_engine_in_processes():
    one, many = (
        combi.certify("tasep", 7, start=7, core=True, engine="reference", jobs=j) for j in (1, 3)
    )
    assert one.passed
    assert one.to_json() == many.to_json()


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
    if cpu == "haswell" and "+avx2" not in combi.engines.compiled.machine.processor()[1]:
        pytest.skip("this processor cannot run AVX2")
    command = ("certify", "-n", 11, "--from", 11, "--json")
    features = "+avx2" if cpu == "haswell" else ""
    plain = cli(*command, env=os.environ | {"NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": features})
    assert (plain.returncode, plain.stdout) == (0, cli(*command).stdout)


def test_cache_is_used_and_survives_damage_or_absence(cli, tmp_path):
    def run(folder):
        env = os.environ | {"COMBI_CACHE_DIR": str(folder)}
        done = cli("certify", "tasep", "-n", 3, "--from", 2, "--core", env=env)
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
def test_screens_change_no_result_even_under_false_hints(kind, seed):
    def program(rows):
        rng, bits = random.Random(seed), [bit for row in rows for bit in row]
        for _ in range(60):
            a, b, wall = rng.choice(bits), rng.choice(bits), rng.choice(rows[-1].bits)
            bits.append(rng.choice([a & ~b, a & b & wall, (a ^ b) & wall, a | b]))
            seldom(Row([bits[-1]] if rng.random() < 0.3 else []))
        return [(a ^ b) & c for a, b, c in zip(bits[-9:], bits[-18:], rows[-1], strict=False)], []

    found = []
    for screened in (False, True):
        runner = Runner(Kernel(kind(7).pairs(), program, screened=screened))
        (block,) = runner.blocks(3, 1400)
        found.append((runner.run(block), runner.masks(block).tobytes()))
    assert found[0] == found[1]
    assert any(found[0][0][:-1])
