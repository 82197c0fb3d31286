"""An enclosed number as a person reads it: correctly rounded digits, and 0 only for an exact zero."""

from __future__ import annotations

from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from typing import Any

from ._polynomials import is_sage, ratio

_MOST_DIGITS = 17


def _rounded(number: Any, digits: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, traps=[]).divide(*ratio(number))


def _text(number: Decimal, digits: int) -> str:
    """Trailing zeros are kept where few digits are known, or the number would look exact."""
    is_plain = -5 <= number.adjusted() < digits
    mantissa, mark, exponent = f"{number:{'f' if is_plain else 'e'}}".partition("e")
    if digits == _MOST_DIGITS and "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return mantissa + mark + exponent.lstrip("+")


def real_text(ends: tuple[Any, Any]) -> str:
    """The digits to which both ends round, or the interval itself if there are none."""
    low, high = ends
    for digits in range(_MOST_DIGITS, 0, -1):
        if (value := _rounded(low, digits)) == _rounded(high, digits):
            return _text(value, digits)
    return f"[{_text(_rounded(low, 1, ROUND_FLOOR), 1)}, {_text(_rounded(high, 1, ROUND_CEILING), 1)}]"


def complex_text(real: tuple[Any, Any], imaginary: tuple[Any, Any]) -> str:
    if not any(imaginary):
        return real_text(real)
    return f"{real_text(real)} + {real_text(imaginary)}j".replace("+ -", "- ")


def fraction_text(number: Any) -> str:
    """``str`` refuses Python's integers past 4300 digits, and decimals have no such limit."""
    if is_sage(number):
        return str(number)
    numerator, denominator = map(Decimal, ratio(number))
    return f"{numerator}" if denominator == 1 else f"{numerator}/{denominator}"
