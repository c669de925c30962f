"""A verdict as a person reads it: its rows and remarks, and their text in a terminal.

The text fits 80 columns, but for a last line that is no pass, which scripts find on one line.
"""

from collections.abc import Sequence
from textwrap import fill, wrap
from typing import TYPE_CHECKING, NamedTuple

from more_itertools import consecutive_groups, map_reduce

from combi.checking.report import Report, Result, pass_line
from combi.writing.text import aligned

if TYPE_CHECKING:
    from combi.checking.proofs.proof import Proof, ProofResult
    from combi.display.drawing import Picture

WIDTH = 80
WRITTEN = "* These steps are written, and not computed:"


def picture_of(failures: "Sequence[Result | ProofResult]") -> "Picture | None":
    """The picture of the first counterexample, if there is one that can be drawn."""
    if not failures or (found := failures[0].counterexample) is None:
        return None
    from combi.display.counterexample import counterexample_picture

    return counterexample_picture(failures[0].family, found.input, found.image)


def _paragraphs(*parts: object) -> str:
    return "\n\n".join(str(part) for part in parts if part) + "\n"


def _paragraph(text: str, indent: str = "") -> str:
    return fill(text, WIDTH, initial_indent=indent, subsequent_indent=" " * len(indent))


class _Line(NamedTuple):
    map: str
    sizes: str
    checked: str
    status: str


def _sizes(results: list[Result]) -> str:
    runs = (list(run) for run in consecutive_groups(sorted({r.n for r in results})))
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)


def _lines(results: list[Result]) -> dict[_Line, list[str]]:
    """A line for the claims of a map that have the same sizes, counts and status.

    Where a claim was not begun, its sizes just end; only one that never ran is called skipped.
    """
    lines: dict[_Line, list[str]] = {}
    for (name, claim), found in map_reduce(results, lambda r: (r.map or "", r.claim)).items():
        begun = [r for r in found if r.status != "skipped" or r.checked] or found
        for status, alike in map_reduce(begun, lambda r: r.status).items():
            checked = sum(r.checked for r in alike)
            shown = "partial" if status == "skipped" and checked else status
            line = _Line(name, _sizes(alike), f"{checked:,}" if checked else "", shown)
            lines.setdefault(line, []).append(claim)
    maps = ["", *(line.map for line in lines)]
    return dict(sorted(lines.items(), key=lambda entry: maps.index(entry[0].map)))


def _wrapped(claims: list[str], width: int) -> str:
    """The name of a claim may have spaces, and stays on one line if it can."""
    between = ", " if any(" " in claim for claim in claims) else " "
    text = between.join(claim.replace(" ", "\0") for claim in claims)
    return fill(text, width, break_on_hyphens=False).replace("\0", " ")


def report_groups(results: tuple[Result, ...]) -> dict[str, dict[_Line, list[str]]]:
    """For each set, its lines with their claims. The first group is the header."""
    groups = {"": {_Line("map", "n", "checked", "status"): ["claims"]}}
    return groups | {
        name: _lines(rs) for name, rs in map_reduce(results, lambda r: r.family).items()
    }


def _report_table(results: tuple[Result, ...]) -> str:
    groups = report_groups(results)
    every = [line for lines in groups.values() for line in lines]
    name, sizes, checked, status = (max(map(len, column)) for column in zip(*every, strict=True))
    name, sizes = min(name, 16), min(sizes, 11)
    room = WIDTH - 10 - name - sizes - checked - status
    rows: list[str | list[str]] = []
    for family, lines in groups.items():
        rows += wrap(family, WIDTH)
        rows += (
            ["", fill(line.map, name), _wrapped(claims, room), fill(line.sizes, sizes), *line[2:]]
            for line, claims in lines.items()
        )
    return aligned(rows, left=(0, 1, 2, 3, 5))


def report_ending(report: Report) -> tuple[list[str], str]:
    """The remarks that follow the table of a report, and its last line."""
    verdict, reason = pass_line(report) if report.passed else (report.verdict, None)
    skipped = [f"A claim that ends early was skipped from there: {reason}."] if reason else []
    return [*report.notes, *skipped], verdict


def report_text(report: Report) -> str:
    """How far each claim reached, the first counterexample, and the verdict."""
    remarks, verdict = report_ending(report)
    return _paragraphs(
        _report_table(report.results).rstrip("\n"),
        picture_of(report.failures),
        *map(_paragraph, remarks),
        verdict,
    )


def proof_groups(results: "tuple[ProofResult, ...]") -> dict[tuple[str, str, str], list[str]]:
    """The claims of each family, map and status. The first group is the header."""

    def heading(result: "ProofResult") -> tuple[str, str, str]:
        status = f"failed at n = {result.n}" if result.status == "failed" else result.status
        return result.family, result.map or "", status

    groups = {("family", "map", "status"): ["claims"]}
    return groups | map_reduce(results, heading, lambda r: f"{r.claim}*" if r.written else r.claim)


def _proof_table(results: "tuple[ProofResult, ...]") -> str:
    groups = proof_groups(results)
    taken = sum(2 + max(map(len, column)) for column in zip(*groups, strict=True))
    room = max(WIDTH - taken, 20)
    return aligned([[*key, _wrapped(claims, room)] for key, claims in groups.items()], left=4)


def proof_remarks(proof: "Proof") -> tuple[list[str], list[str], str | None, str]:
    """The written steps, the open claims, the range of the rates, and what is not covered."""
    # Imported here, so that other reports do not wait for the SAT solver.
    from combi.checking.proofs.theorems import RATES, speak_of_rates

    return (
        list(dict.fromkeys(line for result in proof.results for line in result.written)),
        [f"{r.title}: {r.reason}" for r in proof.results if r.status == "undecided"],
        RATES if speak_of_rates(r.claim for r in proof.results) else None,
        f"Not covered: {', '.join(proof.not_covered)}.",
    )


def proof_text(proof: "Proof") -> str:
    """What is proved, what rests on written lines, what is open or not covered, and the verdict."""
    written, undecided, rates, not_covered = proof_remarks(proof)
    return _paragraphs(
        _proof_table(proof.results).rstrip("\n"),
        written and "\n".join([WRITTEN, *(_paragraph(line, "  - ") for line in written)]),
        "\n".join(map(_paragraph, undecided)),
        rates,
        _paragraph(not_covered),
        picture_of(proof.failures),
        proof.verdict,
    )
