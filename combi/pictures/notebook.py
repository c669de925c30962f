"""Let configurations, pairs and reports display themselves in Jupyter.

The methods are attached from here because the packages below may not import this one. What they
need is imported when they are called, so that they cost nothing at start-up.
"""

from html import escape
from typing import TYPE_CHECKING

from generators.configuration import Configuration
from generators.sets import Pair

if TYPE_CHECKING:
    from combi.checker.report import Report


def _svg(item: Configuration | Pair) -> str | None:
    from combi.pictures.drawing import COLUMNS_LIMIT, draw, panels_picture
    from combi.pictures.panel import Panel, family_of

    config, wall = item if isinstance(item, Pair) else (item, None)
    if len(config) > COLUMNS_LIMIT:
        return None
    if (family := family_of(config)) and wall is None:
        return draw(config).svg
    return panels_picture([Panel.of(config, family, wall)]).svg


def report_html(report: "Report") -> str:
    from combi.pictures.counterexample import counterexample_picture

    picture = counterexample_picture(report.failures[0]) if report.failures else None
    return f"<p>{escape(report.verdict)}</p>{picture.svg if picture else ''}"


def install() -> None:
    for kind in (Configuration, Pair):
        kind._repr_svg_ = _svg  # type: ignore[union-attr]
