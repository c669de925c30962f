"""Small whole numbers in traced bits: their binary digits, the lowest first."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from generators.rows.bits import ONE, ZERO, Bit, Bits, constant, some


def number(value: int) -> Bits:
    return tuple(constant(value >> place & 1) for place in range(value.bit_length()))


def resized(value: Bits, width: int) -> Bits:
    return (*value, *[ZERO] * (width - len(value)))[:width]


def add(*values: Sequence[Bit]) -> Bits:
    """The sum. Three bits of a place become one and a carry, until each place has one."""
    places: dict[int, deque[Bit]] = defaultdict(deque)
    for value in values:
        for place, digit in enumerate(value):
            places[place] += [] if digit is ZERO else [digit]
    digits: list[Bit] = []
    while places:
        bits = places.pop(len(digits), deque())
        digit = bits.popleft() if bits else ZERO
        while bits:
            a, b = bits.popleft(), bits.popleft() if bits else ZERO
            places[len(digits) + 1].append((a ^ b).select(digit, a) if b is not ZERO else a & digit)
            digit = a ^ b ^ digit
        digits.append(digit)
    return tuple(digits)


def count(flags: Iterable[Bit]) -> Bits:
    return add(*zip(flags))


def unequal(a: Bits, b: Bits) -> Bit:
    return some(x ^ y for x, y in zip_longest(a, b, fillvalue=ZERO))


def less(a: Sequence[Bit], b: Sequence[Bit]) -> Bit:
    """The bit that says a < b. The highest place in which the two differ decides."""
    result = ZERO
    for x, y in zip_longest(a, b, fillvalue=ZERO):
        result = (x ^ y).select(y, result)
    return result


def subtract(a: Bits, b: Bits) -> Bits:
    """a − b, modulo 2 to the greater of their widths."""
    width = max(len(a), len(b))
    return resized(add(a, [~digit for digit in resized(b, width)], [ONE]), width)


def nudge(value: Bits, moves: Bit, upward: Bit) -> tuple[Bits, Bit]:
    """Go up or down by one where `moves`; also gives whether that wrapped around."""
    digits = []
    for digit in value:
        digits.append(digit ^ moves)
        moves &= ~(digit ^ upward)
    return tuple(digits), moves
