"""What examining a range of ranks showed, and the ledger of the ranges covered so far.

Tallies of adjacent ranges join into the tally of their union, so the outcome does not depend on
how the work was cut up: not on threads, checkpoints, shards or workers.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from operator import attrgetter
from typing import Any, NamedTuple

from sortedcontainers import SortedKeyList

from combi.report import Counterexample

MOST_UNMARKED = 2000
ENUMERATION = "enumeration"


@dataclass
class Finding:
    """One claim over one range. Of faults, only the first is kept."""

    fault: Counterexample | None = None
    disagreement: Counterexample | None = None
    """A replayed lane on which the two engines differ."""
    marks: Counter[str] = field(default_factory=Counter)
    """For each mark, the number of objects that got it at some wall."""
    unmarked: list[str] = field(default_factory=list)
    """The first objects that got none, for a claim that marks."""

    def __add__(self, later: "Finding") -> "Finding":
        return Finding(
            self.fault or later.fault,
            self.disagreement or later.disagreement,
            self.marks + later.marks,
            (self.unmarked + later.unmarked)[:MOST_UNMARKED],
        )


class End(NamedTuple):
    """The first or last object that was generated in a range."""

    key: str
    text: str


def out_of_order(before: End, after: End) -> Counterexample | None:
    if before.key < after.key:
        return None
    found = "it comes twice" if before.key == after.key else f"it comes after {before.text}"
    return Counterexample(after.text, None, "each object once, in increasing order", found)


@dataclass
class Tally:
    start: int
    stop: int
    objects: int = 0
    replayed: int = 0
    ends: tuple[End, End] | None = None
    findings: dict[str, Finding] = field(default_factory=dict)

    def finding(self, key: str) -> Finding:
        return self.findings.setdefault(key, Finding())

    @property
    def faults(self) -> list[Counterexample]:
        found = (f.fault or f.disagreement for f in self.findings.values())
        return [fault for fault in found if fault]

    def __add__(self, later: "Tally") -> "Tally":
        ends, seam = self.ends or later.ends, {}
        if self.ends and later.ends:
            ends = self.ends[0], later.ends[1]
            seam = {ENUMERATION: Finding(out_of_order(self.ends[1], later.ends[0]))}
        findings: dict[str, Finding] = {}
        for part in (self.findings, seam, later.findings):
            for key, finding in part.items():
                findings[key] = findings.get(key, Finding()) + finding
        objects, replayed = self.objects + later.objects, self.replayed + later.replayed
        return Tally(self.start, later.stop, objects, replayed, ends, findings)

    def as_dict(self) -> dict[str, Any]:
        findings = {
            key: {
                name: value
                for name, value in (
                    ("fault", f.fault and asdict(f.fault)),
                    ("disagreement", f.disagreement and asdict(f.disagreement)),
                    ("marks", dict(sorted(f.marks.items()))),
                    ("unmarked", f.unmarked),
                )
                if value
            }
            for key, f in sorted(self.findings.items())
        }
        return {
            "start": self.start,
            "stop": self.stop,
            "objects": self.objects,
            "replayed": self.replayed,
            "ends": self.ends and [list(end) for end in self.ends],
            "findings": {key: found for key, found in findings.items() if found},
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Tally":
        """Raises KeyError, TypeError, ValueError or AttributeError on data of another shape."""
        numbers = [_typed(data[key], int) for key in ("start", "stop", "objects", "replayed")]
        tally = cls(numbers[0], numbers[1], numbers[2], numbers[3])
        if not 0 <= tally.start < tally.stop:
            raise ValueError("a range of ranks is empty or negative")
        if data["ends"] is not None:
            first, last = (End(*(_typed(part, str) for part in end)) for end in data["ends"])
            tally.ends = first, last
        for key, found in data["findings"].items():
            tally.findings[key] = Finding(
                Counterexample(**found["fault"]) if "fault" in found else None,
                Counterexample(**found["disagreement"]) if "disagreement" in found else None,
                Counter({mark: _typed(k, int) for mark, k in found.get("marks", {}).items()}),
                [_typed(text, str) for text in found.get("unmarked", [])],
            )
        return tally


def _typed(value: Any, kind: type) -> Any:
    if type(value) is not kind:
        raise TypeError(f"expected {kind.__name__}, not {type(value).__name__}")
    return value


class Ledger:
    """The tallies of one task. Adjacent ones are joined, so a long run keeps only a few."""

    def __init__(self) -> None:
        self._tallies = SortedKeyList(key=attrgetter("start", "stop"))

    def __iter__(self) -> Iterator[Tally]:
        yield from self._tallies

    def add(self, tally: Tally) -> None:
        # On a copy, so that Ctrl-C in between cannot drop a tally from what is then saved.
        tallies = self._tallies.copy()
        if before := next((t for t in tallies if t.stop == tally.start), None):
            tallies.remove(before)
            tally = before + tally
        if after := next(tallies.irange_key((tally.stop, 0), (tally.stop + 1, 0)), None):
            tallies.remove(after)
            tally += after
        tallies.add(tally)
        self._tallies = tallies

    def gaps(self, start: int, stop: int) -> list[range]:
        """The ranks from `start` up to `stop` that no tally covers."""
        gaps = []
        for tally in self:
            gaps.append(range(start, min(tally.start, stop)))
            start = max(start, tally.stop)
        return [gap for gap in (*gaps, range(start, stop)) if gap]

    def overlaps(self) -> list[range]:
        """The ranks that more than one tally covers."""
        overlaps, reached = [], 0
        for tally in self:
            overlaps.append(range(tally.start, min(reached, tally.stop)))
            reached = max(reached, tally.stop)
        return [overlap for overlap in overlaps if overlap]
