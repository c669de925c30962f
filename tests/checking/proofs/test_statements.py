"""What the prover decides is what the plain statement of a claim says, whatever the image is."""

import random
from dataclasses import replace

import pytest
from broken import packed

from combi.checking.claims.claim import judge
from combi.checking.proofs.theorems import of_the_paper
from generators.families import FAMILIES
from generators.layouts import layout_of
from generators.monomial import Monomial
from generators.rows.one import on_one
from generators.rows.program import Program, Trace
from generators.rows.vocabulary import either
from generators.sets import Pair

THEOREMS = {theorem.title: theorem for theorem in of_the_paper(FAMILIES, False) if theorem.at}


def some(items, most, rng):
    return rng.sample(items, min(len(items), most))


def in_rows(inputs, claim):
    """The statement in rows, as a function of n and the rows of an input and of any image."""
    source, target = layout_of(inputs), layout_of(claim.map.codomain if claim.map else inputs)
    rows = Trace().inputs([*source.kinds, *target.kinds])
    flags = claim.faults(rows[: len(source.kinds)], rows[len(source.kinds) :])
    return on_one(Program.of([either(flags.values())]))


@pytest.mark.parametrize("title", [title for title in THEOREMS if "irreducible" not in title])
def test_a_claim_in_rows_on_wrong_images(title):
    theorem, rng, outcomes = THEOREMS[title], random.Random(title), set()
    fails = in_rows(*theorem.at(2))
    for n in range(FAMILIES[theorem.family].ring, 4):
        inputs, claim = theorem.at(n)
        items, codomain = list(inputs), claim.map.codomain
        members = list(codomain)
        for item in some(items, 30, rng):
            true, (_, *rows) = claim.image(item), packed(inputs, item)
            near = [m for m in members if isinstance(m, Pair) and m.wall == true.wall]
            for image in (true, *some(members, 20 if n < 3 else 4, rng), *some(near, 8, rng)):
                expected = judge(claim, inputs, item, image) is not None
                assert fails(n, *rows, *packed(codomain, image)[1:]) == (expected,), (item, image)
                outcomes.add(expected)
            if "closure" in (theorem.claim, *theorem.includes):
                for image in one_bit_away(codomain, true):
                    if codomain.defect(layout_of(codomain).unpack(n, *image)):
                        assert fails(n, *rows, *image) == (1,), (item, image)
                        outcomes.add(True)
    assert outcomes == {False, True}


@pytest.mark.parametrize("title", ["transport of T2 on 3tasep", "transport of T-hat on periodic"])
def test_a_rate_of_0_on_one_side_fails_though_the_exponents_agree(title):
    """With the paper's rates their degrees would differ, so here the only rate is 1."""
    inputs, claim = THEOREMS[title].at(3)
    rule = replace(claim.chain.rule, rates={"BW": Monomial()})
    claim = replace(claim, chain=replace(claim.chain, rule=rule))
    fails, rate, weight = in_rows(inputs, claim), claim.chain.rate, claim.chain.weight
    stable = {weight(pair.config): pair for pair in inputs if not rate(pair)}
    flows = {pair: rate(pair) * weight(pair.config) for pair in inputs if rate(pair)}
    cases = [(pair, stable[flow]) for pair, flow in flows.items() if flow in stable]
    assert cases
    for a, b in (*cases, *(case[::-1] for case in cases)):
        assert fails(*packed(inputs, a), *packed(inputs, b)[1:]) == (1,), (a, b)


def test_reduced_on_every_image_of_three_columns():
    inputs, claim = THEOREMS["reduced of T on tasep"].at(3)
    fails, rows = in_rows(inputs, claim), {pair: packed(inputs, pair)[1:] for pair in inputs}
    accepted = [(a, b) for a in rows for b in rows if fails(3, *rows[a], *rows[b]) == (0,)]
    assert accepted == [(pair, claim.map.other(pair)) for pair in rows]


def one_bit_away(members, item):
    n, *rows = packed(members, item)
    for k, kind in enumerate(layout_of(members).kinds):
        for place in range(kind.places(n)):
            yield [row ^ (i == k) << place for i, row in enumerate(rows)]


@pytest.mark.parametrize("title", [title for title in THEOREMS if "irreducible" in title])
def test_one_completion_in_rows_on_any_two_rows(title):
    """On members it never fails, so here the path need not be complete."""
    inputs, claim = THEOREMS[title].at(2)
    fails, layout, outcomes = in_rows(inputs, claim), layout_of(inputs), set()
    for code in range(8**3):
        top, bottom, cross = rows = code & 7, code >> 3 & 7, code >> 6
        if not cross & (top | bottom):
            item = layout.unpack(3, *rows)
            outcomes.add(expected := claim.fault(item, item) is not None)
            assert fails(3, *rows, *rows) == (expected,), item
    assert outcomes == {False, True}
