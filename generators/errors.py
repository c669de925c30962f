"""What bad input raises, and the checks that every entry point shares."""

import operator
import sys
from fractions import Fraction
from numbers import Rational
from typing import Any, SupportsIndex


class InputError(ValueError):
    """The input is not acceptable. The message is one line, and names the cause."""


class TooLarge(InputError):
    """A set, an automaton or a table is past a stated limit."""


class RankError(InputError, IndexError):
    """No object has this rank."""


class RunError(RuntimeError):
    """A run could not be finished, through no fault of its input. The message is one line."""


def one_line(text: str) -> str:
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def brief(value: object, width: int = 60) -> str:
    """The text of a value on one line, cut short if it would swamp a message."""
    if isinstance(value, int) and value.bit_length() > 3 * width:
        return f"an integer of {value.bit_length()} bits"
    text = one_line(str(value)[: width + 1])
    return text if len(text) <= width else text[: width - 1] + "…"


def is_past_digit_limit(value: int | Fraction) -> bool:
    """Whether `str` refuses a number as too long, which by default it does past 4,300 digits."""
    limit, largest = sys.get_int_max_str_digits(), max(abs(value.numerator), value.denominator)
    return 0 < 3 * limit < largest.bit_length() and largest >= 10**limit


def describe(error: BaseException, width: int = 200) -> str:
    if isinstance(error, SystemExit):
        return f"SystemExit: exit({'' if error.code is None else brief(repr(error.code), width)})"
    return f"{type(error).__name__}: {brief(error, width)}"


def rational(value: Any) -> Fraction | None:
    """An exact number of any library, in Python's integers; None for a float or anything else."""
    if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
        return value
    if isinstance(value, Rational):
        # In SageMath these two are methods.
        parts: tuple[Any, Any] = value.numerator, value.denominator
        return Fraction(*(int(part() if callable(part) else part) for part in parts))
    try:
        return Fraction(operator.index(value))
    except (TypeError, ValueError):
        # The truth values of NumPy and SymPy, unlike Python's, have no index.
        is_truth = type(value).__name__ in ("bool", "bool_", "BooleanTrue", "BooleanFalse")
        return Fraction(bool(value)) if is_truth else None


def integer(value: SupportsIndex, name: str) -> int:
    """The one reader of integers. It gives Python's, so that NumPy's cannot overflow later."""
    if type(value) is int:
        return value
    if (number := rational(value)) is None or number.denominator != 1:
        raise InputError(f"{name} must be an integer, not {brief(repr(value))}")
    return number.numerator


def natural(value: SupportsIndex, name: str, limit: int | None = None, *, least: int = 0) -> int:
    """An integer from `least` up to `limit`.

    >>> natural(-1, "n")
    Traceback (most recent call last):
    generators.errors.InputError: n must not be negative, but is -1
    """
    number = integer(value, name)
    if number < least:
        wanted = f"be at least {least}" if least else "not be negative"
        raise InputError(f"{name} must {wanted}, but is {brief(number)}")
    if limit is not None and number > limit:
        raise InputError(f"{name} is {brief(number)}, past the limit of {limit}")
    return number
