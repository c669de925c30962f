"""A user's code, in every command that takes it: its imports, prints, exits and results."""

import json
import multiprocessing
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import combi
from combi import Configuration, InputError
from combi.inputs.loading import function_at

USER = """
import os, subprocess, sys
import combi
def same(c): return c
def stop(c): sys.exit()
def stop_hard(c): os._exit(0)
def odd(c): raise GeneratorExit
def forgot(c): len(c)
def forgot_once(c): return 0 if len(c) < 2 else None
def uncalled(c): return c.top.count
def chatty(c):
    print(9, 9)
    os.write(1, b"9 9\\n")
    return 0
def loud(c):
    subprocess.run("echo 9 9", shell=True)
    return c
def one_black(n): return combi.Tasep(n, black=1)
def lazy(c): return (sys.exit() for _ in "x")
def flip(c): return combi.Configuration(c.bottom, c.top)
both = combi.Bijection(flip, flip, domain=combi.Tasep)
"""


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


@pytest.fixture(autouse=True)
def user_file(command):
    write({"u.py": USER})


@pytest.mark.parametrize("name", ["stop", "stop_hard", "odd", "lazy"])
@pytest.mark.parametrize(
    "arguments", ["u.py:same --preserves {}", "u.py:same --inverse {}", "u.py:{}"]
)
def test_an_exit_is_a_failure_that_names_the_input(command, arguments, name):
    done = command(f"check {arguments.format(name)} --on tasep -n 2 --json")
    failures = [
        r["counterexample"] for r in json.loads(done.stdout)["results"] if r["counterexample"]
    ]
    assert (done.returncode, failures[0]["input"]) == (1, "/")
    assert "Exit" in failures[0]["found"]


@pytest.mark.parametrize("name", ["stop", "stop_hard", "odd", "forgot"])
@pytest.mark.parametrize(
    ("line", "place"),
    [
        ("table tasep -n 2 --by u.py:{}", "on /"),
        ("findstat u.py:{}", "on /"),
        ("findstat u.py:{} --map", "/ has no image"),
        ("check u.py:same -n 2 --on u.py:{}", "n = 2"),
    ],
)
def test_where_there_is_no_claim_to_fail_it_is_refused(command, line, place, name):
    done = command(line.format(name))
    assert (done.returncode, done.stdout, place in done.stderr) == (2, "", True)


@pytest.mark.parametrize("source", ["import sys; sys.exit()", "import os; os._exit(0)", "1/0"])
def test_a_file_that_does_not_load(command, source):
    write({"bad.py": source})
    assert "cannot load bad.py" in command("check bad.py:f --on tasep -n 1").stderr


@pytest.mark.parametrize(
    ("name", "place"), [("forgot", "/"), ("forgot_once", "BW/BW"), ("uncalled", "/")]
)
def test_a_statistic_without_a_value_is_refused(command, name, place):
    done = command(f"check u.py:same --on tasep -n 2 --preserves {name}")
    assert (done.returncode, f"on {place}" in done.stderr) == (2, True)


def test_the_same_from_python():
    def stop(c):
        sys.exit()

    assert combi.check(lambda c: c, "tasep", 1, preserves=stop).failures[0].n == 0
    with pytest.raises(InputError, match="returns None"):
        combi.check(lambda c: c, "tasep", 1, preserves=lambda c: None)
    for function in (lambda: combi.table("tasep", 1, stop), lambda: combi.findstat_map(stop)):
        with pytest.raises(InputError, match="SystemExit"):
            function()
    write({"rows": "B/W => B/W"})
    with pytest.raises(InputError, match=r"line 1: stop fails on B/W"):
        combi.compare(combi.Bijection(stop, stop, domain=combi.Tasep), "rows")


@pytest.mark.parametrize("kind", [np.array, iter, list])
def test_a_statistic_may_be_a_vector(kind):
    def flip(c):
        return Configuration(c.bottom, c.top)

    assert combi.check(flip, "tasep", 3, preserves=lambda c: kind([len(c), c.columns.count("BB")]))
    assert not combi.check(flip, "tasep", 3, preserves=lambda c: kind([len(c), c.top.count("B")]))


def test_a_list_that_is_filled_again_is_not_compared_with_itself():
    shared = [0]

    def blacks(c):
        shared[0] = c.top.count("B")
        return shared

    assert not combi.check(lambda c: (c.bottom, c.top), "tasep", 1, preserves=blacks)


def test_ctrl_c_is_no_counterexample():
    def interrupted(c):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        combi.check(interrupted, "tasep", 1)


@pytest.mark.parametrize(
    ("line", "output"),
    [
        ("table tasep -n 0 --by u.py:chatty --format bfile", "0 1\n"),
        ("table tasep -n 0 --by u.py:chatty --format bfile --out /dev/stdout", "0 1\n"),
        ("findstat u.py:chatty -n 0", "[1,0] => 0\n"),
        ("findstat u.py:loud --map -n 0", "[1,0] => [1,0]\n"),
    ],
)
def test_prints_go_to_standard_error(command, line, output):
    done = command(line)
    assert (done.stdout, "9 9" in done.stderr) == (output, True)


def test_also_what_is_printed_as_the_process_ends(cli):
    write({"late.py": "import atexit\natexit.register(print, 9, 9)\nprint(8)\nf = len"})
    done = cli("table", "tasep", "-n", 0, "--by", "late.py:f", "--format", "bfile")
    assert (done.stdout, done.stderr) == ("0 1\n", "8\n9 9\n")


IMPORTS = {
    "at the top": ("util.py", "import util\ndef f(c): return util.K"),
    "in the function": ("util.py", "def f(c):\n from util import K\n return K"),
    "by name": ("util.py", "import importlib\ndef f(c): return importlib.import_module('util').K"),
    "a package": ("lib/__init__.py", "from lib import K\ndef f(c): return K"),
    "a folder": ("lib/util.py", "def f(c):\n from lib.util import K\n return K"),
    "a name in use": ("fractions.py", "import fractions\ndef f(c): return fractions.K"),
    "a name of ours": (
        "bijections.py",
        "import bijections, combi\nf = lambda c: bijections.K + len(*combi.sample('tasep', 0))",
    ),
    "a path of its own": (
        "more/util.py",
        "import sys\nsys.path.insert(0, __file__[:-4] + 'more')\n"
        "from util import K\nf = lambda c: K",
    ),
}


@pytest.mark.parametrize("how", IMPORTS)
def test_each_file_imports_as_it_would_under_python(command, how):
    helper, source = IMPORTS[how]
    write({f"a/{helper}": "K = 1", f"b/{helper}": "K = 2", "a/s.py": source, "b/s.py": source})
    before = list(sys.path), sys.modules["fractions"], sys.modules["bijections"]
    done = command("table tasep -n 1 --by a/s.py:f,b/s.py:f --format csv")
    assert done.stdout.splitlines()[1:] == ["0,1,2,1", "1,1,2,2"], done.stderr
    assert (sys.path, sys.modules["fractions"], sys.modules["bijections"]) == before
    assert not {"util", "lib", "s"} & sys.modules.keys()


def test_files_of_one_folder_share_their_modules_and_one_may_call_another():
    write(
        {"a/s.py": "import t\nf = lambda: t.g", "a/t.py": "def g(h): return h(), __import__('k').K"}
    )
    write({"a/k.py": "K = 1", "b/k.py": "K = 2", "b/s.py": "f = lambda: __import__('k').K"})
    g = function_at("a/t.py:g")
    assert function_at("a/s.py:f")() is g.plain
    assert g(function_at("b/s.py:f")) == (2, 1)


def test_a_script_sees_no_arguments_and_moves_no_result(command):
    source = "import argparse, os\nargparse.ArgumentParser().parse_args()\nos.chdir('a')\nf = len"
    write({"a/s.py": source})
    assert command("table tasep -n 0 --by a/s.py:f,u.py:chatty --out t.csv").returncode == 0
    assert Path("t.csv").read_text() == "n,len,chatty,count\n0,0,0,1\n"


def test_a_set_in_a_file(command):
    done = command("check u.py:same --on u.py:one_black -n 3 --json")
    assert [r["checked"] for r in json.loads(done.stdout)["results"]][::3] == [1, 3, 6]


def test_what_is_loaded_crosses_to_a_spawned_worker():
    write({"a/s.py": "f = lambda c: __import__('util').K + len(c)", "a/util.py": "K = 5"})
    f, both = function_at("a/s.py:f"), function_at("u.py:both")
    assert pickle.loads(pickle.dumps(f)) == f
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(f, Configuration("B", "W")).result() == 6
        assert pool.submit(both.inverse, "B/W").result() == Configuration("W", "B")
