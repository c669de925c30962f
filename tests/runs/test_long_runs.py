"""Checkpoints, shards and certificates."""

import json
import random
import resource
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest
from broken import break_generator, rewire, swap_images

import combi
from combi import InputError, Tasep
from combi.claims.tally import Tally
from combi.runs import checkpoint, run

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests/stored"
SMALL = {"families": "tasep", "n": 4, "core": True}


def saved(path, report):
    path.write_text(report.to_json())
    return path


def examined(path):
    with closing(checkpoint.Checkpoint(path)) as store:
        evidence = store.read()
    return sum(t.objects for ledger in evidence.ledgers.values() for t in ledger) if evidence else 0


def test_real_kills_at_random_moments(cli, tmp_path):
    path, rng = tmp_path / "run.db", random.Random(7)
    arguments = ["certify", "tasep", "-n", "18", "--from", "15", "--core", "--json"]
    unbroken = cli(*arguments).stdout
    arguments += ["--checkpoint", str(path)]
    # Saving after every unit makes it likely that a kill falls inside a transaction.
    eager = "import combi.runs.checkpoint as c, combi.cli.main as m; c._INTERVAL = 0; m.main()"
    path.touch()
    progress = []
    for _ in range(8):
        command, before = [sys.executable, "-c", eager, *arguments], path.stat().st_mtime_ns
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and path.stat().st_mtime_ns == before:
                time.sleep(0.01)
            time.sleep(rng.uniform(0, 0.5))
            process.kill()
        progress.append(examined(path))
    whole = sum(entry["objects"] for entry in json.loads(unbroken)["coverage"])
    assert progress == sorted(progress)
    assert any(0 < objects < whole for objects in progress)
    assert cli(*arguments).stdout == unbroken


def test_resuming_does_only_what_is_left(tmp_path, monkeypatch):
    def interrupt(done, total, label):
        if done > total // 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(run, "_LEAST_COST", 1)
    options, calls = {"n": 5, "reference_limit": 3, "checkpoint": tmp_path / "run.db"}, []
    with pytest.raises(KeyboardInterrupt):
        combi.certify(**options, progress=interrupt)
    resumed = combi.certify(**options, jobs=1, progress=lambda *call: calls.append(call))
    assert calls[0][1] // 2 < calls[0][0] < calls[-1][0] == calls[-1][1]
    assert resumed.to_json() == combi.certify(n=5, reference_limit=3).to_json()


def test_ctrl_c_while_two_tallies_are_joined(tmp_path, monkeypatch):
    join = Tally.__add__

    def interrupted(earlier, later):
        if earlier.objects == 30:
            raise KeyboardInterrupt
        return join(earlier, later)

    monkeypatch.setattr(run, "_LEAST_COST", 1)
    monkeypatch.setattr(run.LocalWorkers, "unit_cost", 1)
    monkeypatch.setattr(Tally, "__add__", interrupted)
    with pytest.raises(KeyboardInterrupt):
        combi.certify(**SMALL, start=4, engine="reference", jobs=1, checkpoint=tmp_path / "run.db")
    assert examined(tmp_path / "run.db") == 30


@pytest.mark.parametrize("room", [100, 14_000])
def test_a_full_disk(cli, tmp_path, room):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    command = ("certify", "periodic", "-n", 11, "--core", "--json")
    unbroken = cli(*command).stdout
    done = cli(*command, "--checkpoint", tmp_path / "run.db", preexec_fn=limit_files)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 1), done
    assert "cannot write the checkpoint" in done.stderr
    assert cli(*command, "--checkpoint", tmp_path / "run.db").stdout == unbroken


def sql(statement):
    def edit(path):
        with closing(sqlite3.connect(path)) as db, db:
            db.execute(statement)

    return edit


@pytest.mark.parametrize(
    ("spoil", "options", "cause"),
    [
        (None, {"n": 5}, "other options: there n is 4, not 5"),
        (None, {"core": False}, "other options"),
        (None, {"shard": (0, 2)}, "without --shard"),
        (lambda p: p.write_bytes(p.read_bytes()[:5000]), {}, "damaged"),
        (
            lambda p: p.write_bytes(p.read_bytes().replace(b'"objects": 42', b'"objects": 43')),
            {},
            "checksum",
        ),
        (lambda p: p.write_text("my thesis\n" * 100), {}, "not a checkpoint"),
        (lambda p: p.write_text("x"), {}, "not a checkpoint"),
        (sql("PRAGMA application_id = 5"), {}, "not a checkpoint"),
        (sql("PRAGMA user_version = 2"), {}, "newer format"),
        (sql("DELETE FROM evidence WHERE key = ''"), {}, "damaged"),
    ],
)
def test_a_wrong_checkpoint_is_refused_and_left_untouched(tmp_path, spoil, options, cause):
    path = tmp_path / "run.db"
    combi.certify(**SMALL, checkpoint=path)
    if spoil:
        spoil(path)
    before = path.read_bytes()
    with pytest.raises(InputError, match=cause):
        combi.certify(**SMALL | options, checkpoint=path)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


@pytest.mark.parametrize("resumed", [False, True])
def test_a_checkpoint_in_use(refused, tmp_path, resumed):
    path, messages = tmp_path / "run.db", []

    def intrude(done, total, label):
        messages.append(refused("certify", "tasep", "-n", 4, "--core", "--checkpoint", path))
        raise KeyboardInterrupt

    for _ in range(1 + resumed):
        with pytest.raises(KeyboardInterrupt):
            combi.certify(**SMALL, checkpoint=path, progress=intrude)
    assert "in use by another run" in messages[-1]


def test_an_edited_kernel_is_recompiled_and_its_old_checkpoint_refused(cli, refused, tmp_path):
    for package in ("combi", "bijections", "generators"):
        shutil.copytree(ROOT / package, tmp_path / package)
    command = ("certify", "tasep", "-n", 4, "--core")
    assert (
        cli(*command, "--checkpoint", "run.db", "--out", "old.json", cwd=tmp_path).returncode == 0
    )
    helper = tmp_path / "generators/sliced/line.py"
    source = helper.read_text()
    helper.write_text(source.replace("seed | (reached & open_cell)", "seed"))
    assert "other kernel code" in refused(*command, "--checkpoint", "run.db", cwd=tmp_path)
    assert cli(*command, cwd=tmp_path).returncode == 1
    assert cli("verify", "old.json", cwd=tmp_path).returncode == 1
    helper.write_text(
        source.replace("seed | (reached & open_cell)", "~(~seed & ~(reached & open_cell))")
    )
    done = cli("verify", "old.json", cwd=tmp_path)
    assert (done.returncode, "other code" in done.stdout) == (0, True)


@pytest.fixture
def shards(tmp_path):
    def make(count, **options):
        return [
            saved(
                tmp_path / f"{i}-{count}.json", combi.certify(**SMALL | options, shard=(i, count))
            )
            for i in range(count)
        ]

    return make


@pytest.mark.parametrize("count", [1, 3, 7])
def test_shards_merge_into_the_whole_run(shards, count):
    options = {"families": None, "n": 3, "core": False}
    files = shards(count, **options)
    assert combi.merge(reversed(files)).to_json() == combi.certify(**options).to_json()


def test_a_shard_is_balanced_and_says_that_it_is_partial(cli):
    command = ("certify", "tasep", "-n", 10, "--from", 10, "--core", "--shard")
    done = cli(*command, "1/4")
    assert (done.returncode, done.stdout.splitlines()[-1][:7]) == (0, "PARTIAL")
    report = json.loads(cli(*command, "3/4", "--json").stdout)
    assert (report["passed"], {r["status"] for r in report["results"]}) == (False, {"skipped"})
    assert report["results"][0]["checked"] in (58786 // 4, 58786 // 4 + 1)


def test_gaps_and_overlaps_are_named(cli, shards, tmp_path):
    (a, b, c), (half, _) = shards(3, start=4), shards(2, start=4)
    for files, words in [
        ([a, c], ["gap", "shard 1/3", "ranks 14 to 27"]),
        ([a, b, b, c], ["overlap", "shard 1/3", "ranks 14 to 27"]),
        ([half, b, c], ["overlap", "ranks 14 to 20"]),
    ]:
        done = cli("merge", *files, "--out", tmp_path / "bad.json")
        assert (done.returncode, json.loads(done.stdout)["passed"]) == (1, False)
        assert all(word in done.stderr for word in words), done.stderr
        assert not combi.verify(tmp_path / "bad.json").passed
    assert cli("merge", a, c, "--out", tmp_path / "ac.json").returncode == 1
    assert cli("merge", tmp_path / "ac.json", b).returncode == 0


def test_shards_of_other_options_or_code_do_not_merge(shards):
    (a, b), (_, _, other) = shards(2), shards(3, n=3)
    with pytest.raises(InputError, match="other options"):
        combi.merge([a, other])
    b.write_text(json.dumps(json.loads(b.read_text()) | {"code": "0" * 64}))
    with pytest.raises(InputError, match="other code"):
        combi.merge([a, b])


def test_merge_does_what_no_shard_can(shards, monkeypatch):
    with monkeypatch.context() as patch:
        break_generator(patch, Tasep, 4, lambda size: range(size - 1))
        files = shards(2, start=4)
    assert "41 were generated" in combi.merge(files).verdict
    rewire(monkeypatch, "T", 2, {item: item for item in Tasep(2).pairs()})
    failed = {r.claim: r.counterexample for r in combi.merge(shards(5, n=2)).failures}
    assert failed["irreducible"].found == "there is none"


def test_verify_says_what_it_does_not_prove(cli, tmp_path):
    path = tmp_path / "c.json"
    path.write_text(combi.certify(n=3).to_json(), encoding="utf-16", newline="\r\n")
    done = cli("verify", path, "--seed", 1)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "VERIFIED")
    assert "does not prove" in done.stdout


def bump(entry, key):
    entry[key] += 1


@pytest.mark.parametrize(
    "tamper",
    [
        lambda c: bump(c["results"][-1], "checked"),
        lambda c: c["results"].pop(),
        lambda c: c["results"].append(c["results"][0]),
        lambda c: c["coverage"].pop(),
        lambda c: c["coverage"].append(c["coverage"][-1]),
        lambda c: bump(c["coverage"][-1], "objects"),
        lambda c: bump(c["coverage"][-1], "stop"),
        lambda c: bump(c["options"], "n"),
        lambda c: c["coverage"][-1]["findings"].clear(),
        lambda c: c["coverage"][-1]["ends"].reverse(),
        lambda c: c["coverage"][-1]["findings"]["irreducible T"].update(unmarked=["BBBB/WWWW"]),
        lambda c: c["coverage"][-1]["findings"]["irreducible T"].update(unmarked=["junk"]),
        lambda c: c["coverage"][-1]["findings"]["irreducible T"].update(unmarked=["B/B", "W/W"]),
        lambda c: c.update(passed=False),
    ],
)
def test_an_inconsistent_certificate_does_not_verify(tmp_path, tamper):
    data = combi.certify(**SMALL).as_dict()
    tamper(data)
    (tmp_path / "c.json").write_text(json.dumps(data))
    assert "NOT VERIFIED" in str(combi.verify(tmp_path / "c.json", seed=0))


def test_the_spot_check_can_fail(tmp_path, monkeypatch):
    path = saved(tmp_path / "c.json", combi.certify(**SMALL, start=4))
    swap_images(monkeypatch, "T", 4, "BBWW/BWBW 0", "BWBW/BBWW 0")
    assert combi.verify(path, units=0).passed
    assert "expected the top row" in str(combi.verify(path, units=1))


def test_a_failure_is_not_laundered(tmp_path):
    data = combi.certify("3tasep", 1, core=True, printed_rates=True).as_dict()
    (tmp_path / "c.json").write_text(json.dumps(data))
    assert not combi.verify(tmp_path / "c.json").passed
    assert not combi.merge([tmp_path / "c.json"]).passed
    (tmp_path / "c.json").write_text(json.dumps(data | {"passed": True}))
    assert not combi.verify(tmp_path / "c.json").passed


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[: len(text) // 2], "truncated"),
        (lambda text: "", "truncated"),
        (lambda text: "[1]", "no format number"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "newer format 2"),
        (lambda text: text.replace('"coverage"', '"cover"'), "no field 'coverage'"),
        (lambda text: text.replace('"objects": 42', '"objects": "42"'), "well-formed"),
    ],
)
@pytest.mark.parametrize("command", ["verify", "merge"])
def test_unreadable_certificates(refused, tmp_path, spoil, cause, command):
    (tmp_path / "c.json").write_text(spoil(combi.certify(**SMALL).to_json()))
    assert cause in refused(command, tmp_path / "c.json")


@pytest.mark.parametrize(("family", "n"), [("tasep", 21), ("3tasep", 18), ("periodic", 18)])
def test_the_records_verify(family, n):
    path = ROOT / f"data/certificates/{family}.json"
    options = json.loads(path.read_text())["options"]
    assert (options["families"], options["start"], options["n"] >= n) == ([family], 0, True)
    assert combi.verify(path, units=1, seed=0).passed


def test_files_of_format_1_still_open(tmp_path):
    """These were written once, and must never be regenerated: they stand for users' own files."""
    assert combi.verify(STORED / "certificate-1.json", seed=0).passed
    shutil.copy(STORED / "checkpoint-1.db", tmp_path)
    assert combi.merge([tmp_path / "checkpoint-1.db", STORED / "shard-1.json"]).passed
