"""The outcome of `prove`: a result for each claim, with its circuit and its invariant."""

import re
from dataclasses import asdict, dataclass
from html import escape
from pathlib import Path
from typing import Any, Literal

from combi.checking.engines.prover.aiger import aiger
from combi.checking.engines.prover.invariant import Circuit
from combi.checking.proofs.request import Request
from combi.checking.report import Counterexample, json_text
from combi.checking.runs.evidence import Version
from combi.inputs.files import FilePath
from combi.writing.files import require_writable, write_whole
from generators.errors import InputError

FORMAT = 1


@dataclass(frozen=True, repr=False)
class Result:
    """One claim, for every n. If it `failed`, `n` is the smallest size at which it does."""

    family: str
    map: str
    claim: str
    status: Literal["proved", "failed", "undecided"]
    n: int | None
    counterexample: Counterexample | None
    reason: str | None
    premises: tuple[str, ...]
    written: tuple[str, ...]
    """The lines of its proof that are an argument in words, and not computed."""
    effort: int
    circuit: Circuit
    invariant: tuple[tuple[int, ...], ...] | None

    @property
    def title(self) -> str:
        size = "" if self.n is None else f" at n = {self.n}"
        return f"{self.claim} of {self.map} on {self.family}{size}"

    def as_dict(self) -> dict[str, Any]:
        circuit = self.circuit._asdict()
        circuit |= {"latches": list(circuit["latches"]), "gates": [*map(list, circuit["gates"])]}
        return vars(self) | {
            "counterexample": self.counterexample and asdict(self.counterexample),
            "premises": list(self.premises),
            "written": list(self.written),
            "circuit": circuit,
            "invariant": None if self.invariant is None else [*map(list, self.invariant)],
        }

    def __repr__(self) -> str:
        return f"<{self.title}: {self.status}>"


@dataclass(frozen=True, repr=False)
class Proof:
    """`passed` says that every claim is proved; so does `bool(proof)`."""

    results: tuple[Result, ...]
    not_covered: tuple[str, ...]
    _request: Request
    _version: Version

    @property
    def failures(self) -> list[Result]:
        """The false claims, the smallest size first."""
        return sorted((r for r in self.results if r.status == "failed"), key=lambda r: r.n or 0)

    @property
    def passed(self) -> bool:
        return all(result.status == "proved" for result in self.results)

    def __bool__(self) -> bool:
        return self.passed

    @property
    def verdict(self) -> str:
        """The outcome in one line."""
        if self.failures:
            return f"FAILED: {self.failures[0].title}: {self.failures[0].counterexample}"
        if undecided := next((r for r in self.results if r.status == "undecided"), None):
            return f"UNDECIDED: {undecided.title}: {undecided.reason}"
        return f"PROVED: {len(self.results)} claim{'s' * (len(self.results) > 1)}, for every n"

    def as_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "kind": "proof",
            "passed": self.passed,
            **self._version._asdict(),
            "options": self._request.as_dict(),
            "not_covered": list(self.not_covered),
            "results": [result.as_dict() for result in self.results],
        }

    def to_json(self) -> str:
        return json_text(self.as_dict())

    def write_aiger(self, folder: FilePath) -> None:
        """One binary AIGER file for each claim, whose one output is `bad`."""
        make_folder(folder)
        for r in self.results:
            name = re.sub(r"[^\w-]", "_", f"{r.family}-{r.map[:100]}-{r.claim}")
            write_whole(Path(folder, f"{name}.aig"), aiger(r.circuit))

    def __repr__(self) -> str:
        return f"<{self.verdict}>"

    def _repr_html_(self) -> str:
        return f"<p>{escape(self.verdict)}</p>"


def make_folder(folder: FilePath) -> None:
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    require_writable(Path(folder, "circuit.aig"))
