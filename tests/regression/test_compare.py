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
