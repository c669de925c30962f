"""The zeta map of Dyck paths, as a user would write it.

Run as a script, this is the check that a user would write by hand.
"""

import sys
from collections.abc import Iterator


def zeta(path: str) -> str:
    starts, level = [], 0
    for step in path:
        if step == "1":
            starts.append(level)
        level += 1 if step == "1" else -1
    image = ""
    for k in range(max(starts, default=0) + 2):
        for start in starts:
            image += "1" if start == k else "0" if start == k - 1 else ""
    return image


def paths(ups: int, downs: int, start: str = "") -> Iterator[str]:
    if not ups:
        yield start + "0" * downs
        return
    yield from paths(ups - 1, downs, start + "1")
    if downs > ups:
        yield from paths(ups, downs - 1, start + "0")


if __name__ == "__main__":
    for n in range(int(sys.argv[1]) + 1):
        members = set(paths(n, n))
        if {zeta(path) for path in members} != members:
            sys.exit(1)
