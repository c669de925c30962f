"""A report as a person reads it: a compact table, the first counterexample, one verdict line."""

from more_itertools import consecutive_groups, map_reduce

from combi.report import Report, Result

_HEADER = ("family", "map", "claims", "n", "checked", "status")


def _sizes(sizes: tuple[int, ...]) -> str:
    runs = (list(run) for run in consecutive_groups(sorted(set(sizes))))
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)


def _rows(results: tuple[Result, ...]) -> list[tuple[str, ...]]:
    """One row for the claims of a map that have the same sizes, counts and status."""
    by_claim = map_reduce(results, lambda r: (r.family, r.map or "", r.claim, r.status))
    rows: dict[tuple[str, ...], list[str]] = {}
    for (family, name, claim, status), found in by_claim.items():
        sizes, checked = _sizes(tuple(r.n for r in found)), sum(r.checked for r in found)
        rows.setdefault((family, name, sizes, f"{checked:,}", status), []).append(claim)
    families, maps = [key[0] for key in rows], ["", *(key[1] for key in rows)]
    ordered = sorted(rows, key=lambda key: (families.index(key[0]), maps.index(key[1])))
    return [(*key[:2], " ".join(rows[key]), *key[2:]) for key in ordered]


def summary(report: Report) -> str:
    rows = [_HEADER, *_rows(report.results)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            cell.rjust(width) if title == "checked" else cell.ljust(width)
            for title, cell, width in zip(_HEADER, row, widths, strict=True)
        ).rstrip()
        for row in rows
    ]
    if picture := report._picture():
        lines += ["", str(picture)]
    return "\n".join([*lines, "", report.verdict, ""])
