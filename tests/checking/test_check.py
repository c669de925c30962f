"""`check`, on a user's own map."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import combi
from bijections import sweeps
from bijections.catalogue import MAPS
from combi import Configuration, Tasep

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


def test_equals_holds_two_implementations_against_each_other(command):
    assert combi.check(mirror, "tasep", 4, equals=lambda c: str(mirror(c)))
    found = combi.check(mirror, "tasep", 4, equals=lambda c: c).failures[0]
    assert (found.claim, str(found.counterexample)) == (
        "equals <lambda>",
        "B/W => W/B: expected <lambda> to give the same, but it gives B/W",
    )
    assert "KeyError" in combi.check(mirror, "tasep", 1, equals={}.__getitem__).verdict
    Path("u.py").write_text(
        "import combi\ndef f(c, i): return combi.T(c, i)\ndef Y(c, i): return c, i"
    )
    line = "check u.py:f --on tasep -n 3 --walls --equals"
    assert [command(line, other).returncode for other in ("T", "f", "Y", "u.py:Y", "g")] == [
        0,
        0,
        1,
        1,
        2,
    ]


def test_two_maps_in_rows_are_compared_compiled():
    back = combi.rows.bijection(sweeps.sweep_back, sweeps.sweep, "tasep", name="back")
    for other, n in ((combi.T1, None), (back, 2)):
        results = [r for r in combi.check("T", n=4, equals=other).results if "equals" in r.claim]
        assert {r.engine for r in results} == {"compiled"}
        assert next((r.n for r in results if r.status == "failed"), None) == n
