"""The second definition of each map that has one, with its inverse."""

from collections.abc import Callable
from typing import Any

from bijections.reference import encodings, moves, ring

SECOND: dict[str, tuple[Callable[..., Any], Callable[..., Any]]] = {
    "T": (moves.move, moves.move_back),
    "T1": (moves.move, moves.move_back),
    "Y": (moves.exchange, moves.exchange),
    "T2": (moves.exchange_and_move, moves.move_back_and_exchange),
    "T-hat": (ring.move, ring.move_back),
    "motzkin": (encodings.to_motzkin, encodings.from_motzkin),
    "dyck": (encodings.to_dyck, encodings.from_dyck),
    "balanced": (encodings.phi, encodings.psi),
    "cycle": (encodings.cycle, encodings.uncycle),
    "cycle-periodic": (encodings.lows_to_crosses, encodings.crosses_to_lows),
}
