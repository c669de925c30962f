"""A report as a person reads it: how far each claim reached, a counterexample, the verdict."""

from itertools import zip_longest
from textwrap import fill, wrap
from typing import NamedTuple

from more_itertools import consecutive_groups, map_reduce

from combi.checking.report import Report, Result

WIDTH = 80


class _Line(NamedTuple):
    map: str
    sizes: str
    checked: str
    status: str


def _sizes(results: list[Result]) -> str:
    runs = (list(run) for run in consecutive_groups(sorted({r.n for r in results})))
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)


def _lines(results: list[Result]) -> dict[_Line, list[str]]:
    """One for the claims of a map that have the same sizes, counts and status.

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


def _wrapped(claims: list[str], width: int) -> list[str]:
    """The name of a claim may have spaces, and stays on one line if it can."""
    text = (", " if any(" " in claim for claim in claims) else " ").join(
        claim.replace(" ", "\0") for claim in claims
    )
    return [line.replace("\0", " ") for line in wrap(text, width, break_on_hyphens=False)]


def _table(results: tuple[Result, ...]) -> list[str]:
    groups = {"": {_Line("map", "n", "checked", "status"): ["claims"]}}
    groups |= {name: _lines(rs) for name, rs in map_reduce(results, lambda r: r.family).items()}
    every = [entry for lines in groups.values() for entry in lines.items()]
    name, sizes, checked, status = (max(len(line[i]) for line, _ in every) for i in range(4))
    name, sizes = min(name, 16), min(sizes, 11)
    room = WIDTH - 10 - name - sizes - checked - status
    room = max(len(part) for _, claims in every for part in _wrapped(claims, room))
    table = []
    for family, lines in groups.items():
        table += wrap(family, WIDTH)
        for line, claims in lines.items():
            columns = wrap(line.map, name), _wrapped(claims, room), wrap(line.sizes, sizes)
            for a, b, c, d, e in zip_longest(*columns, [line.checked], [line.status], fillvalue=""):
                table.append(f"  {a:{name}}  {b:{room}}  {c:{sizes}}  {d:>{checked}}  {e}".rstrip())
    return table


def summary(report: Report) -> str:
    """All fits 80 columns, but for a verdict that is no pass, which scripts find on one line."""
    lines, verdict = _table(report.results), report.verdict
    if picture := report._picture():
        lines += ["", str(picture)]
    if report.passed and verdict.count(": ") > 1:
        outcome, counts, reason = verdict.split(": ", 2)
        lines += ["", fill(f"A claim that ends early was skipped from there: {reason}.", WIDTH)]
        verdict = f"{outcome}: {counts}"
    return "\n".join([*lines, "", verdict, ""])
