"""The root of an equation of degree 1 or 2, written with at most one square root."""

from collections.abc import Sequence

from flint import nmod, nmod_poly

from combi.algebra.polynomials import (
    PRIME,
    coefficients,
    degree,
    lowest_term,
    text,
    value_on,
    without_common_factor,
)
from generators.expression import Polynomial


def _rising(polynomial: Polynomial) -> str:
    return text(polynomial, rising=True)


def _bracketed(written: str, signs: str = " ") -> str:
    return f"({written})" if any(sign in written for sign in signs) else written


def _starts_negative(polynomial: Polynomial) -> bool:
    return _rising(polynomial).lstrip("(").startswith("-")


def _over(above: str, below: Polynomial) -> str:
    return above if below == 1 else f"{_bracketed(above)}/{_bracketed(_rising(below), ' *')}"


def closed_form(equation: Polynomial, terms: Sequence[nmod]) -> str | None:
    """The root that fits these terms, in Python's syntax; None if its degree is above 2.

    What stands under the root sign is 1 at x = 0, and the square root is the one that is 1 there.
    """
    if degree(equation, "G") > 2:
        return None
    if degree(equation, "G") == 1:
        c, b = coefficients(equation, "G")
        return _over(_rising(c), -b) if _starts_negative(b) else _over(_rising(-c), b)
    c, b, a = coefficients(equation, "G")
    discriminant, outside = b * b - 4 * a * c, equation.context().constant(1)
    for factor, power in discriminant.factor_squarefree()[1]:
        outside *= factor ** (power // 2)
    inside = discriminant / outside**2
    at_zero = coefficients(inside, "x")[0]
    # This is a square, since 2aG + b is a series in x whose square is the discriminant.
    outside *= at_zero.sqrt()
    inside, at_zero = without_common_factor([inside, at_zero])
    if _starts_negative(at_zero):
        inside, at_zero = -inside, -at_zero
    ours = value_on(equation.derivative("G"), {"G": nmod_poly(list(terms), PRIME)}, len(terms))
    if lowest_term(ours) != lowest_term(value_on(outside, {}, len(terms))):
        outside = -outside
    free, outside, below = without_common_factor([-b, outside, 2 * a])
    if _starts_negative(below):
        free, outside, below = -free, -outside, -below
    sign, outside = ("-", -outside) if _starts_negative(outside) else ("+", outside)
    times = "" if outside == 1 else f"{_bracketed(_rising(outside))}*"
    root = f"{times}sqrt({_over(_rising(inside), at_zero)})"
    return _over(f"{_rising(free)} {sign} {root}" if free else f"{sign}{root}".lstrip("+"), below)
