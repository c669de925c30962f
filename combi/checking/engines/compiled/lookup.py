"""Cover a circuit with functions of three inputs. With AVX-512 each is one instruction."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

from generators.rows.bits import Bit

_CUTS_KEPT = 6
_ARGUMENTS = (0xF0, 0xCC, 0xAA)
_TRUTH: dict[object, Callable[..., int]] = {
    "and": lambda a, b: a & b,
    "or": lambda a, b: a | b,
    "xor": lambda a, b: a ^ b,
    "not": lambda a: a ^ 0xFF,
    "select": lambda c, a, b: c & a | ~c & b,
}


class Lookup(NamedTuple):
    """A gate as a function of its `leaves`. Bit 4a + 2b + c of `table` is its value at a, b, c."""

    bit: Bit
    leaves: tuple[Bit, ...]
    table: int | None
    """None for a gate that is not Boolean, and is kept as it is."""


def _table(bit: Bit, leaves: tuple[Bit, ...]) -> int:
    if bit in leaves:
        return _ARGUMENTS[leaves.index(bit)]
    return _TRUTH[bit.gate](*(_table(operand, leaves) for operand in bit.operands))


def cover(gates: Sequence[Bit], roots: Sequence[Bit], *, ternary: bool) -> list[Lookup]:
    """The lookups that compute some roots. Whatever is not among the `gates` is given.

    Each gate takes the cut of least area flow: one for itself, and its share of each leaf's.
    """
    uses = Counter(roots)
    for bit in reversed(gates):
        for operand in bit.operands:
            uses[operand] += uses[bit] if bit.gate == "not" else 1
    cuts: dict[Bit, list[frozenset[Bit]]] = {}
    flow: dict[Bit, float] = defaultdict(float)
    best: dict[Bit, tuple[Bit, ...]] = {}

    def cuts_of(bit: Bit) -> list[frozenset[Bit]]:
        return cuts.get(bit) or [frozenset([bit])]

    def cost(cut: frozenset[Bit]) -> tuple[float, int, list[int]]:
        return sum(flow[leaf] for leaf in cut), len(cut), sorted(leaf.number for leaf in cut)

    for bit in gates:
        found = [frozenset(bit.operands)]
        if ternary and bit.gate in _TRUTH:
            choices = map(cuts_of, bit.operands)
            unions = {frozenset().union(*choice) for choice in product(*choices)}
            found = sorted((cut for cut in unions if len(cut) <= 3), key=cost)[:_CUTS_KEPT]
            # A negation is never a leaf, as its operand serves as well.
            cuts[bit] = cuts_of(*bit.operands) if bit.gate == "not" else [*found, frozenset([bit])]
        flow[bit] = (1 + cost(found[0])[0]) / max(1, uses[bit])
        best[bit] = tuple(sorted(found[0], key=lambda leaf: leaf.number))

    needed, lookups = set(roots), []
    for bit in reversed(gates):
        if bit in needed:
            needed.update(leaves := best[bit])
            lookups.append(Lookup(bit, leaves, _table(bit, leaves) if bit.gate in _TRUTH else None))
    return lookups[::-1]
