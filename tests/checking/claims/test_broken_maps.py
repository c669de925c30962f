"""Each claim catches a broken map or generator, on each engine, through `combi.certify`."""

import functools

import pytest
from broken import (
    break_generator,
    break_map,
    overridden,
    packed,
    redefine,
    rewire,
    swap_images,
    use_engine,
)

import combi
from bijections.bijection import sets_at
from bijections.catalogue import MAPS
from bijections.reference.catalogue import SECOND
from combi import Configuration, Periodic, Tasep, ThreeTasep
from combi.checking.plans.options import Options
from combi.checking.plans.paper import plan
from combi.checking.runs import workers
from combi.markov.transfer.recurrence import Transfer
from generators import batches, families, labels
from generators.families import FAMILIES
from generators.rows.vocabulary import anywhere
from generators.sets import Pair

TRANSITIONS = {"T": "tasep", "T1": "3tasep", "T2": "3tasep", "T-hat": "periodic"}


@pytest.fixture(params=["reference", "interpreted", "machine code"])
def engine(request, monkeypatch):
    return use_engine(monkeypatch, request.param)


def failures(family, n, engine, core=True, **options):
    """The claims that fail in their own right, not through one that they rest on."""
    report = combi.certify(family, n, start=n, core=core, engine=engine, **{"jobs": 1} | options)
    assert not report.passed
    assert report.verdict.startswith("FAILED")
    return {(r.claim, r.map): r.counterexample for r in report.failures if r.reason is None}


def pair(text):
    return Tasep(0).pairs().parse(text)


def every_claim():
    for task in plan(Options.checked(None, 2, 2, False, "auto", False, 7)):
        rows = [(claim.name, claim.map and claim.map.name) for claim in task.claims]
        for row in filter(None, [task.enumerates, *rows]):
            for engine in {"reference", task.engine.name}:
                yield task.family, *row, engine


@pytest.mark.parametrize(("family", "claim", "name", "engine"), sorted(every_claim(), key=str))
def test_every_claim_of_the_plan_can_fail(monkeypatch, family, claim, name, engine):
    n, kind = 2, FAMILIES[family]
    use_engine(monkeypatch, engine)
    if name:
        f = MAPS[name]
        domain, codomain = sets_at(f, n)
        inputs = list(domain)
    if claim in ("enumeration", "counterpart"):
        other = kind if name is None else type(domain if domain.name != family else codomain)
        break_generator(monkeypatch, other, n, lambda size: range(size - 1))
    elif claim == "contents":
        formula = kind._formula
        monkeypatch.setattr(kind, "_formula", lambda self: formula(self) + (self.black == 1))
    elif claim == "stationary":
        total = Transfer.total
        monkeypatch.setattr(Transfer, "total", lambda t, row: total(t, row) * (1 + ("B" in row)))
        n = 3
        if family == "periodic":
            monkeypatch.setattr(
                Transfer, "total", lambda t, row: total(t, row) * (1 + (row == "BW"))
            )
    elif claim == "bijection":
        break_map(monkeypatch, name, n, {inputs[0]: f(inputs[-1])})
    elif claim == "inverse":
        break_map(monkeypatch, name, n, {}, {f(inputs[0]): inputs[-1]})
    elif claim in ("irreducible", "components"):
        rewire(monkeypatch, name, n, {item: item for item in inputs})
    else:
        shifted = inputs[len(inputs) // 2 :] + inputs[: len(inputs) // 2]
        rewire(monkeypatch, name, n, dict(zip(inputs, map(f, shifted), strict=True)))
    assert (claim, name) in failures(family, n, engine, core=False)


@pytest.mark.parametrize(("name", "family"), TRANSITIONS.items())
@pytest.mark.parametrize("place", ["first", "middle", "last"])
def test_wrong_on_one_single_pair(monkeypatch, engine, name, family, place):
    """At n = 6 no family fills its last batch."""
    members = FAMILIES[family](6)
    size, walls = members.cardinality(), members.pairs().walls
    rank, wall = {"first": (0, 0), "middle": (size // 2, 3), "last": (size - 1, walls - 1)}[place]
    victim, wrong = Pair(members.unrank(rank), wall), Pair(members.unrank(7), 1)
    break_map(monkeypatch, name, 6, {victim: wrong})
    found = failures(family, 6, engine)["bijection", name]
    assert (found.input, found.image) == (str(victim), str(wrong))
    assert "inverse" in found.expected


@pytest.mark.parametrize(("name", "family"), TRANSITIONS.items())
def test_first_counterexample_among_many_units_and_any_threads(monkeypatch, name, family):
    """At n = 11 the batches have prefixes, and the ranks are cut into many units."""
    members = FAMILIES[family](11)
    size = members.cardinality()
    early, late = members.unrank(size // 3), members.unrank(size - 1)
    wrong = Pair(members.unrank(0), 0)
    break_map(
        monkeypatch, name, 11, dict.fromkeys([Pair(late, 0), Pair(early, 9), Pair(early, 4)], wrong)
    )
    monkeypatch.setattr(workers, "LEAST_COST", 100_000)
    monkeypatch.setattr(batches, "_LEAST_LANES", 1 << 16)
    reports = [combi.certify(family, 11, start=11, core=True, jobs=jobs) for jobs in (1, 5)]
    assert reports[0].to_json() == reports[1].to_json()
    first = reports[0].failures[0]
    assert (first.n, first.counterexample.input) == (11, f"{early} 4")


def test_last_lane_of_the_last_block(monkeypatch):
    last = Periodic(12).unrank(Periodic(12).cardinality() - 1)
    break_map(monkeypatch, "T-hat", 12, {Pair(last, 11): Pair(last, 10)})
    assert failures("periodic", 12, "compiled")["bijection", "T-hat"].input == f"{last} 11"


def test_not_injective(monkeypatch, engine):
    break_map(monkeypatch, "T", 4, {pair("BBWW/BWBW 2"): combi.T("BBWW/BBWW 2")})
    found = failures("tasep", 4, engine)["bijection", "T"]
    assert found.found == "it gives BBWW/BBWW 2"


@pytest.mark.parametrize(
    ("name", "source", "outside", "cause"),
    [
        ("T", "BBW/WWB 2", "WBB/WBW 0", "positivity fails at wall 1"),
        ("T", "BBW/WWB 2", "BBB/WWB 0", "balance fails at wall 3"),
        ("T", "BBW/WWB 2", "BXW/WXB 0", "cross column"),
        ("T1", "BXW/WXB 2", "BXW/BXW 0", "balance fails at wall 1"),
        ("T-hat", "BXW/WXB 2", "BBW/WWB 0", "at least one cross"),
        ("T-hat", "BXW/WXB 2", "BXW/BXW 0", "positivity"),
    ],
)
def test_leaving_the_family_though_the_inverse_comes_back(
    monkeypatch, engine, name, source, outside, cause
):
    rewire(monkeypatch, name, 3, {pair(source): pair(outside)})
    found = failures(TRANSITIONS[name], 3, engine)["bijection", name]
    assert (found.input, found.image) == (source, outside)
    assert cause in found.found


@pytest.mark.parametrize("walls", [(), (0, 1)])
def test_an_image_with_no_wall_or_two(monkeypatch, walls):
    rows = packed(Tasep(2).pairs(), pair("BW/WB 1"))
    garbled = (*rows[:4], sum(4 >> wall for wall in walls))
    redefine(
        monkeypatch,
        "T",
        lambda f: overridden(f, [(rows, garbled)]),
        lambda f: overridden(f, [(garbled, rows)]),
    )
    assert (
        failures("tasep", 2, "compiled")["bijection", "T"].image
        == f"BW/WB with walls {list(walls)}"
    )


def test_a_map_that_raises(monkeypatch):
    monkeypatch.setitem(SECOND, "T", (lambda c, i: 1 // 0, SECOND["T"][1]))
    assert "ZeroDivisionError" in failures("tasep", 1, "reference")["bijection", "T"].found


def test_only_the_weight_is_wrong(monkeypatch, engine):
    """Two inputs with one top row trade images: still a bijection over the right rule."""
    swap_images(monkeypatch, "T", 3, "BWB/BWW 0", "BWB/WBW 0")
    assert set(failures("tasep", 3, engine)) == {("transport", "T")}


def test_only_the_top_row_is_wrong(monkeypatch, engine):
    swap_images(monkeypatch, "T", 4, "BBWW/BWBW 0", "BWBW/BBWW 0")
    assert set(failures("tasep", 4, engine)) == {("projection", "T")}


@pytest.mark.parametrize(("name", "family"), TRANSITIONS.items())
@pytest.mark.parametrize("label", "yz")
def test_wrong_in_one_label(monkeypatch, engine, name, family, label):
    config = Configuration.parse("WBB/BWW" if family == "tasep" else "XWB/XBW")
    wrong = labels.labels(config).replace(label, ".", 1)
    flags = (int("".join(str(int(mark == which)) for mark in wrong), 2) for which in "yz")
    changes = [(packed(ThreeTasep(3), config), (3, *flags))]
    monkeypatch.setattr(labels, "label_rows", overridden(labels.label_rows, changes))
    monkeypatch.setattr(families, "_weigher", functools.cache(families._weigher.__wrapped__))
    found = failures(family, 3, engine)
    assert {claim for claim, _ in found} == {"transport"}
    assert "λq" in found["transport", name].expected


@pytest.mark.parametrize("kind", [Tasep, ThreeTasep, Periodic])
@pytest.mark.parametrize(
    ("ranks", "cause"),
    [
        (lambda size: [r for r in range(size) if r != 5], "were generated"),
        (lambda size: range(size - 1), "were generated"),
        (lambda size: [*range(size), size - 1], "twice"),
        (lambda size: [4 if r == 5 else r for r in range(size)], "twice"),
        (lambda size: [*range(size - 1), 0], "comes after"),
    ],
    ids=["dropped", "last dropped", "last repeated", "one for another", "first again"],
)
def test_broken_generator(monkeypatch, engine, kind, ranks, cause):
    break_generator(monkeypatch, kind, 3, ranks)
    report = combi.certify(kind, 3, start=3, core=True, engine=engine)
    assert {result.status for result in report.results} == {"failed"}
    assert cause in report.failures[0].counterexample.found


def test_a_repeat_is_seen_across_two_units(monkeypatch, engine):
    break_generator(monkeypatch, Tasep, 3, lambda size: [6 if r == 7 else r for r in range(size)])
    whole = failures("tasep", 3, engine)
    monkeypatch.setattr(workers, "LEAST_COST", 1)
    assert failures("tasep", 3, engine, jobs=1) == whole


def test_a_generator_that_leaves_the_family(monkeypatch, engine):
    branches = Tasep.branches

    def broken(self, state, left):
        return [("d" if (left, c) == (1, "c") else c, s) for c, s in branches(self, state, left)]

    monkeypatch.setattr(Tasep, "branches", broken)
    assert "positivity" in failures("tasep", 2, engine)["enumeration", None].found


@pytest.mark.parametrize(
    ("name", "text"), [("T", "BWB/BWW"), ("T2", "BXW/WXB"), ("T-hat", "BWX/BWX")]
)
def test_a_bijection_that_cuts_off_one_state(monkeypatch, engine, name, text):
    f, lone = MAPS[name], Configuration.parse(text)

    def around(item):
        while (item := f(item)).config == lone:
            pass
        return item

    inputs = [item for item in f.domain(3) if lone in (item.config, f(item).config)]
    rewire(monkeypatch, name, 3, {x: x if x.config == lone else around(x) for x in inputs})
    found = failures(TRANSITIONS[name], 3, engine)
    assert ("bijection", name) not in found
    assert found["irreducible", name].found == "there is none"
    assert text in str(found["irreducible", name])


def test_t1_alone_is_not_irreducible(monkeypatch, engine):
    monkeypatch.setattr(MAPS["T2"], "_forward", MAPS["T1"]._forward)
    monkeypatch.setattr(MAPS["T2"], "_backward", MAPS["T1"]._backward)
    monkeypatch.setitem(SECOND, "T2", SECOND["T1"])
    assert failures("3tasep", 4, engine)["irreducible", "T2"].found == "there is none"


def test_irreducible_fails_with_bijection(monkeypatch, engine):
    break_map(monkeypatch, "T", 2, {pair("BW/BW 0"): pair("BW/BW 2")})
    report = combi.certify("tasep", 2, start=2, core=True, engine=engine)
    assert [r.reason for r in report.failures if r.claim == "irreducible"] == [
        "it rests on bijection, which failed"
    ]


def test_a_potential_that_always_descends_is_no_proof(monkeypatch):
    monkeypatch.setattr(
        "combi.checking.claims.descent._precedes", lambda a, b: ~anywhere(a[0][0] & False)
    )
    assert "0 have roots" in failures("tasep", 9, "compiled")["irreducible", "T"].found


def test_printed_rates_fail_at_one_column(engine):
    report = combi.certify(n=2, printed_rates=True, engine=engine)
    assert {(r.family, r.claim, r.map) for r in report.failures} == {
        ("3tasep", "transport", "T2"),
        ("3tasep", "stationary", None),
    }
    first = report.failures[0]
    assert (first.n, first.counterexample.input, first.counterexample.image) == (
        1,
        "B/W 1",
        "X/X 1",
    )


def test_a_failure_stops_the_long_sizes():
    report = combi.certify("3tasep", 22, printed_rates=True, core=True)
    assert report.failures[0].n == 1
    assert {r.status for r in report.results if r.n > 15} == {"skipped"}


@pytest.mark.parametrize(
    ("name", "family"), [("T", "tasep"), ("T2", "3tasep"), ("T-hat", "periodic")]
)
@pytest.mark.parametrize("side", ["map", "inverse"])
def test_wrong_at_any_one_wall_stable_or_not(monkeypatch, name, family, side):
    """A stable wall takes the kernel's simplified circuit, which must see the fault as well."""
    use_engine(monkeypatch, "machine code")
    config = Configuration.parse("WBBWW/BBWBW" if family == "tasep" else "WXBBW/BXWBW")
    for wall in range(FAMILIES[family](5).pairs().walls):
        victim, wrong = Pair(config, wall), Pair(config, (wall + 2) % 5)
        with monkeypatch.context() as patch:
            changes = ({victim: wrong}, {}) if side == "map" else ({}, {MAPS[name](victim): wrong})
            break_map(patch, name, 5, *changes, definitions=["public"])
            found = failures(family, 5, "compiled")["bijection", name]
        assert (found.input, "inverse" in found.expected) == (str(victim), True)


def test_an_encoding_that_is_not_onto(monkeypatch, engine):
    monkeypatch.setattr(MAPS["motzkin"], "domain", lambda n: Tasep(n, black=1))
    found = failures("tasep", 3, engine, core=False)["bijection", "motzkin"]
    assert found.found == "they have 6 and 14 members"


@pytest.mark.parametrize(
    ("name", "claim", "other"),
    [
        ("T-hat", "irreducible", "BX/WX 1"),
        ("T-hat", "irreducible", "XX/XX 1"),
        ("T1", "components", "XX/XX 1"),
    ],
)
def test_a_bijection_that_leaves_its_class(monkeypatch, engine, name, claim, other):
    swap_images(monkeypatch, name, 2, "WX/BX 1", other)
    assert "to stay" in failures(TRANSITIONS[name], 2, engine, core=False)[claim, name].expected
