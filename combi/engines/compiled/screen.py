"""Split a circuit on pairs into a cheap case and the general one.

Most walls are stable, and the sweeps that they start are empty. So for each wall the circuit is
simplified, by constant folding alone, for the case that every bit marked `seldom` is 0. A pair's
screen is set if it is not in that case, or if the simplified circuit sets an output. A pair with
a clear screen has thus been evaluated exactly, with all outputs 0; every other pair goes through
the whole circuit. Nothing is assumed of the map: a wrong mark can only cost time.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from operator import and_, invert, or_, xor

from generators.sliced.bits import ZERO, Bit, Circuit, constant, some

_OPERATIONS: dict[Hashable, Callable[..., Bit]] = {
    "and": and_,
    "or": or_,
    "xor": xor,
    "not": invert,
}


def cone(results: Iterable[Bit]) -> list[Bit]:
    """The inputs and gates that some results depend on, in the order in which they were made."""
    needed: set[Bit] = set()
    pending = [bit for bit in results if bit.circuit]
    while pending:
        if (bit := pending.pop()) not in needed:
            needed.add(bit)
            pending += bit.operands
    return sorted(needed, key=lambda bit: bit.number)


def downstream(gates: Iterable[Bit], inputs: Iterable[Bit]) -> list[Bit]:
    """Those of some gates, in order, that depend on any of some inputs."""
    reached = set(inputs)
    found = []
    for bit in gates:
        if not reached.isdisjoint(bit.operands):
            reached.add(bit)
            found.append(bit)
    return found


def _remade(bit: Bit, replaced: dict[Bit, Bit]) -> Bit:
    return _OPERATIONS[bit.gate](*[replaced.get(a, a) for a in bit.operands])


def screens(circuit: Circuit, outputs: Sequence[Bit], walls: Sequence[Bit]) -> list[Bit]:
    """For each wall, a bit that does not depend on the wall, and is 0 only if all outputs are."""
    replaced: dict[Bit, Bit] = {}
    assumed = []
    for bit in downstream(cone(outputs), walls):
        replaced[bit] = _remade(bit, replaced)
        if bit in circuit.seldom:
            assumed.append(replaced[bit])
            replaced[bit] = ZERO
    screen = some([*assumed, *(replaced.get(bit, bit) for bit in outputs)])
    gates, found = downstream(cone([screen]), walls), []
    for chosen in walls:
        replaced = {wall: constant(wall is chosen) for wall in walls}
        for bit in gates:
            replaced[bit] = _remade(bit, replaced)
        found.append(replaced.get(screen, screen))
    return found
