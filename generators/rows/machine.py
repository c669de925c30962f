"""A circuit with a clock, which reads an object from left to right, one place at each tick.

What lies to the left is kept in latches. What lies to the right is guessed, and a later tick
assumes that the guess was right; a run in which an assumption fails counts for nothing.
"""

from collections.abc import Callable

from generators.rows.bits import ONE, ZERO, Bit, TracedCircuit


class Machine:
    """A clocked circuit being built. Latches start at 0; the input `last` ends an object."""

    def __init__(self, ring: bool) -> None:
        self.ring, self.circuit = ring, TracedCircuit()
        self.inputs: list[Bit] = []
        self.latches: dict[Bit, Bit] = {}
        """The value that each takes at the next tick."""
        self.assumed = ONE
        self.sticky: list[Bit] = []
        """Bits that stay set once they are."""
        self.guesses: dict[Bit, tuple[Bit, str]] = {}
        """What a right guess is equal to: a bit, at the `next` tick or at the `last`."""
        self._earlier: dict[Bit, Bit] = {ZERO: ZERO}
        self._later: dict[Bit, Bit] = {ZERO: ZERO}
        self._ever: dict[Bit, tuple[Bit, Bit]] = {ZERO: (ZERO, ZERO)}
        self.last, self.first = self.input(), ~self.latch(ONE)

    def input(self) -> Bit:
        self.inputs.append(self.circuit.bit(("input", len(self.inputs))))
        return self.inputs[-1]

    def latch(self, value: Bit = ZERO) -> Bit:
        bit = self.circuit.bit(("latch", len(self.latches)))
        self.latches[bit] = value
        return bit

    def assume(self, holds: Bit, when: Bit = ONE) -> None:
        self.assumed &= holds | ~when

    def so_far(self, bit: Bit) -> tuple[Bit, Bit]:
        """Whether a bit was set before this tick, and whether it has been set up to this one."""
        if bit not in self._ever:
            seen = self.latch()
            self.latches[seen] = seen | bit
            self._ever[bit] = seen, seen | bit
            self.sticky.append(seen | bit)
        return self._ever[bit]

    def ever(self, bit: Bit) -> Bit:
        return self.so_far(bit)[1]

    def held(self, bit: Bit) -> Bit:
        """A bit that has, at every tick, the value that `bit` had at the first."""
        copy = self.latch()
        self.latches[copy] = self.first.select(bit, copy)
        return self.latches[copy]

    def final(self, bit: Bit) -> Bit:
        """A bit that has, at every tick, the value that `bit` will have at the last."""
        value = self.held(guess := self.input())
        self.guesses[guess] = bit, "last"
        self.assume(~(value ^ bit), self.last)
        return value

    def earlier(self, bit: Bit) -> Bit:
        """The bit at the tick before. At the first it is 0, or on a ring its last value."""
        if bit not in self._earlier:
            self.from_earlier(lambda _: bit)
        return self._earlier[bit]

    def later(self, bit: Bit) -> Bit:
        """The bit at the next tick. At the last that is 0, or on a ring its value at the first."""
        if bit not in self._later:
            self.from_later(lambda _: bit)
        return self._later[bit]

    def from_earlier(self, rule: Callable[[Bit], Bit]) -> Bit:
        """The bit that a rule makes of that bit's own earlier value."""
        before = latch = self.latch()
        if self.ring:
            before = self.first.select(guess := self.input(), latch)
        bit = self.latches[latch] = rule(before)
        if self.ring:
            self.guesses[guess] = bit, "last"
            self.assume(~(self.held(guess) ^ bit), self.last)
            self._later.setdefault(before, bit)
        else:
            self._later.setdefault(before, bit & ~self.last)
        self._earlier[bit] = before
        return bit

    def from_later(self, rule: Callable[[Bit], Bit]) -> Bit:
        """The bit that a rule makes of that bit's own later value."""
        guess = self.input()
        after = guess if self.ring else guess & ~self.last
        bit, promised = rule(after), self.latch(guess)
        self.guesses[guess] = bit, "next"
        self.assume(~(promised ^ bit), ~self.first)
        if self.ring:
            self.assume(~(self.held(bit) ^ guess), self.last)
        self._later[bit] = after
        self._earlier.setdefault(after, bit if self.ring else bit & ~self.first)
        return bit
