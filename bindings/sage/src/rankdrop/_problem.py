"""Turns what the user typed into variables, a characteristic and placed polynomials."""

from __future__ import annotations

import numbers
import operator
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _sage_input, _sympy_input
from ._digits import fraction_text
from ._entries import Entry, inequality_entries, with_denominators
from ._errors import at
from ._polynomials import Polynomial, Terms, is_list, is_sage, plain_terms, ratio
from ._sympy_input import is_sympy, name_of

_NAME = re.compile(r"(?:\[[^\]]*\]|\([^)]*\)|\{[^}]*\}|[^\s,])+")

FILE = "file"
"""The only part of a problem that is the text of a file."""
FAMILY = "family"
"""The first part of an instance of a family: its saved text. The second is the row."""


@dataclass(frozen=True)
class Problem:
    variables: list[str]
    """Empty if the library is to find them in the text."""
    characteristic: int | None
    polynomials: list[tuple[str, int, Polynomial]]
    ring: Any
    """That of the result's ``Algebra``."""
    properties: tuple[tuple[str, Any], ...] = ()
    """Further names and values for the ABI's ``set``."""
    result: str | None = None
    """The text of a result that a task takes its points from. There may then be no polynomials."""

    def linear_coefficients(self, form: Any) -> Any:
        """The coefficients of a linear form that is Sage's or SymPy's. Any other is left to the library."""
        if is_list(form) or not (is_sage(form) or is_sympy(form)):
            return form
        with at("linear_form"):
            return linear_coefficients(form, self.variables)


UNSTATED = Problem([], None, [], None)
"""The problem of a result that comes from a file."""


def linear_coefficients(form: Any, names: list[str]) -> list[int]:
    terms = _sage_input.terms(form, names) if is_sage(form) else _sympy_input.terms(form, names)
    coefficients = [0] * len(names)
    for (numerator, denominator), monomial in terms:
        if sum(monomial) != 1 or denominator != 1:
            raise ValueError("it must be a sum of integer multiples of the variables")
        coefficients[monomial.index(1)] = numerator
    return coefficients


def names_of(given: Any, place: str) -> list[str]:
    if isinstance(given, str):
        return _NAME.findall(given)
    if _sympy_input.is_sympy(given) and not is_list(given):
        given = _sympy_input.conditions(given)
    if not is_list(given):
        raise TypeError(f"{place}: expected a list, not {type(given).__name__}")
    names = list(map(name_of, given))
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
            properties.append(("value", f"{name_of(name)}={text}"))
        parameters = list(parameters)
    return [] if parameters is None else names_of(parameters, "parameters"), properties


def read_file(text: str, ring: Any, options: dict[str, Any]) -> Problem:
    """Takes the problem's keywords out of ``options``."""
    names, properties = _parameters(options)
    if len(names) > sum(name == "value" for name, _ in properties):
        raise TypeError("parameters: a file has its own; a dictionary gives their values")
    return Problem([], options.pop("characteristic", None), [(FILE, 0, text)], ring, tuple(properties))


def _characteristic(entries: list[Entry], requested: Any) -> int:
    """Rational input may be reduced modulo a prime, but residues stay in their field."""
    with at("characteristic"):
        requested = None if requested is None else operator.index(requested)
    for _, _, place, value in entries:
        with at(place):
            if prime := (_sage_input if is_sage(value) else _sympy_input).characteristic(value):
                if requested not in (None, prime):
                    raise ValueError(f"it is over GF({prime}), and the problem has characteristic {requested}")
                requested = prime
    return requested or 0


def _natural(name: str) -> tuple[list[Any], str]:
    """Puts x2 before x10."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"([0-9]+)", name))], name


def _implied_names(values: list[Any], ring: Any) -> list[str]:
    """Those of a ring in their order, or else the symbols. None are implied by strings, which the library reads."""
    if ring is not None:
        return list(ring.variable_names())
    in_sympy = list(filter(is_sympy, values))
    names = _sage_input.names_in(filter(is_sage, values)) | set(_sympy_input.symbols(in_sympy))
    first = _sympy_input.generators(in_sympy)
    return first + sorted(names.difference(first), key=_natural)


def result_ring(entries: list[Entry], variables: Any, names: list[str], given_ring: Any, prime: int) -> Any:
    given = [*(entry.value for entry in entries), *(variables if is_list(variables) else [variables])]
    if any(is_sage(value) and _sage_input.has_variables(value) for value in given):
        return _sage_input.result_ring(given_ring, names, prime)
    if not (symbols := _sympy_input.symbols(filter(is_sympy, given))):
        return None
    ring = _sympy_input.variables(names, symbols)
    bounded = _sympy_input.symbols(e.value for e in entries if is_sympy(e.value) and e.place.startswith("inequality"))
    _sympy_input.warn_of_assumptions(symbol for name, symbol in zip(names, ring) if name not in bounded)
    return ring


def read_problem(main: Iterable[Entry], options: dict[str, Any]) -> Problem:
    """Takes the problem's keywords out of ``options``."""
    entries = list(with_denominators([*main, *inequality_entries(options.pop("inequalities", None))]))
    values, variables = [entry.value for entry in entries], options.pop("variables", None)
    prime = _characteristic(entries, options.pop("characteristic", None))
    parameters, properties = _parameters(options)

    given_ring = None
    if variables is not None:
        variables = list(variables) if is_list(variables) else variables
        if not (names := names_of(variables, "variables")):
            raise ValueError("variables: there must be at least one")
    else:
        given_ring = _sage_input.common_ring(filter(is_sage, values)) if any(map(is_sage, values)) else None
        names = [name for name in _implied_names(values, given_ring) if name not in parameters]

    polynomials = []
    for part, row, place, value in entries:
        with at(place):
            polynomials.append((part, row, _polynomial(value, names and names + parameters, part)))
    ring = result_ring(entries, variables, names, None if parameters else given_ring, prime)
    return Problem(names, prime, polynomials, ring, (*properties, ("parameters", parameters or None)))


def _polynomial(value: Any, names: list[str], part: str) -> Polynomial:
    """Without names, the library takes only text."""
    if isinstance(value, str):
        return value
    if isinstance(value, Terms) and not names:
        raise TypeError('Terms need their variables in order, as in variables=["x", "y"]')
    if is_sympy(value):
        return _sympy_input.polynomial(value, names, part)
    if isinstance(value, numbers.Number) and not names:
        return fraction_text(Fraction(*ratio(value)))
    polynomial = _sage_input.polynomial(value, names, part) if is_sage(value) else plain_terms(value, len(names))
    # ctypes would wrap such an exponent round in silence.
    if not isinstance(polynomial, str) and any(abs(e) >> 63 for _, monomial in polynomial for e in monomial):
        raise ValueError("an exponent does not fit 64 bits")
    return polynomial
