"""Split a circuit on pairs into a cheap case and the general one.

Most walls are stable, and the sweeps that they start are empty. So for each wall the circuit is
simplified, by constant folding alone, for the case that every `seldom` bit is 0. A pair's screen is
set if it is not in that case, or if the simplified circuit sets an output. A pair with a clear
screen has thus been evaluated exactly, with all outputs 0; every other pair goes through the whole
circuit. Nothing is assumed of the map: a wrong choice of `seldom` can only cost time.
"""

from collections.abc import Sequence, Set
from itertools import islice

from generators.rows.bits import GATES, ZERO, Bit, cone, constant, downstream, some, substituted


def screens(outputs: Sequence[Bit], walls: Sequence[Bit], seldom: Set[Bit]) -> list[Bit]:
    """For each wall, a bit that is 0 only if all the outputs that depend on the wall are."""
    gates = downstream(cone(outputs), walls)
    assumed = [bit for bit in gates if bit in seldom]
    per_wall = {*walls, *gates}
    # Each seldom bit is itself simplified, by the assumption that those before it are 0.
    operands = [a for bit in assumed for a in bit.operands]
    results = [*operands, *(bit for bit in outputs if bit in per_wall)]
    simpler = iter(substituted(gates, dict.fromkeys(assumed, ZERO), results))
    exceptions = [GATES[bit.gate](*islice(simpler, len(bit.operands))) for bit in assumed]
    screen = some([*exceptions, *simpler])
    gates = downstream(cone([screen]), walls)
    cases = ({wall: constant(wall is chosen) for wall in walls} for chosen in walls)
    return [substituted(gates, case, [screen])[0] for case in cases]
