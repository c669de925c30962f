"""Uniform complete configurations in linear time: a random arrangement, and a bijection of §7."""

from random import Random

from bijections.bijection import unguarded
from bijections.counting import balanced, cycle, cycle_periodic
from generators.arrangements import last_record_lows
from generators.configuration import Configuration

_BLACK, _WHITE = b"BW"


def arrangement(cells: int, blacks: int, rng: Random) -> str:
    """A uniform row with so many blacks.

    Independent cells come close to the number, and cells chosen at random make up the difference.
    No cell is treated otherwise than another, so all the rows are equally likely.
    """
    if 2 * blacks > cells:
        return arrangement(cells, cells - blacks, rng).translate(str.maketrans("BW", "WB"))
    threshold = 256 * blacks // max(cells, 1)
    row = bytearray(rng.randbytes(cells).translate(b"B" * threshold + b"W" * (256 - threshold)))
    surplus = row.count(_BLACK) - blacks
    old, new = (_BLACK, _WHITE) if surplus > 0 else (_WHITE, _BLACK)
    for _ in range(abs(surplus)):
        while row[cell := rng.randrange(cells)] != old:
            pass
        row[cell] = new
    return row.decode()


def tasep(n: int, rng: Random) -> Configuration:
    """A uniform member of Ω⁰ₙ: the cycle lemma turns an arrangement at its one marked wall."""
    cells = arrangement(2 * n + 2, n, rng)
    config = Configuration(cells[: n + 1], cells[n + 1 :])
    (wall,) = last_record_lows(config)
    turned: Configuration = unguarded(cycle)[0](config, wall).config
    return turned


def three_tasep(n: int, rng: Random) -> Configuration:
    cells = arrangement(2 * n + 1, n, rng)
    config: Configuration = unguarded(balanced)[1](Configuration(cells[:n] + "B", cells[n:]))
    return config


def periodic(black: int, cross: int, white: int, rng: Random) -> Configuration:
    n = black + cross + white
    rows = Configuration(arrangement(n, black, rng), arrangement(n, white, rng))
    config: Configuration = unguarded(cycle_periodic)[0](rows)
    return config
