"""Turns what the user typed into variables, a characteristic and placed polynomials."""

from __future__ import annotations

import operator
import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from . import _sage_input
from ._digits import fraction_text
from ._entries import Entry, inequality_entries, with_denominators
from ._errors import at
from ._polynomials import Polynomial, is_list, is_sage, plain_polynomial, ratio

_NAME = re.compile(r"(?:\[[^\]]*\]|\([^)]*\)|\{[^}]*\}|[^\s,])+")

FILE = "file"
"""The only part of a problem that is the text of a file."""
FAMILY = "family"
"""The first part of an instance of a family: its saved text. The second is the row."""


@dataclass(frozen=True)
class Problem:
    variables: list[str]
    characteristic: int | None
    polynomials: list[tuple[str, int, Polynomial]]
    ring: Any
    """The Sage ring of the variables, or None if the result is to be plain Python."""
    properties: tuple[tuple[str, Any], ...] = ()
    """Further names and values for the ABI's ``set``."""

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


def _names(given: Any, place: str) -> list[str]:
    if isinstance(given, str):
        return _NAME.findall(given)
    if not is_list(given):
        raise TypeError(f"{place}: expected a list, not {type(given).__name__}")
    names = list(map(str, given))
    for name in names:
        if _NAME.findall(name) != [name]:
            raise ValueError(f"{place}: `{name:.80}` is not a name")
    return names


def _parameters(options: dict[str, Any]) -> tuple[list[str], list[tuple[str, Any]]]:
    """Their names, and the properties that fix their values and the rank."""
    parameters, properties = options.pop("parameters", None), [("rank", options.pop("rank", None))]
    if isinstance(parameters, Mapping):
        for name, value in parameters.items():
            with at(f"the value of `{name}`"):
                text = value if isinstance(value, str) else fraction_text(Fraction(*ratio(value)))
            properties.append(("value", f"{name}={text}"))
        parameters = list(parameters)
    return [] if parameters is None else _names(parameters, "parameters"), properties


def read_file(path: os.PathLike[str], options: dict[str, Any]) -> Problem:
    """Takes the problem's keywords out of ``options``."""
    with at(os.fspath(path)):
        text = Path(path).read_text(encoding="utf-8")
    names, properties = _parameters(options)
    if len(names) > sum(name == "value" for name, _ in properties):
        raise TypeError("parameters: a file has its own; a dictionary gives their values")
    return Problem([], options.pop("characteristic", None), [(FILE, 0, text)], None, tuple(properties))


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
    parameters, properties = _parameters(options)
    if given_ring is not None:
        names = [name for name in given_ring.variable_names() if name not in parameters]
    elif variables is not None:
        names = _names(variables, "variables")
    else:
        raise TypeError('variables: name them in order, as in variables=["x", "y"], or use a Sage polynomial ring')

    polynomials = []
    for part, row, place, value in entries:
        with at(place):
            polynomials.append((part, row, _polynomial(value, names + parameters, part)))

    ring = None
    given = [*elements.values(), *(variables if isinstance(variables, list) else [])]
    if any(is_sage(value) and _sage_input.has_variables(value) for value in given):
        ring = _sage_input.result_ring(None if parameters else given_ring, names, characteristic or 0)
    return Problem(names, characteristic or 0, polynomials, ring, (*properties, ("parameters", parameters or None)))


def _polynomial(value: Any, names: list[str], part: str) -> Polynomial:
    polynomial = _sage_input.polynomial(value, names, part) if is_sage(value) else plain_polynomial(value, len(names))
    # ctypes would wrap such an exponent round in silence.
    if not isinstance(polynomial, str) and any(abs(e) >> 63 for _, monomial in polynomial for e in monomial):
        raise ValueError("an exponent does not fit 64 bits")
    return polynomial
