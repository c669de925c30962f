"""Duchi and Schaeffer's bijections for the exclusion process, proved and certified.

The names in `__all__` are the whole public API; of the submodules, only `rows` is part of it.
"""

from combi import _siblings  # noqa: F401  (first, so that the imports below find our packages)

# isort: split

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from bijections.bijection import Bijection
from bijections.counting import balanced, cycle, cycle_periodic
from bijections.paths import dyck, motzkin, polyomino, walks
from bijections.rules import theta, theta1, theta2, theta_hat
from bijections.transitions import T1, T2, T, T_hat, Y
from combi.pictures import notebook as _notebook
from generators.configuration import Configuration
from generators.errors import InputError, RunError
from generators.families import Periodic, Tasep, ThreeTasep
from generators.paths import DyckPaths

__version__ = "0.2.0"

__all__ = [  # noqa: RUF022
    "Configuration", "Tasep", "ThreeTasep", "Periodic", "InputError", "RunError",
    "Bijection", "T", "T1", "T2", "T_hat", "Y", "theta", "theta1", "theta2", "theta_hat",
    "motzkin", "dyck", "balanced", "cycle", "cycle_periodic", "walks", "polyomino",
    "certify", "merge", "verify", "check", "assert_bijection", "compare", "regress",
    "DyckPaths", "orbits", "equidistributed",
    "table", "sequence", "compare_terms", "findstat_statistic", "findstat_map",
    "stationary", "sample", "simulate", "transition_graph", "write_graph",
    "draw", "draw_graph", "plot_density", "plot_walks",
    "prove", "rows",
]  # fmt: skip

# These are imported on first use, so that `combi count` does not wait for them.
_LAZY = {
    "runs.run": ["certify"],
    "runs.audit": ["merge"],
    "verification": ["verify"],
    "proofs.prove": ["prove"],
    "checks.check": ["check", "assert_bijection"],
    "checks.orbits": ["orbits"],
    "regression.compare": ["compare"],
    "regression.regress": ["regress"],
    "tables.catalogue": ["table", "sequence"],
    "tables.agreement": ["compare_terms"],
    "tables.equidistribution": ["equidistributed"],
    "tables.findstat": ["findstat_statistic", "findstat_map"],
    "laws.law": ["stationary"],
    "chains.sampling": ["sample"],
    "chains.simulation": ["simulate"],
    "chains.graph": ["transition_graph"],
    "chains.graph_files": ["write_graph"],
    "pictures.drawing": ["draw", "draw_graph"],
    "pictures.plots": ["plot_density", "plot_walks"],
}

if _TYPE_CHECKING:
    from combi import rows
    from combi.chains.graph import transition_graph
    from combi.chains.graph_files import write_graph
    from combi.chains.sampling import sample
    from combi.chains.simulation import simulate
    from combi.checks.check import assert_bijection, check
    from combi.checks.orbits import orbits
    from combi.laws.law import stationary
    from combi.pictures.drawing import draw, draw_graph
    from combi.pictures.plots import plot_density, plot_walks
    from combi.proofs.prove import prove
    from combi.regression.compare import compare
    from combi.regression.regress import regress
    from combi.runs.audit import merge
    from combi.runs.run import certify
    from combi.tables.agreement import compare_terms
    from combi.tables.catalogue import sequence, table
    from combi.tables.equidistribution import equidistributed
    from combi.tables.findstat import findstat_map, findstat_statistic
    from combi.verification import verify
else:

    def __getattr__(name: str) -> object:
        if name == "rows":
            return _import_module("combi.rows")
        for module, names in _LAZY.items():
            if name in names:
                return getattr(_import_module(f"combi.{module}"), name)
        raise AttributeError(f"module 'combi' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)


_notebook.install()
