"""All that a run has examined, and the fields that say so in a certificate or a checkpoint."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from combi.checking.certificates.subject import Subject, differences, stored_subject, subject_of
from combi.checking.claims.tally import Tally, typed
from combi.checking.engines.task import Task
from combi.checking.plans.options import Options, Shard
from combi.checking.plans.paper import FORMAT, IMAGES, plan
from combi.checking.runs.ledger import Ledger
from combi.checking.runs.provenance import code_hash
from combi.version import VERSION
from generators.errors import InputError, brief

SHAPE_ERRORS = (KeyError, TypeError, ValueError, AttributeError, IndexError)


class Version(NamedTuple):
    version: str
    code: str

    @classmethod
    def installed(cls) -> "Version":
        return cls(VERSION, code_hash())

    def __str__(self) -> str:
        """A file may hold any text here, so only a version number and a hash are shown."""
        is_number = re.fullmatch(r"[0-9.]{1,20}((a|b|rc|dev|post)[0-9]{1,9})?", self.version)
        is_hash = re.fullmatch("[0-9a-f]+", self.code)
        return f"{self.version if is_number else '?'} ({self.code[:12] if is_hash else '?'})"


@dataclass
class Evidence:
    """The results of a run are a function of this alone."""

    options: Options
    shards: list[Shard]
    """The parts that were asked for; empty for a whole run."""
    versions: set[Version]
    """Each version that did some of the work."""
    format: int = FORMAT
    mixed: bool = False
    """Whether files of format 1, which lack the later claims, were merged into it."""
    machines: set[str] = field(default_factory=set)
    ledgers: dict[str, Ledger] = field(default_factory=lambda: defaultdict(Ledger))

    @classmethod
    def fresh(cls, options: Options, part: Shard) -> "Evidence":
        return cls(options, [part] if part.count > 1 else [], {Version.installed()})

    @cached_property
    def subject(self) -> Subject:
        """What was examined: what a stored file says, or else the installed definitions."""
        return subject_of(self.options)

    def tasks(self) -> list[Task]:
        def lacking(task: Task) -> bool:
            gaps = self.ledgers[task.key].gaps(0, task.size)
            return self.mixed and task.name == IMAGES and bool(gaps)

        reason = "the shards of format 1 do not have it (resume their checkpoints to add it)"
        tasks = plan(self.options, self.format)
        return [replace(task, skipped=reason) if lacking(task) else task for task in tasks]

    def clash(self, other: "Evidence") -> str | None:
        """Why the other's work cannot be joined with this, if it cannot."""
        if difference := self.options.difference(other.options):
            return f"was made with other options: there {difference}"
        if changed := differences(self.subject, other.subject):
            return f"was made by other code, with another {brief(changed[0])}"
        if not (self.subject and other.subject) and self.versions != other.versions:
            return f"was made by other code: {max(other.versions)}, not {max(self.versions)}"
        return None

    def upgrade(self) -> None:
        """To the present format, in which `classes` has left the lemmas for a task of its own."""
        tallies = [tally for ledger in self.ledgers.values() for tally in ledger]
        moved = [(t, key) for t in tallies for key in t.findings if key.startswith("classes ")]
        if self.format == 1:
            if any(tally.findings[key].fault for tally, key in moved):
                raise InputError("a failure of `classes` in format 1 cannot be carried over")
            for tally, key in moved:
                del tally.findings[key]
        self.format = FORMAT

    def heading(self) -> dict[str, Any]:
        """The fields that say which run this is, in a certificate and in a checkpoint alike."""
        installed = Version.installed()
        return {
            "code": (installed if installed in self.versions else max(self.versions)).code,
            "versions": [version._asdict() for version in sorted(self.versions)],
            "machine": sorted(self.machines),
            "options": self.options.as_dict(),
            "shards": [str(shard) for shard in self.shards],
            **({"subject": self.subject, "mixed": self.mixed} if self.format > 1 else {}),
        }

    def entries(self, key: str) -> list[dict[str, Any]]:
        entries = [{"task": key} | tally.as_dict() for tally in self.ledgers[key]]
        return [{k: v for k, v in e.items() if self.format > 1 or k != "inputs"} for e in entries]


class Stored(NamedTuple):
    """A file as it was read: its tallies before they were joined, and what it says of them."""

    evidence: Evidence
    tallies: list[tuple[Task, Tally]]
    stated: dict[str, Any] | None


def read_evidence(data: dict[str, Any], format: int) -> Stored:
    """Raises one of SHAPE_ERRORS if the fields are malformed."""
    code, options = typed(data["code"], str), Options.checked(**data["options"])
    listed = data["versions"] if format > 1 or "versions" in data else None
    if listed is None:
        listed = [{"version": data.get("version", "0.1.0"), "code": code}]
    versions = {Version(typed(v["version"], str), typed(v["code"], str)) for v in listed}
    if code not in (version.code for version in versions):
        raise ValueError("its code is that of none of its versions")
    stated = {k: typed(v, str) for k, v in data["subject"].items()} if format > 1 else None
    evidence = Evidence(
        options,
        [Shard.checked(*map(int, shard.split("/"))) for shard in typed(data["shards"], list)],
        versions,
        format,
        format > 1 and typed(data["mixed"], bool),
        {typed(machine, str) for machine in typed(data["machine"], list)},
    )
    evidence.subject = stored_subject(stated, code, options)
    tasks, tallies = {task.key: task for task in plan(options, format)}, []
    for entry in data["coverage"]:
        if (task := tasks.get(entry["task"])) is None:
            raise ValueError(f"'{brief(entry['task'])}' is no task of its options")
        if format == 1:
            entry = entry | {"inputs": typed(entry["objects"], int) * task.walls}
        tallies.append((task, Tally.from_dict(entry)))
        evidence.ledgers[task.key].add(tallies[-1][1])
    return Stored(evidence, tallies, data if "format" in data else None)
