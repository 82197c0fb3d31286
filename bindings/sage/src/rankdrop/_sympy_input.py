"""Reads SymPy's expressions, relations, polynomials and matrices. SymPy is imported only once one has been seen."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Iterable
from typing import Any

from ._digits import fraction_text
from ._polynomials import INEXACT, NOT_A_POLYNOMIAL, WRONG_RELATION, Term, check_name, ratio

_RELATIONS = {"equations": ("==",), "inequalities": (">=", ">", "<=", "<", "!=")}
_NAME = re.compile(r"[^\W\d][\w']*([\[({][\d,]+[\])}])?")
_RESTRICTIONS = ("positive", "negative", "nonnegative", "nonpositive", "nonzero", "integer")


def is_sympy(value: Any) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, (sympy.Basic, sympy.MatrixBase))


def _is(value: Any, *kinds: str) -> bool:
    return is_sympy(value) and isinstance(value, tuple(getattr(sys.modules["sympy"], kind) for kind in kinds))


def is_matrix(value: Any) -> bool:
    return _is(value, "MatrixBase", "MatrixExpr")


def is_relation(value: Any) -> bool:
    return _is(value, "Rel", "And")


def is_truth(value: Any) -> bool:
    return is_sympy(value) and any(value is truth for truth in (sys.modules["sympy"].true, sys.modules["sympy"].false))


def rows(matrix: Any) -> list[list[Any]]:
    return [[matrix[i, j] for j in range(matrix.cols)] for i in range(matrix.rows)]


def conditions(value: Any) -> list[Any]:
    """Those that a conjunction, a matrix or an equation of matrices stands for. Any other value is one."""
    if _is(value, "And"):
        return list(value.args)
    if _is(value, "Eq") and is_matrix(value.lhs):
        value = value.lhs - value.rhs
    return [entry for row in rows(value) for entry in row] if is_matrix(value) else [value]


def name_of(variable: Any) -> str:
    """A variable's name in the library and in files. That of a symbol loses any TeX: ``\\dot{x}`` is ``dot_x``."""
    if not (is_sympy(variable) and variable.is_symbol):
        return str(variable)
    name = str(variable).replace(" ", "")
    return name if _NAME.fullmatch(name) else "_".join(re.findall(r"\w+", name)) or name


def _symbols_in(value: Any) -> Iterable[Any]:
    # The free symbols of x[1] include x.
    if is_matrix(value):
        return symbols(conditions(value)).values()
    if value.is_symbol:
        return [value]
    parts = [*value.gens, *value.free_symbols_in_domain] if _is(value, "Poly") else value.args
    return {symbol for part in parts for symbol in _symbols_in(part)}


def symbols(values: Iterable[Any]) -> dict[str, Any]:
    """The symbols in SymPy's objects, by name."""
    named: dict[str, Any] = {}
    for symbol in (symbol for value in values for symbol in _symbols_in(value)):
        if named.setdefault(name_of(symbol), symbol) != symbol:
            raise ValueError(f"two symbols are named `{name_of(symbol)}`; their assumptions may differ")
    return named


def variables(names: Iterable[str], named: dict[str, Any]) -> tuple[Any, ...]:
    """The user's own symbols where there are any, so that results mix with the user's expressions."""
    return tuple(named.get(name, sys.modules["sympy"].Symbol(name)) for name in names)


def generators(values: list[Any]) -> list[str]:
    """The variables in their order, if all of the values that are a ``Poly`` agree on it."""
    orders = {value.gens for value in values if _is(value, "Poly")}
    return [name_of(x) for x in orders.pop() if x.is_symbol] if len(orders) == 1 else []


def characteristic(value: Any) -> int:
    return int(value.domain.characteristic()) if _is(value, "Poly") and value.domain.is_FiniteField else 0


def warn_of_assumptions(unconstrained: Iterable[Any]) -> None:
    """SymPy's own solvers drop the points that break an assumption, so its users may count on that."""
    for symbol in unconstrained:
        if kind := next((kind for kind in _RESTRICTIONS if getattr(symbol, f"is_{kind}")), None):
            advice = "" if kind == "integer" else "; give an inequality, such as rankdrop.positive(x)"
            warnings.warn(f"rankdrop does not assume that `{symbol}` is {kind}{advice}", stacklevel=6)


def polynomial(value: Any, names: list[str], part: str) -> str:
    """The expression is written out as it stands, so that the library sees each of its divisors."""
    if not is_relation(value):
        return _written(value, names)
    if getattr(value, "rel_op", None) not in _RELATIONS.get(part, ()):
        raise TypeError(WRONG_RELATION)
    return f"{_written(value.lhs, names)} {value.rel_op} {_written(value.rhs, names)}"


def terms(value: Any, names: list[str]) -> list[Term]:
    """The terms of a polynomial, with one exponent for each of ``names``."""
    _written(value, names)
    return [(ratio(c), e) for e, c in value.as_expr().as_poly(*variables(names, symbols([value]))).terms()]


def _written(expression: Any, names: list[str]) -> str:
    def write(e: Any) -> str:
        if is_matrix(e):
            raise TypeError("expected a polynomial, not a matrix; take its entry")
        if e.is_symbol:
            return check_name(name_of(e), names)
        if e.is_Rational:
            return f"({fraction_text(e)})"
        if e.is_Float:
            raise TypeError(f"{INEXACT}, as sympy.Rational(1, 10)")
        if e.is_Add:
            return f"({'+'.join(map(write, e.args))})"
        if e.is_Mul:
            return "*".join(map(write, e.args))
        if e.is_Pow and e.exp.is_Integer:
            return f"({write(e.base)})^{e.exp}"
        if e.is_Poly:
            return f"({'+'.join(term(e.gens, *item) for item in e.terms())})"
        raise TypeError(f"`{e!s:.80}` {NOT_A_POLYNOMIAL}")

    def term(factors: Any, exponents: Any, coefficient: Any) -> str:
        return "*".join([write(coefficient), *(f"({write(x)})^{k}" for x, k in zip(factors, exponents) if k)])

    return write(expression)
