"""Shards, and the certificates that `merge` and `verify` read."""

import json
import shutil
from pathlib import Path

import pytest
from broken import break_generator, rewire, swap_images

import combi
from combi import InputError, Tasep

ROOT = Path(__file__).parents[3]
STORED = ROOT / "tests/stored"
SMALL = {"families": "tasep", "n": 4, "core": True}


def saved(path, report):
    path.write_text(report.to_json())
    return path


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


@pytest.mark.parametrize("count", [1, 5])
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


def test_shards_of_other_options_or_maps_do_not_merge(shards):
    (a, b), (_, _, other) = shards(2), shards(3, n=3)
    with pytest.raises(InputError, match="other options"):
        combi.merge([a, other])
    data = json.loads(b.read_text())
    data |= {"code": "0" * 64, "versions": [{"version": "9", "code": "0" * 64}]}
    b.write_text(json.dumps(data))
    assert [v["version"] for v in combi.merge([a, b]).as_dict()["versions"]] == [
        combi.__version__,
        "9",
    ]
    data["subject"]["map T"] = "0"
    b.write_text(json.dumps(data))
    with pytest.raises(InputError, match="other code, with another map T"):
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


def test_verify_names_the_scope_of_a_certificate_and_echoes_no_prose(tmp_path):
    data, boast = combi.certify("tasep", 3, core=True).as_dict(), "true for every n"
    data |= {"version": boast, "machine": [boast], "code": boast, "remark": boast}
    data["versions"] = [{"version": boast, "code": boast}]
    (path := tmp_path / "c.json").write_text(json.dumps(data))
    text = str(combi.verify(path))
    assert "  tasep: enumeration, bijection, transport, projection, irreducible\n" in text
    assert "It lacks every claim on 3tasep and periodic.\nIt lacks the claims that `--core`" in text
    assert ("true for" in text, "not vouched for" in text) == (False, True)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"printed_rates": false', '"printed_rates": "false"', "option printed_rates"),
        ('"core": true', '"core": "no"', "option core"),
        ('"results":', '"results": [], "results":', "'results' twice"),
    ],
)
def test_a_certificate_that_can_be_read_in_two_ways_is_refused(tmp_path, old, new, cause):
    text = combi.certify("tasep", 2, core=True).to_json()
    (path := tmp_path / "c.json").write_text(text.replace(old, new))
    for command in (combi.verify, combi.merge):
        with pytest.raises(InputError, match=cause):
            command(path)


def bump(entry, key):
    entry[key] += 1


def split(data, objects=0, inputs=0, descends=0):
    """Put the last range in two halves, of which the first borrows from the second."""
    halves = [combi.certify(**SMALL, shard=(i, 2)).as_dict()["coverage"][-1] for i in (0, 1)]
    for half, sign in zip(halves, (1, -1), strict=True):
        half["objects"] += sign * objects
        half["inputs"] += sign * (inputs + 5 * objects)
        half["findings"]["irreducible T"]["marks"]["descends"] += sign * (descends + objects)
    data["coverage"][-1:] = halves


def test_a_range_in_two_honest_halves_verifies(tmp_path):
    split(data := combi.certify(**SMALL).as_dict())
    (tmp_path / "c.json").write_text(json.dumps(data))
    assert combi.verify(tmp_path / "c.json").passed


def test_merge_says_that_it_takes_the_files_word(cli, shards):
    assert "takes the files' word" in cli("merge", *shards(2)).stderr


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
        lambda c: c.update(problems=["a gap"]),
        lambda c: c.update(shards=["0/2"]),
        lambda c: c["results"][-1].update(engine="reference"),
        lambda c: c["results"][-1].update(claim="riemann"),
        lambda c: c["results"][-1].update(reason="none"),
        lambda c: c["results"][-1].update(counterexample={"input": "B/W"}),
        lambda c: c["options"].update(engine="reference"),
        lambda c: bump(c["coverage"][-1], "inputs"),
        lambda c: c["coverage"][-1].update(replayed=-1),
        lambda c: c["coverage"][-1].update(replayed=43),
        lambda c: c["coverage"][-1].update(ends=None),
        lambda c: c["coverage"][-1]["findings"].update({"riemann T": {}}),
        lambda c: c["coverage"][-1]["findings"].update({"bijection T": {"marks": {"x": 1}}}),
        lambda c: c["coverage"][-1]["findings"]["irreducible T"]["marks"].update(rises=0),
        lambda c: c["subject"].pop("claim transport T in tasep transitions"),
        lambda c: split(c, objects=1),
        lambda c: split(c, objects=30),
        lambda c: split(c, inputs=5),
        lambda c: split(c, descends=1),
    ],
)
def test_an_inconsistent_certificate_does_not_verify(tmp_path, tamper):
    data = combi.certify(**SMALL).as_dict()
    tamper(data)
    (tmp_path / "c.json").write_text(json.dumps(data))
    assert "NOT VERIFIED" in str(combi.verify(tmp_path / "c.json", units=0))
    with pytest.raises(InputError, match="inconsistent"):
        combi.merge(tmp_path / "c.json")


def test_the_spot_check_can_fail(tmp_path, monkeypatch):
    path = saved(tmp_path / "c.json", combi.certify(**SMALL, start=4))
    swap_images(monkeypatch, "T", 4, "BBWW/BWBW 0", "BWBW/BBWW 0")
    assert "another map T" in str(combi.verify(path, units=0))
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
        (lambda text: text.replace('"format": 2', '"format": 3'), "newer format 3"),
        (lambda text: text.replace('"coverage"', '"cover"'), "no field 'coverage'"),
        (lambda text: text.replace('"objects": 42', '"objects": "42"'), "well-formed"),
    ],
)
@pytest.mark.parametrize("command", ["verify", "merge"])
def test_unreadable_certificates(refused, tmp_path, spoil, cause, command):
    (tmp_path / "c.json").write_text(spoil(combi.certify(**SMALL).to_json()))
    assert cause in refused(command, tmp_path / "c.json")


@pytest.mark.parametrize(("family", "n"), [("tasep", 21), ("3tasep", 18), ("periodic", 18)])
@pytest.mark.parametrize("name", ["data/certificates/{}.json", "tests/stored/record-{}-1.json"])
def test_the_records_verify(family, n, name):
    path = ROOT / name.format(family)
    options = json.loads(path.read_text())["options"]
    assert (options["families"], options["start"], options["n"] >= n) == ([family], 0, True)
    assert combi.verify(path, units=1, seed=0).passed


def test_files_of_format_1_still_open(tmp_path):
    """These were written once, and must never be regenerated: they stand for users' own files."""
    assert combi.verify(STORED / "certificate-1.json", seed=0).passed
    shutil.copy(STORED / "checkpoint-1.db", tmp_path)
    assert combi.merge([tmp_path / "checkpoint-1.db", STORED / "shard-1.json"]).passed
    assert combi.merge(STORED / "certificate-1.json").as_dict()["format"] == 1


@pytest.mark.parametrize(
    ("old", "options"),
    [("shard-1.json", {"n": 3, "core": True}), ("all-claims-shard-1.json", {"n": 2})],
)
def test_shards_of_both_formats_merge(tmp_path, old, options):
    new = saved(tmp_path / "new.json", combi.certify(**options, shard=(0, 2)))
    for files in ([STORED / old, new], [new, STORED / old]):
        whole = combi.merge(files)
        skipped = {r.claim for r in whole.results if r.status == "skipped"}
        assert (whole.passed, skipped) == (
            True,
            set() if "core" in options else {"classes", "reduced"},
        )
        assert combi.verify(saved(tmp_path / "whole.json", whole), seed=0).passed


def test_files_of_format_2_still_open(tmp_path):
    """Nor must these be regenerated."""
    assert combi.verify(STORED / "certificate-2.json", seed=0).passed
    path = shutil.copy(STORED / "checkpoint-2.db", tmp_path)
    assert combi.certify(n=2, checkpoint=path).results == combi.certify(n=2).results


def test_an_output_does_not_replace_a_checkpoint_or_lie_about_its_format(refused, tmp_path):
    combi.certify(**SMALL, checkpoint=(path := tmp_path / "run"))
    assert "also an input" in refused("merge", path, "--out", path)
    assert "says pdf" in refused("certify", "-n", 25, "--out", tmp_path / "c.pdf")
