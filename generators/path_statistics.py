"""Seven statistics of a Dyck path, with SageMath's conventions.

Each reads the steps as numbers, 1 up and 0 down, in one pass. They are plain loops so that Numba
compiles them as they stand.
"""

from collections.abc import Callable

_NUMBERS = bytes.maketrans(b"01", b"\0\1")


def steps_of(path: str) -> bytes:
    return path.encode().translate(_NUMBERS)


def area(steps: bytes) -> int:
    """The sum of the area sequence, which lists the heights at which the up steps start."""
    level = total = 0
    for up in steps:
        total += level if up else 0
        level += 1 if up else -1
    return total


def bounce(steps: bytes) -> int:
    """The sum of the places at which a ball bounces, when it starts from the end of the path.

    The k-th up step sends the ball to the number of down steps before that step.
    """
    ups = downs = ball = len(steps) // 2
    total = 0
    for up in steps[::-1]:
        if up and ups == ball:
            ball = downs
            total += ball
        ups -= 1 if up else 0
        downs -= 0 if up else 1
    return total


def dinv(steps: bytes) -> int:
    """The pairs in the area sequence whose earlier entry equals the later, or is one more."""
    started = [0] * (len(steps) // 2 + 1)
    level = total = 0
    for up in steps:
        if up:
            total += started[level] + started[level + 1]
            started[level] += 1
        level += 1 if up else -1
    return total


def maj(steps: bytes) -> int:
    """The sum of the positions of the valleys."""
    total = 0
    for i in range(1, len(steps)):
        total += i if steps[i - 1] < steps[i] else 0
    return total


def peaks(steps: bytes) -> int:
    total = 0
    for i in range(1, len(steps)):
        total += 1 if steps[i - 1] > steps[i] else 0
    return total


def returns(steps: bytes) -> int:
    level = total = 0
    for up in steps:
        level += 1 if up else -1
        total += 0 if level else 1
    return total


def height(steps: bytes) -> int:
    level = highest = 0
    for up in steps:
        level += 1 if up else -1
        highest = max(highest, level)
    return highest


PATH_STATISTICS: dict[str, Callable[[bytes], int]] = {
    f.__name__: f for f in (area, bounce, dinv, maj, peaks, returns, height)
}
