"""The sliced map and inverse of each built-in map that has them."""

from collections.abc import Callable

from bijections.sliced import encodings
from bijections.sliced.sweeps import exchange, sweep, sweep_back
from generators.sliced.bits import Rows

SlicedMap = Callable[..., Rows]

SLICED: dict[str, tuple[SlicedMap, SlicedMap]] = {
    "T": (sweep, sweep_back),
    "T1": (sweep, sweep_back),
    "Y": (exchange, exchange),
    "T2": (lambda *pair: sweep(*exchange(*pair)), lambda *pair: exchange(*sweep_back(*pair))),
    "T-hat": (sweep, sweep_back),
    "motzkin": (encodings.to_motzkin, encodings.from_motzkin),
    "dyck": (encodings.to_dyck, encodings.from_dyck),
    "balanced": (encodings.phi, encodings.psi),
    "cycle": (encodings.cycle, encodings.uncycle),
    "cycle-periodic": (encodings.lows_to_crosses, encodings.crosses_to_lows),
}
