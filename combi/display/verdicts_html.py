"""A verdict in a notebook: its line first, and then the rows and remarks of its text."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import TYPE_CHECKING

from combi.checking.report import Report, Result, Verification
from combi.display import verdicts
from combi.display.markup import Cell, Status, page, paragraph, table
from combi.display.prose import note
from combi.verdict import Verdict

if TYPE_CHECKING:
    from combi.checking.baselines.compare import Comparison
    from combi.checking.proofs.proof import Proof, ProofResult

_MOST_LINES = 120
"""A report on all the claims of the paper is shown in full."""


def _svg(failures: "Sequence[Result | ProofResult]") -> str | None:
    picture = verdicts.picture_of(failures)
    return f'<div style="overflow-x:auto">{picture.svg}</div>' if picture else None


def of_verdict(verdict: Verdict, *parts: str | None) -> str:
    return page(paragraph(Status(verdict.verdict)), *parts)


def of_report(report: Report) -> str:
    rows: list[str | list[Cell]] = []
    for family, lines in verdicts.report_groups(report.results).items():
        rows.append(family)
        rows += (
            [line.map, ", ".join(claims), line.sizes, line.checked, Status(line.status)]
            for line, claims in lines.items()
        )
    _, header, *rows = rows
    remarks, verdict = verdicts.report_ending(report)
    return page(
        paragraph(Status(verdict)),
        _svg(report.failures),
        table(header, rows, left=(0, 1, 2, 4), most=_MOST_LINES) if rows else None,
        *map(note, remarks),
    )


def of_proof(proof: "Proof") -> str:
    header, *rows = (
        (family, name, Status(status), ", ".join(claims))
        for (family, name, status), claims in verdicts.proof_groups(proof.results).items()
    )
    written, undecided, rates, not_covered = verdicts.proof_remarks(proof)
    steps = [verdicts.WRITTEN, *(f"– {line}" for line in written)] if written else []
    return of_verdict(
        proof,
        _svg(proof.failures),
        table(header, rows, left=4, most=_MOST_LINES),
        *map(note, [*steps, *undecided, rates, not_covered]),
    )


def of_result(result: "Result | ProofResult") -> str:
    why = result.counterexample or result.reason
    line = f"{result.status.upper()}: {result.title}"
    return page(paragraph(Status(f"{line}: {why}" if why else line)), _svg([result]))


def of_verification(verification: Verification) -> str:
    header = "objections" if verification.objections else "notes"
    lines = [[line] for line in verification.objections or verification.notes]
    return of_verdict(verification, table([header], lines, left=1) if lines else None)


def of_comparison(comparison: "Comparison") -> str:
    header, rows = ["line", "input", "found", "expected"], comparison.differences
    return of_verdict(comparison, table(header, rows, (1, 2, 3), astuple) if rows else None)
