"""The circuit of any program means what the program does: on random programs, and in the corners.

A proof rests on this: every member has a run that is accepted, and in which all values are the true
ones or `unsure` is set. The true values come from lists, and never from a reading of the rows.
"""

import random
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, count, product
from math import inf
from operator import and_, or_, xor

import pytest
from naive_rows import each, heights, left, right, spread

from combi import Periodic, Tasep, ThreeTasep
from combi.checking.claims.claim import Claim
from combi.checking.engines.prover.decide import decide
from combi.checking.engines.prover.question import Question
from combi.checking.engines.prover.solver import Unrolled
from generators.layouts import layout_of
from generators.rows import vocabulary as v
from generators.rows.program import Kind, VocabularyError

FAMILIES = Tasep, ThreeTasep, Periodic


class Runs:
    """The accepted runs of a question's circuit on the objects of one size."""

    def __init__(self, question, n):
        stream = question.stream
        accepted, unsure = question.literals([question.accepted, stream.unsure])
        self.rows, self.values = question.literals(stream.rows), question.literals(question.image)
        self.flags = [
            question.program.steps[step].kind is Kind.FLAG for step in question.program.outputs[2:]
        ]
        self.solver, last = Unrolled(question.extended(), inf), n - stream.machine.ring
        for tick in range(last + 1):
            self.solver.tick()
            self.solver.add([self.solver.at(tick, question.going if tick < last else accepted)])
        self.bad, self.unsure = (self.solver.at(-1, x) for x in (question.circuit.bad, unsure))
        self.switches = count((last + 2) * (len(question.extended().gates) + 1000))

    def spelled(self, literals, rows, flags=None):
        return [
            self.solver.at(-1 if flags and flags[k] else tick, literal if bit else -literal)
            for k, (literal, row) in enumerate(zip(literals, rows, strict=True))
            for tick, bit in enumerate(row)
        ]

    def accepts(self, rows, *more):
        return self.solver.possible([*self.spelled(self.rows, rows), *more])

    def check(self, rows, values, *, exact):
        """Assert that some run is right or unsure; if `exact`, that none is wrong and sure.

        The last of the values is the flag of a fault. Gives whether every run is sure.
        """
        true, given = self.spelled(self.values, values, self.flags), self.spelled(self.rows, rows)
        possible = self.solver.possible
        verdict = self.bad if values[-1] == [1] else -self.bad
        doubt = possible([*given, self.unsure, self.bad])
        assert doubt or possible([*given, *true, -self.unsure, verdict]), rows
        if exact:
            self.solver.add([-(wrong := next(self.switches)), -verdict, *(-x for x in true)])
            assert not possible([*given, wrong, -self.unsure]), rows
        return not doubt


def masked_level(height, *steps):
    """The levels of a path mean something only if it is complete."""
    path = v.Path(*steps)
    return path.level(height) & v.everywhere(path.complete, steps[0])


def naive_level(height, steps, ring):
    return [int(h == height) for h in heights(*steps, ring) or [-1] * len(steps[0])]


def random_word(rng, ring):
    """The sorts of a word's operands and result (cells, walls, flag), and its two meanings."""
    s, row = rng.choice("ccwwf"), rng.choice("ccw")
    border, height, gate = rng.randrange(2), rng.randrange(3), rng.choice([and_, or_, xor])
    j, k, constant = (rng.choice([-2, -1, 0, 1, 1, 2]) for _ in range(3))
    words = [
        (s, s, lambda a: ~a, lambda a: [1 - x for x in a]),
        (s, s, lambda a: a.alike(bool(border)), lambda a: [border] * len(a)),
        *[(2 * s, s, gate, lambda a, b: each(gate, a, b))] * 4,
        (
            3 * s,
            s,
            lambda a, b, c: a.select(b, c),
            lambda *r: each(lambda x, y, z: y if x else z, *r),
        ),
        ("c", "w", lambda a: v.left(a, border), lambda a: left(a, ring, border)),
        ("c", "w", lambda a: v.right(a, border), lambda a: right(a, ring, border)),
        ("w", "c", v.wall_before, lambda a: a if ring else a[:-1]),
        ("w", "c", v.wall_after, lambda a: a[1:] + a[:1] * ring),
        (2 * row, row, v.spread_right, lambda a, b: spread(a, b, ring)),
        (2 * row, row, v.spread_left, lambda a, b: spread(a[::-1], b[::-1], ring)[::-1]),
        (row, "f", v.anywhere, lambda a: [int(any(a))]),
        (row, "f", v.once, lambda a: [int(sum(a) == 1)]),
        ("f" + row, row, v.everywhere, lambda a, b: a * len(b)),
        (
            3 * row,
            "f",
            lambda *r: v.Path(*r).complete,
            lambda *r: [int(heights(*r, ring) is not None)],
        ),
        (
            3 * row,
            row,
            lambda *r: masked_level(height, *r),
            lambda *r: naive_level(height, r, ring),
        ),
        (
            s + row,
            "f",
            lambda a, b: v.unequal(j * v.count(a) + constant, k * v.count(b) + v.count(a)),
            lambda a, b: [int(j * sum(a) + constant != k * sum(b) + sum(a))],
        ),
    ]
    return rng.choice(words)


class RandomProgram:
    """Some random words on the rows of a pair. The last value is a flag, which is the fault."""

    def __init__(self, seed, length):
        rng, self.family = random.Random(seed), FAMILIES[seed % 3]
        self.steps, sorts = [], list("cccw")
        while len(self.steps) < length or sorts[-1] != "f":
            operands, sort, *meanings = random_word(rng, self.family.ring)
            pools = [[i for i, s in enumerate(sorts) if s == wanted] for wanted in operands]
            if all(pools):
                self.steps.append(([rng.choice(pool + pool[-2:]) for pool in pools], meanings))
                sorts.append(sort)

    def _values(self, rows, meaning):
        values = list(rows)
        for operands, meanings in self.steps:
            values.append(meanings[meaning](*(values[i] for i in operands)))
        return values[len(rows) :]

    def in_rows(self, rows):
        return self._values(rows, 0)

    def naive(self, rows):
        return self._values(rows, 1)

    def question(self, effort):
        def statement(rows):
            values = self.in_rows(rows)
            return values[-1], values

        return Question(layout_of(self.family(1).pairs()), statement, effort)


def lists(top, bottom, wall, ring):
    cells = [[int(cell == p) for cell in row] for row, p in ((top, "B"), (bottom, "B"), (top, "X"))]
    return [*cells, [int(i == wall) for i in range(len(top) + 1 - ring)]]


@cache
def members(family, n):
    """The rows of every pair. A ring is read from a cross."""
    pairs = (pair for pair in family(n).pairs() if not family.ring or pair.config.top[0] == "X")
    return [lists(config.top, config.bottom, wall, family.ring) for config, wall in pairs]


def long_member(family, rng, n):
    """Long runs of equal columns, which take heights and totals far."""
    columns, height = ["XX"] * family.ring, 0
    while (room := n - len(columns)) > height:
        allowed = ["BW", "WB", *["BB", "BB"] * (room > height + 1), *["WW"] * (height > 0)]
        column = rng.choice(allowed + ["XX"] * 2 * (height == 0 and family is not Tasep))
        most = {"BB": (room - height) // 2, "WW": height}.get(column, room - height)
        columns += [column] * (run := min(most, rng.choice([1, 1, 2, 4, 9])))
        height += run * {"BB": 1, "WW": -1}.get(column, 0)
    top, bottom = map("".join, zip(*columns, *["WW"] * height, strict=True))
    return lists(top, bottom, rng.randrange(n), family.ring)


@pytest.mark.parametrize("seed", range(60))
def test_every_value_of_a_random_program(seed):
    program, rng = RandomProgram(seed, 14), random.Random(seed)
    question, family = program.question(seed % 2), program.family
    for n in range(family.ring, 4):
        runs, every = Runs(question, n), members(family, n)
        for rows in rng.sample(every, min(len(every), 10)):
            sure = runs.check(rows, program.naive(rows), exact=True)
            assert sure or n > 0
    runs = Runs(question, 12)
    for rows in (long_member(family, rng, 12) for _ in range(5)):
        runs.check(rows, program.naive(rows), exact=False)


@dataclass(frozen=True, eq=False)
class NotAll(Claim):
    """The last flags of some random programs are never all set."""

    programs: list

    def fault(self, item, image):
        rows = lists(item.config.top, item.config.bottom, item.wall, self.programs[0].family.ring)
        return ("no flag", "all") if all(p.naive(rows)[-1][0] for p in self.programs) else None

    def faults(self, rows, image):
        return {"all": ~v.either(~p.in_rows(rows)[-1] for p in self.programs)}


def test_the_decision_of_random_claims_is_that_of_brute_force(monkeypatch):
    monkeypatch.setattr("combi.checking.engines.prover.decide.EFFORTS", 1)
    outcomes = set()
    for seed in range(60):
        claim = NotAll("random", None, [RandomProgram(seed + k, 5) for k in (300, 600)])
        family = claim.programs[0].family
        sizes = range(family.ring, 4)
        ruling = decide(lambda n, family=family, claim=claim: (family(n).pairs(), claim), 300)
        false = (n for n in sizes if any(claim.fault(p, p) for p in family(n).pairs()))
        if ruling.reason:
            assert "outgrows" in ruling.reason, seed
            continue
        assert next(false, None) == (ruling.n if ruling.n in sizes else None), seed
        outcomes.add("proved" if ruling.invariant is not None else ruling.n)
    assert {"proved", 0, 1, 2, 3} <= outcomes


@pytest.mark.parametrize("family", FAMILIES)
def test_only_members_are_accepted(family):
    def never(rows):
        return v.anywhere(rows[0] & False), ()

    question = Question(layout_of(family(1).pairs()), never, 0)
    for n in range(family.ring, 3):
        runs, cells = Runs(question, n), [*map(list, product((0, 1), repeat=n))]
        crosses = cells[:1] if family is Tasep else cells
        walls = map(list, product((0, 1), repeat=n + 1 - family.ring))
        accepted = filter(runs.accepts, map(list, product(cells, cells, crosses, walls)))
        assert sorted(accepted) == sorted(members(family, n))


class AnyRows:
    """A layout in which any rows of cells are a member."""

    blank = ()

    def __init__(self, ring, rows):
        self.kinds = (Kind.RING_CELLS if ring else Kind.CELLS,) * rows

    def rows(self, trace):
        return trace.inputs(self.kinds)

    def member(self, *rows):
        return ~v.anywhere(rows[0] & False)


class CompletePaths(AnyRows):
    """The first three rows are the steps of a complete path, as in a family."""

    def member(self, *rows):
        return v.Path(*rows[:3]).complete


@pytest.mark.parametrize("ring", [False, True])
@pytest.mark.parametrize("border", [0, 1])
def test_looks_that_undo_each_other_or_fall_on_a_hidden_constant(ring, border):
    """The machine keeps no latch for these, and works out what they are."""
    starts = [
        (lambda a: a, lambda a: a),
        (lambda a: a ^ a, lambda a: [0] * len(a)),
        (lambda a: a | ~a, lambda a: [1] * len(a)),
    ]
    to_walls = [
        (lambda a: v.left(a, border), lambda a: left(a, ring, border)),
        (lambda a: v.right(a, border), lambda a: right(a, ring, border)),
    ]
    to_cells = [
        (v.wall_before, lambda a: a if ring else a[:-1]),
        (v.wall_after, lambda a: a[1:] + a[:1] * ring),
    ]
    flag = [(v.once, lambda a: [int(sum(a) == 1)])]

    def values(words, row, meaning):
        return [*accumulate(words, lambda value, word: word[meaning](value), initial=row)]

    for words in product(starts, to_walls, to_cells, to_walls, flag):

        def statement(rows, words=words):
            found = values(words, rows[0], 0)
            return found[-1], found

        runs = Runs(Question(AnyRows(ring, 1), statement, 0), 2)
        for row in map(list, product((0, 1), repeat=2)):
            assert runs.check([row], values(words, row, 1), exact=True)


@pytest.mark.parametrize("ring", [False, True])
def test_a_flag_counts_once_and_an_empty_row_not_at_all(ring):
    def statement(rows):
        flags = [v.unequal(v.count(row), 1) for row in (rows[0] ^ rows[0], v.once(rows[0]))]
        return flags[-1], flags

    runs = Runs(Question(AnyRows(ring, 1), statement, 0), 3)
    for row in map(list, product((0, 1), repeat=3)):
        assert runs.check([row], [[1], [int(sum(row) != 1)]], exact=True)


def test_the_image_of_a_ring_comes_round_after_its_last_cell():
    def statement(rows):
        return v.anywhere(rows[0]), [v.before(rows[0])]

    found = Question(AnyRows(True, 1), statement, 0).images([(3, row) for row in range(8)], inf)
    assert list(found) == [[(row & 1) << 2 | row >> 1] for row in range(8)]


def test_a_row_that_is_empty_in_every_member_is_not_read_from_a_run():
    question = Question(layout_of(Tasep(1)), lambda rows: (v.anywhere(rows[0]), ()), 0)
    n, config = question.word([(True,) * question.circuit.inputs] * 3)
    assert (n, str(config)) == (2, "BB/BB")


def steps(word):
    """The slopes, the upward steps and the anchors of a word in U, D, X and the flat step -."""
    return [[int(letter in letters) for letter in word] for letters in ("UD", "U", "X")]


@cache
def two_paths(layout, ring, level, effort, n):
    def statement(rows):
        found = [f(*path) for path in (rows[:3], rows[3:]) for f in (at_level, is_complete)]
        return found[-1], found

    def at_level(*path):
        return masked_level(level, *path)

    def is_complete(*path):
        return v.Path(*path).complete

    return Runs(Question(layout(ring, 6), statement, effort), n)


def is_sure(first, other, *, ring=False, level=0, effort=0):
    """Check the circuit of two paths on two words, and say whether it is sure of them."""
    values = []
    for path in map(steps, (first, other)):
        values += naive_level(level, path, ring), [int(heights(*path, ring) is not None)]
    cap = level + (2, 4, 7, 11)[effort] + ring
    low = max(accumulate({"U": 1, "D": -1}.get(letter, 0) for letter in first)) < cap
    runs = two_paths(
        CompletePaths if values[1] == [1] else AnyRows, ring, level, effort, len(first)
    )
    return runs.check(steps(first) + steps(other), values, exact=low)


def hill(height, n=0):
    return ("U" * height + "D" * height).ljust(n, "-")


@pytest.mark.parametrize(("effort", "bits"), [*enumerate([3, 4, 5, 6])])
def test_another_path_may_rise_as_far_as_its_counter_goes(effort, bits):
    most, n = 2 ** (bits - 1) - 1, 2 ** (bits + 1)
    for height in (most, most + 1, 2**bits):
        assert is_sure("-" * n, hill(height, n), effort=effort) == (height == most)
    assert not is_sure("-" * n, ("U" * 2**bits).ljust(n, "-"), effort=effort)


def test_another_path_may_sink_as_far_as_its_counter_goes():
    assert [is_sure(hill(h), "X" * 2 * h, level=8) for h in (4, 5)] == [True, False]


@pytest.mark.parametrize(("first", "level"), [(5, 8), (1, 3)])
def test_a_level_of_another_path_is_told_from_those_a_counter_away(first, level):
    n = 2 * first + 6
    assert is_sure(hill(first).center(n, "-"), hill(first + 3), level=level)


def test_only_a_step_down_leaves_the_high_levels():
    runs = two_paths(CompletePaths, False, 0, 0, 4)
    accepted = [word for word in ("UUDD", "UU-D", "UUUD") if runs.accepts(steps(word) * 2)]
    assert accepted == ["UUDD"]


@pytest.mark.parametrize("ring", [False, True])
@pytest.mark.parametrize(("effort", "slack"), [*enumerate([2, 4, 7, 11])])
def test_under_a_high_path_another_must_stay_above_the_levels(ring, effort, slack):
    """The first path just reaches the cap. The other is then at the level, or one above it."""
    cap, cut = 1 + slack + ring, "X" * ring
    for height in (1, 2):
        other = hill(height).center(2 * cap, "-")
        sure = is_sure(cut + hill(cap), cut + other, ring=ring, level=1, effort=effort)
        assert sure == (height == 2)


@pytest.mark.parametrize("level", [0, 1, 5, 7, 12])
@pytest.mark.parametrize("ring", [False, True])
def test_a_level_is_exact_however_high_the_path_goes(ring, level):
    for height in (level, level + 1, level + 2, level + 3, 17):
        word = "X" * ring + hill(height, 34)
        assert is_sure(word, word, ring=ring, level=level)


@pytest.mark.parametrize(
    ("first", "other"), [("DU", "--"), ("UXD", "---"), ("U", "U"), ("U", "-"), ("UU", "UU")]
)
def test_beside_an_incomplete_first_path_it_is_unsure(first, other):
    assert not is_sure(first, other)


@pytest.mark.parametrize(("effort", "most"), [*enumerate([1, 3, 3, 7])])
def test_where_a_ring_is_cut_another_path_may_be_at_any_height(effort, most):
    for start in (-1, 0, most, most + 1, 16):
        down, up = "DU" if start > 0 else "UD"
        other = (down * abs(start) + "X" + up * abs(start)).center(33, "-")
        sure = is_sure("X".ljust(len(other), "-"), other, ring=True, effort=effort)
        assert sure == (0 <= start <= most)


def random_path(rng, n, ring):
    """A complete path in long runs; or, now and then, one that has a step changed."""
    word, height = "X" * ring, 0
    while (room := n - len(word)) > height:
        letter = rng.choice("-" + "UU" * (room > height + 1) + ("DD" if height else "X"))
        most = {"U": (room - height) // 2, "D": height}.get(letter, room - height)
        word += letter * (run := min(most, rng.choice([1, 1, 2, 3, 8])))
        height += run * {"U": 1, "D": -1}.get(letter, 0)
    word += "D" * height
    if rng.random() < 0.25:
        i = rng.randrange(n)
        return word[:i] + rng.choice("UDX-") + word[i + 1 :]
    return word


@pytest.mark.parametrize("ring", [False, True])
@pytest.mark.parametrize(("level", "effort"), [(0, 0), (1, 0), (1, 1)])
def test_random_pairs_of_paths(ring, level, effort):
    rng, outcomes = random.Random(level), set()
    for n in [1, 2, 3, 5, 8, 8] * 25:
        first, other = (random_path(rng, n, ring) for _ in range(2))
        if ring:
            first, cut = "X" + first[1:], rng.randrange(n)
            other = other[cut:] + other[:cut]
        outcomes.add(is_sure(first, other, ring=ring, level=level, effort=effort))
    assert outcomes == {False, True}


@pytest.mark.parametrize("ring", [False, True])
@pytest.mark.parametrize(("j", "k"), [(1, 1), (3, 2), (16, 17)])
@pytest.mark.parametrize("constant", [0, 1, -4, 15, 16, -16, -17, 32])
def test_a_total_is_exact_until_a_sum_before_the_last_leaves_its_counter(ring, j, k, constant):
    def statement(rows):
        flag = v.unequal(j * v.count(rows[0]), k * v.count(rows[1]) + constant)
        return flag, [flag]

    runs, rng = Runs(Question(AnyRows(ring, 2), statement, 0), 9), random.Random(j)
    ramps = [([1] * i + [0] * (9 - i), [0] * 9) for i in range(10)]
    ramps += [(a[::-1], b) for a, b in ramps]
    noise = [[[int(rng.random() < 0.3) for _ in range(9)] for _ in range(2)] for _ in range(8)]
    for a, b in (*ramps, *(rows[::-1] for rows in ramps), *noise):
        sums = list(accumulate(j * x - k * y for x, y in zip(a, b, strict=True)))
        sure = runs.check([a, b], [[int(sums[-1] != constant)]], exact=True)
        assert sure == all(-4 <= total <= 3 for total in sums[: 9 - ring])


@pytest.mark.parametrize(
    ("ring", "word", "cause"),
    [
        (True, v.as_line, "a line and a ring"),
        (False, v.as_ring, "a line and a ring"),
        (True, lambda a: v.everywhere(v.once(v.as_line(a | True)), a), "a line and a ring"),
        (False, lambda a: v.everywhere(v.once(v.as_ring(a | True)), a), "a line and a ring"),
        (False, v.reverse, "no stream reading"),
    ],
)
def test_a_word_that_needs_the_whole_row_is_refused(ring, word, cause):
    with pytest.raises(VocabularyError, match=cause):
        Question(AnyRows(ring, 1), lambda rows: (v.anywhere(word(rows[0])), ()), 0)
