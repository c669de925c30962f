"""The dynamic programs that one would write for two tables: `triangle N` and `sequence N`.

Each prints the b-file that `benchmarks/counting.py` also has combi print.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator


def triangle(n: int) -> Iterator[int]:
    """Dyck paths by the occurrences of UUU. A key has the height, the steps up just made, and k."""
    paths: dict[tuple[int, int, int], int] = {(0, 0, 0): 1}
    for step in range(2 * n + 1):
        if step % 2 == 0:
            row = {k: count for (height, _, k), count in paths.items() if height == 0}
            yield from (row.get(k, 0) for k in range(max(row) + 1))
        earlier, paths = paths, defaultdict(int)
        for (height, ups, k), count in earlier.items():
            if height + 1 < 2 * n - step:
                paths[height + 1, min(ups + 1, 2), k + (ups == 2)] += count
            if height:
                paths[height - 1, 0, k] += count


def sequence(n: int) -> Iterator[int]:
    """Motzkin paths without HH. A key has the height, and whether the last step was flat."""
    paths: dict[tuple[int, bool], int] = {(0, False): 1}
    for step in range(n + 1):
        yield paths.get((0, False), 0) + paths.get((0, True), 0)
        earlier, paths = paths, defaultdict(int)
        for (height, flat), count in earlier.items():
            if height + 1 < n - step:
                paths[height + 1, False] += count
            if height:
                paths[height - 1, False] += count
            if not flat:
                paths[height, True] += count


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    terms = {"triangle": triangle, "sequence": sequence}[sys.argv[1]](int(sys.argv[2]))
    sys.stdout.write("".join(f"{index} {term}\n" for index, term in enumerate(terms)))
