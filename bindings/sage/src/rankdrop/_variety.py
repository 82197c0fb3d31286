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
from ._problem import Problem
from ._reader import Reader

_REAL = (abc.RealField, abc.RealDoubleField, abc.RealIntervalField, abc.RealBallField)
_COMPLEX = (abc.ComplexField, abc.ComplexDoubleField, abc.ComplexIntervalField, abc.ComplexBallField)
_ENCLOSING = (abc.RealIntervalField, abc.RealBallField, abc.ComplexIntervalField, abc.ComplexBallField)
_GUARD_BITS = 16
_PRINTED_BITS = 56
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
    if is_numeric:
        points = _numeric_points(solution, ring)
    else:
        points = _algebraic_points(solution) if ring is AA else _exact_points(solution, ring)
    return [KeyConvertingDict(keys, zip(keys.gens(), point)) for point in points]


def _exact_points(solution: Parametrization, field: Any) -> list[list[Any]]:
    return _evaluated(solution, solution.coordinates, solution.eliminant.roots(field, multiplicities=False))


def _evaluated(solution: Parametrization, numerators: Any, roots: list[Any]) -> list[list[Any]]:
    """The coordinates with these numerators, at each root."""
    denominators = [_evaluate(solution.denominator, root) for root in roots]
    if not (roots and (roots[0].parent() is AA or roots[0].parent() is QQbar)):
        return [[_evaluate(f, root) / d for f in numerators] for root, d in zip(roots, denominators)]

    # At each root, exactly one of a numerator and its cofactor vanishes, unless the latter is the whole eliminant.
    cofactors = [solution.eliminant // f.gcd(solution.eliminant) for f in numerators]

    def coordinate(numerator: Any, cofactor: Any, root: Any, denominator: Any) -> Any:
        value = _evaluate(numerator, root)
        witnesses = [_evaluate(cofactor, root)] if cofactor.degree() < len(solution) else []
        if _first_nonzero(value, *witnesses) is not value:
            return root.parent().zero()
        # Dividing by a number that is not yet told from zero would make Sage build its number field.
        return _first_nonzero(value / _first_nonzero(denominator))

    return [[coordinate(*f, root, d) for f in zip(numerators, cofactors)] for root, d in zip(roots, denominators)]


def _evaluate(polynomial: Any, point: Any) -> Any:
    """Estrin's scheme. Algebraic numbers are lazy expressions, and Horner's would be too deep for Python's stack."""
    field = point.parent()
    values = [field(c) for c in polynomial.list()] or [field.zero()]
    while len(values) > 1:
        values = [low + high * point for low, high in zip_longest(values[::2], values[1::2], fillvalue=0)]
        point *= point
    return values[0]


def _has_digits(enclosure: Any) -> bool:
    width = max(enclosure.real().absolute_diameter(), enclosure.imag().absolute_diameter())
    return bool(width * 2**_PRINTED_BITS < abs(enclosure).lower())


def _first_nonzero(*numbers: Any) -> Any:
    """One of some algebraic numbers that are not all zero, refined until it has its leading digits.

    Sage prints what it happens to know of a number, which after a cancellation is nothing.
    """
    precision = 64
    while True:
        for number in numbers:
            if _has_digits(number.interval(ComplexIntervalField(precision))):
                return number
        precision *= 2


def _boxes(solution: Parametrization, is_real: bool, bits: int) -> list[list[Any]]:
    """For each real or complex point, an interval around each coordinate."""
    with run("real" if is_real else "complex", solution.problem, {**solution.options, "precision": bits}) as job:
        reader = Reader(job, solution.problem)
        boxes = [reader.sides("box", i) for i in range(job.integer("points"))]
    reals, complexes = RealIntervalField(bits + _GUARD_BITS), ComplexIntervalField(bits + _GUARD_BITS)
    parts = [[reals(low, high) for low, high in box] for box in boxes]
    return parts if is_real else [list(map(complexes, box[::2], box[1::2])) for box in parts]


def _real_roots(eliminant: Any, values: list[Any]) -> list[Any] | None:
    """The roots in AA, given an interval around each real one, or None if Sage's working precision may confuse two."""
    coarse = sorted(map(RealIntervalField(53), values), key=lambda value: value.lower())
    if any(a.overlaps(b) for a, b in zip(coarse, coarse[1:])):
        return None
    common = AA.common_polynomial(eliminant)
    return [
        AA(0) if value.contains_zero() and not eliminant[0] else _first_nonzero(AA.polynomial_root(common, value))
        for value in values
    ]


def _algebraic_points(solution: Parametrization) -> list[list[Any]]:
    boxes = _boxes(solution, True, 128)
    roots = _real_roots(solution.eliminant, [solution.linear_form(*box) + 0 * box[0] for box in boxes])
    if roots is None:
        return _exact_points(solution, AA)
    if len(solution) <= _FEW_POINTS or not (roots and solution.problem.polynomials):
        return _evaluated(solution, solution.coordinates, roots)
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
        yield column or [value for (value,) in _evaluated(solution, [numerator], roots)]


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
