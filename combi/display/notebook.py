"""Let configurations, pairs and verdicts display themselves in Jupyter.

The methods are attached from here because the packages below may not import this one. What they
need is imported when they are called, so that they cost nothing at start-up.
"""

from combi.verdict import Verdict
from generators.configuration import Configuration
from generators.sets import Pair


def _svg(item: Configuration | Pair) -> str | None:
    from combi.display.drawing import COLUMNS_LIMIT, draw, panels_picture
    from combi.display.panel import Panel, family_of

    config, wall = item if isinstance(item, Pair) else (item, None)
    if len(config) > COLUMNS_LIMIT:
        return None
    if (family := family_of(config)) and wall is None:
        return draw(config).svg
    return panels_picture([Panel.of(config, family, wall)]).svg


def _html(verdict: Verdict) -> str:
    from combi.display.verdicts import as_html

    return as_html(verdict)


def install() -> None:
    Verdict._repr_html_ = _html  # type: ignore[attr-defined]
    for kind in (Configuration, Pair):
        kind._repr_svg_ = _svg  # type: ignore[union-attr]
