"""The outcome of a check, with a result for each claim and size; and that of `verify`."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from combi.verdict import Verdict
from combi.writing.text import json_text
from generators.values import Shown

FORMAT = 1

Status = Literal["passed", "failed", "skipped"]


@dataclass(frozen=True)
class Counterexample:
    """An input at which a claim fails. All its parts are text.

    Attributes:
        input: The input; or the whole set, if no single input is to blame.
        image: What the input was mapped to, if anything.
        expected: What the claim says.
        found: What there is instead.
        other: In a collision, the earlier input with the same image.
    """

    input: str
    image: str | None
    expected: str
    found: str
    other: str | None = None

    def __str__(self) -> str:
        shown = self.input if self.image is None else f"{self.input} => {self.image}"
        return f"{shown}: expected {self.expected}, but {self.found}"


@dataclass(frozen=True)
class Result(Shown):
    """One claim at one size.

    Attributes:
        family: The name of the set.
        n: The size.
        claim: The name of the claim.
        map: The name of the map, if the claim is about one.
        status: "passed", "failed" or "skipped".
        checked: The number of inputs that were really examined.
        counterexample: The first one, if the claim failed.
        reason: Why it was skipped, or which claim it failed with.
        engine: "compiled", "jit", or "reference" for plain Python.
    """

    family: str
    n: int
    claim: str
    map: str | None
    status: Status
    checked: int
    counterexample: Counterexample | None = None
    reason: str | None = None
    engine: str = "reference"

    @property
    def title(self) -> str:
        of_map = f" of {self.map}" if self.map else ""
        return f"{self.claim}{of_map} on {self.family} at n = {self.n}"


@dataclass(frozen=True, repr=False)
class Report(Verdict):
    """The outcome of a check by exhaustion. It has passed if nothing failed and nothing is missing.

    Attributes:
        results: One for each claim and size.
        problems: What keeps the run from being complete: ranges not examined, or examined twice.
        notes: What else a reader of the verdict should know.
    """

    results: tuple[Result, ...]
    problems: tuple[str, ...] = ()
    notes: tuple[str, ...] = field(default=(), compare=False)

    @property
    def failures(self) -> list[Result]:
        """The failed results, the smallest size first."""
        return sorted((r for r in self.results if r.status == "failed"), key=lambda r: r.n)

    @property
    def passed(self) -> bool:
        return not self.problems and not self.failures

    @property
    def verdict(self) -> str:
        if self.failures:
            first = self.failures[0]
            return f"FAILED: {first.title}: {first.counterexample}"
        if self.problems:
            more = f" (and {len(self.problems) - 1} more)" if len(self.problems) > 1 else ""
            return f"INCOMPLETE: {self.problems[0]}{more}"
        line, reason = pass_line(self)
        line = f"{line}: {reason}" if reason else line
        compiled = any(result.engine == "jit" for result in self.results)
        return f"{line}, of the compiled function" if compiled else line

    def as_dict(self) -> dict[str, Any]:
        """The report as the data of its JSON form."""
        return {
            "format": FORMAT,
            "passed": self.passed,
            "problems": list(self.problems),
            "results": [asdict(result) for result in self.results],
        }

    def to_json(self) -> str:
        """The text that `--json` prints."""
        return json_text(self.as_dict())


@dataclass(frozen=True, repr=False)
class Verification(Verdict):
    """The outcome of `verify`. It has passed if the file is a complete pass, and held up.

    Attributes:
        objections: What is wrong with the file.
        notes: What was checked, and what was not.
    """

    objections: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return not self.objections

    @property
    def verdict(self) -> str:
        return f"NOT VERIFIED: {self.objections[0]}" if self.objections else "VERIFIED"

    def __str__(self) -> str:
        return "\n".join([*(self.objections[1:9] if self.objections else self.notes), self.verdict])


def pass_line(report: Report) -> tuple[str, str | None]:
    """The verdict of a report that passed; and apart from it, why any claims were skipped."""
    if not (sizes := sorted({result.n for result in report.results})):
        return "PASSED, with nothing to check: the family is empty at these sizes", None
    left_out = [result for result in report.results if result.status == "skipped"]
    span = f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else f"{sizes[0]}"
    line = f"PASSED: {len(report.results) - len(left_out)} checks for n = {span}"
    if not left_out:
        return line, None
    first = min(result.n for result in left_out)
    return f"{line}; {len(left_out)} skipped from n = {first}", left_out[0].reason


def skipped(like: Result, reason: str, claim: str | None = None) -> Result:
    """The result of a claim that was not examined, at the map and size of another result."""
    name = claim or like.claim
    return Result(like.family, like.n, name, like.map, "skipped", 0, None, reason, like.engine)
