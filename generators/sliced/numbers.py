"""Small whole numbers in every lane: a row of binary digits, the lowest first."""

from collections import deque
from collections.abc import Iterable
from itertools import zip_longest

from generators.sliced.bits import ONE, ZERO, Bit, Row, choose, constant, some


def number(value: int) -> Row:
    return Row(constant(value >> place & 1) for place in range(value.bit_length()))


def widened(value: Row, width: int) -> Row:
    return Row([*value, *[ZERO] * (width - len(value))])


def _full_adder(a: Bit, b: Bit, c: Bit) -> tuple[Bit, Bit]:
    return a ^ b ^ c, choose(a ^ b, c, a)


def count(flags: Iterable[Bit]) -> Row:
    """How many flags are set. Three bits of one place make one of it and one of the next."""
    digits = []
    place = deque(flag for flag in flags if flag is not ZERO)
    while place:
        carries: deque[Bit] = deque()
        digit = place.popleft()
        while place:
            digit, carry = _full_adder(digit, place.popleft(), place.popleft() if place else ZERO)
            carries.append(carry)
        digits.append(digit)
        place = carries
    return Row(digits)


def add(a: Row, b: Row, carry: Bit = ZERO) -> Row:
    digits = []
    for x, y in zip_longest(a, b, fillvalue=ZERO):
        digit, carry = _full_adder(x, y, carry)
        digits.append(digit)
    return Row([*digits, carry])


def subtract(a: Row, b: Row) -> Row:
    """a − b, in the lanes where that is not negative."""
    width = max(len(a), len(b))
    return add(widened(a, width), ~widened(b, width), ONE)[:width]


def unequal(a: Row, b: Row) -> Bit:
    return some(x ^ y for x, y in zip_longest(a, b, fillvalue=ZERO))


def less(a: Row, b: Row) -> Bit:
    """The highest place in which the two differ decides."""
    result = ZERO
    for x, y in zip_longest(a, b, fillvalue=ZERO):
        result = choose(x ^ y, y, result)
    return result


def nudge(value: Row, moves: Bit, upward: Bit) -> tuple[Row, Bit]:
    """Go up or down by one where `moves`; also gives the lanes that wrapped around."""
    digits = []
    for digit in value:
        digits.append(digit ^ moves)
        moves &= ~(digit ^ upward)
    return Row(digits), moves


def first(flags: Row, how_many: Row) -> Row:
    """The first so many of the flags that are set."""
    kept = []
    for flag in flags:
        kept.append(flag & some(how_many))
        how_many, _ = nudge(how_many, kept[-1], ZERO)
    return Row(kept)


def exactly_one(flags: Row) -> Bit:
    once = twice = ZERO
    for flag in flags:
        twice |= once & flag
        once |= flag
    return once & ~twice
