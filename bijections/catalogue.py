"""Every built-in map, by the name that the command line knows it by."""

from bijections.bijection import Bijection
from bijections.counting import balanced, cycle, cycle_periodic
from bijections.paths import dyck, motzkin, polyomino, walks
from bijections.transitions import T1, T2, T, T_hat, Y
from generators.errors import InputError, brief

MAPS: dict[str, Bijection] = {
    f.name: f
    for f in (T, T1, Y, T2, T_hat, motzkin, dyck, balanced, cycle, cycle_periodic, walks, polyomino)
}


def map_named(name: str) -> Bijection:
    """A built-in map; the Python spelling, with _ for -, will also do."""
    try:
        return MAPS[name.replace("_", "-")]
    except KeyError:
        raise InputError(f"unknown map '{brief(name)}': choose from {', '.join(MAPS)}") from None
