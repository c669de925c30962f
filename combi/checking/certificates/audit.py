"""What can be done with certificates after the run: join them, and check one."""

import os
import random
from collections.abc import Iterable, Iterator
from itertools import islice

from more_itertools import map_reduce, unique_everseen

from combi.checking.certificates.certificate import Certificate
from combi.checking.certificates.evidence import Evidence, Stored, Version
from combi.checking.certificates.stored import read_stored
from combi.checking.certificates.subject import differences, subject_of
from combi.checking.certificates.validation import contradictions
from combi.checking.claims.tally import Tally
from combi.checking.engines.task import SECOND, Task
from combi.checking.plans.options import Options
from combi.checking.report import Verification
from combi.inputs.files import FilePath
from generators.errors import InputError, one_line
from generators.families import FAMILIES

SPOT_CHECKS = 6
_SPOT_COST = SECOND // 64
ON_TRUST = "merge takes the files' word for what was run, and checks only their consistency."


def _evidence_in(path: FilePath) -> Evidence:
    stored = read_stored(path)
    if contradiction := next(contradictions(stored), None):
        raise InputError(f"{path} is inconsistent: {contradiction}")
    return stored.evidence


def merge(paths: Iterable[FilePath]) -> Certificate:
    """Join the shards of a certification. It takes their word for what was run.

    Args:
        paths: Their certificates or checkpoints.

    Returns:
        The certificate of the whole. It passes only if the shards cover every rank exactly once;
        its `problems` name the gaps and overlaps.

    Raises:
        InputError: If a file cannot be read, contradicts itself, or is of other options, maps or
            claims than the rest.
    """
    files = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if not files:
        raise InputError("there are no files to merge")
    whole = _evidence_in(files[0])
    for path in files[1:]:
        part = _evidence_in(path)
        if clash := whole.clash(part):
            raise InputError(f"{path} does not go with {files[0]}: it {clash}")
        whole.mixed |= part.mixed
        if part.format != whole.format:
            whole.mixed |= not whole.options.core
            whole.upgrade()
            part.upgrade()
        whole.shards = whole.shards + part.shards if whole.shards and part.shards else []
        whole.subject = dict(sorted((whole.subject | part.subject).items()))
        whole.versions |= part.versions
        whole.machines |= part.machines
        for key, ledger in part.ledgers.items():
            for tally in ledger:
                whole.ledgers[key].add(tally)
    whole.shards.sort(key=lambda shard: (shard.count, shard.index))
    if not Certificate.of(whole).problems:
        whole.shards = []
    return Certificate.of(whole)


def verify_certificate(stored: Stored, units: int, seed: int | None) -> Verification:
    """Draw a certificate's conclusion again from its tallies, and re-run a few units of it."""
    if objections := [f"inconsistent: {line}" for line in islice(contradictions(stored), 9)]:
        return Verification(tuple(objections), ())
    evidence = stored.evidence
    if not (redrawn := Certificate.of(evidence)).passed:
        return Verification((f"its evidence is no pass. It says {one_line(redrawn.verdict)}",), ())
    covered = [(task, tally) for task in evidence.tasks() for tally in evidence.ledgers[task.key]]
    rerun = []
    chosen = _choose(covered, units, random.Random(seed))
    for task, tally, start, stop in unique_everseen(chosen, lambda unit: (unit[0], unit[2])):
        rerun.append(f"  {task.name} on {task.family} at n = {task.n}, ranks {start} to {stop - 1}")
        objections += (f"{rerun[-1].strip()}: {o}" for o in _spot_check(task, tally, start, stop))
    same = (
        "this very code" if evidence.versions == {Version.installed()} else "other code than this"
    )
    versions = ", ".join(map(str, sorted(evidence.versions)))
    changed = differences(evidence.subject, subject_of(evidence.options))
    notes = (
        f"The certificate says {redrawn.verdict}",
        *_scope(evidence.options, redrawn),
        f"It says it was made by {same}: version {versions}.",
        *(f"It examined another {name} than the installed one." for name in changed[:3]),
        "Its ranges cover every set once, its counts equal the formulas, and its roots are joined.",
        f"Spot check: {len(rerun)} units were re-run, with the same outcome.",
        *rerun,
        "Its options, results and coverage were compared. Its other fields, such as `version`,",
        "`machine` and `subject`, and the wording of a `reason`, are not vouched for.",
        "This does not prove that the other units were ever run, or run on sound hardware:",
        "a certificate is a record, not a short proof, and `verify` takes its word.",
    )
    return Verification(tuple(objections), notes)


def _scope(options: Options, redrawn: Certificate) -> Iterator[str]:
    """Lines that name the claims and families that a certificate has, and those that it lacks."""
    passed = (r for r in redrawn.results if r.status == "passed")
    for family, claims in map_reduce(passed, lambda r: r.family, lambda r: r.claim).items():
        yield f"  {family}: {', '.join(unique_everseen(claims))}"
    if options.printed_rates:
        yield "It uses the printed rates."
    if missing := [name for name in FAMILIES if name not in options.families]:
        yield f"It lacks every claim on {' and '.join(missing)}."
    if options.core:
        yield "It lacks the claims that `--core` leaves out."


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
    again = task.examiner()(start, stop)
    yield from map(str, again.faults)
    if again.miscount or again.inputs != again.objects * task.walls:
        yield f"{again.objects} objects and {again.inputs} inputs were examined"
    for key, finding in again.findings.items():
        if missing := set(finding.unmarked) - set(recorded.finding(key).unmarked):
            yield f"the root {min(missing)} is not in the certificate"
