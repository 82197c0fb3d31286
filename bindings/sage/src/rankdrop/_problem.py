"""Turns what the user typed into variables, a characteristic and placed polynomials."""

from __future__ import annotations

import operator
import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from . import _sage_input
from ._entries import Entry, inequality_entries, with_denominators
from ._errors import at
from ._polynomials import Polynomial, is_list, is_sage, plain_polynomial

_NAME = re.compile(r"(?:\[[^\]]*\]|\([^)]*\)|\{[^}]*\}|[^\s,])+")

FILE = "file"
"""The only part of a problem that is the text of a file."""


@dataclass(frozen=True)
class Problem:
    variables: list[str]
    characteristic: int | None
    polynomials: list[tuple[str, int, Polynomial]]
    ring: Any
    """The Sage ring of the variables, or None if the result is to be plain Python."""
    rank: Any = None

    @property
    def rational(self) -> Callable[[int, int], Any]:
        """Makes a rational number of the result from a numerator and a denominator."""
        if self.ring is None:
            return Fraction
        from sage.rings.rational_field import QQ

        return lambda numerator, denominator: QQ(numerator) / QQ(denominator)

    def linear_coefficients(self, form: Any) -> Any:
        """The coefficients of a linear form that is a Sage polynomial. Any other is left to the library."""
        if is_list(form) or not is_sage(form):
            return form
        with at("linear_form"):
            coefficients = [0] * len(self.variables)
            for (numerator, denominator), monomial in _sage_input.terms(form, self.variables):
                if sum(monomial) != 1 or denominator != 1:
                    raise ValueError("it must be a sum of integer multiples of the variables")
                coefficients[monomial.index(1)] = numerator
        return coefficients


def _names(variables: Any) -> list[str]:
    if variables is None:
        raise TypeError('variables: name them in order, as in variables=["x", "y"], or use a Sage polynomial ring')
    if isinstance(variables, str):
        return _NAME.findall(variables)
    if not is_list(variables):
        raise TypeError(f"variables: expected a list, not {type(variables).__name__}")
    names = list(map(str, variables))
    for name in names:
        if _NAME.findall(name) != [name]:
            raise ValueError(f"variables: `{name:.80}` is not a name")
    return names


def read_file(path: os.PathLike[str], options: dict[str, Any]) -> Problem:
    """Takes the problem's keywords out of ``options``."""
    with at(os.fspath(path)):
        text = Path(path).read_text(encoding="utf-8")
    return Problem([], options.pop("characteristic", None), [(FILE, 0, text)], None, options.pop("rank", None))


def read_problem(main: Iterable[Entry], options: dict[str, Any]) -> Problem:
    """Takes the problem's keywords out of ``options``."""
    variables, characteristic = options.pop("variables", None), options.pop("characteristic", None)
    entries = list(with_denominators([*main, *inequality_entries(options.pop("inequalities", None))]))
    if characteristic is not None:
        with at("characteristic"):
            characteristic = operator.index(characteristic)
    if is_list(variables):
        variables = list(variables)

    elements = {entry.place: entry.value for entry in entries if is_sage(entry.value)}
    given_ring = None
    if elements:
        characteristic = _sage_input.common_characteristic(elements, characteristic)
        given_ring = _sage_input.common_ring(elements.values()) if variables is None else None
    names = _names(variables if given_ring is None else given_ring.variable_names())

    polynomials = []
    for part, row, place, value in entries:
        with at(place):
            polynomials.append((part, row, _polynomial(value, names, part)))

    ring = None
    given = [*elements.values(), *(variables if isinstance(variables, list) else [])]
    if any(is_sage(value) and _sage_input.has_variables(value) for value in given):
        ring = _sage_input.result_ring(given_ring, names, characteristic or 0)
    return Problem(names, characteristic or 0, polynomials, ring, options.pop("rank", None))


def _polynomial(value: Any, names: list[str], part: str) -> Polynomial:
    polynomial = _sage_input.polynomial(value, names, part) if is_sage(value) else plain_polynomial(value, len(names))
    # ctypes would wrap such an exponent round in silence.
    if not isinstance(polynomial, str) and any(abs(e) >> 63 for _, monomial in polynomial for e in monomial):
        raise ValueError("an exponent does not fit 64 bits")
    return polynomial
