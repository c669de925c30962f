"""The stationary weights of a process: set up its balance equations, solve them, and check."""

from collections import defaultdict
from functools import reduce
from itertools import count
from math import comb, lcm

from flint import fmpz, fmpz_mpoly_ctx

from combi.markov.laws.expression import ordered
from combi.markov.laws.interpolation import polynomial_weights
from combi.markov.laws.lifting import integer_weights
from combi.markov.laws.process import STATES_LIMIT, Moves, Process, closed_class
from combi.markov.laws.rules import Rule
from combi.markov.laws.weights import Weight
from generators.errors import InputError, RunError, brief

_RATE_BITS = 32
"""A weight may have this many bits for each state, so longer rates lower the limit."""
_SYMBOLIC_WORK, _SYMBOLIC_RATE_BITS = 20_000_000, 8


def most_states(names: int, bits: int) -> int:
    """With names, a chain is solved at each point of a simplex.

    >>> [most_states(names, 1) for names in range(10)]
    [4096, 271, 78, 40, 26, 19, 16, 13, 12, 10]
    """
    if not names:
        return STATES_LIMIT * _RATE_BITS // max(_RATE_BITS, bits)
    work = _SYMBOLIC_WORK * _SYMBOLIC_RATE_BITS // max(_SYMBOLIC_RATE_BITS, bits)
    return next(s for s in count(1) if comb(s - 1 + names, names) * s * (s + names) > work) - 1


class WholeRates:
    """The rates in a unit of time that makes them integers, or polynomials over the integers."""

    def __init__(self, rules: tuple[Rule, ...]) -> None:
        self.names = ordered(rule.rate for rule in rules if isinstance(rule.rate, str))
        numbers = {rule.rate for rule in rules if not isinstance(rule.rate, str)}
        self.scale = scale = lcm(*(rate.denominator for rate in numbers))
        whole = {rate: int(rate * scale) for rate in numbers}
        self.bits = max([scale if self.names else 1, *whole.values()]).bit_length()
        self.one: Weight = fmpz(1)
        rates: dict[object, Weight] = dict(whole.items())
        if self.names:
            context = fmpz_mpoly_ctx.get(("x", len(self.names)), "lex")
            self.one, variables = context.constant(1), context.gens()
            rates = {rate: self.one * value for rate, value in whole.items()}
            rates |= {name: x * scale for name, x in zip(self.names, variables, strict=True)}
        self.of = {rule: rates[rule.rate] for rule in rules}

    def require_affordable(self, states: int, unit: str) -> None:
        limit, what = most_states(names := len(self.names), self.bits), []
        if names:
            what.append(f"with {names} named rate{'s' * (names > 1)}")
        if self.bits > (_SYMBOLIC_RATE_BITS if names else _RATE_BITS):
            what.append("at rates of this length")
        if states > limit:
            raise InputError(
                f"there are {states} {unit} to solve for, past the limit of {limit} "
                + " ".join(what)
            )


def _equations(
    classes: list[list[str]], moves: Moves, rates: WholeRates
) -> list[dict[int, Weight]]:
    """What flows into each class less what flows out, in terms of the weight of one row of each."""
    place = {row: i for i, rows in enumerate(classes) for row in rows}
    equations: list[dict[int, Weight]] = [defaultdict(int) for _ in classes]
    for row, i in place.items():
        for target, rule in moves[row]:
            if (j := place[target]) != i:
                equations[j][i] += rates.of[rule]
                equations[i][i] -= rates.of[rule]
    return list(map(dict, equations))


def _solve(equations: list[dict[int, Weight]], rates: WholeRates) -> list[Weight]:
    """A solution without a common factor."""
    if len(equations) == 1:
        return [rates.one]
    if not rates.names:
        return integer_weights(equations)
    found: list[Weight] = polynomial_weights(equations, rates.one.context())
    common = reduce(lambda a, b: a.gcd(b), found)
    if found[0].leading_coefficient() < 0:
        common = -common
    return [weight / common for weight in found]


def require_balance(weights: dict[str, Weight], moves: Moves, rates: WholeRates) -> None:
    """As much flows into each row as out of it. Nothing of the solver is trusted here."""
    gain = dict.fromkeys(moves, 0)
    for row, weight in weights.items():
        for target, rule in moves[row]:
            flow = weight * rates.of[rule]
            gain[target] += flow
            gain[row] -= flow
    if not sum(weights.values()):
        raise RunError("the weights that were found add up to 0, which is a fault in combi")
    for row in moves:
        if gain[row]:
            raise RunError(f"the balance equation of {brief(row)} fails, which is a fault in combi")


def stationary_weights(process: Process, rates: WholeRates) -> dict[str, Weight]:
    """The weight of every row, in lowest terms. It is 0 outside the closed class."""
    moves = process.moves()
    classes = process.classes(closed_class(moves))
    rates.require_affordable(len(classes), "states, up to turns," if process.ring else "states")
    found = _solve(_equations(classes, moves, rates), rates)
    weights = dict.fromkeys(moves, 0 * rates.one)
    for rows, weight in zip(classes, found, strict=True):
        weights |= dict.fromkeys(rows, weight)
    require_balance(weights, moves, rates)
    return weights
