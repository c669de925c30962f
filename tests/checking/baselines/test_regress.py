"""The built-in maps against their baselines."""

import json
import shutil
from pathlib import Path

import pytest
from broken import break_map, swap_images

import combi
from bijections.catalogue import MAPS
from combi import InputError, Tasep
from combi.checking.baselines import folder
from generators import batches

DATA = Path(__file__).parents[3] / "data"


def test_every_map_matches_its_baseline(cli):
    done = cli("regress", "--json", "--data", DATA)
    results = json.loads(done.stdout)["results"]
    assert (done.returncode, {r["map"] for r in results}) == (0, set(MAPS))
    assert len({r["map"] for r in results if r["n"] == 12}) == 10


@pytest.mark.parametrize(
    ("engine", "definition"), [("reference", "second"), ("compiled", "public")]
)
@pytest.mark.parametrize("n", [3, 6])
def test_regress_catches_a_map_that_is_still_a_bijection(monkeypatch, engine, definition, n):
    first, second = Tasep(n).unrank(4), Tasep(n).unrank(9)
    swap_images(monkeypatch, "dyck", n, first, second, definitions=[definition])
    report = combi.regress(DATA, maps=["dyck", "motzkin"], n=7)
    assert {(r.map, r.n, r.engine) for r in report.failures} == {("dyck", n, engine)}
    assert (report.failures[0].counterexample.input == str(first)) == (n <= folder.TABLE_SIZE)


def test_regress_sees_the_last_pair_at_the_largest_size(monkeypatch):
    last = "W" * 12 + "/" + "B" * 12
    swap_images(monkeypatch, "T", 12, f"{last} 11", f"{last} 12", definitions=["public"])
    assert [r.n for r in combi.regress(DATA, maps="T").failures] == [12, 12]


def test_digests_do_not_depend_on_the_batches(monkeypatch):
    monkeypatch.setattr(batches, "_LEAST_LANES", 700)
    assert combi.regress(DATA, maps="T-hat", n=6).passed


def test_missing_baselines_fail_until_updated(cli, tmp_path):
    command = ("regress", "T", "-n", 5, "--data", tmp_path / "new")
    assert "missing" in cli(*command).stdout
    assert [cli(*command, *more).returncode for more in ([], ["--update"], [])] == [1, 0, 0]
    assert (tmp_path / "new/baselines/T.txt").read_text() == (DATA / "baselines/T.txt").read_text()


def test_baselines_saved_by_windows_damaged_or_newer(tmp_path):
    shutil.copytree(DATA / "baselines", tmp_path / "baselines")
    table, digests = tmp_path / "baselines/T.txt", tmp_path / "baselines/digests.json"
    text = table.read_text()
    table.write_text(text, encoding="utf-8-sig", newline="\r\n")
    assert combi.regress(tmp_path, maps="T", n=4).passed
    table.write_text(text.removesuffix(text.splitlines(keepends=True)[-1]))
    assert (
        combi.regress(tmp_path, maps="T", n=4).failures[0].counterexample.found == "it is missing"
    )
    for spoiled, cause in (('{"format": 3}', "format 3"), ('{"format": 1, "dig', "damaged")):
        digests.write_text(spoiled)
        with pytest.raises(InputError, match=cause):
            combi.regress(tmp_path, maps="T", n=1)


@pytest.mark.parametrize(
    ("n", "claims"), [(3, "digest calls table"), (7, "digest calls"), (9, "digest")]
)
def test_baselines_cover_the_inverse(monkeypatch, n, claims):
    first, second = Tasep(n).unrank(4), Tasep(n).unrank(9)
    break_map(monkeypatch, "dyck", n, {}, {combi.dyck(first): second}, definitions=["public"])
    failed = {r.claim for r in combi.regress(DATA, maps="dyck", n=9).failures}
    assert failed == {f"inverse {claim}" for claim in claims.split()}


def test_baselines_of_format_1_regress_and_say_what_they_lack(tmp_path):
    shutil.copytree(DATA / "baselines", tmp_path / "baselines")
    shutil.copy(DATA.parent / "tests/stored/digests-1.json", tmp_path / "baselines/digests.json")
    report = combi.regress(tmp_path, n=5)
    assert report.passed
    assert {r.claim for r in report.results if r.status == "skipped"} == {"inverse digest"}
    combi.regress(tmp_path, maps="T", n=5, update=True)
    report = combi.regress(tmp_path, maps=["T", "Y"], n=5)
    assert (report.passed, {r.map for r in report.results if r.status == "skipped"}) == (
        True,
        {"Y"},
    )
    old, new = (
        json.loads((folder / "baselines/digests.json").read_text()) for folder in (tmp_path, DATA)
    )
    assert old["digests"].items() <= new["digests"].items()


def test_an_involution_whose_inverse_alone_has_changed(monkeypatch):
    stable = MAPS["Y"].domain(5).coerce("BBBBB/WWWWW 2")
    break_map(monkeypatch, "Y", 5, {}, {stable: stable._replace(wall=3)})
    failed = {(r.claim, r.engine) for r in combi.regress(DATA, maps="Y", n=5).failures}
    assert failed == {
        ("inverse digest", "reference"),
        ("inverse digest", "compiled"),
        ("inverse calls", "compiled"),
    }


def test_spawned_workers_give_the_stored_digests(python):
    script = f"import combi\nprint(combi.regress({str(DATA)!r}, n=6, maps=['T2', 'cycle'], jobs=2))"
    done = python(script, spawn=True)
    assert (done.stdout, done.stderr) == ("<PASSED: 124 checks for n = 0 to 6>\n", "")
