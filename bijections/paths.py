"""A configuration of Ω⁰ₙ as a path (§2.1), as two walks, and as a polyomino (§8).

>>> motzkin("BBWW/BWBW"), dyck("BBWW/BWBW")
('UBWD', '1111001000')
>>> print(walks("BBWW/BWBW"), polyomino("BW/BW"))
[[1,4],[1,-1],[1,-1]] [[0,0,1,1],[1,1,0,0]]
"""

from more_itertools import interleave

from bijections.bijection import Bijection
from generators.configuration import Configuration, from_columns
from generators.families import Tasep
from generators.paths import DyckWords, MotzkinWords
from generators.polyominoes import Polyomino, Polyominoes
from generators.triples import Triple, Triples

_STEP = {"BB": "U", "WW": "D", "BW": "B", "WB": "W"}


def _to_motzkin(config: Configuration) -> str:
    return "".join(_STEP[column] for column in config.columns)


def _from_motzkin(word: str) -> Configuration:
    return Configuration(
        word.translate(str.maketrans("UDBW", "BWBW")), word.translate(str.maketrans("UDBW", "BWWB"))
    )


def _to_dyck(config: Configuration) -> str:
    cells = "".join(interleave(config.top, config.bottom))
    return "1" + cells.replace("B", "1").replace("W", "0") + "0"


def _from_dyck(word: str) -> Configuration:
    return from_columns([word[1:-1].replace("1", "B").replace("0", "W")])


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


motzkin = Bijection(_to_motzkin, _from_motzkin, name="motzkin", domain=Tasep, codomain=MotzkinWords)
dyck = Bijection(_to_dyck, _from_dyck, name="dyck", domain=Tasep, codomain=DyckWords)
walks = Bijection(_to_walks, _from_walks, name="walks", domain=Tasep, codomain=Triples)
polyomino = Bijection(
    _to_polyomino, _from_polyomino, name="polyomino", domain=Tasep, codomain=Polyominoes
)
