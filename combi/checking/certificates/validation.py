"""Where a stored file contradicts itself. `verify`, `merge` and a resumed run all ask here."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, zip_longest
from typing import Any

from combi.checking.certificates.certificate import Certificate
from combi.checking.certificates.evidence import Evidence, Stored
from combi.checking.certificates.subject import claim_key
from combi.checking.claims.claim import Claim
from combi.checking.claims.tally import COUNTS, MOST_UNMARKED, End, Finding, Tally
from combi.checking.engines.reference import REFERENCE
from combi.checking.engines.task import Task
from generators.errors import InputError, brief
from generators.language import Language

_MOST_LISTED = 1_000_000
"""The ends of a range are not looked up in a larger set than this that has no ranks."""


def contradictions(stored: Stored) -> Iterator[str]:
    """Lazily, and the tallies first, since no conclusion should be drawn from unsound ones."""
    for task, tally in stored.tallies:
        for line in _in_tally(task, tally, stored.evidence):
            yield f"{task.key}, ranks {brief(tally.start)} to {brief(tally.stop - 1)}, {line}"
    if stored.stated is not None:
        yield from _misstatements(stored.stated, Certificate.of(stored.evidence))


def _in_tally(task: Task, tally: Tally, evidence: Evidence) -> Iterator[str]:
    claims = {claim.key: claim for claim in (task.enumeration, *task.claims)}
    marks = (number for finding in tally.findings.values() for number in finding.marks.values())
    if min(*(getattr(tally, name) for name in COUNTS), *marks) < 0:
        yield "has a negative count"
    elif task.skipped:
        yield "belongs to a task that its options skip"
    elif tally.stop > task.size:
        yield f"goes past the last of the {task.size} ranks"
    elif evidence.format > 1 and (lacking := _never_examined(task, evidence)):
        yield f"was run without the claim {lacking[0]}"
    elif unknown := set(tally.findings) - set(claims):
        yield f"has findings of the unknown claim '{brief(min(unknown))}'"
    elif tally.replayed > (tally.objects if task.engine.replays else 0):
        yield f"has replayed {brief(tally.replayed)} objects, which its engine cannot have"
    elif evidence.format > 1 and not _within_shards(task, tally, evidence):
        yield "lies outside its shards"
    elif not (tally.faults or tally.miscount):
        # A fault excuses whatever else is odd: the run has failed, and says so.
        if tally.inputs != tally.objects * task.walls:
            yield f"has {brief(tally.inputs)} inputs for {tally.objects} objects"
        if tally.ends != _true_ends(task, tally):
            yield "does not begin and end with the objects of those ranks"
        for key, claim in claims.items():
            yield from _in_finding(task, tally, claim, tally.findings.get(key, Finding()))


def _never_examined(task: Task, evidence: Evidence) -> list[str]:
    """A tally has no finding for a claim that holds, nor for one that its version lacked."""
    return [claim.key for claim in task.claims if claim_key(task, claim) not in evidence.subject]


def _within_shards(task: Task, tally: Tally, evidence: Evidence) -> bool:
    reached = tally.start
    for start, stop in sorted(shard.ranks(task.size) for shard in evidence.shards):
        reached = max(reached, stop) if start <= reached else reached
    return reached >= tally.stop or not evidence.shards


def _true_ends(task: Task, tally: Tally) -> tuple[End, ...] | None:
    objects, ranks = task.objects, (tally.start, tally.stop - 1)
    if isinstance(objects, Language):
        members = list(map(objects.unrank, ranks))
    elif task.size <= _MOST_LISTED:
        members = [next(objects.between(rank, rank + 1)) for rank in ranks]
    else:
        return tally.ends
    return tuple(End(objects.sort_key(member), objects.format(member)) for member in members)


def _in_finding(task: Task, tally: Tally, claim: Claim, finding: Finding) -> Iterator[str]:
    if unknown := set(finding.marks) - claim.possible_marks:
        yield f"has the mark '{brief(min(unknown))}', which {claim.name} does not give"
    bare = tally.objects - sum(finding.marks.values()) if claim.marking else 0
    if len(finding.unmarked) != min(bare, MOST_UNMARKED):
        yield f"has marks and roots of {claim.name} that do not add up to its objects"
    keys = []
    for text in finding.unmarked:
        try:
            member = task.objects.require(task.objects.parse(text))
        except InputError as error:
            yield f"has a root that is no member: {error}"
            return
        keys.append(task.objects.sort_key(member))
        REFERENCE.examine_members(replace(task, claims=(claim,)), [member], again := Tally(0, 1))
        if again.finding(claim.key).marks:
            yield f"has the root {member}, which is none"
    if keys and tally.ends:
        inside = tally.ends[0].key <= keys[0] and keys[-1] <= tally.ends[1].key
        if not inside or any(a >= b for a, b in pairwise(keys)):
            yield "has roots that are repeated, or out of its range"


def _misstatements(data: dict[str, Any], redrawn: Certificate) -> Iterator[str]:
    """Where what a file says differs from what its own tallies give. Wording is not compared."""
    stated = data.get("results")
    for row, result in zip_longest(stated if isinstance(stated, list) else [], redrawn.results):
        if result is None or not isinstance(row, dict):
            yield f"it does not have the {len(redrawn.results)} results that its options call for"
            return
        for field in ("family", "n", "claim", "map", "status", "checked", "engine"):
            said, actual = row.get(field), getattr(result, field)
            if said != actual or type(said) is not type(actual):
                yield f"{result.title} has {field} {brief(said)}, but its coverage gives {actual}"
                break
        else:
            for field in ("counterexample", "reason"):
                if (row.get(field) is None) != (getattr(result, field) is None):
                    yield f"the {field} of {result.title} does not go with its status"
    problems = data.get("problems")
    if not isinstance(problems, list) or len(problems) != len(redrawn.problems):
        yield f"it does not have the {len(redrawn.problems)} problems that its coverage gives"
    if data.get("passed") is not redrawn.passed:
        yield f"it has passed = {brief(data.get('passed'))}, but its coverage gives the opposite"
