"""Checkpoints."""

import errno
import fcntl
import json
import os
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
from broken import swap_images

import combi
from combi import InputError
from combi.checking.certificates import checkpoint
from combi.checking.certificates.subject import stored_subject, subject_of
from combi.checking.claims import lemmas
from combi.checking.claims.tally import Tally
from combi.checking.plans.options import Options
from combi.checking.runs import workers
from generators.triples import Triples

ROOT = Path(__file__).parents[3]
STORED = ROOT / "tests/stored"
SMALL = {"families": "tasep", "n": 4, "core": True}


def examined(path):
    with closing(checkpoint.Checkpoint(path)) as store:
        found = store.read()
    return sum(tally.objects for _, tally in found.tallies) if found else 0


def test_real_kills_at_random_moments(cli, tmp_path):
    path, rng = tmp_path / "run.db", random.Random(7)
    arguments = ["certify", "tasep", "-n", "17", "--from", "14", "--core", "--json"]
    unbroken = cli(*arguments).stdout
    arguments += ["--checkpoint", str(path)]
    # Saving after every unit makes it likely that a kill falls inside a transaction.
    eager = f"import {checkpoint.__name__} as c, combi.cli.main as m; c._INTERVAL = 0; m.main()"
    path.touch()
    progress = []
    for _ in range(5):
        command, before = [sys.executable, "-c", eager, *arguments], path.stat().st_mtime_ns
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and path.stat().st_mtime_ns == before:
                time.sleep(0.01)
            time.sleep(rng.uniform(0, 0.2))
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

    monkeypatch.setattr(workers, "LEAST_COST", 1)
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

    monkeypatch.setattr(workers, "LEAST_COST", 1)
    monkeypatch.setattr(workers.LocalWorkers, "unit_cost", 1)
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
        (sql("PRAGMA user_version = 3"), {}, "newer format"),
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


@pytest.fixture
def edited(tmp_path):
    """A copy of the source to run commands in, and the function that edits one of its files."""
    for package in ("combi", "bijections", "generators"):
        shutil.copytree(ROOT / package, tmp_path / package)

    def edit(file, old, new):
        text = (ROOT / file).read_text()
        assert old in text
        (tmp_path / file).write_text(text.replace(old, new))

    return edit, {"cwd": tmp_path, "env": os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}}


def test_a_checkpoint_is_tied_to_its_maps_and_claims_and_not_to_the_source(
    cli, refused, tmp_path, edited
):
    edit, options = edited
    command = ("certify", "tasep", "-n", 4, "--core", "--checkpoint", "run.db")
    assert cli(*command, "--out", "old.json", **options).returncode == 0
    sql("DELETE FROM evidence WHERE key = 'tasep 4 transitions'")(tmp_path / "run.db")
    edit("bijections/sweeps.py", "bottom | whites", "bottom")
    assert "another map T" in refused(*command, **options)
    assert cli("verify", "old.json", **options).returncode == 1
    edit("bijections/sweeps.py", "bottom | whites", "whites | bottom")
    edit("combi/checking/claims/chain.py", "anywhere(top ^ image[0])", "anywhere(top & False)")
    assert "another claim projection T" in refused(*command, **options)
    edit("combi/checking/claims/chain.py", "top row", "first row")
    edit("bijections/paths.py", "border=True", "border=False")
    done = cli(*command, "--json", **options)
    assert (done.returncode, len(json.loads(done.stdout)["versions"])) == (0, 2)
    assert "other code" in cli("verify", "old.json", **options).stdout


def test_a_plain_claim_may_be_reworded(cli, tmp_path, edited):
    edit, options = edited
    command = ("certify", "tasep", "-n", 2, "--checkpoint", "run.db", "--json")
    assert cli(*command, **options).returncode == 0
    sql("DELETE FROM evidence WHERE key = 'tasep 2 lemmas'")(tmp_path / "run.db")
    edit("combi/checking/claims/lemmas.py", "swept", "hopped")
    edit("combi/checking/claims/claim.py", "objects", "generated")
    done = cli(*command, **options)
    assert (done.returncode, len(json.loads(done.stdout)["versions"])) == (0, 2), done.stderr


def _from_size(size, function, broken):
    return lambda config, *rest: (broken if len(config) >= size else function)(config, *rest)


BREAKS = {
    "a helper": (lemmas, "by_sweeps", lambda config, wall: config, "claim sweeps"),
    "a helper at larger sizes": (
        lemmas,
        "by_sweeps",
        _from_size(6, lemmas.by_sweeps, lambda config, wall: config),
        "claim sweeps",
    ),
    "a helper that raises": (lemmas, "reduced", None, "claim orbits"),
    "a claim made empty": (lemmas.Sweeps, "fault", lambda *_: None, "claim sweeps"),
    "a new version": (lemmas.Lifting, "version", 2, "claim lifting"),
    "a plain map": (combi.walks, "_backward", lambda triple: triple, "map walks"),
    "a generator": (Triples, "defect", lambda *_: "no", "claim"),
}


@pytest.mark.parametrize("stored", [None, "halfway-1.db", "halfway-2.db"])
@pytest.mark.parametrize("kind", BREAKS)
def test_a_checkpoint_is_tied_to_what_its_plain_claims_compute(tmp_path, monkeypatch, kind, stored):
    path, (owner, name, broken, cause) = tmp_path / "run.db", BREAKS[kind]
    options = {"n": 5} if stored else {"families": "tasep", "n": 1}
    if stored:
        shutil.copy(STORED / stored, path)
    else:
        combi.certify(**options, checkpoint=path)
    monkeypatch.setattr(owner, name, broken)
    with pytest.raises(InputError, match=f"another {cause}"):
        combi.certify(**options, checkpoint=path)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("halfway-2.db", {"n": 5}),
        ("reference-2.db", {"n": 2, "engine": "reference", "printed_rates": True}),
    ],
)
def test_a_checkpoint_of_format_2_resumes(tmp_path, name, options):
    """These were stopped halfway by version 0.2.0, and must never be regenerated."""
    path, calls = shutil.copy(STORED / name, tmp_path), []
    report = combi.certify(**options, checkpoint=path, progress=lambda *call: calls.append(call))
    assert 0 < calls[0][0] < calls[0][1]
    assert report.results == combi.certify(**options).results
    assert [v["version"] for v in report.as_dict()["versions"]] == ["0.2.0", combi.__version__]


@pytest.mark.parametrize("printed_rates", [False, True])
@pytest.mark.parametrize("engine", ["compiled", "reference"])
def test_the_released_definitions_are_still_todays(engine, printed_rates):
    options = Options.checked(None, 0, 2, False, engine, printed_rates, 7)
    code = json.loads((STORED / "certificate-1.json").read_text())["code"]
    assert stored_subject(None, code, options) == subject_of(options)


def test_a_checkpoint_of_format_1_resumes(tmp_path):
    """This one was stopped halfway by version 0.1.0, and must never be regenerated."""
    path, calls = Path(shutil.copy(STORED / "halfway-1.db", tmp_path)), []
    before = examined(path)
    report = combi.certify(n=5, checkpoint=path, progress=lambda *call: calls.append(call))
    assert report.passed
    assert report.results == combi.certify(n=5).results == combi.merge(path).results
    assert 0 < before < examined(path)
    assert calls[0][0] > 0
    data = report.as_dict()
    assert (data["format"], data["versions"][0]["version"], len(data["versions"])) == (
        2,
        "0.1.0",
        2,
    )
    (tmp_path / "c.json").write_text(report.to_json())
    assert combi.verify(tmp_path / "c.json", seed=0).passed


def test_a_checkpoint_of_format_1_is_tied_to_the_maps_of_its_version(tmp_path, monkeypatch):
    swap_images(monkeypatch, "T", 4, "BBWW/BWBW 0", "BWBW/BBWW 0")
    with pytest.raises(InputError, match="another map T"):
        combi.certify(n=5, checkpoint=shutil.copy(STORED / "halfway-1.db", tmp_path))


@pytest.mark.parametrize(
    "look", [combi.merge, combi.verify, lambda path: combi.certify(**SMALL, checkpoint=path)]
)
def test_the_lock_holds_when_its_own_process_looks_at_the_file(refused, tmp_path, look):
    path = tmp_path / "run.db"

    def intrude(done, total, label):
        with pytest.raises(InputError, match="in use"):
            look(path)
        assert "in use" in refused("certify", "tasep", "-n", 4, "--core", "--checkpoint", path)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        combi.certify(**SMALL, checkpoint=path, progress=intrude)


def test_the_real_cause_of_a_checkpoint_that_cannot_be_kept(tmp_path, monkeypatch):
    def no_locks(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    combi.certify(**SMALL, checkpoint=(path := tmp_path / "run.db"))
    with monkeypatch.context() as patch:
        patch.setattr(os, "access", lambda place, mode: Path(place) != tmp_path)
        with pytest.raises(InputError, match="folder"):
            combi.certify(**SMALL, checkpoint=path)
        assert combi.merge(path).passed
    # SQLite says "busy" where locks fail, as it does here for a lock that is really held.
    monkeypatch.setattr(fcntl, "lockf", no_locks)
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        db.execute("BEGIN EXCLUSIVE")
        with pytest.raises(InputError, match="has no locks"):
            combi.certify(**SMALL, checkpoint=path)
