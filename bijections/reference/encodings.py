"""The path encodings (§2.1) and the bijections of §7, column by column on text."""

from more_itertools import interleave, locate

from generators.arrangements import last_record_lows, record_lows
from generators.configuration import Configuration, from_columns, levels, rotated, with_columns
from generators.sets import Pair

_STEP = {"BB": "U", "WW": "D", "BW": "B", "WB": "W"}
_CROSS, _FLAT = Configuration("X", "X"), Configuration("B", "W")


def to_motzkin(config: Configuration) -> str:
    return "".join(_STEP[column] for column in config.columns)


def from_motzkin(word: str) -> Configuration:
    return Configuration(
        word.translate(str.maketrans("UDBW", "BWBW")), word.translate(str.maketrans("UDBW", "BWWB"))
    )


def to_dyck(config: Configuration) -> str:
    cells = "".join(interleave(config.top, config.bottom))
    return "1" + cells.replace("B", "1").replace("W", "0") + "0"


def from_dyck(word: str) -> Configuration:
    return from_columns([word[1:-1].replace("1", "B").replace("0", "W")])


def phi(config: Configuration) -> Configuration:
    """Pad to an even number of crosses; the first half step down and the rest back up."""
    config += _CROSS if config.top.count("X") % 2 else _FLAT
    crosses = list(locate(config.top, "X".__eq__))
    half = len(crosses) // 2
    changes = dict.fromkeys(crosses[:half], "WW") | dict.fromkeys(crosses[half:], "BB")
    return with_columns(config, changes)


def psi(config: Configuration) -> Configuration:
    """The first step down to each level below 0, and the last step up from it, were crosses."""
    path = levels(config)
    first = [wall - 1 for wall in record_lows(path)]
    last = [len(config) - wall for wall in record_lows(path[::-1])]
    return with_columns(config, dict.fromkeys(first + last, "XX"))[:-1]


def lows_to_crosses(config: Configuration) -> Configuration:
    return with_columns(config, {wall - 1: "XX" for wall in last_record_lows(config)})


def crosses_to_lows(config: Configuration) -> Configuration:
    return Configuration(config.top.replace("X", "W"), config.bottom.replace("X", "W"))


def cycle(config: Configuration, wall: int) -> Pair:
    """Turn the marked column to the end, where it is the cross that gets dropped."""
    return Pair(rotated(lows_to_crosses(config), wall)[:-1], len(config) - wall)


def uncycle(config: Configuration, turn: int) -> Pair:
    return Pair(rotated(crosses_to_lows(config + _CROSS), turn), len(config) + 1 - turn)
