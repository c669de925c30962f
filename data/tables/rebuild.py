"""Rebuild the tables of this folder; `make tables` runs it."""

from collections.abc import Iterator
from pathlib import Path

import combi

SEQUENCES = dict.fromkeys(["A000108", "A000346", "A001700", "A064062"], 201)
TRIANGLES = dict.fromkeys(["A001263", "A033184", "A039598", "A145596", "A145597"], 465)
FAMILIES = ("tasep", "3tasep", "periodic")
STATISTICS = ("black", "cross", "y", "z", "up", "primes", "height", "area", "unstable")
LARGEST = 16


def tables() -> Iterator[tuple[str, str]]:
    for number, terms in (SEQUENCES | TRIANGLES).items():
        yield f"b{number[1:]}.txt", combi.sequence(number, terms).format("bfile")
    for family in FAMILIES:
        for statistic in STATISTICS:
            if (family, statistic) != ("tasep", "cross"):
                yield (
                    f"{family}-{statistic}.csv",
                    combi.table(family, LARGEST, statistic).format("csv"),
                )


if __name__ == "__main__":
    for name, text in tables():
        Path(__file__).with_name(name).write_text(text, encoding="ascii", newline="\n")
