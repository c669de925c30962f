"""A certificate is a report together with the tallies that it was drawn from."""

from dataclasses import dataclass, field
from typing import Any

from combi.checking.certificates.evidence import Evidence
from combi.checking.plans.options import Shard
from combi.checking.report import Report
from combi.checking.runs.conclusion import results, shortfall
from combi.version import VERSION


@dataclass(frozen=True, repr=False, kw_only=True)
class Certificate(Report):
    """The report of `certify` or `merge`. For its JSON, see docs/checking/certificates.md.

    It compares as a report does, however its work was divided and wherever it ran.
    """

    _evidence: Evidence = field(compare=False)

    @classmethod
    def of(cls, evidence: Evidence) -> "Certificate":
        tasks, ledgers = evidence.tasks(), evidence.ledgers
        problems = [
            f"{task.name} on {task.family} at n = {task.n} has {missing}"
            for task in tasks
            if (missing := shortfall(task, ledgers[task.key]))
        ]
        problems = _shard_problems(evidence.shards) + problems
        return cls(tuple(results(tasks, ledgers)), tuple(problems), _evidence=evidence)

    @property
    def verdict(self) -> str:
        shards = self._evidence.shards
        if len(shards) == 1 < shards[0].count and not self.failures:
            return f"PARTIAL: no fault in shard {shards[0]}; it proves nothing before `combi merge`"
        return super().verdict

    def as_dict(self) -> dict[str, Any]:
        evidence, report = self._evidence, super().as_dict()
        del report["format"]
        return {
            "format": evidence.format,
            "passed": report.pop("passed"),
            "version": VERSION,
            **evidence.heading(),
            **report,
            "coverage": [
                entry for task in evidence.tasks() for entry in evidence.entries(task.key)
            ],
        }


def _shard_problems(shards: list[Shard]) -> list[str]:
    """Shards of one division can be named; of several, only their ranks can."""
    if len({shard.count for shard in shards}) != 1:
        return []
    count, indices = shards[0].count, [shard.index for shard in shards]
    given = set(indices)
    absent = [f"{i}/{count}" for i in range(min(count, len(given) + 9)) if i not in given][:8]
    repeated = sorted({f"{i}/{count}" for i in given if indices.count(i) > 1})
    problems = []
    if absent:
        more = ", …" if count - len(given) > len(absent) else ""
        problems.append(f"a gap: the run is partial without shard {', '.join(absent)}{more}")
    if repeated:
        problems.append(f"an overlap: shard {', '.join(repeated)} is there more than once")
    return problems
