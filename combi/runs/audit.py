"""What can be done with certificates after the run: join them, and check one."""

import os
import random
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from more_itertools import unique_everseen

from combi.claims.plan import plan
from combi.claims.tally import End, Tally
from combi.claims.task import Task
from combi.files import FilePath
from combi.runs.certificate import Certificate, Evidence, read_certificate
from combi.runs.checkpoint import Checkpoint, is_database
from combi.runs.provenance import code_hash
from combi.runs.workers import examiner
from generators.errors import InputError, brief, natural

SPOT_CHECKS = 6
_SPOT_COST = 1 << 26


def _evidence_in(path: FilePath) -> Evidence:
    if is_database(path):
        with closing(Checkpoint(path)) as checkpoint:
            if evidence := checkpoint.read():
                return evidence
    data, evidence = read_certificate(path)
    if difference := next(_misstatements(data, Certificate.of(evidence)), None):
        raise InputError(f"{path} is inconsistent: {difference}")
    return evidence


def merge(paths: Iterable[FilePath]) -> Certificate:
    """Join shards, given as certificates or checkpoints.

    The result passes only if they cover every rank exactly once; its `problems` name the gaps
    and overlaps. Files of other options or of other code are an InputError.
    """
    files = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if not files:
        raise InputError("there are no files to merge")
    whole = _evidence_in(files[0])
    for path in files[1:]:
        part = _evidence_in(path)
        if difference := whole.options.difference(part.options):
            raise InputError(f"{path} has other options than {files[0]}: there {difference}")
        if part.code != whole.code:
            raise InputError(
                f"{path} was made by other code than {files[0]}: "
                f"{brief(part.code[:12])}, not {brief(whole.code[:12])}"
            )
        whole.shards += part.shards
        whole.machines |= part.machines
        whole.add(entry for key in part.ledgers for entry in part.entries(key))
    whole.shards.sort(key=lambda shard: (shard.count, shard.index))
    if not Certificate.of(whole).problems:
        whole.shards = []
    return Certificate.of(whole)


@dataclass(frozen=True)
class Verification:
    """`objections` is empty exactly when the certificate is a complete pass and held up."""

    objections: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return not self.objections

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        if self.objections:
            return "\n".join([*self.objections[1:9], f"NOT VERIFIED: {self.objections[0]}"])
        return "\n".join([*self.notes, "VERIFIED"])


def verify(path: FilePath, *, units: int = SPOT_CHECKS, seed: int | None = None) -> Verification:
    """Draw a certificate's conclusion again from its tallies, and re-run a few units of it."""
    units = natural(units, "the number of units", 100_000)
    data, evidence = read_certificate(path)
    redrawn = Certificate.of(evidence)
    covered = [
        (task, tally) for task in plan(evidence.options) for tally in evidence.ledgers[task.key]
    ]
    objections = [f"inconsistent: {line}" for line in _misstatements(data, redrawn)]
    if not redrawn.passed:
        objections.append(f"its evidence is no pass. {redrawn.verdict}")
    if objections:
        return Verification(tuple(objections), ())
    objections = [line for task, tally in covered for line in _miscounts(task, tally)]
    rerun = []
    chosen = _choose(covered, units, random.Random(seed))
    for task, tally, start, stop in unique_everseen(chosen, lambda unit: (unit[0], unit[2])):
        rerun.append(f"  {task.name} on {task.family} at n = {task.n}, ranks {start} to {stop - 1}")
        objections += (f"{rerun[-1].strip()}: {o}" for o in _spot_check(task, tally, start, stop))
    same = "this very code" if evidence.code == code_hash() else "other code than this"
    notes = (
        f"The certificate says {redrawn.verdict}",
        f"It was made by {same}, version {brief(data.get('version'))}.",
        "Its ranges cover every set once, its counts equal the formulas, and its roots are joined.",
        f"Spot check: {len(rerun)} units were re-run, with the same outcome.",
        *rerun,
        "This does not prove that the other units were ever run, or run on sound hardware:",
        "a certificate is a record, not a short proof. Only `combi certify` proves the claims.",
    )
    return Verification(tuple(objections), notes)


def _misstatements(data: dict[str, Any], redrawn: Certificate) -> Iterator[str]:
    """Where what a file says differs from what its own tallies give. Wording is not compared."""
    stated = data.get("results")
    for row, result in zip_longest(stated if isinstance(stated, list) else [], redrawn.results):
        if result is None or not isinstance(row, dict):
            yield f"it does not have the {len(redrawn.results)} results that its options call for"
            return
        for field in ("family", "n", "claim", "map", "status", "checked"):
            if row.get(field) != (actual := getattr(result, field)):
                said = brief(row.get(field))
                yield f"{result.title} has {field} {said}, but its coverage gives {actual}"
                break
    if data.get("passed") is not redrawn.passed:
        yield f"it has passed = {brief(data.get('passed'))}, but its coverage gives the opposite"


def _miscounts(task: Task, tally: Tally) -> Iterator[str]:
    objects = task.objects
    members = [next(objects.between(rank, rank + 1)) for rank in (tally.start, tally.stop - 1)]
    if tally.ends != tuple(End(objects.sort_key(m), objects.format(m)) for m in members):
        yield f"inconsistent: {task.key} does not begin and end with the objects of those ranks"


def _choose(
    covered: list[tuple[Task, Tally]], units: int, rng: random.Random
) -> Iterator[tuple[Task, Tally, int, int]]:
    """Units at random, in proportion to the work; the families take turns."""
    families = list(dict.fromkeys(task.family for task, _ in covered))
    for turn in range(units if families else 0):
        pool = [pair for pair in covered if pair[0].family == families[turn % len(families)]]
        ((task, tally),) = rng.choices(pool, [task.size * task.cost for task, _ in pool])
        length = min(tally.stop - tally.start, max(1, _SPOT_COST // task.cost))
        start = rng.randint(tally.start, tally.stop - length)
        yield task, tally, start, start + length


def _spot_check(task: Task, recorded: Tally, start: int, stop: int) -> Iterator[str]:
    again = examiner(task)(start, stop)
    yield from map(str, again.faults)
    if again.objects != stop - start:
        yield f"{again.objects} objects were generated"
    for key, finding in again.findings.items():
        if missing := set(finding.unmarked) - set(recorded.finding(key).unmarked):
            yield f"the root {min(missing)} is not in the certificate"
