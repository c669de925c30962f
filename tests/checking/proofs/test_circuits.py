"""The circuits are not vacuous: members are accepted, and get the images of the public maps."""

import random
import re
import shutil
import subprocess
from functools import reduce
from itertools import product
from math import inf
from operator import or_

import pytest
from objects import long_member, some_walls

import combi
from combi.checking.engines.prover.aiger import aiger
from combi.checking.engines.prover.decide import question_of
from combi.checking.proofs.theorems import chosen, of_the_paper
from generators.configuration import rotated
from generators.families import FAMILIES
from generators.layouts import layout_of
from generators.rows.bits import GATES, ONE, ZERO, cone
from generators.sets import Pair, Pairs

THEOREMS = {t.title: t for t in chosen(of_the_paper(FAMILIES, False), None) if t.at}


def from_a_cross(item):
    config = item[0] if isinstance(item, Pair) else item
    turned = rotated(config, cut := config.top.index("X"))
    return Pair(turned, (item[1] - cut) % len(config)) if isinstance(item, Pair) else turned


def planes(members, items):
    """For each row and place, an integer with one bit for each item."""
    layout = layout_of(members)
    packed = [layout.pack(*members.arguments(item))[1:] for item in items]
    return [
        [
            int("".join("01"[rows[k] >> place & 1] for rows in packed), 2)
            for place in reversed(range(kind.places(members.n)))
        ]
        for k, kind in enumerate(layout.kinds)
    ]


def right_guesses(stream, ticks):
    """Set each guess to what it should have been, until none changes."""
    machine, path = stream.machine, stream.first_path
    gates = cone([*machine.latches.values(), *(bit for bit, _ in machine.guesses.values())])
    while True:
        values, latches, heights = [], dict.fromkeys(machine.latches, 0), [-1]
        before = [dict(tick) for tick in ticks]
        for tick in ticks:
            now = {ZERO: 0, ONE: -1, **tick, **latches}
            for bit in gates:
                if bit.gate == "select":
                    c, a, b = map(now.__getitem__, bit.operands)
                    now[bit] = c & a | ~c & b
                elif bit.operands:
                    now[bit] = GATES[bit.gate](*map(now.__getitem__, bit.operands))
            latches = {latch: now[value] for latch, value in machine.latches.items()}
            up, down, h = now[path.steps.up], now[path.steps.down], [0, *heights, 0, 0]
            heights = [
                h[k] & up | h[k + 1] & ~(up | down) | h[k + 2] & down for k in range(len(h) - 2)
            ]
            tick[path.stays] = reduce(or_, heights[path.cap :], 0)
            values.append(now)
        for (i, tick), (guess, (bit, when)) in product(enumerate(ticks), machine.guesses.items()):
            tick[guess] = values[(i + 1) % len(ticks) if when == "next" else -1][bit]
        if ticks == before:
            return


def run(circuit, gates, ticks):
    """The values of all literals at each tick of the very circuit that is proved."""
    latches = [0] * len(circuit.latches)
    for inputs in ticks:
        values = [None, *latches, *inputs]

        def value(literal, values=values):
            return values[literal] if literal > 0 else ~values[-literal]

        for a, b in gates:
            values.append(value(a) & value(b))
        latches = list(map(value, circuit.latches))
        yield value


@pytest.mark.parametrize("title", THEOREMS)
def test_every_member_up_to_six_columns(title):
    question = question_of(THEOREMS[title].at, 0)
    stream, machine, circuit = question.stream, question.stream.machine, question.circuit
    accepted, *image = question.literals([question.accepted, *question.image])
    gates = question.extended().gates
    assert gates[: len(circuit.gates)] == circuit.gates
    known = {machine.last, *stream.rows, *machine.guesses, stream.first_path.stays}
    starts = [bit for bit in machine.inputs if bit not in known]
    for n in range(machine.ring, 7):
        inputs, claim = THEOREMS[title].at(n)
        items = list(dict.fromkeys(map(from_a_cross, inputs)) if machine.ring else inputs)
        rows, everyone, seen = planes(inputs, items), (1 << len(items)) - 1, 0
        images = planes(claim.map.codomain, map(claim.map, items)) if claim.map else rows
        for start in product((0, -1), repeat=len(starts)):
            ticks = [
                dict.fromkeys(machine.inputs, 0)
                | {bit: [*row, 0][i] for bit, row in zip(stream.rows, rows, strict=True)}
                | dict(zip(starts, start, strict=True))
                for i in range(n + 1 - machine.ring)
            ]
            ticks[-1][machine.last] = -1
            right_guesses(stream, ticks)
            *early, last = values = list(run(circuit, gates, (tick.values() for tick in ticks)))
            lanes = reduce(
                int.__and__, (v(question.going) for v in early), last(accepted) & everyone
            )
            assert not lanes & last(circuit.bad)
            for literal, row in zip(image, images, strict=True):
                assert not any(lanes & (v(literal) ^ p) for v, p in zip(values, row, strict=False))
            seen |= lanes
        assert seen == everyone


@pytest.mark.parametrize("title", THEOREMS)
def test_long_members(title):
    theorem, rng = THEOREMS[title], random.Random(title)
    kind = FAMILIES[theorem.family]
    item = next(c for _ in range(999) if 60 < len(c := long_member(kind, rng, 60)) < 120)
    item = from_a_cross(item) if kind.ring else item
    inputs, claim = theorem.at(len(item))
    items = [claim.map.inverse(item) if claim.name == "inverse" else item]
    if isinstance(inputs, Pairs):
        items = [Pair(item, wall) for wall in some_walls(item, inputs.walls, rng)]
    codomain, f = (claim.map.codomain, claim.map) if claim.map else (inputs, lambda x: x)
    packed = [layout_of(inputs).pack(*inputs.arguments(item)) for item in items]
    found = question_of(theorem.at, 0).images(packed, inf)
    assert [layout_of(codomain).unpack(inputs.n, *rows) for rows in found] == list(map(f, items))


def test_a_circuit_that_accepts_nothing_proves_nothing(monkeypatch):
    monkeypatch.setattr(
        "generators.rows.machine.Machine.assume", lambda m, *_: setattr(m, "assumed", ZERO)
    )
    (result,) = combi.prove("tasep", claims="projection").results
    assert (result.status, "does not accept" in result.reason) == ("undecided", True)


def abc(path):
    script = f"read {path}; strash; scorr; dc2; pdr"
    return subprocess.run(["berkeley-abc", "-c", script], capture_output=True, text=True).stdout


needs_abc = pytest.mark.skipif(not shutil.which("berkeley-abc"), reason="no berkeley-abc")


@needs_abc
@pytest.mark.parametrize("title", THEOREMS)
def test_another_model_checker_confirms_it(tmp_path, title):
    (tmp_path / "c.aig").write_bytes(aiger(question_of(THEOREMS[title].at, 0).circuit))
    assert "Property proved" in abc(tmp_path / "c.aig")


@needs_abc
def test_another_model_checker_refutes_the_printed_rates(cli, tmp_path):
    done = cli(
        "prove", "3tasep", "--printed-rates", "--claims", "transport", "--aiger", tmp_path / "new"
    )
    assert done.returncode == 1
    assert {path.name for path in (tmp_path / "new").iterdir()} == {
        "3tasep-T1-transport.aig",
        "3tasep-T2-transport.aig",
    }
    assert re.search("asserted in frame 1", abc(tmp_path / "new/3tasep-T2-transport.aig"))
