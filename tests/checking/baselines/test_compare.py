"""`compare`, on tables as other programs write them."""

import pytest

import combi
from bijections.bijection import sets_at
from bijections.catalogue import MAPS
from combi import InputError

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


FOREIGN = {
    "pandas": ("dyck", ",input,output\n0,B/W,1100\n1,W/B,1010\n"),
    "pandas, other names": ("dyck", ",w,dyck\n0,B/W,1100.0\n1,W/B,1010\n"),
    "pandas, no names": ("dyck", ",0,1\n0,B/W,1100\n1,W/B,1010\n"),
    "pandas, tabs": ("dyck", "\tinput\toutput\n0\tB/W\t1100\n1\tW/B\t1010\n"),
    "pandas, tabs and other names": ("dyck", "\tw\tdyck\n0\tB/W\t1100\n1\tW/B\t1010\n"),
    "R": ("dyck", '"","w","f(w)"\n"1","B/W","1100"\n"2","W/B","1010"\n'),
    "R, a table": ("dyck", '"input"\t"output"\n"1"\t"B/W"\t"1100"\n"2"\t"W/B"\t"1010"\n'),
    "other names": ("dyck", "w,dyck\nB/W,1100\nW/B,1010\n"),
    "capitals": ("dyck", 'W,D\nB/W,\'1100\nW/B,="1010"\n'),
    "a name that is a word": ("motzkin", "c,w\nB/W,B\nW/B,W\n"),
    "remarks": ("dyck", 'note,input,output\n"no. #1",B/W,1100\n\udce9,W/B,1010\n'),
    "two cells": ("T", "B/W,1,W/B,0\nW/B,0,B/W,1\n"),
    "two named cells": ("T", ",input,wall,output,wall\n0,B/W,1,W/B,0\n1,W/B,0,B/W,1\n"),
    "spaces": ("T", "B/W 1 W/B 0\nW/B 0 B/W 1\n"),
    "tuples": ("T", "('B/W', 1) -> ('W/B', 0)\n(W/B, 0) |--> (B/W, 1)\n"),
    "tuples in cells": ("T", "\"('B/W', 1)\",\"('W/B', 0)\"\n(W/B, 0),(B/W, 1)\n"),
    "arrows": ("dyck", "B/W ↦ (1, 1, 0, 0)\nW/B→[1 0 1 0]\n"),
    "colons": ("dyck", "B/W: [1, 1, 0, 0]\nW/B: ()()\n"),
    "rules": ("dyck", '{"B/W" -> {1, 1, 0, 0},\n "W/B" -> {1, 0, 1, 0}}\n'),
    "a dict": ("T", "{('B/W', 1): ('W/B', 0), ('W/B', 0): ('B/W', 1)}"),
    "a list": ("dyck", "[('B/W', '1100'), ('W/B', [1, 0, 1, 0])]"),
    "a tuple a line": ("dyck", "('B/W', '1100'),\n('W/B', '1010')\n"),
    "records": (
        "dyck",
        '[\n{"output": "1100", "input": "B/W"},\n{"input": "W/B", "output": "1010"}\n]',
    ),
    "braces": ("polyomino", "B/W -> {{0, 1, 1}, {1, 1, 0}}\nW/B -> ((0,0,1),(1,0,0))\n"),
}


@pytest.mark.parametrize("layout", FOREIGN)
def test_tables_as_other_systems_print_them(tmp_path, layout):
    name, text = FOREIGN[layout]
    (tmp_path / "t").write_text(text, errors="surrogateescape")
    outcome = combi.compare(name, tmp_path / "t")
    assert (outcome.passed, outcome.rows) == (True, 2)
    (tmp_path / "t").write_text(text.replace("B/W", "W/B", 1), errors="surrogateescape")
    assert len(combi.compare(name, tmp_path / "t").differences) == 1


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("#N/A,#N/A", "#N/A is a spreadsheet's error"),
        ("#REF!;1100", "#REF!"),
        ("#WERT! => 1100", "#WERT!"),
        ("#DIV/0!", "#DIV/0!"),
        ("B/W,#NAME?", "#NAME"),
        ("########,1100", "spreadsheet"),
        ('"#N/A","#N/A"', "malformed input"),
        ("NA,NA", "malformed input"),
        ("Err:502,Err:502", "malformed input"),
        (",1100", "empty"),
        ("BBBWW/BWWBW,1.10101E+11", "spreadsheet has rounded"),
        ("BBBWW/BWWBW;1,10101E+11", "spreadsheet has rounded"),
        ("B/W,1100,1010", "two columns"),
    ],
)
def test_a_row_without_values_is_no_comment_and_no_header(tmp_path, row, cause):
    (tmp_path / "t").write_text(f"#N/A is not in this table\n{row}\nB/W,1100\n######\n")
    with pytest.raises(InputError, match=f"line 2: .*{cause}"):
        combi.compare("dyck", tmp_path / "t")
