"""The two statements of each claim agree, and each part of the one in rows can fail alone."""

import random
from functools import cache
from itertools import product

import pytest
from broken import holds, overridden, packed, redefine, use_engine

from combi import Configuration, ThreeTasep
from combi.checking.claims.claim import judge
from combi.checking.engines.compiled.engine import CompiledTask
from combi.checking.plans.options import Options
from combi.checking.plans.paper import plan
from generators import families
from generators.configuration import COLUMNS, from_columns
from generators.layouts import layout_of
from generators.rows.one import on_one
from generators.rows.program import Program, Trace
from generators.rows.vocabulary import count
from generators.sets import Pair, Pairs

EXPONENTS = ["alpha", "beta", "gamma", "epsilon", "one_minus_epsilon"]
PARTS = {
    "bijection T2": ["closure", "inverse"],
    "transport T2": ["closure", "zero"],
    "projection T2": ["black", "cross"],
    "irreducible T-hat": ["B", "X"],
    "classes T1": ["a'", "a''", "b'", "b''", "c'", "c''", "d"],
    "reduced T2": ["wall", "class", "top", "bottom", "cross"],
    "statistics balanced": ["black", "cross", "up"],
}


def claims_at(n):
    tasks = plan(Options.checked(None, n, n, False, "auto", False, 0))
    return {
        c.key: (task, c) for task in tasks if task.engine.name == "compiled" for c in task.claims
    }


def failing_parts(claim):
    """A function of an input and any image, which gives the parts that fail."""
    domain, codomain = layout_of(claim.map.domain), layout_of(claim.map.codomain)
    rows, k = Trace().inputs(domain.kinds + codomain.kinds), len(domain.kinds)
    flags = claim.faults(rows[:k], rows[k:])
    run = on_one(Program.of([*flags.values(), rows[0]]))

    def parts(item, image):
        values = run(*packed(claim.map.domain, item), *packed(claim.map.codomain, image)[1:])
        return [part for part, value in zip(flags, values, strict=False) if value]

    return parts


@pytest.mark.parametrize("key", [key for key, (_, claim) in claims_at(3).items() if claim.map])
def test_both_statements_agree_on_any_image(key):
    rng = random.Random(key)
    for n in (1, 2, 3, 4):
        task, claim = claims_at(n)[key]
        parts, items, images = failing_parts(claim), list(task.inputs), list(claim.map.codomain)
        cases = product(items, images)
        if n > 2:
            cases = ((rng.choice(items), rng.choice(images)) for _ in range(1500))
        for item, image in [*cases, *((item, claim.map(item)) for item in items[:200])]:
            assert bool(parts(item, image)) == bool(claim.fault(item, image)), (item, image)


@cache
def witnesses(key):
    """For each part, an input and an image, member or not, on which that part alone fails."""
    found = {}
    for n in (1, 2, 3):
        task, claim = claims_at(n)[key]
        parts, codomain = failing_parts(claim), claim.map.codomain
        images = list(codomain)
        if isinstance(codomain, Pairs):
            configs = map(from_columns, product(COLUMNS, repeat=n))
            images = [Pair(config, wall) for config in configs for wall in range(codomain.walls)]
        for item, image in product(task.inputs, images):
            if len(failing := parts(item, image)) == 1:
                found.setdefault(failing[0], (n, item, image))
            if set(found) >= set(PARTS[key]) - {"closure"} and n > 1:
                return found
    return found


def first_fault(key, n):
    task, claim = claims_at(n)[key]
    return CompiledTask(task).examine(0, task.size).finding(claim.key).fault


@pytest.mark.parametrize("engine", ["interpreted", "machine code"])
@pytest.mark.parametrize(("key", "part"), [(key, part) for key in PARTS for part in PARTS[key]])
def test_a_map_for_which_one_part_alone_fails(monkeypatch, engine, key, part):
    use_engine(monkeypatch, engine)
    if (key, part) == ("bijection T2", "closure"):
        n, item, image = 1, Pair(Configuration("B", "W"), 0), Pair(Configuration("B", "B"), 0)
    else:
        n, item, image = witnesses(key)[part]
    sized = claims_at(n)[key][1].map
    there, back = packed(sized.domain, item), packed(sized.codomain, image)
    undone = [(back, there)] * (part == "closure")
    redefine(
        monkeypatch,
        sized.name,
        lambda f: overridden(f, [(there, back)]),
        lambda f: overridden(f, undone),
    )
    task, claim = claims_at(n)[key]
    assert failing_parts(claim)(item, image) == [part]
    assert first_fault(key, n).input == task.inputs.format(item)


@pytest.mark.parametrize("engine", ["interpreted", "machine code"])
@pytest.mark.parametrize("place", range(5), ids=EXPONENTS)
def test_a_weight_in_which_one_exponent_alone_is_wrong(monkeypatch, engine, place):
    use_engine(monkeypatch, engine)
    victim, true = packed(ThreeTasep(3), Configuration("WXB", "BXW")), ThreeTasep.exponents

    def exponents(*rows):
        return [
            k + count(holds(rows, *victim)) if i == place else k for i, k in enumerate(true(*rows))
        ]

    monkeypatch.setattr(ThreeTasep, "exponents", staticmethod(exponents))
    monkeypatch.setattr(families, "_weigher", families._weigher.__wrapped__)
    fault, (task, claim) = first_fault("transport T2", 3), claims_at(3)["transport T2"]
    item = task.inputs.parse(fault.input)
    assert failing_parts(claim)(item, claim.map(item)) == [EXPONENTS[place]]
    assert fault == judge(claim, task.inputs, item, claim.map(item))


def test_no_part_is_left_out_above():
    seen = {}
    for _, claim in claims_at(3).values():
        if claim.map:
            rows = layout_of(claim.map.domain).rows(Trace())
            parts = claim.faults(rows, claim.map.on_rows(rows))
            seen.setdefault(type(claim).faults, set()).update(parts)
    for key, parts in PARTS.items():
        seen[type(claims_at(3)[key][1]).faults] -= {*parts, *EXPONENTS}
    assert not any(seen.values())
