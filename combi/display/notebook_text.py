"""The plain text of a value in a notebook, where Python's own would be vast, or would raise.

IPython asks these printers of the members of lists and dicts too.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from generators.errors import is_past_digit_limit

_MOST_TERMS, _MOST_VALUES = 200, 20


def _number(usual: Callable[..., None] | None, value: Any, printer: Any, cycle: bool) -> None:
    """Any number that Python can print stays as it is, since it may not be ours."""
    if is_past_digit_limit(value):
        from combi.display.shortening import long_number_text

        printer.text(long_number_text(value))
    elif usual:
        usual(value, printer, cycle)
    else:
        printer.text(repr(value))


def _expression(value: Any, printer: Any, cycle: bool) -> None:
    from combi.display.shortening import expression_text, with_short_numbers

    printer.text(with_short_numbers(expression_text(value, value.symbols.names, _MOST_TERMS)))


def _listing(values: Any, printer: Any, cycle: bool) -> None:
    before, printer.max_seq_length = printer.max_seq_length, _MOST_VALUES
    printer.pretty(dict(values) if isinstance(values, dict) else list(values))
    printer.max_seq_length = before


def install(formatter: Any) -> None:
    """Add the printers to IPython's formatter of plain text."""
    for kind in (int, Fraction):
        formatter.for_type(kind, partial(_number, formatter.for_type(kind)))
    # By name, so that nothing is imported before it is used.
    formatter.for_type("generators.notation.LongFraction", partial(_number, None))
    formatter.for_type("generators.expression.Expression", _expression)
    formatter.for_type("combi.markov.listings.ByState", _listing)
    formatter.for_type("combi.markov.listings.ByNumber", _listing)
    formatter.for_type("combi.checking.orbits.Orbits", lambda found, to, _: to.text(str(found)))
