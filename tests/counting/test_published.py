"""`table --compare`, on terms in each form that they come in."""

import gzip
import json
from pathlib import Path

import pytest

import combi
from combi.counting import drafts
from combi.counting.entries import CATALOGUE

PUBLISHED = json.loads((Path(__file__).parents[2] / "data/oeis-terms.json").read_text())[
    "sequences"
]

ENTRY = {"number": 108, "data": "1,1,2,5,LAST", "link": ['<a href="x#y">é</a>'], "offset": "0,3"}
OTHER = {"number": 45, "data": "0,1,1,2", "offset": "0,4"}
FORMS = {
    "served": "# Greetings\n\nSearch: id:a000108\nShowing 1-1 of 1\n\n%I A000108 M1459\n"
    "%S A000108 1,1,2,\n%T A000108 5,LAST\n%C A000108 Erdős, é, #N/A\n%O A000108 0,3\n\n# End",
    "two entries": "%S A000045 0,1,1\n%O A000045 0,4\n\n%S A000108 1,1,2,5,LAST\n%O A000108 0,3",
    "json": json.dumps(ENTRY, ensure_ascii=False),
    "json list": json.dumps([OTHER, ENTRY], indent=1),
    "json search": json.dumps({"query": "id:A000108", "results": [ENTRY]}, indent="\t"),
    "stripped": "A000108 ,1,1,2,5,LAST,",
    "all of stripped": "# OEIS\nA000045 ,0,1,1,\nA000108 ,1,1,2,5,LAST,\nA000109 ,1,1,1,",
    "python": "[1, 1, 2, 5, LAST]",
    "floats": "array([ 1.0,  1.0,  2.0,\n  5.0, LAST.0])",
    "mathematica": "Out[3]= {1, 1, 2, \\\n5, LAST}",
    "pari": "%1 = [1, 1, 2, 5, LAST]",
    "gap": "[ 1, 1, 2, \n  5, LAST ];",
    "numpy": "[ 1  1  2  5 LAST]",
    "pairs": "[(0, 1), (1, 1), (2, 2), (3, 5), (4, LAST)]",
    "dict": "{0: 1, 1: 1, 2: 2, 3: 5, 4: LAST}",
    "dots": "1, 1, 2, 5, LAST, ...",
    "spaces": "1 1 2 5 LAST",
    "a row of cells": '"1";"1";"2";"5";"LAST"',
    "a column": "1\n1\n2\n5\nLAST\n",
    "a headed column": "Catalan\n1\n1\n2\n5\nLAST\n",
    "csv": "n,count\n0,1\n1,1\n2,2\n3,5\n4,LAST",
    "pandas": ",n,count\n0,0,1\n1,1,1\n2,2,2\n3,3,5\n4,4,LAST",
    "pandas, tabs": "\tn\tcount\n0\t0\t1\n1\t1\t1\n2\t2\t2\n3\t3\t5\n4\t4\tLAST",
    "a series": ",0\n0,1\n1,1\n2,2\n3,5\n4,LAST",
    "excel": "sep=;\nTerms;;\n;;\ncount;n;note\n1;0;é\n1;1;\n2;2;\n5;3;\nLAST;4;new",
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1250"])
def test_each_form_passes_if_it_is_right_and_only_then(command, form, encoding):
    right, wrong = (
        command(
            "table A000108 --compare -", stdin=FORMS[form].replace("LAST", last).encode(encoding)
        )
        for last in ("14", "15")
    )
    assert right.stdout == "PASSED: the 5 terms at indices 0 to 4 agree\n", right.stderr
    assert (wrong.returncode, "at index 4: the table has 14" in wrong.stdout) == (1, True)


@pytest.mark.parametrize(
    ("arguments", "text", "status", "message"),
    [
        ("A000108", "1 1\n2 999\n", 1, "index 2"),
        ("A000108", "3 5\n4 14\n", 0, "2 terms at indices 3 to 4 agree\n"),
        ("A000108", "%S A000108 5,14,43\n%O A000108 3,1", 1, "index 5"),
        ("A000108", "n,count\n2,2\n9,4863", 1, "n = 9"),
        ("A000108 --terms 2", "1 1\n2 999\n", 0, "1 more of the file"),
        ("A001263", "5 3\n6 1\n7 1\n8 7\n", 1, "index 8"),
        ("A001263", "0 7\n1 1\n2 1\n", 1, "starts at index 1"),
        ("A001263", "[[1], [1, 1], [1, 3, 1]]", 0, "6 terms"),
        ("A001263", "n,k,count\n4,2,6\n4,1,1\n4,3,6\n4,4,2", 1, "n = 4, k = 4"),
        ("A001263 --terms 2", "n,k,count\n1,1,1\n2,1,1\n2,2,1", 0, "1 more of the file"),
        ("tasep -n 3 --black 2", "0 7\n1 0\n2 1\n3 6\n", 1, "index 0"),
        ("tasep -n 3 --black 2", "0 0\n1 0\n2 1\n3 6\n", 0, "4 terms"),
        ("tasep -n 2 --by black", "n,black,count\n2,0,1\n2,2,1", 1, "the file has no row"),
        ("tasep -n 2 --by black", "n,black,count\n1,0,1\n1,1,1\n1,2,4", 1, "the table has 0"),
        ("tasep -n 2 --by black", "n,black,count\n2,0,1", 0, "stops before the end"),
        ("tasep -n 1 --by black,y", "n,y,black,count\n1,0,1,1\n1,1,0,1", 0, "2 counts"),
        ("tasep -n 3", FORMS["served"].replace("LAST", "14"), 0, "indices of A000108"),
        ("tasep -n 3", FORMS["served"].replace("LAST", "15"), 1, "index 4"),
        ("tasep -n 2", "n,black,count\n1,0,1", 2, "counts by black"),
        ("tasep -n 2 --by up", FORMS["two entries"].replace("LAST", "14"), 2, "several entries"),
        ("A000108", "1\n1\n#N/A\n", 2, "line 3: #N/A"),
        ("A000108", "0 1\n#VALUE! 1\n", 2, "line 2: #VALUE!"),
        ("A000108", "n,count\n24,1.2899E+12", 2, "spreadsheet"),
        ("A000108", 'n,count\n8,"1,430"', 2, "separators"),
        ("A000108", "n,count\n1,1\n1,2", 2, "line 3"),
        ("A000108", "1\n1\n2 2\n", 2, "line 3"),
        ("A000108", "[1, 1, 2", 2, "cut short"),
        ("A000108", "[1, 1, ..., 42]", 2, "'...'"),
        ("A000108", '{"results": null}', 2, "no terms"),
        ("A000108", '{"a": 1}', 2, "neither"),
        ("A000108", '{"format": 2, "rows": []}', 2, "format 2"),
        ("A000108", "sep=;", 2, "no terms"),
        ("A000108", b"0 1\n1 1\xe9\n", 2, "line 2: this is not UTF-8"),
        ("A000108", gzip.compress(b"1, 1", mtime=0), 2, "gunzip"),
    ],
)
def test_all_is_compared_or_said(command, arguments, text, status, message):
    done = command(f"table {arguments} --compare -", stdin=text)
    assert (done.returncode, message in done.stdout + done.stderr) == (status, True), done


TABLES = [
    *CATALOGUE,
    "tasep -n 8",
    "periodic -n 5",
    "tasep -n 5 --by white",
    "3tasep -n 5 --by black --cross 2",
    "tasep -n 6 --from 2",
    "tasep -n 5 --from 2 --by black",
    "periodic -n 4 --by primes",
]


@pytest.mark.parametrize("arguments", TABLES)
@pytest.mark.parametrize("form", ["text", "csv", "json", "bfile", "oeis"])
def test_what_we_write_we_read(command, arguments, form):
    text = command(f"table {arguments} --format {form}").stdout
    done = command(f"table {arguments} --compare -", stdin=text)
    assert (done.returncode, "not compared" in done.stdout) == (0, False), done


@pytest.mark.parametrize("number", sorted(set(CATALOGUE) - {"A064062"}))
def test_a_draft_under_an_a_number_is_that_entry(monkeypatch, number):
    monkeypatch.setattr(drafts, "TIME_LIMIT", 0)
    request = CATALOGUE[number].request
    draft = combi.table(request.set_text, 5, request.by, **request.content).format("oeis")
    fields = {line[1]: line[11:] for line in draft.splitlines()}
    terms = [int(term) for term in "".join(fields.get(tag, "") for tag in "STU").split(",")]
    assert draft.startswith(f"%S {number} ")
    assert (terms, fields["O"]) == (
        PUBLISHED[number]["terms"][: len(terms)],
        PUBLISHED[number]["offset"],
    )
    assert draft == combi.sequence(number, len(terms)).format("oeis")


def test_a_draft_is_named_in_its_own_indices():
    assert "with n-1 columns; a(0) = 1." in combi.table("tasep", 8).format("oeis")
    assert "with n+1 columns." in combi.sequence("A000346", 9).format("oeis")
    assert "n-1 columns, with black = k-1." in combi.sequence("A001263", 9).format("oeis")
    assert combi.table("tasep", 8, start=2).format("oeis").startswith("%S A000000 5,14,")


def test_a_repeated_option_is_not_dropped(command):
    assert command("table tasep -n 2 --by black --by up,y --format csv").stdout.startswith(
        "n,black,up,y,count\n"
    )
    Path("wrong").write_text("1, 1, 3")
    Path("right").write_text("1, 1, 2, 5")
    done = command("table A000108 --compare wrong --compare right")
    assert (done.returncode, [line[:6] for line in done.stdout.splitlines()]) == (
        1,
        ["FAILED", "PASSED"],
    )
    assert command("stationary tasep -n 2 --row BB --row BW --format csv").stdout.endswith(
        "BB,1/5\nBW,2/5\n"
    )
    for earlier, later in (("--show density", "--show current"), ("--beta 2", "--entry 3")):
        done = command(f"stationary tasep -n 2 {earlier} {later}")
        assert (done.returncode, done.stdout) == (
            0,
            command(f"stationary tasep -n 2 {later}").stdout,
        )
        assert f"{later} replaces the earlier {earlier.split()[1]}" in done.stderr
    done = command("count tasep -n 2 -n 3")
    assert (done.stdout, done.stderr) == ("14\n", "combi: -n 3 replaces the earlier 2\n")
