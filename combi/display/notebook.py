"""Let results and refusals show themselves in Jupyter.

The methods are attached from here because the packages below may not import this one. What they
need is imported when they are called, so that they cost nothing at start-up.
"""

import sys
from typing import Any

from generators.configuration import Configuration
from generators.errors import InputError, RunError
from generators.sets import Pair
from generators.values import Shown


def _svg(item: Configuration | Pair) -> str | None:
    from combi.display.drawing import COLUMNS_LIMIT, draw, panels_picture
    from combi.display.panel import Panel, family_of

    config, wall = item if isinstance(item, Pair) else (item, None)
    if len(config) > COLUMNS_LIMIT:
        return None
    if (family := family_of(config)) and wall is None:
        return draw(config).svg
    return panels_picture([Panel.of(config, family, wall)]).svg


def _html(result: Shown) -> str | None:
    from combi.display.results import as_html

    return as_html(result)


def _latex(result: Shown) -> str | None:
    from combi.display.results import as_latex

    return as_latex(result)


def _traceback(refusal: Exception) -> list[str]:
    from combi.display.refusals import refusal_lines

    return refusal_lines(refusal, sys.modules["IPython"].get_ipython())


def install() -> None:
    Shown._repr_html_, Shown._repr_latex_ = _html, _latex  # type: ignore[attr-defined]
    for kind in (Configuration, Pair):
        kind._repr_svg_ = _svg  # type: ignore[union-attr]
    for error in (InputError, RunError):
        error._render_traceback_ = _traceback  # type: ignore[union-attr]
    shell: Any = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if hasattr(shell, "kernel"):
        from combi.display import notebook_bar, notebook_text

        notebook_bar.install()
        notebook_text.install(shell.display_formatter.formatters["text/plain"])
