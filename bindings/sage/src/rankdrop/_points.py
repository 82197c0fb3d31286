"""Real, complex and rational points, and how they are read from a finished job."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ._digits import complex_text, fraction_text, real_text
from ._extent import describe, read_finite
from ._library import Fields
from ._problem import Problem


@dataclass(frozen=True, repr=False)
class RealPoint:
    """A real isolated point. Ends are exact: Sage's rationals if the input was Sage's, and otherwise fractions.

    ATTRIBUTES:

    - ``box`` -- a pair (low, high) for each variable. It holds this point and no other isolated one
    - ``multiplicity``
    - ``objective`` -- a pair that encloses the objective's value, or ``None`` without an objective
    """

    box: tuple[tuple[Any, Any], ...]
    multiplicity: int
    objective: tuple[Any, Any] | None

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", objective={real_text(self.objective)}"
        return f"RealPoint(({', '.join(map(real_text, self.box))}), multiplicity={self.multiplicity}{objective})"


@dataclass(frozen=True, repr=False)
class ComplexPoint:
    """An isolated point, with ``coordinates`` as Python complex numbers. ``is_real`` is proved, either way.

    Each coordinate is accurate relative to its modulus, within the range of floats, so a part of it that is far smaller
    may be 0.0. The printed point has true digits only, and an interval for a part that is not known to be zero or not.
    """

    coordinates: tuple[complex, ...]
    multiplicity: int
    is_real: bool
    # Ends for each real and imaginary part in turn. Older pickles have none.
    _box: tuple[tuple[Any, Any], ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        texts = list(map(complex_text, self._box[::2], self._box[1::2])) or list(map(str, self.coordinates))
        return f"ComplexPoint(({', '.join(texts)}), multiplicity={self.multiplicity}, is_real={self.is_real})"


@dataclass(frozen=True, repr=False)
class RationalPoint:
    """An isolated point with ``coordinates`` in the base field, and its ``multiplicity``.

    They are Sage's elements if the input was Sage's. Otherwise they are fractions, or integers from 0 modulo a prime.
    """

    coordinates: tuple[Any, ...]
    multiplicity: int

    def __repr__(self) -> str:
        return f"RationalPoint(({', '.join(map(fraction_text, self.coordinates))}), multiplicity={self.multiplicity})"


@dataclass(frozen=True, repr=False)
class PointSequence:
    points: tuple[Any, ...]

    def __len__(self) -> int:
        return len(self.points)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.points)

    def __getitem__(self, index: Any) -> Any:
        return self.points[index]


@dataclass(frozen=True, repr=False)
class Points(PointSequence):
    """A sequence of isolated points.

    ATTRIBUTES:

    - ``completeness``, ``finite`` -- as for a ``Solution``
    - ``stopped`` -- ``"time_limit"`` or ``"cancelled"`` if this is a partial result, and otherwise ``None``
    """

    completeness: str
    # Older pickles lack these, and fall back on the defaults.
    finite: bool | None = field(default=None, compare=False)
    stopped: str | None = None

    def __repr__(self) -> str:
        extent = describe(self.completeness, self.finite, self.stopped)
        return f"{len(self)} isolated point{'' if len(self) == 1 else 's'} {extent}"


def intervals(job: Fields, name: str, index: int, rational: Callable[[int, int], Any]) -> tuple[tuple[Any, Any], ...]:
    ends = [rational(*parts) for parts in job.fractions(name, index)]
    return tuple(zip(ends[::2], ends[1::2]))


def _points(job: Fields, points: Iterable[Any]) -> Points:
    return Points(tuple(points), job.text("completeness"), read_finite(job), job.text("stopped") or None)


def read_real_points(job: Fields, problem: Problem) -> Points:
    rational = problem.rational

    def point(i: int, multiplicity: int) -> RealPoint:
        objective = intervals(job, "objective", i, rational)
        return RealPoint(intervals(job, "box", i, rational), multiplicity, objective[0] if objective else None)

    return _points(job, (point(*item) for item in enumerate(job.integers("multiplicities"))))


def read_complex_points(job: Fields, _: Problem) -> Points:
    def point(i: int, multiplicity: int, is_real: int) -> ComplexPoint:
        parts = [float(part) for part in job.text("coordinates", i).split(",")]
        coordinates = tuple(map(complex, parts[::2], parts[1::2]))
        return ComplexPoint(coordinates, multiplicity, bool(is_real), intervals(job, "box", i, Fraction))

    columns = range(job.integer("points")), job.integers("multiplicities"), job.integers("is_real")
    return _points(job, map(point, *columns))


def read_rational_points(job: Fields, problem: Problem) -> Points:
    prime, residue = job.integer("characteristic"), int if problem.ring is None else problem.ring.base_ring()

    def point(i: int, multiplicity: int) -> RationalPoint:
        numbers = (residue(n) if prime else problem.rational(n, d) for n, d in job.fractions("point", i))
        return RationalPoint(tuple(numbers), multiplicity)

    return _points(job, (point(*item) for item in enumerate(job.integers("multiplicities"))))
