"""A configuration of Ω⁰ₙ as a path (§2.1), as two walks, and as a polyomino (§8).

>>> motzkin("BBWW/BWBW"), dyck("BBWW/BWBW")
('UBWD', '1111001000')
>>> print(walks("BBWW/BWBW"), polyomino("BW/BW"))
[[1,4],[1,-1],[1,-1]] [[0,0,1,1],[1,1,0,0]]
"""

from bijections.bijection import Bijection, document
from bijections.definition import in_rows
from generators.configuration import Configuration, from_columns
from generators.families import Tasep
from generators.paths import DyckWords, MotzkinWords
from generators.polyominoes import Polyomino, Polyominoes
from generators.rows.program import Row, Rows
from generators.rows.vocabulary import left, right, wall_after, wall_before
from generators.triples import Triple, Triples


def _to_motzkin(top: Row, bottom: Row, cross: Row) -> Rows:
    return ~(top ^ bottom), top


def _from_motzkin(slopes: Row, upper: Row) -> Rows:
    return upper, ~(slopes ^ upper), upper.alike(False)


def _to_dyck(top: Row, bottom: Row, cross: Row) -> Rows:
    """1, the cells column by column, and 0: at each wall, the cells before and after it."""
    return left(bottom, border=True), right(top, border=False)


def _from_dyck(even: Row, odd: Row) -> Rows:
    return wall_before(odd), wall_after(even), wall_before(odd.alike(False))


def _to_walks(config: Configuration) -> Triple:
    """Both walks step up under a top black; e moves at BB and WW columns, and b at the others."""
    positions: list[int] = []
    excursion: list[int] = []
    walk: list[int] = []
    for position, column in enumerate(config.columns, 1):
        step = 1 if column[0] == "B" else -1
        if column in ("BB", "WW"):
            positions.append(position)
            excursion.append(step)
        else:
            walk.append(step)
    return Triple(tuple(positions), tuple(excursion), tuple(walk))


def _from_walks(triple: Triple) -> Configuration:
    sloping = dict(zip(triple.positions, triple.excursion, strict=True))
    flat = iter(triple.walk)
    columns = [
        ("BB" if sloping[i] > 0 else "WW") if i in sloping else ("BW" if next(flat) > 0 else "WB")
        for i in range(1, len(sloping) + len(triple.walk) + 1)
    ]
    return from_columns(columns)


def _to_polyomino(config: Configuration) -> Polyomino:
    """A black turns its border outward, so the width at a wall is its height plus one."""
    lower = (int(particle == "W") for particle in config.bottom)
    upper = (int(particle == "B") for particle in config.top)
    return Polyomino((0, *lower, 1), (1, *upper, 0))


def _from_polyomino(shape: Polyomino) -> Configuration:
    return Configuration(
        "".join("WB"[step] for step in shape.upper[1:-1]),
        "".join("BW"[step] for step in shape.lower[1:-1]),
    )


motzkin = in_rows("motzkin", _to_motzkin, _from_motzkin, Tasep, MotzkinWords)
dyck = in_rows("dyck", _to_dyck, _from_dyck, Tasep, DyckWords)
walks = Bijection(_to_walks, _from_walks, name="walks", domain=Tasep, codomain=Triples)
polyomino = Bijection(
    _to_polyomino, _from_polyomino, name="polyomino", domain=Tasep, codomain=Polyominoes
)

_TAKES = "A configuration of `tasep`."
document(motzkin, _TAKES, "Its Motzkin word: U for BB, D for WW, B for BW and W for WB.")
document(dyck, _TAKES, "Its Dyck word: 1, its cells column by column with 1 for black, and 0.")
document(walks, _TAKES, "The triple (I, e′, b′) of §8: positions, an excursion and a walk.")
document(polyomino, _TAKES, "Its parallelogram polyomino, as the lower and the upper border.")
