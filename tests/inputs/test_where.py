"""A set with a condition, a pattern and a stepwise statistic, wherever a SET or a STAT is taken."""

import pickle
import re
from pathlib import Path

import cloudpickle
import pytest

import combi
from combi import InputError
from combi.inputs.loading import function_at
from combi.inputs.sets import set_named

MINE = """
import combi

def back(path): return path[::-1].translate(str.maketrans("01", "10"))
def back_on_arrays(path): return 1 - path[::-1]
def same(path): return path
def hills(path):
    return sum(path[i : i + 2] == "10" and 2 * path[:i].count("1") == i for i in range(len(path)))
def words(n): return [format(k, f"0{n}b") for k in range(2**n)]
def ones(word): return word.count("1")
tops = combi.stepwise(lambda last, step, height: (step, height * (last + step == "UD")), "")
"""
FINE = "dyck-paths where no(@0 UD)"
MIRROR = Path(__file__).parents[2] / "examples" / "mirror.py"


@pytest.fixture
def run(command):
    Path("my-own.py").write_text(MINE)

    def output(*words, status=0):
        done = command("", *words)
        assert done.returncode == status, done
        return done.stdout + done.stderr

    return output


@pytest.mark.parametrize("sets", [FINE, "dyck-paths where my-own.py:hills == 0"])
def test_count_list_rank_unrank_and_findstat(run, sets):
    assert run("count", sets, "-n", 7) == "186\n"
    assert run("list", sets, "-n", 3) == "110100\n111000\n"
    assert run("rank", sets, "111000") == "1\n"
    assert run("unrank", sets, "-n", 3, 0) == "110100\n"
    assert "does not meet" in run("rank", sets, "101100", status=2)
    assert "the family is empty" in run("unrank", sets, "-n", 1, 0, status=2)
    assert run("findstat", "count(UU)", "--on", sets, "-n", 2) == "[1,1,0,0] => 1\n"


def test_conditions_on_other_sets(run):
    no_11 = "my-own.py:words where no(UU) and ones>=1"
    assert run("count", no_11, "-n", 5) == "12\n"
    assert run("unrank", no_11, "-n", 3, 3) == run("list", no_11, "-n", 3).splitlines(True)[3]
    assert run("rank", no_11, run("unrank", no_11, "-n", 3, 2).strip(), "-n", 3) == "2\n"
    assert "PASSED" in run("check", "my-own.py:same", "--on", no_11, "-n", 4)
    assert run("list", "tasep where no(BB)", "-n", 2, "--black", 1).count("\n") == 3
    assert run("count", "polyominoes where black == 1", "-n", 3) == "6\n"
    rings = "periodic where cross == 1 and height < 9"
    assert (run("count", rings, "-n", 3), run("list", rings, "-n", 3).count("\n")) == ("15\n", 15)


def test_motzkin_paths(run):
    assert run("list", "motzkin-paths", "-n", 3) == "HHH\nHUD\nUDH\nUHD\n"
    assert run("count", "motzkin-paths", "-n", 13) == "41835\n"
    last = "U" * 150 + "D" * 150
    assert (
        int(run("rank", "motzkin-paths", last)) + 1 == combi.table("motzkin-paths", 300).terms()[-1]
    )


@pytest.mark.parametrize(
    ("function", "options"), [("back", ("--jobs", 2)), ("back_on_arrays", ("--jit",))]
)
def test_check(run, function, options):
    line = "check", f"my-own.py:{function}", "--on", FINE, "-n", 7, *options
    holds = "count(U{2,3} @>=2 #)=count(@>=2 D{2,3}),count(^U*#U)=count(D+$)"
    kept = "tops,peaks-my-own.py:tops,count(@even UD|UD @even)"
    assert "PASSED" in run(*line, "--carries", holds, "--preserves", kept)
    failure = run(*line, "--preserves", "count(UUD)", status=1)
    assert "n = 4: 11011000 => 11100100: expected the same count(UUD), but 2 becomes 1" in failure
    leaves = "check", f"my-own.py:{function}", "--on", "dyck-paths where no(^UD)", "-n", 3, *options
    assert "110010 => 101100" in run(*leaves, status=1)


def test_check_runs_a_statistic_compiled_on_a_map_in_rows():
    mirror = function_at(f"{MIRROR}:mirror")
    kept = ["count(.)", "count(B) + white", "count(B+ @0 W)", "y"]
    compiled = combi.check(mirror, n=5, preserves=kept)
    plain = combi.check(lambda c, wall: mirror(c, wall), "tasep", 5, walls=True, preserves=kept)

    def outcomes(report):
        return {(r.n, r.claim): r.counterexample for r in report.results if "pres" in r.claim}

    assert {r.engine for r in compiled.results if "preserves" in r.claim} == {"compiled"}
    assert outcomes(compiled) == outcomes(plain)
    assert {r.claim for r in compiled.failures} == {"preserves count(B+ @0 W)", "preserves y"}


def test_orbits(run):
    difference = "count(UUD) - count(UDD)"
    found = run("orbits", "my-own.py:back", "--on", FINE, "-n", 5, "--homomesy", difference)
    assert re.search(re.escape(difference) + r".*homomesic.* 0", found), found


def test_a_set_with_a_condition_is_a_value():
    for text in (FINE, "dyck-paths where dinv == 2"):
        members = set_named(text)(5)
        assert members == set_named(text)(5) != set_named(f"{text} and peaks > 1")(5)
        copy = pickle.loads(cloudpickle.dumps(members))
        assert (copy, list(copy)) == (members, list(members))


def test_an_input_is_not_overwritten(run):
    for asked in (("dyck-paths where my-own.py:hills > 0",), (FINE, "--total", "1+my-own.py:tops")):
        run("table", *asked, "-n", 3, "--format", "csv", "--out", "my-own.py", status=2)
    assert Path("my-own.py").read_text() == MINE


@pytest.mark.parametrize("name", ["dyck-paths", "motzkin", "3tasep", "periodic"])
def test_what_a_stepwise_function_is_given(name):
    def step(memory, letter, height):
        assert letter in ("U", "D", "H", "BB", "BW", "WB", "WW", "XX")
        return memory + 1, 10**20 * height

    statistic = combi.stepwise(step, 0, lambda steps: -steps)
    area = {"dyck-paths": "2*area + count(U)"}.get(name, "area")
    length = 8 if name == "dyck-paths" else 4
    expected = combi.table(name, 4, area, start=4).counts
    table = combi.table(name, 4, statistic, start=4)
    assert table.counts == {(4, 10**20 * k - length): c for (_, k), c in expected.items()}
    assert table.method == ("enumerate" if name == "periodic" else "recurrence")


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (lambda memory, letter, height: 1, "a memory and an amount"),
        (lambda memory, letter, height: ([], 1), "hashable"),
        (lambda memory, letter, height: (0, 0.5), "must be an integer"),
        (lambda memory, letter, height: (0, 1 // height), r"step\(None, 'U', 0\): ZeroDivision"),
    ],
)
@pytest.mark.parametrize("method", ["recurrence", "enumerate"])
def test_a_bad_stepwise_function_gets_one_line(step, message, method):
    with pytest.raises(InputError, match=message):
        combi.table("dyck-paths", 3, combi.stepwise(step), method=method)
