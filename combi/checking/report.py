"""The outcome of a check: one result for each claim and size, and its JSON form."""

import json
from dataclasses import asdict, dataclass
from html import escape
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from combi.display.drawing import Picture

FORMAT = 1

Status = Literal["passed", "failed", "skipped"]


def json_text(document: dict[str, Any]) -> str:
    """JSON with one result a line, so that it stays small and its diffs readable."""

    def field(value: Any) -> str:
        if isinstance(value, list) and value:
            return "[\n" + ",\n".join(f"  {json.dumps(item)}" for item in value) + "\n ]"
        return json.dumps(value)

    fields = (f" {json.dumps(key)}: {field(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(fields) + "\n}\n"


@dataclass(frozen=True)
class Counterexample:
    """`image` is what the input was mapped to, and `expected` what the claim says instead."""

    input: str
    image: str | None
    expected: str
    found: str
    other: str | None = None
    """In a collision, the earlier input with the same image."""

    def __str__(self) -> str:
        shown = self.input if self.image is None else f"{self.input} => {self.image}"
        return f"{shown}: expected {self.expected}, but {self.found}"


@dataclass(frozen=True)
class Result:
    """One claim at one size. `checked` is the number of inputs that were really examined."""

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
class Report:
    """`passed` says that nothing failed and nothing planned is missing; so does `bool(report)`."""

    results: tuple[Result, ...]
    problems: tuple[str, ...] = ()
    """What keeps a run from being complete: ranges not examined, or examined twice."""

    @property
    def failures(self) -> list[Result]:
        """The failed results, the smallest size first."""
        return sorted((r for r in self.results if r.status == "failed"), key=lambda r: r.n)

    @property
    def passed(self) -> bool:
        return not self.problems and not self.failures

    def __bool__(self) -> bool:
        return self.passed

    @property
    def verdict(self) -> str:
        """The outcome in one line."""
        if self.failures:
            first = self.failures[0]
            return f"FAILED: {first.title}: {first.counterexample}"
        if self.problems:
            more = f" (and {len(self.problems) - 1} more)" if len(self.problems) > 1 else ""
            return f"INCOMPLETE: {self.problems[0]}{more}"
        passed = [r for r in self.results if r.status == "passed"]
        if not self.results:
            return "PASSED, with nothing to check: the family is empty at these sizes"
        sizes = sorted({r.n for r in self.results})
        span = f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else f"{sizes[0]}"
        line = f"PASSED: {len(passed)} checks for n = {span}"
        if skipped := [r for r in self.results if r.status == "skipped"]:
            line += f"; {len(skipped)} skipped from n = {min(r.n for r in skipped)}: "
            line += str(skipped[0].reason)
        return line

    def as_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "passed": self.passed,
            "problems": list(self.problems),
            "results": [asdict(result) for result in self.results],
        }

    def to_json(self) -> str:
        return json_text(self.as_dict())

    def __repr__(self) -> str:
        return f"<{self.verdict}>"

    def _repr_html_(self) -> str:
        picture = self._picture()
        return f"<p>{escape(self.verdict)}</p>{picture.svg if picture else ''}"

    def _picture(self) -> "Picture | None":
        """That of the first counterexample."""
        if not self.failures or (found := self.failures[0].counterexample) is None:
            return None
        from combi.display.counterexample import counterexample_picture

        return counterexample_picture(self.failures[0].family, found.input, found.image)
