"""A circuit in the binary AIGER format, which hardware model checkers read."""

from collections.abc import Iterator

from combi.checking.engines.prover.invariant import Circuit


def _seven_bits(number: int) -> Iterator[int]:
    while number >> 7:
        yield number & 127 | 128
        number >>= 7
    yield number


def aiger(circuit: Circuit) -> bytes:
    """The bytes of a circuit's AIGER file.

    The inputs come before the latches, and a literal is twice its variable, plus 1 if negated. A
    gate is written as two differences: to its greater operand, and on to the other.
    """
    inputs, latches, gates = circuit.inputs, len(circuit.latches), len(circuit.gates)

    def code(literal: int) -> int:
        variable = abs(literal)
        if variable <= latches + inputs:
            variable += inputs if variable <= latches else -latches
        return 2 * variable + 1 if literal < 0 else 2 * variable

    header = f"aig {inputs + latches + gates} {inputs} {latches} 1 {gates}"
    lines = [header, *(code(literal) for literal in (*circuit.latches, circuit.bad))]
    body = bytearray("".join(f"{line}\n" for line in lines).encode())
    for gate, operands in enumerate(circuit.gates, inputs + latches + 1):
        lesser, greater = sorted(map(code, operands))
        body.extend([*_seven_bits(2 * gate - greater), *_seven_bits(greater - lesser)])
    return bytes(body) + b"o0 bad\n"
