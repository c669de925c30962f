"""`check`, `table` and `orbits` on sets that are plain Python."""

import itertools
import json
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

import combi
from combi import InputError, Tasep
from combi.inputs import listed


@dataclass
class Boxed:
    entries: list


class Necklace:
    """It has an equality of its own, and no hash."""

    def __init__(self, beads):
        self.beads = list(beads)

    def __eq__(self, other):
        turns = (self.beads[i:] + self.beads[:i] for i in range(len(self.beads) + 1))
        return isinstance(other, Necklace) and other.beads in turns


def subsets(n):
    return (frozenset(c) for k in range(n + 1) for c in itertools.combinations(range(n), k))


def statuses(report, n):
    return {r.claim: r.status for r in report.results if r.n == n}


KINDS = {
    "tuples": (tuple, list),
    "lists": (list, list),
    "arrays": (np.array, list),
    "dicts": (lambda p: dict(enumerate(p)), lambda d: list(d.values())),
    "counters": (lambda p: Counter(dict(enumerate(p))), lambda d: list(d.values())),
    "nested sets": (lambda p: [{x} for x in p], lambda s: [min(x) for x in s]),
    "lists of arrays": (lambda p: [np.array([x, x]) for x in p], lambda s: [x[0] for x in s]),
    "dataclasses": (lambda p: Boxed(list(p)), lambda b: b.entries),
    "own equality": (lambda p: Necklace([*p, -1]), lambda necklace: necklace.beads[:-1]),
}


@pytest.mark.parametrize("kind", KINDS)
def test_members_of_any_type(kind):
    make, entries = KINDS[kind]

    def permutations(n):
        return map(make, itertools.permutations(range(n)))

    def reverse(p):
        return make(entries(p)[::-1])

    report = combi.check(reverse, permutations, 4, inverse=reverse)
    assert (report.passed, {r.checked for r in report.results if r.n == 4}) == (True, {24})
    assert combi.orbits(reverse, permutations, 4).sizes == {2: 12}
    assert combi.table(permutations, 4, lambda p: sum(entries(p)[:1])).triangle[4] == [6] * 4
    sorting = combi.check(lambda p: make(sorted(entries(p))), permutations, 2)
    assert list(statuses(sorting, 2).values()) == ["passed", "failed", "failed"]
    shifted = combi.check(lambda p: make([x + 1 for x in entries(p)]), permutations, 1)
    assert statuses(shifted, 1)["closure"] == "failed"


@pytest.mark.parametrize("collect", [list, set, iter, tuple, dict.fromkeys])
def test_members_are_compared_by_equality_and_not_by_text(collect):
    """Equal frozensets print differently if 8 and 0 were put in in another order."""

    def scaled(n):
        return collect([frozenset(8 * x for x in sorted(s)) for s in subsets(n)])

    assert combi.check(lambda s: frozenset(sorted(s, reverse=True)), scaled, 4)
    assert combi.check(set, scaled, 4)
    assert not combi.check(str, range, 2)
    assert not combi.check(list, lambda n: [(1, 2)], 0)


def test_an_equality_that_the_parts_do_not_show():
    def necklaces(n):
        return [Necklace("aab"), Necklace("abb")]

    assert combi.check(lambda x: Necklace(x.beads[::-1]), necklaces, 0)


def test_lists_that_are_changed_in_place():
    def one_list_again(n):
        shared = [0, 0]
        for shared[0], shared[1] in itertools.product(range(n), repeat=2):
            yield shared

    def in_place(pair):
        pair.reverse()
        return pair

    def into_one_buffer(pair, buffer=[]):  # noqa: B006
        buffer[:] = pair[::-1]
        return buffer

    for swap in (in_place, into_one_buffer):
        assert combi.check(swap, one_list_again, 3, inverse=swap, preserves=sum)
        assert not combi.check(swap, one_list_again, 3, preserves=lambda pair: pair.pop(0))
        assert combi.orbits(swap, one_list_again, 3).sizes == {1: 3, 2: 3}


class Boasting(list):
    def cardinality(self):
        return len(self) + 1


@pytest.mark.parametrize(
    ("sets", "found"),
    [
        (lambda n: [0, 1, 1.0], "comes twice"),
        (lambda n: [(0,), [0], [0]], "comes twice"),
        (lambda n: itertools.cycle("ab"), "comes twice"),
        (lambda n: [Necklace("ab"), Necklace("ba")], "comes twice"),
        (lambda n: Boasting([1, 2]), "2 were generated"),
    ],
)
def test_a_set_that_contradicts_itself(sets, found):
    for report in (combi.check(lambda x: x, sets, 0), combi.check(str, range, 0, into=sets)):
        assert [(r.claim, r.status) for r in report.results] == [("enumeration", "failed")]
        assert found in report.verdict
    for function in (combi.table, lambda *arguments: combi.orbits(str, *arguments)):
        with pytest.raises(InputError, match=found):
            function(sets, 0)


@pytest.mark.parametrize(
    ("sets", "cause"),
    [
        (itertools.count, "may never end"),
        (lambda n: ("x" * 20 * k for k in itertools.count()), "GB, and may never end"),
        (lambda n: range(10**12), "1,000,000,000,000 members"),
        (lambda n: (Necklace([k]) for k in itertools.count()), "give Necklace a __hash__"),
        (lambda n: n, "must be iterable"),
        (lambda n: (1 // k for k in range(2)), "at n = 3: it raised ZeroDivisionError"),
        ([1, 2], "a function of n"),
        (Tasep(2), "a function of n"),
    ],
)
def test_sets_that_are_refused(monkeypatch, sets, cause):
    monkeypatch.setattr(listed, "LISTED_LIMIT", 5000)
    monkeypatch.setattr(listed, "BYTES_LIMIT", 10**7)
    monkeypatch.setattr(listed, "OPAQUE_LIMIT", 20)
    with pytest.raises(InputError, match=cause):
        combi.check(lambda x: x, sets, 3)


def test_between_own_and_built_in_sets():
    def some(n):
        return [c for c in Tasep(n) if c.top.count("B") == 1]

    assert combi.check(lambda c: c, some, 4, into=lambda n: Tasep(n, black=1), preserves="black")
    assert combi.check(lambda k: Tasep(3).unrank(k), lambda n: range(14), 3, into="tasep", start=3)
    vast = combi.check(lambda c: c, lambda n: Tasep(n, black=1), 25, into="tasep", start=25)
    assert list(statuses(vast, 25).values()) == ["passed", "passed", "failed"]


def test_a_subclass_is_held_to_its_own_members():
    class Short(Tasep):
        def defect(self, item):
            return super().defect(item) or ("it ends in W" if item.top.endswith("W") else None)

    assert statuses(combi.check(lambda c: c, "tasep", 1, into=Short), 1)["closure"] == "failed"


def test_the_command_line_and_the_same_counterexample_in_every_process(cli, command, monkeypatch):
    Path("u.py").write_text(
        "from itertools import product\n"
        "def words(n): return {''.join(w) for w in product('abc', repeat=n)}\n"
        "def bags(n): return {frozenset(w) for w in words(n)}\n"
        "def flip(w): return w[::-1]\n"
        "def least(s): return frozenset(sorted(s)[:1])\n"
        "def area(w): return w.count('a')\n"
        "def first(w): return w.startswith('a')\n"
        "def last(w): return w.endswith('a')\n"
    )
    line = "check u.py:flip --on u.py:words -n 3 --preserves area,isupper --carries first=last"
    assert command(line).stdout.endswith("PASSED: 24 checks for n = 0 to 3\n")
    assert command("table u.py:words -n 2 --by area --format bfile").stdout.split()[1::2] == [
        *"121441"
    ]
    assert "u.py has nothing named" in command(f"{line} --preserves nothing").stderr
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        done = cli("check", "u.py:least", "--on", "u.py:bags", "-n", 2, "--json")
        found = json.loads(done.stdout)["results"][-2]["counterexample"]
        assert (found["other"], found["input"]) == ("{'a', 'b'}", "{'a', 'c'}")
