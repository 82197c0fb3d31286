"""Real, complex and rational points, and how they are read from a finished job."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from ._digits import DIGITS, complex_text, fraction_text, middle
from ._extent import describe, read_finite
from ._library import Fields
from ._problem import Problem
from ._reader import Reader, groups
from ._sequences import BoxedPoint, Point, PointSequence

# Older pickles lack the fields that have defaults.


class _WithKernel:
    """Rounds the enclosures of a kernel and of multipliers as the coordinates are."""

    kernel_box: tuple[tuple[Any, ...], ...] | None
    multiplier_box: tuple[Any, ...] | None
    _rounded: Callable[[Any], Any]

    @property
    def kernel(self) -> tuple[tuple[Any, ...], ...] | None:
        """With ``kernel=True``, a basis of the v with F v = 0, or with v F = 0 if F is wide."""
        return None if self.kernel_box is None else tuple(tuple(map(self._rounded, v)) for v in self.kernel_box)

    @property
    def multipliers(self) -> tuple[Any, ...] | None:
        """With ``kernel=True``, the l with grad f = sum l_i grad g_i, unless the gradients of g are dependent."""
        return None if self.multiplier_box is None else tuple(map(self._rounded, self.multiplier_box))


@dataclass(frozen=True, repr=False)
class RealPoint(BoxedPoint, _WithKernel):
    """A real isolated point, and a sequence of its ``coordinates`` as floats. Ends are exact rational numbers.

    ATTRIBUTES:

    - ``box`` -- a pair (low, high) for each variable. It holds this point and no other isolated one
    - ``multiplicity``
    - ``objective`` -- an ``Interval`` around the objective's value, or ``None`` without an objective
    - ``kernel_box``, ``multiplier_box`` -- a pair for each entry of ``kernel`` and ``multipliers``
    """

    box: tuple[tuple[Any, Any], ...]
    multiplicity: int
    objective: tuple[Any, Any] | None
    kernel_box: tuple[tuple[Any, ...], ...] | None = None
    multiplier_box: tuple[Any, ...] | None = None
    _names: tuple[str, ...] = field(default=(), compare=False)
    _digits: int = field(default=DIGITS, compare=False)

    _rounded = staticmethod(middle)

    def _details(self) -> dict[str, str | None]:
        return {"multiplicity": str(self.multiplicity), **self._objective(self.objective)}


def _complex(parts: tuple[Any, Any]) -> complex:
    return complex(*map(middle, parts))


@dataclass(frozen=True, repr=False)
class ComplexPoint(Point, _WithKernel):
    """An isolated point, and a sequence of its ``coordinates`` as Python's complex numbers.

    Each of those is accurate relative to its modulus, within the range of floats, so a part of it that is far smaller
    may be 0.0. The printed point has true digits only, and an interval for a part that is not known to be zero or not.

    ATTRIBUTES:

    - ``box`` -- for each variable, the exact pairs (low, high) of its real and its imaginary part, at full precision
    - ``multiplicity``
    - ``is_real`` -- proved, either way
    - ``kernel_box``, ``multiplier_box`` -- two such pairs for each entry of ``kernel`` and ``multipliers``
    """

    coordinates: tuple[complex, ...]
    multiplicity: int
    is_real: bool
    _box: tuple[tuple[Any, Any], ...] = field(default=(), compare=False)
    kernel_box: tuple[tuple[Any, ...], ...] | None = None
    multiplier_box: tuple[Any, ...] | None = None
    _names: tuple[str, ...] = field(default=(), compare=False)
    _digits: int = field(default=DIGITS, compare=False)

    _rounded = staticmethod(_complex)

    @property
    def box(self) -> tuple[Any, ...] | None:
        return groups(self._box, 2) or None

    def _texts(self) -> list[str]:
        return [complex_text(parts, self._digits) for parts in self.box or ()] or list(map(str, self.coordinates))

    def _details(self) -> dict[str, str | None]:
        return {"multiplicity": str(self.multiplicity), "is_real": str(self.is_real)}


@dataclass(frozen=True, repr=False)
class RationalPoint(Point):
    """An isolated point with its ``multiplicity``, and a sequence of its ``coordinates`` in the base field.

    They are Sage's or SymPy's numbers if the input was. Otherwise they are fractions, or integers from 0 modulo a
    prime. ``kernel`` and ``multipliers`` are as for a ``RealPoint``, but exact.
    """

    coordinates: tuple[Any, ...]
    multiplicity: int
    kernel: tuple[tuple[Any, ...], ...] | None = None
    multipliers: tuple[Any, ...] | None = None
    _names: tuple[str, ...] = field(default=(), compare=False)

    def _texts(self) -> list[str]:
        return list(map(fraction_text, self.coordinates))

    def _details(self) -> dict[str, str | None]:
        return {"multiplicity": str(self.multiplicity)}


@dataclass(frozen=True, repr=False)
class Points(PointSequence):
    """A sequence of isolated points. ``numpy.array`` makes a row of each.

    ATTRIBUTES:

    - ``variables``, ``completeness``, ``finite`` -- as for a ``Solution``
    - ``stopped`` -- ``"time_limit"`` or ``"cancelled"`` if this is a partial result, and otherwise ``None``
    """

    completeness: str
    finite: bool | None = field(default=None, compare=False)
    stopped: str | None = None
    variables: tuple[Any, ...] = field(default=(), compare=False)
    _json: str = field(default="", compare=False)
    _kind: str = field(default="isolated", compare=False)

    @property
    def _summary(self) -> str:  # type: ignore[override]
        where = f" in {', '.join(map(str, self.variables))}" if self.variables else ""
        extent = describe(self.completeness, self.finite, self.stopped)
        return f"{len(self)} {self._kind} point{'' if len(self) == 1 else 's'}{where} {extent}"


def _points(reader: Reader, kind: str, points: Iterable[Any]) -> Points:
    job = reader.job
    extent = job.text("completeness"), read_finite(job), job.text("stopped") or None
    return Points(tuple(points), *extent, _kind=kind, **reader.listing())


def _kernels(job: Fields, entries: Callable[[str, int], tuple[Any, ...]]) -> Callable[[int], tuple[Any, Any]]:
    """Gives a point's kernel and multipliers."""
    if not (lengths := job.integers("kernel_length")):
        return lambda _: (None, None)
    return lambda i: (groups(entries("kernel", i), *lengths) or None, entries("multipliers", i) or None)


def read_real_points(job: Fields, problem: Problem) -> Points:
    reader = Reader(job, problem)
    kernel = _kernels(job, reader.sides)

    def point(i: int, multiplicity: int) -> RealPoint:
        return RealPoint(reader.sides("box", i), multiplicity, reader.objective(i), *kernel(i), **reader.style)

    return _points(reader, "real", (point(*item) for item in enumerate(job.integers("multiplicities"))))


def read_complex_points(job: Fields, problem: Problem) -> Points:
    reader = Reader(job, problem)
    kernel = _kernels(job, lambda name, i: groups(reader.sides(name, i), 2))

    def point(i: int, multiplicity: int, is_real: int) -> ComplexPoint:
        parts = [float(part) for part in job.text("coordinates", i).split(",")]
        coordinates = tuple(map(complex, parts[::2], parts[1::2]))
        return ComplexPoint(
            coordinates, multiplicity, bool(is_real), reader.sides("box", i), *kernel(i), **reader.style
        )

    columns = range(job.integer("points")), job.integers("multiplicities"), job.integers("is_real")
    return _points(reader, "complex", map(point, *columns))


def read_rational_points(job: Fields, problem: Problem) -> Points:
    reader = Reader(job, problem)
    kernel = _kernels(job, reader.numbers)

    def point(i: int, multiplicity: int) -> RationalPoint:
        return RationalPoint(reader.numbers("point", i), multiplicity, *kernel(i), reader.names)

    return _points(reader, "rational", (point(*item) for item in enumerate(job.integers("multiplicities"))))
