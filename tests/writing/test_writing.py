"""Every `--out`: its format, where it writes, and what it refuses before the work."""

import os
from pathlib import Path

import pytest

from combi import InputError
from combi.writing.files import write_whole

QUICK = {
    "table": "table A000108 --terms 4",
    "findstat": "findstat up -n 1",
    "stationary": "stationary tasep -n 1",
    "graph": "graph tasep -n 1",
    "draw": "draw B/W",
}
# Each of these would be refused for its size, if the work were begun.
ENDLESS = [
    "table tasep -n 900 --by area",
    "findstat up -n 99",
    "stationary tasep -n 99",
    "graph tasep -n 99",
    "draw tasep -n 99",
    "plot density -n 9999 --format svg",
]


@pytest.mark.parametrize("name", QUICK)
@pytest.mark.parametrize("out", ["/dev/stdout", "/dev/fd/1", "-", "link"])
def test_standard_output_is_written_in_place(command, name, out):
    Path("link").symlink_to("/dev/stdout")
    expected = command(QUICK[name]).stdout
    os.write(1, b"log\n")
    assert command(QUICK[name], "--out", out).stdout == f"log\n{expected}"


@pytest.mark.parametrize("mode", ["a", "r+"])
def test_a_log_behind_a_descriptor_keeps_what_it_had(command, mode):
    Path("log").write_text("old\n")
    with Path("log").open(mode) as log:
        log.seek(0, os.SEEK_END)
        command("table A000108 --terms 1 --format bfile --out", f"/dev/fd/{log.fileno()}")
        os.write(log.fileno(), b"more\n")
    assert Path("log").read_text() == "old\n0 1\nmore\n"


def test_a_pipe_and_a_link_stay_what_they_are(command):
    os.mkfifo("pipe")
    reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    Path("link").symlink_to("file")
    for out in ("pipe", "link"):
        command("table A000108 --terms 1 --format bfile --out", out)
    assert (os.read(reader, 99), Path("file").read_bytes()) == (b"0 1\n", b"0 1\n")
    assert (Path("pipe").is_fifo(), Path("link").is_symlink()) == (True, True)
    os.close(reader)


@pytest.mark.parametrize(
    ("name", "out", "form"),
    [
        ("table", "t.CSV", "csv"),
        ("table", "t.json", "json"),
        ("table", "t.tex", "latex"),
        ("table", "b000108.txt", "bfile"),
        ("table", "t.txt", "text"),
        ("stationary", "s.csv", "csv"),
        ("stationary", "s.json", "json"),
        ("stationary", "run.7", "text"),
        ("graph", "g.gv", "dot"),
        ("graph", "g.txt", "dot"),
        ("graph", "g.xml", "graphml"),
        ("draw", "p.tex", "tikz"),
        ("draw", "p.svg", "svg"),
    ],
)
def test_the_name_says_the_format(command, name, out, form):
    command(QUICK[name], "--out", out)
    assert Path(out).read_text() == command(QUICK[name], "--format", form).stdout != ""


@pytest.mark.parametrize("name", QUICK)
@pytest.mark.parametrize("out", ["p.pdf", "p.PNG", "p.xlsx", "p.csv.gz"])
def test_a_name_of_another_format_is_refused(command, name, out):
    assert "its name says" in command(QUICK[name], "--out", out).stderr
    assert not Path(out).exists()


def test_the_option_comes_before_the_name(command):
    command("draw B/W --format svg --out p.pdf")
    assert Path("p.pdf").read_text().startswith("<svg")


@pytest.mark.parametrize("line", ENDLESS)
@pytest.mark.parametrize(
    ("out", "cause"),
    [
        ("loop", "symbolic links"),
        ("loop/x", "symbolic links"),
        ("none/x", "no folder"),
        ("new/", "folder"),
        (".", "folder"),
        ("", "empty"),
        ("x" * 300, "too long"),
        ("/dev/fd/987", "Bad file descriptor"),
    ],
)
def test_a_bad_destination_is_refused_before_the_work(command, line, out, cause):
    Path("loop").symlink_to("loop")
    assert cause in command(line, "--out", out).stderr


@pytest.mark.parametrize("line", ENDLESS)
def test_a_writable_file_in_an_unwritable_folder(command, line):
    Path("locked").mkdir()
    Path("locked/x").write_text("old")
    Path("locked/x").chmod(0o666)
    Path("locked").chmod(0o555)
    command(line)  # imports, which another user may not be able to read
    user = os.geteuid()
    above = [folder for folder in (Path.cwd(), *Path.cwd().parents) if "pytest" in str(folder)]
    modes = {folder: folder.stat().st_mode for folder in above}
    try:
        for folder in above:
            folder.chmod(modes[folder] | 0o011)
        os.seteuid(user or 65534)
        done = command(line, "--out", "locked/x")
    finally:
        os.seteuid(user)
        for folder, mode in modes.items():
            folder.chmod(mode)
    assert "no file can be made in its folder" in done.stderr
    assert Path("locked/x").read_text() == "old"


@pytest.mark.parametrize(
    "line", ["table A000108 --compare mine", "table tasep -n 1 --by mine:f", "findstat mine:f"]
)
def test_an_input_is_not_written_over(command, line):
    Path("mine").write_text("kept")
    assert "also an input" in command(line, "--out", "./mine").stderr
    assert Path("mine").read_text() == "kept"


def test_closed_streams(cli, refused, tmp_path):
    assert (
        cli("draw", "B/W", "--out", tmp_path / "p", preexec_fn=lambda: os.close(1)).returncode == 0
    )
    assert "descriptor" in refused("draw", "B/W", preexec_fn=lambda: os.close(1))
    assert "cannot read" in refused("apply", "T", preexec_fn=lambda: os.close(0))


def test_pieces_are_written_whole_or_not_at_all(tmp_path):
    def pieces():
        yield "new"
        raise InputError("halfway")

    (tmp_path / "x").write_text("old")
    with pytest.raises(InputError, match="halfway"):
        write_whole(tmp_path / "x", pieces())
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
