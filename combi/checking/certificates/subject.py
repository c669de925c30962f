"""The subject of a run: a digest of each map, weight, rule and claim that it examines.

Work may be joined across versions of the code as long as these agree. What is defined in rows has
the digest of its gates, which fix what it computes at every size. Plain Python has a fingerprint:
a hash of what it computes on all inputs of the smallest sizes, and on a few of each further one.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from bijections.catalogue import MAPS
from bijections.transitions import Transition
from combi.checking.claims.claim import Claim, judge
from combi.checking.claims.maps import Raised, SizedMap, text_of
from combi.checking.engines.reference import REFERENCE
from combi.checking.engines.task import Task
from combi.checking.plans.options import Options
from combi.checking.plans.paper import plan
from generators.families import FAMILIES
from generators.layouts import layout_of
from generators.rows.program import Program, Trace, short_hash
from generators.sets import FiniteSet

Subject = dict[str, str]

_LARGEST_SIZE = 7
_WHOLE_SIZE = 3
"""Up to this size a fingerprint takes every object, and from there on `_SAMPLE` of them."""
_SAMPLE = 3


def _sample(objects: FiniteSet[Any]) -> list[Any]:
    """The members that go into a fingerprint, in order."""
    if objects.n <= _WHOLE_SIZE:
        return list(objects)
    ranks = (objects.cardinality() * (2 * i + 1) // (2 * _SAMPLE) for i in range(_SAMPLE))
    return [member for rank in ranks for member in objects.between(rank, rank + 1)]


def _outcomes(task: Task, claim: Claim, items: list[Any], images: list[Any]) -> Iterator[object]:
    """Whether a claim holds of each input with its image, and with the image of its neighbour.

    The wrong images show a claim that has become weaker or stronger. No wording is taken.
    """
    for place, (item, image) in enumerate(zip(items, images, strict=True)):
        holds = judge(claim, task.inputs, item, image) is None
        yield holds and sorted(claim.marks(item, image))
        if claim.map:
            yield judge(claim, task.inputs, item, images[place - 1]) is None


def claim_key(task: Task, claim: Claim) -> str:
    return f"claim {claim.key} in {task.family} {task.name}"


def _fingerprints(options: Options) -> Subject:
    """The digests of the claims and maps that a run examines in plain Python."""
    computed: dict[str, dict[object, object]] = defaultdict(dict)
    for task in plan(replace(options, start=0, n=_LARGEST_SIZE)):
        if task.engine is not REFERENCE:
            continue
        members = _sample(task.objects)
        items = [item for member in members for item in task.inputs_of(member)]
        images = {f: list(map(f.image, items)) for f in task.maps}
        listing = [(text_of(task.objects, m), task.objects.defect(m) is None) for m in members]
        computed[claim_key(task, task.enumeration)][task.n] = listing
        for claim in task.claims:
            outcomes = _outcomes(task, claim, items, images[claim.map] if claim.map else items)
            computed[claim_key(task, claim)][task.n] = claim.version, *outcomes
        for f, found in images.items():
            if not f.is_in_rows:
                key = f"second map {f.name}" if f.second else f"map {f.name}"
                texts = [isinstance(i, Raised) or text_of(f.codomain, i) for i in found]
                computed[key][task.n, f.domain.name] = texts
    return {key: short_hash(*values.values()) for key, values in computed.items()}


def _digest_in_rows(task: Task, claim: Claim) -> str:
    rows = layout_of(task.objects if claim is task.enumeration else task.inputs).rows(Trace())
    image = claim.image_in_rows(rows)
    faults = sorted(Program.of([flag]).digest for flag in claim.faults(rows, image).values())
    marks = claim.marks_in_rows(rows, image)
    return short_hash(faults, list(marks), Program.of(marks.values()).digest)


def subject_of(options: Options) -> Subject:
    """The subject of a run with these options, by the installed code."""
    subject = _fingerprints(options)
    # A program is the same at every size, so one size stands for all.
    for task in plan(replace(options, start=2, n=2)):
        if task.engine is not REFERENCE:
            for claim in (task.enumeration, *task.claims):
                subject[claim_key(task, claim)] = _digest_in_rows(task, claim)
        for f in (MAPS[sized.name] for sized in task.maps):
            public = SizedMap.of(f, 2)
            if public.is_in_rows and public.inverse.is_in_rows:
                digests = public.program.digest, public.inverse.program.digest
                subject[f"map {f.name}"] = short_hash(*digests)
            if isinstance(f, Transition) and f.rule:
                rates = {cells: rate.exponents for cells, rate in f.rule.rates.items()}
                tables = sorted(f.rule.rewrites.items()), sorted(rates.items())
                subject[f"rule {f.name}"] = short_hash(*tables)
    for name in options.families:
        family = FAMILIES[name](2)
        exponents = family.exponents(*layout_of(family).rows(Trace()))
        subject[f"weight {name}"] = Program.of(total.value for total in exponents).digest
    return dict(sorted(subject.items()))


@cache
def _released() -> dict[str, Any]:
    """The table of what versions 0.1.0 and 0.2.0 examined.

    `codes` has the code hashes of 0.1.0, whose files name no subject. For each name in a subject,
    `digests` has the one that 0.2.0 wrote, which was of the syntax, and then today's digest of the
    same definition. The further tables replace some of these under an option.
    """
    table: dict[str, Any] = json.loads(Path(__file__).with_name("released.json").read_bytes())
    return table


def stored_subject(stated: Subject | None, code: str, options: Options) -> Subject:
    """The subject of a stored file, with the digests of earlier releases turned into today's.

    Args:
        stated: What the file says; None for format 1, which says nothing.
        code: The hash of the code that wrote it.
        options: Those of its run.
    """
    table, engine = _released(), options.engine
    digests = table["digests"] | table.get(f"digests, {engine}", {})
    if options.printed_rates:
        digests |= table[f"digests, {engine}, printed rates"]
    if stated is None:
        return {key: new for key, (_, new) in digests.items()} if code in table["codes"] else {}
    today = {(key, old): new for key, (old, new) in digests.items()}
    return {key: today.get((key, digest), digest) for key, digest in stated.items()}


def differences(a: Subject, b: Subject) -> list[str]:
    """What both name and define differently; a claim comes after the map that it is about."""
    return sorted((key for key in a if b.get(key, a[key]) != a[key]), reverse=True)
