"""Patterns and conditions, in each of their readings, against brute force with Python's `re`."""

import random
import re
from collections import Counter
from itertools import accumulate

import pytest

import combi
from combi import InputError
from combi.counting.automata import walks_of
from combi.inputs.sets import set_named
from combi.inputs.statistics import statistic_on
from generators.columns import reader

# For `re`, a step is one letter. A column has that of its place in BB, BW, WB, WW, XX.
RISE = {"U": 1, "D": -1, "a": 1, "d": -1}
COLUMN = dict(zip(["BB", "BW", "WB", "WW", "XX"], "abcde", strict=True))
SLOPES = {"U": "U", "D": "D", ".": "[A-Z]"}
CELLS = {"B": "[ab]", "W": "[cd]", "B/W": "b", "W/W": "d", "./B": "[ac]", ".": "[a-e]"}
STEPS = {
    "dyck-paths": SLOPES,
    "dyck": SLOPES,
    "motzkin-paths": SLOPES | {"H": "H", "[UH]": "[UH]", "[^U]": "[DH]"},
    "motzkin": SLOPES | {"H": "[BW]", "B": "B", "[WD]": "[WD]"},
    "tasep": CELLS,
    "3tasep": CELLS | {"X": "e", "[X B/B]": "[ae]"},
}
LARGEST = {"dyck-paths": 6, "dyck": 5, "motzkin-paths": 7, "motzkin": 5, "tasep": 5, "3tasep": 4}
TESTS = {"@0": "0", "@1": "1", "@>1": "[2-9]", "@<2": "[01]", "@even": "[02468]", "@odd": "[13579]"}
TESTS = {ours: f"(?={theirs})" for ours, theirs in TESTS.items()} | {"^": "^", "$": "(?=.$)"}


def with_heights(member):
    """A member as a text in which each wall is the digit of its height."""
    if isinstance(member, str):
        steps = member.replace("1", "U").replace("0", "D")
    else:
        steps = [COLUMN[column] for column in member.columns]
    heights = accumulate((RISE.get(step, 0) for step in steps), initial=0)
    return "".join(f"{h}{step}" for h, step in zip(heights, [*steps, ""], strict=True))


def random_pattern(rng, name, depth=0):
    """Our text and that for `re`, in which a step takes the wall before it."""
    parts = []
    for _ in range(rng.randint(1, 3 - depth)):
        if (kind := rng.random()) < 0.25:
            parts.append(rng.choice(list(TESTS.items())))
            continue
        ours, theirs = rng.choice(list(STEPS[name].items()))
        theirs = f"\\d{theirs}"
        if kind > 0.85 and depth < 2:
            (a, b), (c, d) = (random_pattern(rng, name, depth + 1) for _ in range(2))
            ours, theirs = f"({a}|{c})", f"{b}|{d}"
        repeat = rng.choice(["", "", "", "", "*", "+", "?", "{2}", "{1,2}"])
        parts.append((ours + repeat, f"(?:{theirs}){repeat}"))
    return " ".join(ours for ours, _ in parts), "".join(theirs for _, theirs in parts)


def random_count(rng, name):
    """A pattern, and the function that tries it at each wall."""
    (ours, theirs), before = random_pattern(rng, name), ""
    if rng.random() < 0.4:
        first, before = random_pattern(rng, name)
        ours = f"{first} # {ours}"

    def count(member):
        text = with_heights(member)
        at = (f"{before}(?=.{{{rest}}}$){theirs}" for rest in range(1, len(text) + 1, 2))
        return sum(bool(re.search(f"(?=\\d){expression}", text)) for expression in at)

    return ours, count


def runs_of(walks, n):
    """The runs of each size up to n, by their amounts, found one move at a time."""
    found, layer = Counter(), Counter({(0, 0, 0, (0,) * walks.statistics): 1})
    while layer:
        following = Counter()
        for (state, height, size, sums), k in layer.items():
            if not height and (last := walks.finals[state]) is not None:
                found[size, *map(int.__add__, sums, last)] += k
            for rise, grows, amounts, after in walks.moves_from(state, height):
                if size + grows <= n:
                    more = tuple(map(int.__add__, sums, amounts))
                    following[after, height + rise, size + grows, more] += k
        layer = following
    return found


@pytest.mark.parametrize("name", STEPS)
@pytest.mark.parametrize("seed", range(12))
def test_a_random_statistic(name, seed):
    rng, sets, n = random.Random(f"{name}{seed}"), set_named(name), LARGEST[name]
    (a, first), (b, second) = random_count(rng, name), random_count(rng, name)
    by = [f"count({a})", f"2 - count({b}) + count({a})"]
    values = {
        (size, m): (first(m), 2 - second(m) + first(m)) for size in range(n + 1) for m in sets(size)
    }
    joint = Counter((size, *both) for (size, _), both in values.items())
    assert combi.table(name, n, by, method="recurrence").counts == joint
    assert runs_of(walks_of(name, by), n) == joint
    alone = Counter((size, both[1]) for (size, _), both in values.items())
    assert combi.table(name, n, by[1], method="recurrence").counts == alone
    total = combi.table(name, n, total=by[1], method="recurrence").counts.get((n,), 0)
    assert total == sum(both[1] for (size, _), both in values.items() if size == n)
    readings = [statistic := statistic_on(sets(n), by[1])]
    if "tasep" in name:
        in_rows = reader(lambda *rows: [statistic.in_rows(*rows).value], ring=False)
        readings.append(lambda config: in_rows(config)[0])
    for reading in readings:
        assert [reading(m) for m in sets(n)] == [values[n, m][1] for m in sets(n)]


@pytest.mark.parametrize("name", STEPS)
@pytest.mark.parametrize("seed", range(8))
def test_a_random_condition(name, seed):
    rng, n = random.Random(f"where {name}{seed}"), LARGEST[name]
    (a, first), (b, second) = random_count(rng, name), random_count(rng, name)
    k, relation = rng.randrange(4), rng.choice(["==", "!=", "<", "<=", ">", ">="])
    shapes = [
        f"no(A) or count(B) {relation} {k}",
        f"not no(A) and not {k} {relation} count(B)",
        f"(count(A) + 2*count(B) {relation} {k + 1} or no(B)) and height <= {k + 1}",
        f"(count(A) - count(B)) {relation} {k - 1}",
    ]
    shape = shapes[seed % 4]
    text = f"{name} where " + re.sub("[AB]", lambda m: {"A": a, "B": b}[m[0]], shape)

    def holds(member):
        height = max(map(int, with_heights(member)[::2]))
        names = {"A": first(member), "B": second(member), "height": height}
        return eval(shape, names | {"count": int, "no": lambda places: not places})

    expected = [list(filter(holds, set_named(name)(size))) for size in range(n + 1)]
    members = set_named(text)(n)
    assert list(members) == expected[n] == [m for m in members.unrestricted() if m in members]
    assert [members.rank(m) for m in expected[n][::7]] == list(range(0, len(expected[n]), 7))
    counts = {(size,): len(found) for size, found in enumerate(expected) if found}
    assert combi.table(text, n, method="recurrence").counts == counts
    if seed % 4 < 3:
        assert runs_of(walks_of(text), n) == counts


@pytest.mark.parametrize("name", ["tasep", "3tasep", "periodic"])
def test_the_statistics_of_a_family_by_their_definitions(name):
    for family in map(set_named(name), range(1, 6)):

        def defined(c, family=family):
            cells = c.top + c.top[0] if family.ring else f"B{c.top}W"
            return {
                "black": c.top.count("B"),
                "cross": c.top.count("X"),
                "white": c.top.count("W"),
                "y": family.labels(c).count("y"),
                "z": family.labels(c).count("z"),
                "up": c.columns.count("BB"),
                "primes": len(family.prime_factors(c)),
                "height": max(family.heights(c)),
                "area": sum(family.heights(c)[1:]),
                "unstable": len(re.findall("(?=BW|BX|XW)", cells)),
            }

        expected = list(map(defined, family))
        for statistic in expected[0]:
            found, values = statistic_on(family, statistic), [row[statistic] for row in expected]
            assert list(map(found, family)) == values
            if statistic in ("height", "area"):
                assert found.in_rows is None
            else:
                in_rows = reader(lambda *rows, f=found: [f.in_rows(*rows).value], ring=family.ring)
                assert [in_rows(config)[0] for config in family] == values


@pytest.mark.parametrize("name", ["dyck", "motzkin"])
def test_the_statistics_of_an_encoding_are_its_census(name):
    words = set_named(name)(5)
    statistics = [statistic_on(words, field) for field in ("black", "cross", "up")]
    assert all(tuple(f(word) for f in statistics) == words.census(word) for word in words)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("count(UUX)", "expected a step of a path (U, D, H), at character 9 of 'count(UU▸X)'"),
        ("count(U (D)", "this ( is not closed, at character 6"),
        ("count()", "expected a pattern, at character 7"),
        ("count(*U)", "nothing here to repeat, at character 7"),
        ("count(U+*)", "nothing here to repeat, at character 9"),
        ("count(U{2)", "a repeat is like"),
        ("count(U{3,2})", "smaller number first"),
        ("count([UD)", "at character 7"),
        ("count(U @high)", "a height is like @0"),
        ("count(U#U#U)", "only one #, at character 10"),
        ("count((#U)*)", "cannot be repeated"),
        ("count(U#D|DU)", "every alternative"),
        ("count(U) +", "expected a statistic: a name, FILE.py:NAME, or count(PATTERN), at the end"),
        ("count(U) count(D)", "expected +, - or the end, at character 10"),
        ("cuont(U)", "at character 1"),
        ("UUD", "a pattern is counted by count(UUD)"),
        ("count(U.{30}D)", "past the limit of 2,000 states"),
        ("count(((){999}){999})", "past the limit of 1,000 parts"),
        ("count((){999999999})", "past the limit of 1,000 parts"),
        ("count(@99999)", "past the limit of 1,000"),
        (f"count({'(' * 999}U{')' * 999})", "50 deep"),
        (f"{'(' * 999}peaks{')' * 999}", "50 deep"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_statistic_gets_one_line(command, text, message):
    done = command("table dyck-paths -n 3 --by", text)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("dyck-paths where", "at the end"),
        ("dyck-paths where peaks", "expected a comparison"),
        ("dyck-paths where peaks = 2", "at character 24"),
        ("dyck-paths where no(UD) und no(DU)", "expected and, or or the end, at character 25"),
        ("dyck-paths where no(U.{30}D)", "2,000 states"),
        ("dyck-paths where colour == 1", "unknown statistic 'colour'"),
        ("dyck-paths where my-file.py:f == 1", "there is no file my-file.py"),
        ("dick-paths where no(UD)", "unknown set 'dick-paths'"),
        ("tasep where no(UD)", "expected a particle"),
        ("3tasep where no(B/X)", "a cross fills its column"),
        ("periodic where no(BB)", "on a ring"),
        ("polyominoes where no(UD)", "a pattern is for paths"),
    ],
)
def test_a_bad_set_gets_one_line(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        combi.table(text, 3)


@pytest.mark.parametrize(
    ("sets", "by"),
    [
        *(("dyck-paths", by) for by in ("height", "area", "maj", "dinv", len)),
        ("dyck-paths", combi.stepwise(lambda memory, step, height: (memory, 1))),
        ("dyck-paths where peaks > returns", ()),
    ],
)
def test_only_a_finite_memory_has_walks(sets, by):
    assert walks_of(sets, by) is None
