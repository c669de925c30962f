"""The counterexample of a failed claim, as a picture."""

import re

from combi.checker.report import Result
from combi.pictures.drawing import Picture, panels_picture
from combi.pictures.panel import Panel
from generators.configuration import Configuration
from generators.families import FAMILIES


def counterexample_picture(result: Result) -> Picture | None:
    """Those of the input and its image that are configurations or pairs; None if neither is."""
    if (found := result.counterexample) is None:
        return None
    panels = []
    for caption, text in (("input", found.input), ("image", found.image)):
        if match := re.fullmatch(r"([BWX]*/[BWX]*)(?: ([0-9]{1,3}))?", text or ""):
            config, kind = Configuration.parse(match[1]), FAMILIES.get(result.family)
            wall = int(match[2]) if match[2] else None
            panels.append(Panel.of(config, kind(len(config)) if kind else None, wall, caption))
    return panels_picture(panels) if panels else None
