"""Heights and totals on a stream. They are unbounded, so a machine keeps only a little of them.

The input's height is exact below a cap, and otherwise only "high"; a step down from there may or
may not leave it. Any other height is kept as its difference from that one, and two totals as the
difference between them. Where that is not enough to tell, a machine says that it is `unsure`.
"""

from collections.abc import Mapping
from typing import NamedTuple

from generators.rows.bits import ZERO, Bit, Bits, some
from generators.rows.machine import Machine
from generators.rows.numbers import add, nudge, number, resized, unequal


class Widths(NamedTuple):
    cap: int
    """The least height that is only known to be high."""
    slack: int
    """By how much the cap is above every level that is asked about."""
    digits: int
    """The number of digits of a difference, with its sign."""
    start: int
    """The digits of the height that another path on a ring may have where the reading starts."""


def _equals(digits: Bits, value: int) -> Bit:
    """The bit that says that some digits, in two's complement, are `value`."""
    fits = -(1 << len(digits) - 1) <= value < 1 << len(digits) - 1
    return ~unequal(digits, number(value % (1 << len(digits)))) if fits else ZERO


class Counter:
    """The sum, over the ticks, of multiples of some bits: `before` this tick, and `after` it."""

    def __init__(
        self, machine: Machine, terms: Mapping[Bit, int], digits: int, start: Bits = ()
    ) -> None:
        latches = [machine.latch() for _ in range(digits)]
        self.before = tuple(
            latch | machine.first & bit
            for latch, bit in zip(latches, resized(start, digits), strict=True)
        )
        wide = digits + sum(map(abs, terms.values())).bit_length()
        parts = ([bit & d for d in number(k % (1 << wide))] for bit, k in terms.items())
        exact = resized(add((*self.before, *self.before[-1:] * (wide - digits)), *parts), wide)
        self.after, self.exact = exact[:digits], exact
        self.overflows = some(digit ^ self.after[-1] for digit in exact[digits:])
        machine.latches.update(zip(latches, self.after, strict=True))

    def ends_at(self, value: int) -> Bit:
        return _equals(self.exact, value)


class Steps(NamedTuple):
    up: Bit
    down: Bit
    anchor: Bit


class FirstPath:
    """The heights of the input's path. A ring is read onward from one of its anchors."""

    def __init__(self, machine: Machine, steps: Steps, cap: int) -> None:
        self.steps, self.cap = steps, cap
        self.before = tuple(machine.latch() for _ in range(cap.bit_length()))
        self.high, self.stays = self.level(cap), machine.input()
        moves = self.high.select(steps.down & ~self.stays, steps.up | steps.down)
        self.after, _ = nudge(self.before, moves, steps.up)
        machine.latches.update(zip(self.before, self.after, strict=True))
        machine.assume(steps.anchor, machine.first if machine.ring else ZERO)
        self.fails = machine.ever(self.level(0).select(steps.down, steps.anchor))
        self.complete = ~self.fails & ~some(self.after)

    def level(self, height: int) -> Bit:
        return ~unequal(self.before, number(height))


class OtherPath:
    """The heights of any other path, kept as their difference from those of the first.

    On a ring its height at the start is guessed, and is fixed by its own first anchor.
    """

    def __init__(self, machine: Machine, steps: Steps, first: FirstPath, widths: Widths) -> None:
        self._first = first
        guessed = widths.start if machine.ring else 0
        self.start = start = tuple(machine.held(machine.input()) for _ in range(guessed))
        terms: dict[Bit, int] = {}
        for bit, sign in zip((*steps[:2], *first.steps[:2]), (1, -1, -1, 1), strict=True):
            terms[bit] = terms.get(bit, 0) + sign
        self._gap = gap = Counter(machine, terms, widths.digits, start)
        # A high first path must keep this one above every level that can be asked about.
        sunk = some(_equals(gap.before, -k) for k in range(widths.slack, 1 << widths.digits))
        lost = machine.ever(gap.overflows | first.high & sunk)
        self.unsure = lost | first.fails
        fails = machine.ever(self.level(0).select(steps.down, steps.anchor))
        home = some(gap.ends_at(k) & ~unequal(start, number(k)) for k in range(1 << len(start)))
        self.complete = ~fails & home
        self.unsure |= machine.last & some(first.after)
        if machine.ring:
            anchored, now = machine.so_far(steps.anchor)
            opening = steps.anchor & ~anchored
            # If no start that can be guessed is right, the run that guessed 0 says so.
            guessable = some(self.level(-k) for k in range(1 << len(start)))
            hopeless = opening & ~some(start) & ~guessable
            machine.assume(self.level(0) | hopeless | lost, opening)
            self.unsure |= machine.ever(hopeless)
            self.complete &= now

    def level(self, height: int) -> Bit:
        first = self._first
        return some(
            first.level(k) & _equals(self._gap.before, height - k) for k in range(first.cap)
        )
