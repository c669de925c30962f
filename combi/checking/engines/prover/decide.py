"""Decide one claim for every n.

A run that sets `bad` is only a suspicion, as heights are coarse and counters short. It is put to
the public map, and if the claim holds there the circuit is made again with wider counters.
"""

import random
import time
from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple

from combi.checking.claims.claim import Claim, judge
from combi.checking.claims.maps import text_of
from combi.checking.engines.prover.invariant import UNDECIDED, Circuit, flaw
from combi.checking.engines.prover.question import Question
from combi.checking.engines.prover.search import search
from combi.checking.engines.prover.solver import Tick, shortest_run
from combi.checking.report import Counterexample
from generators.configuration import rotated
from generators.layouts import layout_of
from generators.rows.one import on_one
from generators.rows.program import Row, Rows
from generators.rows.stream import EFFORTS
from generators.rows.vocabulary import either
from generators.sets import FiniteSet, Pair, Pairs

AtSize = Callable[[int], tuple[FiniteSet[Any], Claim]]
"""The inputs of a claim, and the claim, at a size."""

_TRIALS = 8


class Ruling(NamedTuple):
    """A claim is proved if it has an invariant, false if it has an `n`, and else undecided."""

    effort: int
    circuit: Circuit
    invariant: list[list[int]] | None = None
    n: int | None = None
    counterexample: Counterexample | None = None
    reason: str | None = None


def question_of(at: AtSize, effort: int) -> Question:
    """A statement in rows is the same at every size, so it is taken from any one."""
    inputs, claim = at(2)

    def statement(rows: Rows) -> tuple[Row, Rows]:
        image = claim.image_in_rows(rows)
        return either(claim.faults(rows, image).values()), image

    return Question(layout_of(inputs), statement, effort)


def size_of(at: AtSize) -> int:
    """The latches times the gates of a claim's circuit: a rough guide to the time that it takes."""
    circuit = question_of(at, 0).circuit
    return len(circuit.latches) * len(circuit.gates)


def decide(at: AtSize, seconds: float) -> Ruling:
    deadline = time.monotonic() + seconds
    for effort in range(EFFORTS):
        question = question_of(at, effort)
        try:
            ruling = _attempt(at, question, deadline)
        except TimeoutError:
            return Ruling(effort, question.circuit, reason=f"it was not decided in {seconds:g} s")
        if not ruling.reason:
            break
    return ruling


def _attempt(at: AtSize, question: Question, deadline: float) -> Ruling:
    circuit = question.circuit
    ruling = Ruling(question.effort, circuit)
    if (invariant := search(circuit, question.going, deadline)) is None:
        n, fault = _fault(at, question, shortest_run(circuit, question.going, deadline))
        if fault:
            return ruling._replace(n=n, counterexample=fault)
        bits = question.stream.widths.digits
        return ruling._replace(reason=f"at n = {n} it outgrows counters of {bits} bits")
    if wrong := flaw(circuit, invariant) or _misreading(at, question, deadline):
        reason = wrong if wrong == UNDECIDED else f"the prover is at fault: {wrong}"
        return ruling._replace(reason=reason)
    return ruling._replace(invariant=invariant)


def _fault(at: AtSize, question: Question, ticks: list[Tick]) -> tuple[int, Counterexample | None]:
    """The size of the word that a run spells, and what is really wrong with it, if anything."""
    n, item = question.word(ticks)
    inputs, claim = at(n)
    if inputs.defect(item):
        return n, None
    if not on_one(question.program)(*layout_of(inputs).pack(*inputs.arguments(item)))[1]:
        return n, None
    image = claim.image(item)
    if claim.map and (defect := claim.map.codomain.defect(image)):
        texts = text_of(inputs, item), text_of(claim.map.codomain, image)
        return n, Counterexample(*texts, f"an image in {claim.map.codomain.name}", defect)
    return n, judge(claim, inputs, item, image)


def _misreading(at: AtSize, question: Question, deadline: float) -> str | None:
    """A circuit that accepts nothing proves everything, so a few members are put through it."""
    inputs, claim = at(6)
    rng, objects = random.Random(0), inputs.family if isinstance(inputs, Pairs) else inputs
    items = rng.sample(list(islice(objects, 500)), _TRIALS)
    if layout_of(inputs).kinds[0].ring:
        items = [rotated(config, config.top.index("X")) for config in items]
    if isinstance(inputs, Pairs):
        items = [Pair(config, wall) for config in items for wall in range(inputs.walls)]
    codomain = claim.map.codomain if claim.map else inputs
    packed = [layout_of(inputs).pack(*inputs.arguments(item)) for item in items]
    for item, rows in zip(items, question.images(packed, deadline), strict=True):
        if rows is None:
            return f"its circuit does not accept {text_of(inputs, item)}"
        if layout_of(codomain).unpack(inputs.n, *rows) != claim.image(item):
            return f"its circuit gives {text_of(inputs, item)} another image than the map does"
    return None
