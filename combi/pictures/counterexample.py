"""The counterexample of a failed claim, as a picture."""

import re

from combi.pictures.drawing import Picture, panels_picture
from combi.pictures.panel import Panel
from generators.configuration import Configuration
from generators.families import FAMILIES


def counterexample_picture(family: str, source: str, image: str | None) -> Picture | None:
    """Those of the input and its image that are configurations or pairs; None if neither is."""
    panels = []
    for caption, text in (("input", source), ("image", image)):
        if match := re.fullmatch(r"([BWX]*/[BWX]*)(?: ([0-9]{1,3}))?", text or ""):
            config, kind = Configuration.parse(match[1]), FAMILIES.get(family)
            wall = int(match[2]) if match[2] else None
            panels.append(Panel.of(config, kind(len(config)) if kind else None, wall, caption))
    return panels_picture(panels) if panels else None
