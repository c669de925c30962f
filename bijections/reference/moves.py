"""The move behind every transition (Theorem 2.3, §4.3), between two borders.

A move takes one black and one white particle out at the active wall, which leaves the reduced
configuration of §6, and puts them back further on. They travel leftward as a WB column, or
rightward as a diagonal: a top black, with the white below and to the right of it.
"""

from generators.configuration import Configuration
from generators.sets import Pair


def classify(config: Configuration, wall: int) -> str:
    """The class A of a pair under T̄₁: a', a'', b', b'', c', c'' or d."""
    around, below = f"|{config.top}|"[wall : wall + 2], config.bottom[wall : wall + 1]
    match around, below:
        case "BW" | "XW", "B":
            return "a'"
        case ("BW", "W") | ("BX", _):
            return "a''"
    return {"|W": "b'", "|X": "b''", "B|": "c'", "X|": "c''"}.get(around, "d")


def reduced(config: Configuration, wall: int) -> Configuration:
    """ωⁱ of §6: what is left when the two particles at an unstable wall are taken out."""
    top, bottom = config.top, config.bottom
    match classify(config, wall):
        case "a'" | "b'" | "b''":
            upper = lower = wall
        case "a''" if top[wall] == "W":
            upper, lower = wall - 1, wall
        case _:
            upper = lower = wall - 1
    return Configuration(top[:upper] + top[upper + 1 :], bottom[:lower] + bottom[lower + 1 :])


def _put_column(rest: Configuration, gap: int) -> Pair:
    """Insert a WB column, with the wall on its left."""
    top, bottom = rest.top, rest.bottom
    return Pair(Configuration(f"{top[:gap]}W{top[gap:]}", f"{bottom[:gap]}B{bottom[gap:]}"), gap)


def _put_diagonal(rest: Configuration, gap: int) -> Pair:
    """Insert a diagonal across the wall; before a cross or the border it stands up as BW."""
    top, bottom = rest.top, rest.bottom
    low = gap + top.startswith("W", gap)
    return Pair(
        Configuration(f"{top[:gap]}B{top[gap:]}", f"{bottom[:low]}W{bottom[low:]}"), gap + 1
    )


def _run_start(row: str, particle: str, stop: int) -> int:
    return len(row[:stop].rstrip(particle))


def _run_stop(row: str, particle: str, start: int) -> int:
    return len(row) - len(row[start:].lstrip(particle))


def move(config: Configuration, wall: int) -> Pair:
    """T̄₁, and T̄ without crosses: left to j₁ over the whites, or right to j₂ over the blacks."""
    match classify(config, wall):
        case "a'" | "c'":
            rest = reduced(config, wall)
            return _put_column(rest, _run_start(rest.top, "W", wall - 1))
        case "a''" | "b'":
            rest = reduced(config, wall)
            return _put_diagonal(rest, _run_stop(rest.top, "B", wall))
    return Pair(config, wall)


def move_back(config: Configuration, wall: int) -> Pair:
    """The inverse: a column goes back right over the whites, a diagonal left over the blacks."""
    match classify(config, wall):
        case "a'" | "b'":
            rest = reduced(config, wall)
            gap = _run_stop(rest.top, "W", wall)
            return _put_diagonal(rest, gap) if gap == len(rest) else _put_column(rest, gap + 1)
        case "a''" | "c'":
            rest = reduced(config, wall)
            gap = _run_start(rest.top, "B", wall - 1)
            return _put_column(rest, 0) if gap == 0 else _put_diagonal(rest, gap - 1)
    return Pair(config, wall)


def exchange(config: Configuration, wall: int) -> Pair:
    """Y: at an unstable border wall, a cross column and the flat column there trade places."""
    top, bottom = config.top, config.bottom
    match classify(config, wall):
        case "b'":
            config = Configuration("X" + top[1:], "X" + bottom[1:])
        case "b''":
            config = Configuration("W" + top[1:], "B" + bottom[1:])
        case "c'":
            config = Configuration(top[:-1] + "X", bottom[:-1] + "X")
        case "c''":
            config = Configuration(top[:-1] + "B", bottom[:-1] + "W")
    return Pair(config, wall)


def exchange_and_move(config: Configuration, wall: int) -> Pair:
    """T̄₂."""
    return move(*exchange(config, wall))


def move_back_and_exchange(config: Configuration, wall: int) -> Pair:
    return exchange(*move_back(config, wall))
