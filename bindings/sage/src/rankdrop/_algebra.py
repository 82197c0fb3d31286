"""The numbers and polynomials of a result: Python's, Sage's or SymPy's, as the input was."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from . import _sage_input, _sympy_input
from ._polynomials import Ratio, is_sage, ratio


class Algebra:
    """Python's own: names, fractions, and lists that start at the constant term.

    ``ring`` is what a pickle keeps of an algebra: ``None`` here, a ring in Sage, and a tuple of symbols in SymPy.
    """

    def __init__(self, ring: Any, prime: int) -> None:
        self.ring, self.prime = ring, prime

    def variables(self, names: Sequence[str]) -> tuple[Any, ...]:
        return tuple(names)

    def ring_in(self, names: Sequence[str]) -> Any:
        """The ring of the same kind in these variables."""
        return None

    def rational(self, numerator: int, denominator: int) -> Any:
        return Fraction(numerator, denominator)

    def element(self, numerator: int, denominator: int) -> Any:
        """A member of the base field."""
        return numerator if self.prime else self.rational(numerator, denominator)

    def polynomial(self, coefficients: list[int], scale: int | None = None) -> Any:
        """The polynomial in T, divided by ``scale``."""
        return coefficients if scale is None else [self.element(c, scale) for c in coefficients]

    def linear_form(self, coefficients: list[int]) -> Any:
        return coefficients


def parameter_of(names: Sequence[str]) -> str:
    name = "T"
    while name in names:
        name += "_"
    return name


class _InSage(Algebra):
    # Sage cuts a lone Python integer to 32 bits, so each coefficient goes through the field.

    def variables(self, names: Sequence[str]) -> tuple[Any, ...]:
        return tuple(self.ring.gens())

    def ring_in(self, names: Sequence[str]) -> Any:
        given = self.ring if tuple(names) == self.ring.variable_names() else None
        return _sage_input.result_ring(given, list(names), self.prime)

    def rational(self, numerator: int, denominator: int) -> Any:
        from sage.rings.rational_field import QQ

        return QQ(numerator) / QQ(denominator)

    def element(self, numerator: int, denominator: int) -> Any:
        return self.ring.base_ring()(numerator) if self.prime else self.rational(numerator, denominator)

    def polynomial(self, coefficients: list[int], scale: int | None = None) -> Any:
        field = self.ring.base_ring()
        whole = field[parameter_of(self.ring.variable_names())](list(map(field, coefficients)))
        return whole if scale is None else whole / field(scale)

    def linear_form(self, coefficients: list[int]) -> Any:
        return sum(self.ring.base_ring()(c) * x for c, x in zip(coefficients, self.ring.gens()))


class _InSymPy(Algebra):
    def variables(self, names: Sequence[str]) -> tuple[Any, ...]:
        return _sympy_input.variables(names, _sympy_input.symbols(self.ring))

    ring_in = variables

    def rational(self, numerator: int, denominator: int) -> Any:
        import sympy

        return sympy.Rational(numerator, denominator)

    element = rational

    def polynomial(self, coefficients: list[int], scale: int | None = None) -> Any:
        import sympy

        parameter = sympy.Symbol(parameter_of(list(map(_sympy_input.name_of, self.ring))))
        domain = sympy.GF(self.prime, symmetric=False) if self.prime else sympy.ZZ
        whole = sympy.Poly.from_list(coefficients[::-1], parameter, domain=domain)
        return whole if scale in (None, 1) else whole.to_field().quo_ground(scale)

    def linear_form(self, coefficients: list[int]) -> Any:
        return sum(c * x for c, x in zip(coefficients, self.ring))


def algebra_of(ring: Any, prime: int = 0) -> Algebra:
    return (Algebra if ring is None else _InSymPy if isinstance(ring, tuple) else _InSage)(ring, prime)


def ring_of(variables: Sequence[Any]) -> Any:
    """The ring of a result's variables."""
    if is_sage(variables[0]):
        return variables[0].parent()
    return tuple(variables) if _sympy_input.is_sympy(variables[0]) else None


def degree(polynomial: Any) -> int:
    return len(polynomial) - 1 if isinstance(polynomial, list) else int(max(polynomial.degree(), -1))


def coefficients_of(polynomial: Any, prime: int) -> list[Ratio]:
    """Those of a polynomial in T of any algebra, from the constant term up."""
    if _sympy_input.is_sympy(polynomial):
        polynomial = [] if polynomial.is_zero else polynomial.all_coeffs()[::-1]
    return [(int(c), 1) if prime else ratio(c) for c in polynomial]
