"""The points of a parametrization in one of Sage's fields.

The linear form has integer coefficients, so a point lies in a field exactly when its root of the eliminant does. Real
and complex points come from the library's boxes, which take far less time than Sage's root finding.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from sage.categories.fields import Fields
from sage.misc.converting_dict import KeyConvertingDict
from sage.rings import abc
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

from ._job import run
from ._points import intervals
from ._problem import Problem

_REAL = (abc.RealField, abc.RealDoubleField, abc.RealIntervalField, abc.RealBallField)
_COMPLEX = (abc.ComplexField, abc.ComplexDoubleField, abc.ComplexIntervalField, abc.ComplexBallField)
_ENCLOSING = (abc.RealIntervalField, abc.RealBallField, abc.ComplexIntervalField, abc.ComplexBallField)
_GUARD_BITS = 16
# Beyond this many points, evaluating the parametrization in AA costs more than solving again for each coordinate.
_FEW_POINTS = 50


@dataclass(frozen=True)
class Parametrization:
    """A solution's polynomials in Sage, with the problem and the options that find its points again."""

    variables: tuple[Any, ...]
    linear_form: Any
    eliminant: Any
    coordinates: tuple[Any, ...]
    denominator: Any
    problem: Problem
    options: dict[str, Any]

    def __len__(self) -> int:
        return int(self.eliminant.degree())


def variety(solution: Parametrization, ring: Any) -> list[dict[Any, Any]]:
    base = solution.eliminant.base_ring()
    ring = base if ring is None else ring
    is_numeric = isinstance(ring, _REAL + _COMPLEX)
    if not (is_numeric or (ring in Fields() and ring.is_exact())):
        raise TypeError(f"ring: expected an exact field, or a real or complex field, not {ring}")
    if ring.characteristic() != base.characteristic():
        raise ValueError(f"ring: {ring} does not contain {base}; solve again with its characteristic")
    keys = solution.variables[0].parent().change_ring(ring)
    # The solution of a type of orbit has no problem that gives boxes.
    if not solution.problem.polynomials:
        exact = _exact_points(solution, AA if isinstance(ring, _REAL) else QQbar if is_numeric else ring)
        points = [list(map(ring, point)) for point in exact]
    elif is_numeric:
        points = _numeric_points(solution, ring)
    else:
        points = _algebraic_points(solution) if ring is AA else _exact_points(solution, ring)
    return [KeyConvertingDict(keys, zip(keys.gens(), point)) for point in points]


def _exact_points(solution: Parametrization, field: Any) -> list[list[Any]]:
    roots = solution.eliminant.roots(field, multiplicities=False)
    return [_coordinates(solution, solution.coordinates, root) for root in roots]


def _coordinates(solution: Parametrization, numerators: Any, root: Any) -> list[Any]:
    denominator = _evaluate(solution.denominator, root)
    if root.parent() is AA or root.parent() is QQbar:
        _separate_from_zero(denominator)
    return [_evaluate(numerator, root) / denominator for numerator in numerators]


def _evaluate(polynomial: Any, point: Any) -> Any:
    """Estrin's scheme. Algebraic numbers are lazy expressions, and Horner's would be too deep for Python's stack."""
    field = point.parent()
    values = [field(c) for c in polynomial.list()] or [field.zero()]
    while len(values) > 1:
        values = [low + high * point for low, high in zip_longest(values[::2], values[1::2], fillvalue=0)]
        point *= point
    return values[0]


def _separate_from_zero(number: Any) -> None:
    """Refines a nonzero algebraic number, or else dividing by it would make Sage build its number field."""
    precision = 64
    while number.interval(ComplexIntervalField(precision)).contains_zero():
        precision *= 2


def _boxes(solution: Parametrization, is_real: bool, bits: int) -> list[list[Any]]:
    """For each real or complex point, an interval around each coordinate."""
    with run("real" if is_real else "complex", solution.problem, {**solution.options, "precision": bits}) as job:
        boxes = [intervals(job, "box", i, lambda n, d: QQ(n) / QQ(d)) for i in range(job.integer("points"))]
    reals, complexes = RealIntervalField(bits + _GUARD_BITS), ComplexIntervalField(bits + _GUARD_BITS)
    parts = [[reals(low, high) for low, high in box] for box in boxes]
    return parts if is_real else [list(map(complexes, box[::2], box[1::2])) for box in parts]


def _real_roots(eliminant: Any, values: list[Any]) -> list[Any] | None:
    """The roots in AA, given an interval around each real one, or None if Sage's working precision may confuse two."""
    coarse = sorted(map(RealIntervalField(53), values), key=lambda value: value.lower())
    if any(a.overlaps(b) for a, b in zip(coarse, coarse[1:])):
        return None
    common = AA.common_polynomial(eliminant)
    return [AA.polynomial_root(common, value) for value in values]


def _algebraic_points(solution: Parametrization) -> list[list[Any]]:
    boxes = _boxes(solution, True, 128)
    roots = _real_roots(solution.eliminant, [solution.linear_form(*box) + 0 * box[0] for box in boxes])
    if roots is None:
        return _exact_points(solution, AA)
    if len(solution) <= _FEW_POINTS or not roots:
        return [_coordinates(solution, solution.coordinates, root) for root in roots]
    return [list(point) for point in zip(*_columns(solution, boxes, roots))]


def _columns(solution: Parametrization, boxes: list[list[Any]], roots: list[Any]) -> Iterator[list[Any]]:
    """Each coordinate at all the real points: as roots of its own eliminant, if it separates the points."""
    for j, (variable, numerator) in enumerate(zip(solution.variables, solution.coordinates)):
        column = roots if solution.linear_form == variable else None
        if column is None:
            try:
                with run("solve", solution.problem, {**solution.options, "linear_form": variable}) as job:
                    eliminant = solution.eliminant.parent()(list(map(QQ, job.integers("eliminant"))))
                if eliminant.degree() == len(solution):
                    column = _real_roots(eliminant, [box[j] for box in boxes])
            except ValueError:
                pass
        yield column or [_coordinates(solution, [numerator], root)[0] for root in roots]


def _numeric_points(solution: Parametrization, field: Any) -> list[list[Any]]:
    # No interval has relative accuracy around 0, so the points where a coordinate vanishes are counted exactly.
    is_real, wanted = isinstance(field, _REAL), field.precision() + _GUARD_BITS
    vanishing = [numerator.gcd(solution.eliminant) for numerator in solution.coordinates]
    bits = wanted + _GUARD_BITS
    boxes = _boxes(solution, is_real, bits)

    def count(factor: Any) -> int:
        if factor.degree() == len(solution):
            return len(boxes)
        return len(factor.roots(AA)) if is_real and factor.degree() > 0 else int(factor.degree())

    def is_vague(value: Any) -> bool:
        parts = [value] if is_real else [value.real(), value.imag()]
        if any(not part.contains_zero() and part.relative_diameter() * 2**wanted >= 1 for part in parts):
            return True
        width = max(part.absolute_diameter() for part in parts)
        return bool(width * 2**wanted >= abs(value).lower())

    zeros = list(map(count, vanishing))
    while any(sum(is_vague(box[j]) for box in boxes) != expected for j, expected in enumerate(zeros)):
        bits *= 2
        boxes = _boxes(solution, is_real, bits)
    return [[field(0) if value.contains_zero() else _rounded(value, field) for value in box] for box in boxes]


def _rounded(value: Any, field: Any) -> Any:
    if isinstance(field, _ENCLOSING):
        return field(value)
    parts = [value] if isinstance(field, _REAL) else [value.real(), value.imag()]
    return field(*(0 if part.contains_zero() else part.center() for part in parts))
