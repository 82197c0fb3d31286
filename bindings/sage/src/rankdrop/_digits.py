"""An enclosed number as a person reads it: correctly rounded digits, and 0 only for an exact zero."""

from __future__ import annotations

import math
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from typing import Any

from ._polynomials import is_sage, ratio

DIGITS = 17
"""The most that are printed at the default precision."""


class Interval(tuple[Any, Any]):
    """The pair (low, high) of exact numbers that encloses a value. It prints its digits, and ``float`` takes it."""

    def __float__(self) -> float:
        return middle(self)

    def __repr__(self) -> str:
        return f"Interval({real_text(self)})"


def middle(ends: tuple[Any, Any]) -> float:
    (a, b), (c, d) = map(ratio, ends)
    numerator = a * d + c * b
    try:
        return numerator / (2 * b * d)
    except OverflowError:
        return math.inf if numerator > 0 else -math.inf


def digits_at(precision: int) -> int:
    """Two short of what the bits hold, so that both ends mostly round alike."""
    return max(DIGITS, int(precision * math.log10(2)) - 2)


def _rounded(number: tuple[Decimal, ...], digits: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, traps=[]).divide(*number)


def _text(number: Decimal, digits: int, is_full: bool = False) -> str:
    """Trailing zeros are kept where few digits are known, or the number would look exact."""
    is_plain = -5 <= number.adjusted() < digits
    mantissa, mark, exponent = f"{number:{'f' if is_plain else 'e'}}".partition("e")
    if is_full and "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return mantissa + mark + exponent.lstrip("+")


def real_text(ends: tuple[Any, Any], most: int = DIGITS) -> str:
    """The digits to which both ends round, or the interval itself if there are none."""
    low, high = (tuple(map(Decimal, ratio(end))) for end in ends)
    for digits in range(most, 0, -1):
        if (value := _rounded(low, digits)) == _rounded(high, digits):
            return _text(value, digits, digits == most)
    return f"[{_text(_rounded(low, 1, ROUND_FLOOR), 1)}, {_text(_rounded(high, 1, ROUND_CEILING), 1)}]"


def complex_text(parts: tuple[Any, Any], most: int = DIGITS) -> str:
    real, imaginary = parts
    if not any(imaginary):
        return real_text(real, most)
    return f"{real_text(real, most)} + {real_text(imaginary, most)}j".replace("+ -", "- ")


def fraction_text(number: Any) -> str:
    """``str`` refuses Python's integers past 4300 digits, and decimals have no such limit."""
    if is_sage(number):
        return str(number)
    numerator, denominator = map(Decimal, ratio(number))
    return f"{numerator}" if denominator == 1 else f"{numerator}/{denominator}"
