"""The basic commands, and what all commands share."""

import json
import os
import pty
import subprocess
import sys
from math import comb

import pytest

import combi
from combi.cli.main import COMMANDS
from combi.writing.files import write_whole
from generators.notation import digits


@pytest.mark.parametrize(
    ("command", "output"),
    [
        ("count tasep -n 0", "1"),
        ("count 3tasep -n 4 --cross 1 --black 1", "20"),
        ("count tasep -n 3 --black 5", "0"),
        ("count tasep -n 3 --cross 1", "0"),
        ("count periodic -n 0", "0"),
        ("list tasep -n 0", "/"),
        ("list periodic -n 2 --white 0", "BX/WX\nXB/XW\nXX/XX"),
        ("rank tasep WB/BW", "3"),
        ("rank tasep --black 1 ○ ● / ● ○", "2"),
        ("rank 3tasep /", "0"),
        ("unrank 3tasep -n 1 2", "X/X"),
        ("apply T BBWW/BWBW 2", "BWBW/BBWW 1"),
        ("apply T --inverse BWBW/BBWW 1 --class", "BBWW/BWBW 2 a'"),
        ("apply T 1 0 / 0 1 1", "WB/BW 0"),
        ("apply motzkin /", "."),
        ("apply motzkin --inverse .", "/"),
        ("apply dyck --inverse (())", "B/W"),
    ],
)
def test_outputs(cli, command, output):
    done = cli(*command.split())
    assert (done.returncode, done.stdout, done.stderr) == (0, output + "\n", "")


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("", "required"),
        ("frobnicate", "invalid choice"),
        ("count tasep -n -1", "negative"),
        ("count tasep -n x", "invalid int"),
        ("count tasep -n 1000000", "limit of 100000"),
        ("count periodic -n 3 --cross 0", "at least one cross"),
        ("list tasep -n 1000000", "limit"),
        ("rank tasep WB/WB", "positivity fails at wall 1"),
        ("unrank tasep -n 2 5", "0 to 4"),
        ("unrank tasep -n 2 -1", "0 to 4"),
        ("unrank tasep -n 5000 0", "limit of 2000"),
        ("apply T B/W 2", "walls are 0 to 1"),
        ("apply T3 B/W 0", "unknown map"),
        ("apply dyck B/W --class", "no classes"),
        ("certify -n 31", "limit of 30"),
        ("certify asep -n 3", "unknown family"),
        ("certify -n 3 --shard 2/2", "count from 0"),
        ("certify -n 3 --scheduler typo://127.0.0.1:1", "unknown address scheme"),
        ("certify -n 3 --shard half", "I/K"),
        ("certify -n 25 --out nowhere/out.json", "no folder"),
    ],
)
def test_refusals(refused, command, cause):
    assert cause in refused(*command.split())


@pytest.mark.parametrize("command", COMMANDS)
def test_help(cli, command):
    assert cli(command, "--help").stdout.startswith(f"usage: combi {command}")


def test_long_integers_print_and_read_in_full(cli):
    assert cli("count", "tasep", "-n", 9000).stdout.strip() == digits(comb(18002, 9001) // 9002)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_piped_input_as_people_save_it(cli, encoding, newline):
    text = newline.join(["# moves", "", "  WBB/BWW\u00a00  # entry", "●○●/○●○\t3"])
    assert cli("apply", "T", stdin=text.encode(encoding)).stdout == "BBB/WWW 3\nBWW/WBB 1\n"


def test_an_error_names_its_line_and_keeps_the_results_before_it(cli, refused):
    text = "B/W 1\n\n# next\nW/W 0\n"
    assert "line 4" in refused("apply", "T", stdin=text)
    assert cli("apply", "T", stdin=text).stdout == "W/B 0\n"
    assert "line 2: this is not UTF-8" in refused("apply", "T", stdin=b"# caf\xe9\n\x95/W 0\n")


@pytest.mark.parametrize(
    ("command", "status"), [("list tasep -n 30", 0), ("certify -n 1 --core --printed-rates", 1)]
)
def test_a_closed_pipe_is_quiet_and_hides_no_failure(command, status):
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [sys.executable, "-m", "combi", *command.split()]
    done = subprocess.run(arguments, stdout=writer, stderr=subprocess.PIPE, timeout=60)
    os.close(writer)
    assert done.returncode == status
    assert b"Error" not in done.stderr


def test_certify_for_a_script(cli, tmp_path):
    done = cli("certify", "tasep", "-n", 3, "--core", "--json", "--out", tmp_path / "c.json")
    report = json.loads(done.stdout)
    assert (done.returncode, report["format"], report["passed"]) == (0, 2, True)
    row = {"family": "tasep", "n": 3, "claim": "bijection", "map": "T", "status": "passed"}
    row |= {"checked": 56, "counterexample": None}
    assert any(row.items() <= result.items() for result in report["results"])
    assert (tmp_path / "c.json").read_text() == done.stdout


def test_certify_for_a_person(cli):
    done = cli("certify", "3tasep", "-n", 1, "--core", "--printed-rates")
    assert done.returncode == 1
    assert "│●┃  input" in done.stdout
    assert done.stdout.splitlines()[-1].startswith("FAILED: transport of T2 on 3tasep at n = 1")


def test_a_terminal_shows_a_bar_and_no_early_forecast():
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "combi", "certify", "tasep", "-n", "6", "--core"]
    env = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, env=env, timeout=60)
    shown = os.read(screen, 1 << 16).decode(errors="replace")
    os.close(screen)
    os.close(terminal)
    assert "%" in shown
    assert "left" not in shown
    assert done.stdout.splitlines()[-1].startswith(b"PASSED")


def test_quick_commands_load_no_heavy_library():
    code = "import sys, combi.cli.main as m; m.main(['count', 'tasep', '-n3']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "combi.cli.count" in loaded.split()
    assert not {"numpy", "llvmlite", "flint", "networkx", "rich"} & set(loaded.split())


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "table.txt"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(combi.InputError, match="No space left"):
        write_whole(path, "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
