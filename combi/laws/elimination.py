"""Solve the balance equations in polynomials, by removing one state after another.

The state with the fewest neighbours goes first, and common factors are divided out at each step.
"""

from collections.abc import Iterable, Sequence

from combi.laws.weights import Weight


def common_factor(values: Iterable[Weight]) -> Weight:
    """The greatest common divisor of some integers or polynomials of flint."""
    common, *others = values
    for value in others:
        if common == 1:
            break
        common = common.gcd(value)
    return common


def _without(state: int, equation: dict[int, Weight], own: dict[int, Weight]) -> dict[int, Weight]:
    """An equation, less the multiple of a state's own that takes the state out of it."""
    common = own[state].gcd(equation[state])
    a, b = own[state] / common, equation[state] / common
    states = (equation.keys() | own.keys()) - {state}
    terms = {j: c for j in states if (c := a * equation.get(j, 0) - b * own.get(j, 0))}
    common = common_factor(sorted(terms.values(), key=len))
    return {j: c / common for j, c in terms.items()}


def polynomial_weights(equations: Sequence[dict[int, Weight]], one: Weight) -> list[Weight]:
    """A solution of the balance equations of an irreducible chain, in which the first follows."""
    left = dict(list(enumerate(equations))[1:])
    removed = []
    while left:
        users = {state: [i for i in left if state in left[i]] for state in left}
        state = min(left, key=lambda s: (len(users[s]) - 1) * sum(map(len, left[s].values())))
        own = left.pop(state)
        left |= {i: _without(state, left[i], own) for i in users[state] if i != state}
        removed.append((state, own))
    weights = {0: one}
    for state, own in reversed(removed):
        inflow = -sum(c * weights[j] for j, c in own.items() if j != state)
        common = own[state].gcd(inflow)
        factor = own[state] / common
        weights = {j: weight * factor for j, weight in weights.items()} | {state: inflow / common}
    return [weights[state] for state in range(len(equations))]
