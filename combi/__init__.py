"""Duchi and Schaeffer's bijections for the exclusion process, certified by exhaustion."""

from combi import _siblings  # noqa: F401  (first, so that the imports below find our packages)

# isort: split

from bijections.bijection import Bijection
from bijections.counting import balanced, cycle, cycle_periodic
from bijections.paths import dyck, motzkin, polyomino, walks
from bijections.rules import theta, theta1, theta2, theta_hat
from bijections.transitions import T1, T2, T, T_hat, Y
from generators.configuration import Configuration
from generators.errors import InputError
from generators.families import Periodic, Tasep, ThreeTasep

__version__ = "0.1.0"

__all__ = [
    "T1", "T2", "Bijection", "Configuration", "InputError", "Periodic", "T", "T_hat", "Tasep",
    "ThreeTasep", "Y", "balanced", "cycle", "cycle_periodic", "dyck", "motzkin", "polyomino",
    "theta", "theta1", "theta2", "theta_hat", "walks",
]  # fmt: skip
