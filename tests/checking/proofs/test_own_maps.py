"""Maps that users write in `combi.rows`."""

import json
import runpy
import shutil
from pathlib import Path

import pytest

import combi
from combi import Configuration, InputError, rows

MIRROR = Path(__file__).parents[3] / "examples/mirror.py"


def reflected(config, wall):
    swap = str.maketrans("BW", "WB")
    return Configuration(
        config.top[::-1].translate(swap), config.bottom[::-1].translate(swap)
    ), len(config) - wall


def test_the_example_is_the_mirror_image_of_t(capsys):
    mirror = runpy.run_path(str(MIRROR), run_name="__main__")["mirror"]
    assert capsys.readouterr().out == "PROVED: 1 claim, for every n\n"
    for item in (item for n in range(6) for item in combi.Tasep(n).pairs()):
        assert mirror(item) == reflected(*combi.T(reflected(*item)))
        assert mirror.inverse(item) == reflected(*combi.T.inverse(reflected(*item)))
    assert mirror("BBWW/BWBW", 2) != combi.T("BBWW/BWBW", 2)


def test_prove_and_verify_from_a_file(cli, refused, tmp_path):
    file = Path(shutil.copy(MIRROR, tmp_path))
    target, out = f"{file}:mirror", tmp_path / "p.json"
    proof = json.loads(cli("prove", target, "--on", "tasep", "--json").stdout)
    assert [(r["claim"], r["status"]) for r in proof["results"]] == [
        ("bijection", "proved"),
        ("transport", "failed"),
        ("projection", "proved"),
    ]
    assert cli("prove", target, "--claims", "bijection", "--out", out).returncode == 0
    assert "--map" in refused("verify", out)
    assert cli("verify", out, "--map", target).returncode == 0
    file.write_text(file.read_text().replace("bottom & ~blacks", "bottom"))
    assert cli("verify", out, "--map", target).returncode == 1
    assert "no map in rows" in refused("prove", f"{file}:forward", "--on", "tasep")


def test_a_ring_whose_image_is_not_at_the_ground_where_the_input_is():
    def turn(look, wall_look):
        return lambda top, bottom, cross, wall: (
            look(top),
            look(bottom),
            look(cross),
            wall_look(wall),
        )

    one_way = turn(rows.before, lambda wall: rows.left(rows.wall_before(wall)))
    other_way = turn(rows.after, lambda wall: rows.right(rows.wall_after(wall)))
    for f, g in ((one_way, other_way), (other_way, one_way)):
        proof = combi.prove(rows.bijection(f, g, "periodic"))
        assert [(r.status, r.n) for r in proof.results] == [("proved", None)] * 2 + [("failed", 2)]


def test_another_family_than_its_own_and_a_choice_of_rule():
    assert combi.prove(combi.T, on="3tasep", claims="projection").passed
    assert combi.prove(combi.T2, claims="projection").passed
    assert (
        combi.prove(combi.T, on="3tasep", rule=combi.theta2, claims="projection").failures[0].n == 1
    )


def test_at_height_is_empty_unless_the_configuration_is_complete():
    def mark(top, bottom, cross, wall):
        return (
            rows.at_height(1, top, bottom, cross),
            rows.at_height(0, top, top, cross),
            cross,
            wall,
        )

    f = rows.bijection(mark, mark, "tasep")
    assert [str(f(text, 0).config) for text in ("BBW/BWW", "BW/BW")] == ["WBB/WWW", "WB/BW"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("top = top if wall else bottom", "line 3: code in rows cannot branch"),
        ("top = top[0]", "line 3: a row has no numbered places"),
        ("n = len(top)", "line 3: a row has no length"),
        ("top = top & wall", "line 3: a row of cells does not combine with walls"),
        ("top = rows.left(wall)", "line 3: left takes a row of cells, not walls"),
        ("top = top << 1", "line 3: TypeError"),
        ("top = top == bottom", "line 3: rows are not compared"),
        ("top = 'BW'", "line 2: a row combines with a row, not with str"),
        ("return top", "line 2: the map must return 4 rows"),
    ],
)
def test_code_outside_the_vocabulary_gets_its_place(tmp_path, line, cause):
    (tmp_path / "mine.py").write_text(
        "from combi import rows\n"
        "def f(top, bottom, cross, wall):\n"
        f"    {line}\n"
        "    return top, bottom, cross, wall\n"
        "g = rows.bijection(f, f, 'tasep')\n"
    )
    with pytest.raises(InputError, match=f"^mine.py, {cause}"):
        runpy.run_path(str(tmp_path / "mine.py"))
