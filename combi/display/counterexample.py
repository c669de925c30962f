"""The counterexample of a failed claim, as a picture."""

import re
from contextlib import suppress

from combi.display.drawing import Picture, panels_picture
from combi.display.panel import Panel
from generators.configuration import Configuration
from generators.errors import InputError
from generators.families import FAMILIES
from generators.paths import DyckPaths


def counterexample_picture(family: str, source: str, image: str | None) -> Picture | None:
    """Those of the input and its image that are configurations, pairs or Dyck paths, if any."""
    panels = []
    for caption, text in (("input", source), ("image", image)):
        if family == DyckPaths.name and text and not DyckPaths(len(text) // 2).defect(text):
            panels.append(Panel.of_path(text, caption))
        elif match := re.fullmatch(r"([BWX]*/[BWX]*)(?: ([0-9]{1,3}))?", text or ""):
            # The text of a user's own state may only look like a configuration.
            with suppress(InputError):
                config, kind = Configuration.parse(match[1]), FAMILIES.get(family)
                wall = int(match[2]) if match[2] else None
                panels.append(Panel.of(config, kind(len(config)) if kind else None, wall, caption))
    return panels_picture(panels) if panels else None
