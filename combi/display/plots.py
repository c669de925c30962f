"""Plots, with matplotlib."""

from io import BytesIO
from typing import TYPE_CHECKING, Any

import numpy as np

from combi.display.scene import COLOURS
from combi.markov.chains.sampling import sample
from combi.markov.laws.law import stationary
from generators.errors import InputError
from generators.families import Family, Periodic, family_named

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BLUE, _RED = (f"#{COLOURS[name]}" for name in ("path", "accent"))


def _figure(height: float) -> "Figure":
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError(
            "plots need the plot extra: pip install '.[plot]' in the source folder"
        ) from None
    return Figure(figsize=(7, height), layout="constrained")


def plot_density(family: str | type[Family], n: int, **options: Any) -> "Figure":
    """The exact density profile, as a matplotlib figure. The options are those of `stationary`."""
    figure, law = _figure(3.8), stationary(family, n, **options)
    axes = figure.subplots()
    kinds = {"black": _BLUE} | ({} if family_named(family).name == "tasep" else {"cross": _RED})
    for kind, colour in kinds.items():
        profile = [float(value) for value in law.density(kind)]  # type: ignore[arg-type]
        marker = "o" if len(profile) <= 40 else ""
        axes.plot(range(1, len(profile) + 1), profile, color=colour, marker=marker, label=kind)
    axes.set(xlabel="site", ylabel="density", ylim=(0, 1))
    axes.set_title(repr(law).removeprefix("<Law of ").removesuffix(">").replace("; ", "\n"))
    axes.legend(frameon=False)
    return figure


def plot_walks(
    family: str | type[Family], n: int, *, seed: int | None = None, **options: Any
) -> "Figure":
    """The walks e and b of one perfect sample (§8). The options are those of `sample`."""
    figure = _figure(4.4)
    (config,) = sample(family, n, seed=seed, **options)
    top, bottom = (np.frombuffer(row.encode(), np.uint8) for row in (config.top, config.bottom))
    upper, lower = (np.select([row == ord("B"), row == ord("W")], [1, -1]) for row in (top, bottom))
    e, b = (
        np.concatenate([[0], np.cumsum(steps // 2)]) for steps in (upper + lower, upper - lower)
    )
    if family_named(family) is Periodic:
        e -= e.min()
    above, below = figure.subplots(2, sharex=True)
    for axes, walk, name, colour in ((above, e, "e", _BLUE), (below, b, "b", _RED)):
        axes.axhline(0, color=f"#{COLOURS['rule']}", linewidth=0.8)
        axes.plot(walk, color=colour, linewidth=0.8)
        axes.set_ylabel(f"{name}(i)")
    above.set_title(f"The two walks of one sample of {family_named(family).name}, n = {n:,}")
    below.set_xlabel("wall i")
    return figure


def encoded(figure: "Figure", form: str) -> bytes:
    buffer = BytesIO()
    figure.savefig(buffer, format=form, dpi=110)
    return buffer.getvalue()
