"""The stationary law of a process that is given by its rules, and its consequences."""

import re
from collections.abc import Hashable
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple, cast

from flint import fmpq

from combi.markov.laws.balance import WholeRates, stationary_weights
from combi.markov.laws.expression import named_ratio
from combi.markov.laws.patterns import ANY, KINDS, Row
from combi.markov.laws.process import Process
from combi.markov.laws.rules import BORDER
from combi.markov.laws.weights import Value, Weight
from generators.errors import InputError, brief
from generators.values import Keyed


@Rational.register
class _LowestTerms(NamedTuple):
    """`Fraction` takes a Rational as it is, where its own gcd of long integers would be slow."""

    numerator: int
    denominator: int


def particle_of(process: Process, kind: str | int) -> str:
    """A particle by its letter or digit, or B, X and W by their colours."""
    particle = KINDS.get(str(kind), str(kind))
    if particle not in set(process.particles):
        known = brief(", ".join(process.particles))
        raise InputError(f"the rules have no particle '{brief(kind)}': choose from {known}")
    return particle


def conserved_particle(process: Process, kind: str | int) -> str:
    """One that comes and goes only at the borders, so that its current is the same at each wall."""
    particle = particle_of(process, kind)
    for rule in process.rules:
        in_bulk = rule.rate and BORDER not in rule.before
        if in_bulk and rule.before.count(particle) != rule.after.count(particle):
            raise InputError(
                f"{particle} has no one current, since the rule '{brief(rule)}' makes or removes it"
            )
    return particle


class RuleLaw(Keyed):
    """Each method gives exact fractions, or where a rate is a name, expressions in the names."""

    def __init__(self, process: Process) -> None:
        self._process, self._rates = process, WholeRates(process.rules)
        self._weights = stationary_weights(process, self._rates)
        self._total = sum(self._weights.values())

    def _key(self) -> Hashable:
        rules, on_line = sorted(map(str, self._process.rules)), self._process.ring is None
        return tuple(rules), on_line, tuple(self._weights)

    def __reduce__(self) -> tuple[Any, ...]:
        return RuleLaw, (self._process,)

    def __copy__(self) -> "RuleLaw":
        return self

    def __deepcopy__(self, memo: object) -> "RuleLaw":
        return self

    def __repr__(self) -> str:
        return f"<Law of {self._process.describe()}>"

    def _ratio(self, above: Weight, below: Weight) -> Value:
        if self._rates.names:
            return named_ratio(above * self._rates.one, below * self._rates.one, self._rates.names)
        ratio = fmpq(above, below)
        return Fraction(cast(Rational, _LowestTerms(int(ratio.p), int(ratio.q))))

    def rows(self) -> dict[str, Value]:
        """The probability of every row, in alphabetical order."""
        return {row: self._ratio(weight, self._total) for row, weight in self._weights.items()}

    def weights(self) -> dict[str, Value]:
        """The same proportions in whole numbers, or in polynomials, with no common factor."""
        return {row: self._ratio(weight, 1) for row, weight in self._weights.items()}

    def partition(self) -> Value:
        """The sum of the weights, which is the least common denominator of the law."""
        return self._ratio(self._total, 1)

    def probability(self, row: Row) -> Value:
        """The probability of one row, in which `?` stands for any particle."""
        pattern = self._process.pattern(row)
        if ANY not in pattern:
            return self._ratio(self._weights.get(pattern, 0), self._total)
        rows = filter(re.compile(pattern.replace(ANY, ".")).match, self._weights)
        return self._ratio(sum(self._weights[row] for row in rows), self._total)

    def density(self, kind: str | int = "black") -> list[Value]:
        """The chance of a particle of one kind at each site, from left to right."""
        particle, weights = particle_of(self._process, kind), self._weights.items()
        return [
            self._ratio(sum(weight for row, weight in weights if row[i] == particle), self._total)
            for i in range(self._process.n)
        ]

    def particles(self, kind: str | int = "black") -> list[Value]:
        """The chance that there are 0, 1, …, n particles of one kind."""
        particle, totals = particle_of(self._process, kind), [0] * (self._process.n + 1)
        for row, weight in self._weights.items():
            totals[row.count(particle)] += weight
        return [self._ratio(total, self._total) for total in totals]

    def current(self, kind: str | int = "black") -> Value:
        """The mean number of such particles that pass a wall in unit time, net, to the right."""
        process, rates = self._process, self._rates
        particle, border = conserved_particle(process, kind), BORDER * (process.ring is None)
        flow = 0 * rates.one
        for rule in process.rules:
            if gain := (rule.after[1] == particle) - (rule.before[1] == particle):
                rows = (row for row in self._weights if (border + row).startswith(rule.before))
                flow += gain * rates.of[rule] * sum(self._weights[row] for row in rows)
        return self._ratio(flow, self._total * rates.scale)
