"""`check`, `compare` and `regress`."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from broken import swap_images

import combi
from bijections.bijection import sets_at
from bijections.catalogue import MAPS
from combi import Configuration, InputError, Tasep
from combi.regression import regress
from generators.sliced import tables

DATA = Path(__file__).parents[2] / "data"
SWAP = str.maketrans("BW", "WB")


def mirror(c):
    return Configuration(c.top[::-1].translate(SWAP), c.bottom[::-1].translate(SWAP))


def failed(report):
    first = report.failures[0].n
    return first, {r.claim: r.counterexample for r in report.failures if r.n == first}


@pytest.mark.parametrize("family", ["tasep", "3tasep", "periodic", Tasep])
def test_a_true_bijection(family):
    def top_whites(c):
        return c.top.count("W")

    report = combi.check(
        mirror, family, 4, inverse=mirror, preserves=["area", ("black", top_whites)]
    )
    assert report.passed
    assert len({r.checked for r in report.results if r.n == 4}) == 1


@pytest.mark.parametrize("name", MAPS)
def test_every_built_in_map_passes_as_a_users_own(name):
    combi.assert_bijection(MAPS[name], n=3)


def test_plain_functions_on_pairs_and_into_other_sets():
    assert combi.check(lambda c, i: (mirror(c), len(c) - i), "3tasep", 3, walls=True)
    assert combi.check(lambda c: combi.dyck(c), "tasep", 4, into="dyck", preserves="black,up")
    assert combi.check(lambda c: str(mirror(c)), "tasep", 3)
    assert failed(combi.check(lambda c, i: (c, i + 1), "tasep", 3, walls=True))[0] == 0


def test_a_collision_shows_both_inputs():
    n, found = failed(
        combi.check(lambda c: c if len(c) < 2 else Tasep(len(c)).unrank(0), "tasep", 3)
    )
    assert (n, set(found)) == (2, {"injective", "surjective"})
    assert (found["injective"].other, found["injective"].input) == ("BW/BW", "BB/WW")
    assert found["surjective"].input == "BB/WW"


def test_an_injection_that_is_not_onto():
    n, found = failed(combi.check(lambda c: c, "tasep", 2, into="3tasep"))
    assert (n, set(found), found["surjective"].input) == (1, {"surjective"}, "X/X")


@pytest.mark.parametrize("wrong", [None, 7, "junk", Configuration("W", "W"), [1, 2]])
def test_an_image_outside_the_set(wrong):
    report = combi.check(lambda c: wrong if str(c) == "W/B" else c, "tasep", 1)
    assert failed(report)[1]["closure"].input == "W/B"
    assert [r.status for r in report.results if r.n == 1] == ["failed", "skipped", "failed"]


def test_wrong_inverse_and_statistic():
    n, found = failed(combi.check(combi.Bijection(mirror, lambda c: c), "tasep", 2, preserves="z"))
    assert (n, set(found)) == (1, {"inverse", "preserves z"})


def test_exceptions_come_with_their_input():
    def raising(c):
        return {Configuration("", ""): c}[c]

    assert "KeyError" in failed(combi.check(raising, "tasep", 1))[1]["closure"].found
    assert failed(combi.check(mirror, "tasep", 1, inverse=raising))[1]["inverse"].input == "B/W"
    with pytest.raises(AssertionError, match=r"B/W.*KeyError"):
        combi.assert_bijection(mirror, "tasep", 1, preserves=raising)


USER_FILE = """
from dataclasses import dataclass
import combi
from helper import flip

@dataclass
class Unused:
    field: "int"

print("loading")
both = combi.Bijection(flip, flip)
def constant(c):
    return combi.Tasep(len(c)).unrank(0)
def length(c):
    return len(c)
"""


@pytest.fixture
def project(tmp_path):
    (tmp_path / "bijections.py").write_text(USER_FILE, encoding="utf-8-sig")
    (tmp_path / "helper.py").write_text("flip = lambda c: type(c)(c.bottom, c.top)\n")
    (tmp_path / "typo.py").write_text("def f(:\n")
    return tmp_path


def test_a_file_named_bijections_in_the_working_folder(cli, project):
    options = ("--on", "tasep", "-n", 3, "--json")
    done = cli("check", "bijections.py:both", *options, "--preserves", "up,length", cwd=project)
    assert (done.returncode, json.loads(done.stdout)["passed"]) == (0, True)
    done = cli("check", "bijections.py:constant", *options, cwd=project)
    assert (done.returncode, json.loads(done.stdout)["passed"]) == (1, False)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("helper.py --on tasep -n 2", "FILE.py:NAME"),
        ("none.py:f --on tasep -n 2", "no file"),
        ("helper.py:f --on tasep -n 2", "nothing named f"),
        ("typo.py:f --on tasep -n 2", "SyntaxError"),
        ("helper.py:flip -n 2", "which set"),
        ("helper.py:flip --on tasep -n 20", "limit"),
    ],
)
def test_check_refusals(refused, project, arguments, cause):
    assert cause in refused("check", *arguments.split(), cwd=project)


LAYOUTS = {
    "arrows": lambda rows: "".join(f"{a} => {b}\n" for a, b in rows),
    "csv": lambda rows: "".join(f"{a},{b}\n" for a, b in rows),
    "quoted": lambda rows: '"input","output"\r\n' + "".join(f'"{a}","{b}"\r\n' for a, b in rows),
    "tsv": lambda rows: "x\ty\n" + "".join(f"{a}\t{b}\t\n" for a, b in rows),
    "excel": lambda rows: (
        "sep=;\nMy table;;\n;;\nin;out;\n" + "".join(f"{a};{b};\n" for a, b in rows)
    ),
    "named": lambda rows: "Output,note,Input\n" + "".join(f"{b},,{a}\n" for a, b in rows),
    "arrows in a cell": lambda rows: "".join(f'"{a} => {b}",\n' for a, b in rows),
}


@pytest.mark.parametrize("name", MAPS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_compare_reads_every_layout(tmp_path, name, layout):
    f, path = MAPS[name], tmp_path / "table"
    domain, codomain = sets_at(f, 2)
    rows = [(domain.format(item), codomain.format(f(item))) for item in domain]
    path.write_text(LAYOUTS[layout](rows), encoding="utf-16", newline="")
    outcome = combi.compare(name, path)
    assert (outcome.passed, outcome.rows) == (True, len(rows))
    rows[1] = rows[1][0], rows[2][1]
    path.write_text(LAYOUTS[layout](rows), encoding="utf-8-sig", newline="")
    assert [d.input for d in combi.compare(name, path).differences] == [rows[1][0]]


def test_compare_names_the_rows_that_differ(cli):
    done = cli("compare", "dyck", "-", stdin="B/W => (())\n# note\nW/B => [1,1,0,0]\n/ => 01\n")
    assert done.returncode == 1
    assert done.stdout.splitlines()[:2] == [
        "line 3: W/B => 1100, but should be 1010",
        "line 4: / => 01, but should be 10",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rows"),
        ("# only a comment\ninput,output\n", "no rows"),
        ("B/W 1 => W/B 0\nB/W 0\n", "line 2"),
        ("B/W 1 => W/B 0\ninput,output\n", "line 2"),
        ("B/Q 1,W/B 0\nB/W 1,W/B 0\n", "line 1"),
        ("junk => junk\nB/W 1 => W/B 0\n", "line 1"),
        ("junk\nB/W 1 => W/B 0\n", "line 1"),
        ("B/W 1,W/B 0,extra\n", "line 1"),
        ("B/W 1 =>\n", "line 1"),
        ("W/W 1 => W/B 0\n", "line 1: W/W 1 is not in tasep"),
    ],
)
def test_compare_refusals(tmp_path, text, cause):
    (tmp_path / "table").write_text(text)
    with pytest.raises(InputError, match=cause):
        combi.compare("T", tmp_path / "table")


def test_every_map_matches_its_baseline(cli):
    done = cli("regress", "--json", "--data", DATA)
    results = json.loads(done.stdout)["results"]
    assert (done.returncode, {r["map"] for r in results}) == (0, set(MAPS))
    assert len({r["map"] for r in results if r["n"] == 12}) == 10


@pytest.mark.parametrize("engine", ["reference", "compiled"])
@pytest.mark.parametrize("n", [3, 6])
def test_regress_catches_a_map_that_is_still_a_bijection(monkeypatch, engine, n):
    first, second = Tasep(n).unrank(4), Tasep(n).unrank(9)
    swap_images(monkeypatch, "dyck", n, first, second, engines=[engine])
    report = combi.regress(DATA, maps=["dyck", "motzkin"], n=7)
    assert {(r.map, r.n, r.engine) for r in report.failures} == {("dyck", n, engine)}
    assert (report.failures[0].counterexample.input == str(first)) == (n <= regress.TABLE_SIZE)


def test_regress_sees_the_last_pair_at_the_largest_size(monkeypatch):
    last = "W" * 12 + "/" + "B" * 12
    swap_images(monkeypatch, "T", 12, f"{last} 11", f"{last} 12", engines=["compiled"])
    assert [r.n for r in combi.regress(DATA, maps="T").failures] == [12]


def test_digests_do_not_depend_on_the_batches(monkeypatch):
    monkeypatch.setattr(tables, "_LEAST_LANES", 100)
    assert combi.regress(DATA, maps="T-hat", n=7).passed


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
    for spoiled, cause in (('{"format": 2}', "format 2"), ('{"format": 1, "dig', "damaged")):
        digests.write_text(spoiled)
        with pytest.raises(InputError, match=cause):
            combi.regress(tmp_path, maps="T", n=1)


def test_a_users_own_module_named_bijections(project):
    def run(*arguments):
        return subprocess.run(
            [sys.executable, *arguments], cwd=project, capture_output=True, text=True
        )

    assert run("bijections.py").stdout == "loading\n"
    assert "rename the file" in run("-c", "import bijections").stderr


def test_every_statistic_given_is_checked_once_at_every_size():
    """Two lambdas have the same name, and an iterator can be read only once."""
    statistics = [lambda c: len(c), lambda c: len(c) > 1 and c.top.count("B")]
    report = combi.check(mirror, "tasep", 2, preserves=iter(statistics))
    assert [(r.claim, r.status, r.checked) for r in report.results if r.n == 2][3:] == [
        ("preserves <lambda>", "passed", 5),
        ("preserves <lambda> (2)", "failed", 5),
    ]
