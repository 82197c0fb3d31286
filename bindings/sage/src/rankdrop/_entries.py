"""Takes what the user typed apart into polynomials, each with its part and row in the ABI."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from . import _sage_input, _sympy_input
from ._polynomials import Comparison, Quotient, is_list, is_sage

_COMPARED = "a comparison was decided before rankdrop saw it"
_SIGNS = "non_negative, positive or non_zero"


class Entry(NamedTuple):
    """A polynomial as the user gave it, with its part and row in the ABI and its place in messages."""

    part: str
    row: int
    place: str
    value: Any


def _is_ideal(value: Any) -> bool:
    return is_sage(value) and hasattr(value, "gens")


def _is_relation(value: Any) -> bool:
    return _sympy_input.is_relation(value) or (is_sage(value) and _sage_input.is_relation(value))


def _is_equation(value: Any) -> bool:
    return "=" in value if isinstance(value, str) else _is_relation(value)


def _is_truth(value: Any) -> bool:
    return isinstance(value, bool) or _sympy_input.is_truth(value)


def _listed(values: Any) -> list[Any]:
    if values is None:
        return []
    return list(values.gens() if _is_ideal(values) else values if is_list(values) else [values])


def _conditions(values: Any) -> list[Any]:
    return [condition for value in _listed(values) for condition in _sympy_input.conditions(value)]


def _is_matrix(value: Any) -> bool:
    return hasattr(value, "nrows") or _sympy_input.is_matrix(value)


def is_system(source: Any) -> bool:
    """Whether ``source`` stands for a matrix or equations, and not for an objective."""
    return source is None or any(
        is_kind(source) for is_kind in (is_list, _is_matrix, _is_ideal, _is_equation, _is_truth)
    )


def system_entries(matrix: Any, equations: Any) -> Iterator[Entry]:
    """An ideal in place of the matrix is a list of equations, and so is a flat list that holds one."""
    if is_sage(matrix) and hasattr(matrix, "nrows"):
        matrix = [[matrix[i, j] for j in range(matrix.ncols())] for i in range(matrix.nrows())]
    elif _sympy_input.is_matrix(matrix):
        matrix = _sympy_input.rows(matrix)
    if not is_system(matrix):
        raise TypeError(f"matrix: expected a matrix, a list or an ideal, not {type(matrix).__name__}")
    rows = _listed(matrix)
    if any(map(is_list, rows)):
        yield from _matrix_entries(rows)
    elif not rows or _is_ideal(matrix) or any(_is_equation(value) or _is_truth(value) for value in rows):
        equations = rows + _listed(equations)
    else:
        yield from _matrix_entries([rows])
    yield from _equation_entries(equations)


def _matrix_entries(rows: list[Any]) -> Iterator[Entry]:
    for i, row in enumerate(rows):
        if not is_list(row):
            raise TypeError(f"matrix row {i + 1}: expected a list of entries, not {type(row).__name__}")
        if not (values := list(row)):
            raise ValueError(f"matrix row {i + 1}: it has no entries")
        for j, value in enumerate(values):
            yield Entry("matrix", i, f"matrix row {i + 1}, column {j + 1}", value)


def objective_entries(objective: Any, equations: Any) -> Iterator[Entry]:
    yield Entry("objective", 0, "objective", objective)
    yield from _equation_entries(equations)


def _equation_entries(equations: Any) -> Iterator[Entry]:
    for i, value in enumerate(_conditions(equations), 1):
        if _is_truth(value):
            raise TypeError(f"equation {i}: {_COMPARED}; for polynomials, write `f - g` in place of `f == g`")
        yield Entry("equations", 0, f"equation {i}", value)


def inequality_entries(inequalities: Any) -> Iterator[Entry]:
    for i, value in enumerate(_conditions(inequalities), 1):
        place = f"inequality {i}"
        if isinstance(value, Comparison):
            yield Entry(value.part, 0, place, value.polynomial)
        elif isinstance(value, str) or _is_relation(value):
            yield Entry("inequalities", 0, place, value)
        else:
            cause = _COMPARED if _is_truth(value) else "expected a string or a symbolic relation"
            raise TypeError(f"{place}: {cause}; pass a polynomial through rankdrop's {_SIGNS}")


def with_denominators(entries: Iterable[Entry]) -> Iterator[Entry]:
    """Splits each quotient in two."""
    for entry in entries:
        value = entry.value
        if is_sage(value) and _sage_input.is_quotient(value):
            value = Quotient(value.numerator(), value.denominator())
        if isinstance(value, Quotient):
            yield entry._replace(value=value.numerator)
            yield Entry("denominator", 0, f"{entry.place}, denominator", value.denominator)
        else:
            yield entry
