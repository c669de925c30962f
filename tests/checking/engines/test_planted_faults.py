"""Faults in the definitions that only show at larger sizes, and faults in the engine itself."""

import re
from dataclasses import replace
from functools import cached_property, partial
from itertools import pairwise

import pytest
from broken import break_map, holds, literal, packed, redefine, use_engine

import combi
from bijections import sweeps
from bijections.catalogue import MAPS
from bijections.definition import Definition
from combi import Tasep
from combi.checking.claims.chain import Transport
from combi.checking.engines.compiled import emit, replay
from combi.checking.engines.compiled.engine import CompiledTask
from combi.checking.engines.compiled.interpreter import Interpreter
from combi.checking.plans.options import Options
from combi.checking.plans.paper import plan
from generators import batches, families, labels
from generators.families import FAMILIES, Family
from generators.layouts import PairsLayout, layout_of
from generators.rows import vocabulary as v
from generators.sets import Pair

BACKENDS = ["interpreted", "machine code"]


def first_failure(n, *families, **options):
    first = combi.certify(families or "tasep", n, reference_limit=0, **options).failures[0]
    return first.n, first.claim, first.counterexample


def pair(text):
    return Tasep(0).pairs().parse(text)


def test_what_is_certified_is_what_users_call():
    for task in plan(Options.checked(None, 3, 3, False, "auto", False, 7)):
        for claim in task.claims:
            if claim.map:
                f = getattr(combi, claim.map.name.replace("-", "_"))
                assert set(claim.map.functions) == {f._forward, f._backward}
                assert isinstance(f._forward, Definition) or task.engine.name == "reference"


@pytest.mark.parametrize("engine", ["reference", *BACKENDS])
def test_the_public_map_alone_is_not_injective(monkeypatch, engine):
    victim = pair("BBWBWBWW/BBWWBBWW 2")
    break_map(monkeypatch, "T", 8, {victim: victim}, definitions=["public"])
    n, claim, found = first_failure(8, start=8, core=True, engine=use_engine(monkeypatch, engine))
    assert (n, claim, found.input) == (8, "bijection", str(victim))


@pytest.mark.parametrize("engine", ["reference", *BACKENDS])
def test_the_public_inverse_alone_is_wrong_on_one_pair(monkeypatch, engine):
    victim, wrong = pair("WBWBWBW/BWBWBWB 2"), pair("WBWBWBW/BWBWBWB 3")
    break_map(monkeypatch, "T", 7, {}, {combi.T(victim): wrong}, definitions=["public"])
    n, claim, found = first_failure(7, start=7, core=True, engine=use_engine(monkeypatch, engine))
    assert (n, claim, found.input) == (7, "bijection", str(victim))


def test_a_run_of_whites_is_cut_off_after_seven_cells(monkeypatch):
    def short(seeds, through):
        reached = seeds
        for _ in range(7):
            reached = seeds | v.after(reached) & through
        return reached

    def cut_off(sweep):
        def broken(*rows):
            with monkeypatch.context() as patch:
                patch.setattr(sweeps, "spread_left", short)
                return sweep(*rows)

        return broken

    redefine(monkeypatch, "T", cut_off)
    assert (
        first_failure(12, core=True, engine=use_engine(monkeypatch, "interpreted"), jobs=1)[0] == 9
    )


def test_the_exponent_of_alpha_counts_only_six_labels_z(monkeypatch):
    true = Family.exponents

    def exponents(*rows):
        y, z = labels.label_rows(*rows)
        return v.count(y) + v.count(v.first(z, 0 * v.count(z) + 6)), *true(*rows)[1:]

    monkeypatch.setattr(Tasep, "exponents", staticmethod(exponents))
    monkeypatch.setattr(families, "_weigher", families._weigher.__wrapped__)
    n, claim, found = first_failure(8, core=True, engine=use_engine(monkeypatch, "interpreted"))
    assert (n, claim, "λq" in found.expected) == (7, "transport", True)


def test_another_bijection_that_transports_the_weight(monkeypatch):
    """From n = 13, BB·BB·WW and BB·BW·WB trade places at the left border, before and after."""

    def exchange(top, bottom, cross, wall):
        def cells(*places):
            return literal(top, 13, sum(1 << 12 - place for place in places))

        begins = ~v.anywhere((top ^ cells(0, 1)) & cells(0, 1, 2) | ~bottom & cells(0))
        applies = begins & v.once(bottom & cells(1, 2)) & ~v.negative(v.count(top | True) - 13)
        applies &= ~v.anywhere(v.wall_before(wall) & cells(0, 1, 2, 3))
        return top, bottom ^ cells(1, 2) & v.everywhere(applies, top), cross, wall

    redefine(
        monkeypatch,
        "T",
        lambda f: lambda *rows: exchange(*f(*rows)),
        lambda f: lambda *rows: f(*exchange(*rows)),
    )
    use_engine(monkeypatch, "machine code")
    tasks = plan(Options.checked("tasep", 13, 13, False, "auto", False, 0))[:2]
    core, images = (CompiledTask(task).examine(0, task.size) for task in tasks)
    assert not core.faults
    assert images.finding("reduced T").fault


@pytest.mark.parametrize("engine", BACKENDS)
@pytest.mark.parametrize("lane", [1, 64, 512, 700, 1429])
def test_one_lane_is_copied_over_the_next_as_a_table_is_packed(monkeypatch, engine, lane):
    def data(table):
        planes = (p & ~(1 << lane) | (p >> lane - 1 & 1) << lane for p in table.planes)
        return b"".join(plane.to_bytes(table.stride, "little") for plane in planes)

    spoiled = cached_property(data)
    spoiled.__set_name__(batches.SlicedWords, "data")
    monkeypatch.setattr(batches.SlicedWords, "data", spoiled)
    _, claim, found = first_failure(7, start=7, core=True, engine=use_engine(monkeypatch, engine))
    assert (claim, found.input) == ("enumeration", str(Tasep(7).unrank(lane - 1)))
    assert found.found == "it comes twice"


def spoil_the_emitter(monkeypatch, tmp_path, changes):
    def spoiled(*arguments, true=emit.emit):
        text = true(*arguments)
        for old, new in changes.items():
            text, made = re.subn(old, new, text)
            assert made, old
        return text

    monkeypatch.setenv("COMBI_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(emit, "emit", spoiled)
    return use_engine(monkeypatch, "machine code")


def test_the_kernel_reads_one_batch_in_place_of_the_next(monkeypatch, tmp_path):
    wrong = "%odd = icmp eq i64 %lane, 1024\n%wrong = select i1 %odd, i64 512, i64 %lane\n"
    changes = {r"(.* = lshr i64) %lane, 3": wrong + r"\1 %wrong, 3"}
    engine = spoil_the_emitter(monkeypatch, tmp_path, changes)
    assert first_failure(8, start=8, core=True, engine=engine)[1] == "enumeration"


def test_a_kernel_that_passes_over_walls_does_not_count_them(monkeypatch, tmp_path):
    changes = {r"br i1 \S+(, label %turn0, label %stretch1\nstretch1)": r"br i1 false\1"}
    engine = spoil_the_emitter(monkeypatch, tmp_path, changes)
    report = combi.certify("tasep", 6, start=6, core=True, engine=engine)
    assert 0 < report.results[1].checked < 429 * 7
    assert report.results[1].counterexample.expected == "3003 inputs"


def test_the_interpreter_reads_the_wrong_words(monkeypatch):
    def repeated(self, gate, block, walls, true=Interpreter._input):
        words = true(self, gate, block, walls).copy()
        if words.ndim == 1 and len(words) > 9:
            words[9] = words[8]
        return words

    monkeypatch.setattr(Interpreter, "_input", repeated)
    engine = use_engine(monkeypatch, "interpreted")
    assert first_failure(7, start=7, core=True, engine=engine)[1] == "enumeration"


@pytest.mark.parametrize(("name", "n"), [("T", 30), ("T2", 15), ("T-hat", 15)])
def test_a_fault_at_any_wall_of_a_long_row_gets_through_the_screens(monkeypatch, name, n):
    """Each wall has two objects of its own, so that it is stable in some and not in others."""
    use_engine(monkeypatch, "machine code")
    family = FAMILIES[MAPS[name].family.name](n)
    walls, start = family.pairs().walls, family.cardinality() * 3 // 7
    victims = {start + 2 * wall + k: wall for wall in range(walls) for k in (0, 1)}
    pairs = [Pair(family.unrank(rank), wall) for rank, wall in victims.items()]
    assert len({MAPS[name](item) == item for item in pairs}) == 2

    def moved_on(f):
        def broken(*rows):
            *config, wall = f(*rows)
            hit = v.either(holds(rows, *packed(family.pairs(), item)) for item in pairs)
            return *config, wall & ~v.everywhere(hit, wall)

        return broken

    redefine(monkeypatch, name, moved_on)
    (task,) = plan(Options.checked(family.name, n, n, True, "auto", False, 0))
    compiled = CompiledTask(task)
    for rank, item in zip(victims, pairs, strict=True):
        assert compiled.examine(rank, rank + 1).finding(f"bijection {name}").fault.input == str(
            item
        )


def test_the_replay_sees_a_wrong_reading_on_one_object(monkeypatch):
    def unpack(self, n, *rows, true=PairsLayout.unpack):
        return true(self, n, *rows[:3], rows[3] if n < 9 else 1)

    monkeypatch.setattr(MAPS["T"], "_forward", replace(MAPS["T"]._forward))
    MAPS["T"]._forward.__dict__["_on_one"] = (
        *MAPS["T"]._forward._on_one[:2],
        partial(unpack, layout_of(Tasep(0).pairs())),
    )
    assert first_failure(10, core=True, jobs=1)[:2] == (9, "bijection")


def test_the_replay_sees_definitions_that_are_each_a_bijection(monkeypatch):
    redefine(
        monkeypatch,
        "motzkin",
        lambda f: lambda *r: f(r[1], r[0], r[2]),
        lambda f: lambda *r: (f(*r)[1], f(*r)[0], f(*r)[2]),
    )
    report = combi.certify("tasep", 9, start=9)
    failed = {r.claim: r.counterexample.expected for r in report.failures}
    assert failed["bijection"] == "the two definitions to agree"


def test_the_replay_sees_a_statement_in_rows_that_cannot_fail(monkeypatch):
    monkeypatch.setattr(Transport, "faults", lambda *_: {})
    assert "λq" in first_failure(4, "3tasep", start=4, core=True, printed_rates=True)[2].expected


def test_the_replay_grows_with_the_run_however_that_is_cut_up(monkeypatch):
    def replayed(n):
        (task,) = plan(Options.checked("tasep", n, n, True, "auto", False, 0))
        cuts = [task.size * i // 7 for i in range(8)]
        parts = [rank for a, b in pairwise(cuts) for rank in replay.sample(task, a, b)[::-1]]
        assert parts == replay.sample(task, 0, task.size)[::-1]
        return len(parts)

    assert replayed(21) > 50 * replayed(18) * 0.8 > 1000
    assert combi.certify("tasep", 9, start=9, core=True).as_dict()["coverage"][0][
        "replayed"
    ] == replayed(9)
