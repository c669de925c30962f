"""`dyck-paths`, in every command. `tests/sagemath` holds the statistics to SageMath's."""

from collections import Counter
from itertools import combinations, product
from math import comb
from pathlib import Path

import pytest
import sympy

import combi
from combi import DyckPaths


@pytest.mark.parametrize("n", range(7))
def test_members_and_statistics_by_their_definitions(n):
    def heights(word):
        return [2 * word[:i].count("1") - i for i in range(len(word) + 1)]

    words = map("".join, product("01", repeat=2 * n))
    paths = [w for w in words if min(heights(w)) == 0 == heights(w)[-1]]
    assert (list(DyckPaths(n)), DyckPaths(n).cardinality()) == (paths, len(paths))
    for rank, path in enumerate(paths):
        assert (DyckPaths(n).rank(path), DyckPaths(n).unrank(rank)) == (rank, path)
        starts = [h for h, step in zip(heights(path), path, strict=False) if step == "1"]
        ball = [n]
        while ball[-1]:
            ball.append(ball[-1] - 1 - starts[ball[-1] - 1])
        assert DyckPaths(n).statistics(path) == {
            "area": sum(starts),
            "bounce": sum(ball[1:]),
            "dinv": sum(a - b in (0, 1) for a, b in combinations(starts, 2)),
            "maj": sum(i + 1 for i in range(2 * n) if path[i : i + 2] == "01"),
            "peaks": path.count("10"),
            "returns": heights(path).count(0) - 1,
            "height": max(heights(path)),
        }


def test_count_list_rank_unrank_and_draw(command):
    last, catalan = "1" * 1500 + "0" * 1500, comb(3000, 1500) // 1501
    assert command("count dyck-paths -n 1500").stdout == f"{catalan}\n"
    assert command("rank dyck-paths", last).stdout == f"{catalan - 1}\n"
    assert command("unrank dyck-paths -n 1500", catalan - 1).stdout == f"{last}\n"
    assert command("list dyck-paths -n 2").stdout == "1010\n1100\n"
    assert command("rank dyck-paths", command("list dyck-paths -n 0").stdout).stdout == "0\n"
    for line in ("draw 1100", "draw dyck-paths [1,1,0,0]", "draw (()) --family dyck-paths"):
        assert command(line).stdout == "   / \\\n /     \\\n│● ● ○ ○│\n"
    assert "<svg" in command("draw 1100 --format svg").stdout
    assert "<svg" in command("draw . --format svg").stdout
    for line in ("rank dyck-paths 1001", "draw 110", "count dyck-paths -n 1 --black 1"):
        assert command(line).returncode == 2


def test_the_q_t_catalan_polynomial(command):
    done = command("table dyck-paths --from 3 -n 3 --by area,bounce --format polynomial")
    q, t = sympy.symbols("x1 x2")
    assert sympy.sympify(done.stdout) == q**3 + q**2 * t + q * t + q * t**2 + t**3


def test_tables(command):
    narayana = Counter({k: comb(7, k) * comb(7, k - 1) // 7 for k in range(1, 8)})
    assert combi.table("dyck-paths", 7, "peaks").triangle[7] == [narayana[k] for k in range(8)]
    assert combi.table(DyckPaths, 40).terms()[40] == comb(80, 40) // 41
    for refused in ("-n 21 --by dinv", "-n 2 --by y", "-n 2 --by dinv --method recurrence"):
        assert command(f"table dyck-paths {refused}").returncode == 2


def test_same_as(command):
    line = "table dyck-paths -n 7 --by"
    assert command(f"{line} area,bounce --same-as bounce,area").returncode == 0
    assert command(f"{line} area --same-as dinv").returncode == 0
    assert command("table 3tasep -n 30 --by y --same-as cross").returncode == 0
    done = command(f"{line} area,bounce --same-as dinv,bounce")
    assert (done.returncode, done.stdout[:17]) == (1, "FAILED: at n = 2,")
    assert "at n = 4," in str(combi.equidistributed("dyck-paths", 7, "peaks", "height"))
    assert "2 and 1" in command(f"{line} area,bounce --same-as dinv").stderr


def test_findstat(command):
    assert command("findstat maj -n 2").stdout == "[1,0] => 0\n[1,0,1,0] => 2\n[1,1,0,0] => 0\n"
    lines = command("findstat area --on dyck-paths").stdout.splitlines()
    assert (len(lines), lines[-1]) == (625, "[1,1,1,1,1,1,1,0,0,0,0,0,0,0] => 21")
    Path("u.py").write_text("def back(p): return [1 - int(s) for s in p[::-1]]\nsort = sorted")
    line = "findstat --map --on dyck-paths -n 3"
    assert "[1,0,1,1,0,0] => [1,1,0,0,1,0]\n" in command(line, "u.py:back").stdout
    assert "10 has no image" in command(line, "u.py:sort").stderr
