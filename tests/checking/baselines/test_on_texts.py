"""`compare` and `apply` on a user's map, whose inputs are read or looked up by their texts."""

from itertools import combinations, permutations, product

import pytest

import combi
from combi import InputError
from combi.inputs import lookup

MINE = """
import combi, os
from itertools import permutations
def mirror(path):
    print("mirroring")
    return path[::-1].translate(str.maketrans("01", "10"))
def on_arrays(path):
    return 1 - path[::-1]
def overflows(path):
    return 1 - path[::-1] if (len(path) + 1) * 2**62 * 4 > 0 else 0 + path
def leaves(path):
    os._exit(0)
def move(c, wall):
    return combi.T(c, wall)
def perms(n):
    return permutations(range(1, n + 1))
def words(n):
    return ("".join(p) for p in permutations("abcd"[:n]))
def spell(p):
    return "".join("abcd"[i - 1] for i in p)
def number(word):
    return tuple(ord(letter) - 96 for letter in word)
spelling = combi.Bijection(spell, number, domain=perms, codomain=words)
def turn(p, wall):
    return p[wall:] + p[:wall], wall
"""


def perms(n):
    return permutations(range(1, n + 1))


def rotate(p):
    return p[1:] + p[:1]


@pytest.fixture(autouse=True)
def table(tmp_path, monkeypatch):
    monkeypatch.setattr(lookup, "MOST_MEMBERS", 100)
    monkeypatch.setattr(lookup, "LARGEST_SIZE", 8)
    (tmp_path / "mine.py").write_text(MINE)

    def write(text):
        (tmp_path / "table").write_text(text)
        return tmp_path / "table"

    return write


@pytest.mark.parametrize(
    "text",
    [
        "(1, 2, 3) => (2, 3, 1)\n(2, 1) => (1, 2)\n",
        'perm,image\n"(1,2,3)","(2,3,1)"\n"(2,1,)","(1,2)"\n',
        "[1 2 3] [2 3 1]\n[2 1] [1 2]\n",
        "{{1, 2, 3} -> {2, 3, 1},\n {2, 1} -> {1, 2}}",
        '[{"input": [1, 2, 3], "output": [2, 3, 1]}, {"input": [2, 1], "output": [1, 2]}]',
    ],
)
def test_a_listed_set_in_each_layout(table, text):
    f = combi.Bijection(rotate, lambda p: p[-1:] + p[:-1], domain=perms)
    assert combi.compare(f, table(text)).verdict == "PASSED: all 2 rows agree with rotate"
    (difference,) = combi.compare(f, table(text), inverse=True).differences
    assert str(difference).endswith("(1, 2, 3) => (2, 3, 1), but should be (3, 1, 2)")


def test_an_output_that_is_no_member_differs(table):
    outcome = combi.compare(rotate, table("(1, 2) => (2,2)\n(2, 1) => junk\n"), on=perms)
    assert [(d.found, d.expected) for d in outcome.differences] == [
        ("(2, 2)", "(2, 1)"),
        ("junk", "(1, 2)"),
    ]


def test_sets_are_read_in_any_order(table):
    def subsets(n):
        return [frozenset(c) for k in range(n + 1) for c in combinations("abc"[:n], k)]

    text = "{'c','b'} => frozenset({'c', 'a', 'b'})\n{'a'} => set()\n{'b'} => {'b'}\n"
    outcome = combi.compare(lambda s: s ^ {"a"}, table(text), on=subsets)
    assert (outcome.rows, [d.line for d in outcome.differences]) == (3, [3])


def test_words_are_no_header_and_their_brackets_count(table):
    def words(n):
        return map("".join, product("ab([", repeat=n))

    outcome = combi.compare(rotate, table("a,b\nab,ba\n'' => ''\n"), on=words)
    assert (outcome.rows, [d.line for d in outcome.differences]) == (3, [1])
    assert not combi.compare(rotate, table("(a => a{\n"), on=words)


def test_the_search_has_a_limit_that_n_raises(table):
    path = table("(1, 2, 3, 4, 5, 6) => (2, 3, 4, 5, 6, 1)\n(1,) => (1,)\n")
    with pytest.raises(InputError, match=r"line 1: .* not in perms up to n = 5; give .* -n"):
        combi.compare(rotate, path, on=perms)
    assert combi.compare(rotate, path, on=perms, n=6).rows == 2


def test_the_search_ends_at_a_set_that_cannot_be_listed(table):
    def numbers(n):
        sizes.append(n)
        return range(10 ** (9 * n))

    sizes = []
    with pytest.raises(InputError, match="up to n = 0"):
        combi.compare(abs, table("3 => 3\n"), on=numbers)
    assert max(sizes) == 1


def test_a_set_may_be_undefined_at_size_0(table):
    assert combi.compare(lambda k: k, table("3 => 3\n"), on=lambda n: range(n * n // n))
    with pytest.raises(InputError, match="ZeroDivisionError"):
        combi.compare(lambda k: k, table("3 => 3\n"), on=lambda n: 1 // 0)


@pytest.mark.parametrize(
    "row", ["(1, 2) 1 => (2, 1) 1", "((1, 2), 1) -> ((2, 1), 1)", "[1,2];1;[2,1];1"]
)
def test_a_state_with_a_wall(command, table, row):
    line = "compare mine.py:turn table --on mine.py:perms --walls --jobs 2"
    for text, status in ((row, 0), (row.replace("2, 1", "2, 2").replace("2,1", "1,2"), 1)):
        table(text)
        assert command(line).returncode == status


LONG = "1" * 60 + "0" * 60


@pytest.mark.parametrize(
    ("line", "image"),
    [
        ("mine.py:mirror 101100 --on dyck-paths", "110010"),
        (f"mine.py:mirror 10{LONG} --on dyck-paths", f"{LONG}10"),
        ("mine.py:on_arrays 101100 --on dyck-paths --jit", "110010"),
        ("mine.py:move BBWW/BWBW 2 --on tasep --walls", "BWBW/BBWW 1"),
        ("mine.py:spelling (2, 3, 1)", "bca"),
        ("mine.py:spelling bca --inverse", "(2, 3, 1)"),
        ("mine.py:spell [2,1] --on mine.py:perms --into mine.py:words", "ba"),
        ("mine.py:turn (1, 2, 3) 2 --on mine.py:perms --walls", "(3, 1, 2) 2"),
        ("T1 BBWW/BWBW 2 --on tasep", "BWBW/BBWW 1"),
    ],
    ids=lambda value: value[:20],
)
def test_apply(command, line, image):
    done = command(f"apply {line}")
    assert (done.returncode, done.stdout) == (0, f"{image}\n"), done.stderr


def test_apply_to_each_line(command):
    done = command("apply mine.py:mirror --on dyck-paths", stdin="10\n101100\n")
    assert (done.stdout, done.stderr) == ("10\n110010\n", "mirroring\n" * 2)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("mine.py:mirror 10", "which set"),
        ("mine.py:mirror 01 --on dyck-paths", "01 is not in dyck-paths"),
        ("mine.py:mirror 10 --on dyck-paths --inverse", "no Bijection"),
        ("mine.py:mirror 10 --on dyck-paths --class", "built-in transitions"),
        ("mine.py:leaves 10 --on dyck-paths", "leaves fails on 10: SystemExit"),
        ("mine.py:overflows 101100 --on dyck-paths --jit", "Numba changes the meaning"),
        ("mine.py:spell (1, 1) --on mine.py:perms", "not in perms"),
    ],
)
def test_apply_refuses(command, line, cause):
    done = command(f"apply {line}")
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr
