"""Which view each kind of result has in a notebook.

A result is known by the name of its class, so that showing one does not wait for every engine.
"""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from combi.display import chains, formulas, series, verdicts_html
from combi.display.markup import page, paragraph, table
from combi.display.prose import note
from combi.display.shortening import with_short_numbers
from generators.values import Shown

if TYPE_CHECKING:
    from combi.checking.orbits import Orbits
    from combi.counting.table import Table


def _table_html(counts: "Table") -> str:
    from combi.counting.formats import grid

    header, rows = grid(counts)
    return page(paragraph(counts.title), table(header, rows), note(counts.relation))


def _orbits_html(orbits: "Orbits") -> str:
    title, (header, *rows), findings = orbits._layout()
    title, *findings = (paragraph(with_short_numbers(line)) for line in (title, *findings))
    return page(title, table(header, rows), *findings)


View = Callable[[Any], str]

_HTML: dict[str, View] = {
    "Table": _table_html,
    "Series": series.series_html,
    "Orbits": _orbits_html,
    "Law": chains.law_html,
    "Listing": chains.listing_html,
    "Simulation": chains.simulation_html,
    "Report": verdicts_html.of_report,
    "Proof": verdicts_html.of_proof,
    "Result": verdicts_html.of_result,
    "ProofResult": verdicts_html.of_result,
    "Verification": verdicts_html.of_verification,
    "Comparison": verdicts_html.of_comparison,
    "Verdict": verdicts_html.of_verdict,
}
_LATEX: dict[str, View] = {
    "Expression": formulas.expression_latex,
    "Recurrence": series.recurrence_latex,
    "Asymptotic": series.asymptotic_latex,
    "LongFraction": formulas.fraction_latex,
}


def _viewed(result: Shown, views: Mapping[str, View]) -> str | None:
    names = (kind.__name__ for kind in type(result).__mro__)
    return next((views[name](result) for name in names if name in views), None)


def as_html(result: Shown) -> str | None:
    return _viewed(result, _HTML)


def as_latex(result: Shown) -> str | None:
    latex = _viewed(result, _LATEX)
    return latex and rf"$\displaystyle {latex}$"
