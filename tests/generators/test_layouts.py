"""Membership, censuses, labels and weights in rows, against their plain definitions."""

import random
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from more_itertools import chunked
from objects import long_member

from bijections.bijection import sets_at
from bijections.catalogue import MAPS
from bijections.reference.catalogue import SECOND
from combi import Configuration, Periodic, Tasep, ThreeTasep
from generators.batches import Batches
from generators.layouts import layout_of
from generators.rows.batch import on_batch
from generators.rows.bits import constant
from generators.rows.one import digits, on_one
from generators.rows.program import Program, Trace

KINDS = [Tasep, ThreeTasep, Periodic]


def is_member(members, *rows):
    """By both readings, which must agree."""
    layout, n = layout_of(members), members.n
    program = Program.of([layout.member(*Trace().inputs(layout.kinds))])
    texts = (digits(row, kind.places(n)) for row, kind in zip(rows, layout.kinds, strict=True))
    bits = [tuple(constant(digit == "1") for digit in text) for text in texts]
    (verdict,) = on_one(program)(n, *rows)
    assert bool(on_batch(program, n, bits)[program.outputs[0]][0]) == verdict
    return bool(verdict)


@pytest.mark.parametrize("name", [name for name in SECOND if name not in ("Y", "T2")])
def test_membership_on_every_string_of_bits(name):
    for members in {repr(s): s for s in sets_at(MAPS[name], 1 if name == "cycle" else 2)}.values():
        layout, n = layout_of(members), members.n
        strings = product(*(range(1 << kind.places(n)) for kind in layout.kinds))
        accepted = [layout.unpack(n, *rows) for rows in strings if is_member(members, *rows)]
        assert sorted(accepted, key=members.sort_key) == list(members)


@pytest.mark.parametrize("kind", KINDS)
@given(n=st.integers(1, 30), seed=st.integers(0, 2**32))
def test_membership_on_members_and_near_misses(kind, n, seed):
    rng, family = random.Random(seed), kind(n)
    columns = list(family.unrank(rng.randrange(family.cardinality())).columns)
    for members in (family, kind(n, black=n // 2)) * 2:
        cells = "".join(columns)
        config = Configuration(cells[::2], cells[1::2])
        assert is_member(members, *layout_of(members).pack(config)[1:]) == (config in members)
        i, j = rng.randrange(n), rng.randrange(n)
        columns[i], columns[j] = columns[j], rng.choice([columns[i]] * 5 + ["BB", "WW", "XX"])


@pytest.mark.parametrize("name", SECOND)
def test_packing_and_the_census(name):
    for members in sets_at(MAPS[name], 4):
        layout = layout_of(members)
        census = on_one(Program.of(total.value for total in layout.census(*layout.rows(Trace()))))
        for item in members:
            rows = layout.pack(*members.arguments(item))
            assert (layout.unpack(*rows), census(*rows)) == (item, members.census(item))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(10))
def test_labels_and_weights_of_long_members(kind, seed):
    config = long_member(kind, random.Random(seed), 400)
    n, start = len(config), config.top.index("X") if kind.ring else 0
    marks, height, after_z = ["."] * n, 0, False
    for i in [*range(start, n), *range(start)]:
        column = config.top[i] + config.bottom[i]
        if height == 0 and column == "BW":
            marks[i] = "z"
        elif height == 0 and column[1] == "B" and not after_z:
            marks[i] = "y"
        after_z = column != "XX" and (after_z or marks[i] == "z")
        height += {"BB": 1, "WW": -1}.get(column, 0)
    y, z = marks.count("y"), marks.count("z")
    crosses, plain = (config.top.count("X"), n) if kind is ThreeTasep else (0, 0)
    exponents = y + z + 2 * crosses, n - y - crosses, n - z - crosses, crosses, plain - crosses
    assert (kind(n).labels(config), kind(n).weight(config).exponents) == ("".join(marks), exponents)


@pytest.mark.parametrize("kind", KINDS)
@given(split=st.integers(0, 5), start=st.integers(0, 131), length=st.integers(1, 400))
def test_blocks_spell_any_range_of_ranks(kind, split, start, length):
    family = kind(5)
    blocks = Batches(layout_of(family), split).blocks(start, start + length)
    words = []
    for prefix, table, first, stop in blocks:
        letters = {bits: letter for letter, bits in table.code.items()}
        for lane in range(first, stop):
            bits = (byte >> lane % 8 & 1 for byte in table.data[lane // 8 :: table.stride])
            words.append(prefix + "".join(letters[tuple(cell)] for cell in chunked(bits, 3)))
    assert list(map(family.build, words)) == list(family)[start : start + length]
