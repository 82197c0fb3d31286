"""Reads Sage's numbers, polynomials and symbolic expressions. Sage is imported only once one has been seen."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Any

from ._errors import at
from ._polynomials import INEXACT, NOT_A_POLYNOMIAL, WRONG_RELATION, Polynomial, Ratio, Term, check_name, ratio

_RELATIONS: dict[str, dict[Any, str]] = {
    "equations": {operator.eq: "="},
    "inequalities": {operator.ge: ">=", operator.gt: ">", operator.le: "<=", operator.lt: "<", operator.ne: "!="},
}


def _is_polynomial(value: Any) -> bool:
    from sage.rings.polynomial import multi_polynomial, polynomial_element

    return isinstance(value, (polynomial_element.Polynomial, multi_polynomial.MPolynomial))


def _is_symbolic(value: Any) -> bool:
    from sage.structure.element import Expression

    return isinstance(value, Expression)


def is_relation(value: Any) -> bool:
    return _is_symbolic(value) and bool(value.is_relational())


def is_quotient(value: Any) -> bool:
    from sage.rings.fraction_field import FractionField_generic

    return isinstance(value.parent(), FractionField_generic)


def has_variables(value: Any) -> bool:
    return _is_polynomial(value) or _is_symbolic(value)


def characteristic(value: Any) -> int:
    """That of the coefficients, which must lie in ZZ, QQ or a prime field."""
    from sage.rings import abc
    from sage.rings.finite_rings.finite_field_base import FiniteField
    from sage.rings.integer_ring import ZZ
    from sage.rings.rational_field import QQ

    ring = value.base_ring() if _is_polynomial(value) else value.parent()
    if ring is ZZ or ring is QQ or _is_symbolic(value):
        return 0
    if isinstance(ring, (FiniteField, abc.IntegerModRing)) and ring.order().is_prime():
        return int(ring.order())
    if isinstance(ring, (abc.RealField, abc.RealDoubleField, abc.ComplexField, abc.ComplexDoubleField)):
        raise TypeError(f"{INEXACT}, and work over QQ")
    raise TypeError(
        f"{ring} is not supported; use one polynomial ring over QQ, ZZ or a prime field, "
        "and give each algebraic number a new variable and an equation"
    )


def names_in(values: Iterable[Any]) -> set[str]:
    return {str(variable) for value in values if has_variables(value) for variable in value.variables()}


def common_ring(elements: Iterable[Any]) -> Any:
    """The ring that holds all the polynomials, or None if there is none."""
    from sage.structure.element import coercion_model

    rings = list(dict.fromkeys(value.parent() for value in elements if _is_polynomial(value)))
    if not rings:
        return None
    try:
        ring = coercion_model.common_parent(*rings)
    except TypeError:
        ring = None
    if ring is None or any(not set(other.variable_names()) <= set(ring.variable_names()) for other in rings):
        raise TypeError(f"the polynomials lie in {rings[0]} and in {rings[-1]}; use one ring, or pass variables=")
    return ring


def result_ring(given: Any, names: list[str], characteristic: int) -> Any:
    """The user's own ring if it fits, so that results mix with the user's polynomials."""
    from sage.rings.finite_rings.finite_field_constructor import GF
    from sage.rings.integer_ring import ZZ
    from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
    from sage.rings.rational_field import QQ

    if characteristic and not (characteristic < 1 << 63 and ZZ(characteristic).is_prime()):
        raise ValueError(f"characteristic: {ZZ(characteristic)} is neither 0 nor a prime below 2^63")
    field = GF(characteristic) if characteristic else QQ
    if given is not None:
        return given.change_ring(field)
    with at("variables"):
        return PolynomialRing(field, len(names), names)


def polynomial(value: Any, names: list[str], part: str) -> Polynomial:
    """A symbolic expression is written out as it stands, so that the library sees each of its divisors."""
    if not _is_symbolic(value):
        return terms(value, names)
    if not value.is_relational():
        return _written(value, names)
    relations = _RELATIONS.get(part, {})
    if value.operator() not in relations:
        raise TypeError(WRONG_RELATION)
    return f"{_written(value.lhs(), names)} {relations[value.operator()]} {_written(value.rhs(), names)}"


def terms(value: Any, names: list[str]) -> list[Term]:
    """The terms of ``value``, with one exponent for each of ``names``."""
    is_residue = characteristic(value) != 0

    def coefficient(c: Any) -> Ratio:
        return (int(c), 1) if is_residue else ratio(c)

    if _is_symbolic(value):
        value = result_ring(None, names, 0)(_written(value, names))
    if not _is_polynomial(value):
        return [(coefficient(value), [0] * len(names))]
    own_names = value.parent().variable_names()
    for variable in value.variables():
        check_name(str(variable), names)
    positions = [own_names.index(name) if name in own_names else None for name in names]

    def monomial(key: Any) -> list[int]:
        exponents = list(key) if hasattr(key, "__len__") else [key]
        return [0 if position is None else int(exponents[position]) for position in positions]

    return [(coefficient(c), monomial(key)) for key, c in value.dict().items()]


def _written(expression: Any, names: list[str]) -> str:
    """Sage's own conversion is not used, because it turns floating-point numbers into nearby fractions."""
    from sage.rings.integer import Integer
    from sage.symbolic.operators import add_vararg, mul_vararg

    def write(e: Any) -> str:
        operation, operands = e.operator(), e.operands()
        if e.is_symbol():
            return check_name(str(e), names)
        if e.is_numeric():
            numerator, denominator = ratio(e.pyobject())
            return f"({Integer(numerator) / denominator})"
        if operation is add_vararg:
            return f"({'+'.join(map(write, operands))})"
        if operation is mul_vararg:
            return "*".join(map(write, operands))
        if operation is operator.pow and operands[1].is_numeric() and ratio(operands[1].pyobject())[1] == 1:
            return f"({write(operands[0])})^{write(operands[1])}"
        raise TypeError(f"`{e!s:.80}` {NOT_A_POLYNOMIAL}")

    return write(expression)
