"""A certificate is a report together with the tallies that it was drawn from."""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import combi
from combi.claims.options import Options, Shard
from combi.claims.plan import plan
from combi.claims.tally import Ledger, Tally
from combi.files import FilePath, raw_lines
from combi.report import FORMAT, Report
from combi.runs.conclusion import Ledgers, results, shortfall
from generators.errors import InputError, brief


@dataclass
class Evidence:
    """All that a run has examined. The results are a function of this alone."""

    options: Options
    code: str
    shards: list[Shard]
    """The parts that were asked for; empty for a whole run."""
    machines: set[str] = field(default_factory=set)
    ledgers: Ledgers = field(default_factory=lambda: defaultdict(Ledger))

    def add(self, entries: Iterable[dict[str, Any]]) -> None:
        for entry in entries:
            self.ledgers[entry["task"]].add(Tally.from_dict(entry))

    def heading(self) -> dict[str, Any]:
        """The fields that say which run this is, in a certificate and in a checkpoint alike."""
        return {
            "code": self.code,
            "machine": sorted(self.machines),
            "options": self.options.as_dict(),
            "shards": [str(shard) for shard in self.shards],
        }

    def entries(self, key: str) -> list[dict[str, Any]]:
        return [{"task": key} | tally.as_dict() for tally in self.ledgers[key]]


@dataclass(frozen=True, repr=False, kw_only=True)
class Certificate(Report):
    """The report of `certify` or `merge`. Its JSON form is described in docs/certificates.md."""

    _evidence: Evidence

    @classmethod
    def of(cls, evidence: Evidence) -> "Certificate":
        tasks, ledgers = plan(evidence.options), evidence.ledgers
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
            return (
                f"PARTIAL: no fault in shard {shards[0]}, which proves nothing alone; "
                f"join all {shards[0].count} with `combi merge`"
            )
        return super().verdict

    def as_dict(self) -> dict[str, Any]:
        evidence, report = self._evidence, super().as_dict()
        tasks = plan(evidence.options)
        return {
            "format": report.pop("format"),
            "passed": report.pop("passed"),
            "version": combi.__version__,
            **evidence.heading(),
            **report,
            "coverage": [entry for task in tasks for entry in evidence.entries(task.key)],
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
        more = ", …" * (count - len(given) > len(absent))
        problems.append(f"a gap: the run is partial without shard {', '.join(absent)}{more}")
    if repeated:
        problems.append(f"an overlap: shard {', '.join(repeated)} is there more than once")
    return problems


SHAPE_ERRORS = (KeyError, TypeError, ValueError, AttributeError, IndexError)


def read_evidence(data: dict[str, Any]) -> Evidence:
    """The evidence in a certificate or checkpoint. Raises one of SHAPE_ERRORS if malformed."""
    shards = [Shard.checked(*map(int, shard.split("/"))) for shard in data["shards"]]
    if not all(isinstance(text, str) for text in (data["code"], *data["machine"])):
        raise TypeError("the code and the machines must be text")
    evidence = Evidence(Options.checked(**data["options"]), data["code"], shards)
    evidence.machines.update(data["machine"])
    evidence.add(data["coverage"])
    if strays := set(evidence.ledgers) - {task.key for task in plan(evidence.options)}:
        raise ValueError(f"'{brief(min(strays))}' is no task of its options")
    return evidence


def read_certificate(path: FilePath) -> tuple[dict[str, Any], Evidence]:
    """The JSON object in a file, and its evidence."""
    text = "\n".join(raw_lines(path))
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path} is truncated or is not a certificate: bad JSON at line {error.lineno}"
        ) from None
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or type(data.get("format")) is not int or data["format"] < 1:
        raise InputError(f"{path} is not a certificate: it has no format number")
    if data["format"] > FORMAT:
        raise InputError(
            f"{path} has the newer format {brief(data['format'])}, and this version of combi "
            f"reads format {FORMAT}: upgrade it"
        )
    try:
        return data, read_evidence(data)
    except SHAPE_ERRORS as error:
        cause = f"it has no field {error}" if isinstance(error, KeyError) else brief(error, 120)
        raise InputError(f"{path} is not a well-formed certificate: {cause}") from None
