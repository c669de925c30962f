"""Take the terms of each long OR in the order in which they are made.

`anywhere` is traced from left to right. If its row is made from right to left, or its first place
last, as on a ring, then every term would wait in memory. And terms that do not depend on the wall,
once they come first, are joined outside the loop over the walls.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from combi.checking.engines.compiled.lookup import Lookup
from combi.checking.engines.compiled.order import by_column, spread_places
from generators.rows.bits import GATES, ZERO, Bit, cone, downstream

_SHORT = 4


def regrouped(results: Sequence[Bit], walls: Iterable[Bit], places: dict[Bit, int]) -> list[Bit]:
    """Bits that are equal to some results. Each new gate is entered in `places`."""
    spread_places(bits := cone(results), places)
    uses = Counter([*results, *(operand for bit in bits for operand in bit.operands)])
    terms: dict[Bit, list[Bit]] = {}
    for bit in downstream(bits, walls):
        terms[bit] = []
        for a in bit.operands:
            is_part = bit.gate == a.gate == "or" and uses[a] == 1 and a in terms
            terms[bit] += terms.pop(a) if is_part else [a]

    gates = [Lookup(bit, tuple(dict.fromkeys(leaves)), None) for bit, leaves in terms.items()]
    when = {each.bit: i for i, each in enumerate(by_column(gates, places))}
    new: dict[Bit, Bit] = {}
    for bit, operands in terms.items():
        if bit.gate == "or":
            new[bit] = ZERO
            for a in sorted(operands, key=lambda a: when.get(a, -1)):
                new[bit] |= new.get(a, a)
                places.setdefault(new[bit], places[a if len(operands) > _SHORT else bit])
        else:
            new[bit] = GATES[bit.gate](*(new.get(a, a) for a in operands))
            places.setdefault(new[bit], places[bit])
    return [new.get(bit, bit) for bit in results]
