"""Polynomials and numbers given without Sage, and the form in which all of them go to the library."""

from __future__ import annotations

import numbers
import operator
import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Union

Ratio = tuple[int, int]
Term = tuple[Ratio, Sequence[int]]
Polynomial = Union[str, list[Term]]

INEXACT = "floating-point coefficients are not exact; write a fraction such as 1/10"
NOT_A_POLYNOMIAL = "is not a polynomial over QQ; give its value a new variable and an equation"
WRONG_RELATION = "`==` belongs among the equations, and any other relation among the inequalities"
_LARGEST_EXPONENT = 10**6


@dataclass(frozen=True)
class Terms:
    """A polynomial as arrays: exact numbers, and for each a list of one exponent per variable.

    ``Terms([1, -2], [[2, 0], [0, 1]])`` is x^2 - 2y in the variables x, y. Repeated monomials add up. One ``Terms``
    may be divided by another, whose zeros are then excluded.
    """

    coefficients: Sequence[Any]
    exponents: Sequence[Sequence[int]]

    def __truediv__(self, denominator: Terms) -> Quotient:
        return Quotient(self, denominator)


@dataclass(frozen=True)
class Quotient:
    numerator: Any
    denominator: Any


@dataclass(frozen=True)
class Comparison:
    """A polynomial, and the part of the ABI that compares it with zero."""

    part: str
    polynomial: Any


def non_negative(polynomial: Any) -> Comparison:
    """The inequality ``polynomial >= 0``. Sage would decide that comparison at once for an element of a ring."""
    return Comparison("non_negative", polynomial)


def positive(polynomial: Any) -> Comparison:
    """The inequality ``polynomial > 0``."""
    return Comparison("positive", polynomial)


def non_zero(polynomial: Any) -> Comparison:
    """The inequality ``polynomial != 0``."""
    return Comparison("non_zero", polynomial)


def is_sage(value: Any) -> bool:
    """Whether ``value`` is an element of a Sage structure. Never imports Sage."""
    module = sys.modules.get("sage.structure.element")
    return module is not None and isinstance(value, module.Element)


def is_list(value: Any) -> bool:
    """Whether ``value`` is an ordered collection. Sage's polynomials are iterable, but are not."""
    if is_sage(value):
        return isinstance(value, sys.modules["sage.structure.element"].Vector)
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping, Set))


def ratio(number: Any) -> Ratio:
    if isinstance(number, numbers.Rational):
        parts: Any = number.numerator, number.denominator
        # These are methods in Sage.
        return (int(parts[0]()), int(parts[1]())) if callable(parts[0]) else (int(parts[0]), int(parts[1]))
    if isinstance(number, Decimal):
        if not number.is_finite() or abs(number.adjusted()) > _LARGEST_EXPONENT:
            raise ValueError(f"{number!s:.80} is not a finite number with an exponent of at most {_LARGEST_EXPONENT}")
        return number.as_integer_ratio()
    if isinstance(number, numbers.Real):
        raise TypeError(INEXACT)
    raise TypeError(f"a coefficient must be an integer, a fraction or a Decimal, not {type(number).__name__}")


def check_name(name: str, names: list[str]) -> str:
    if name not in names:
        raise ValueError(f"`{name}` is not among the variables {', '.join(names)}; add it, or substitute a number")
    return name


def plain_terms(value: Any, variable_count: int) -> list[Term]:
    if isinstance(value, numbers.Number):
        return [(ratio(value), [0] * variable_count)]
    if not isinstance(value, Terms):
        raise TypeError(f"expected a polynomial, a string, a number or Terms, not {type(value).__name__}")
    if len(value.coefficients) != len(value.exponents):
        raise ValueError(f"there are {len(value.coefficients)} coefficients and {len(value.exponents)} exponent lists")
    return [(ratio(c), _monomial(e, variable_count)) for c, e in zip(value.coefficients, value.exponents)]


def _monomial(exponents: Any, variable_count: int) -> list[int]:
    monomial = list(map(operator.index, exponents)) if is_list(exponents) else []
    if len(monomial) != variable_count:
        raise ValueError(f"each term needs a list of {variable_count} exponents, one per variable")
    return monomial
