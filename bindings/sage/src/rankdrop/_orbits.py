"""The orbits of a symmetric problem, and how they are read from a finished job."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from . import _sage_input
from ._digits import real_text
from ._extent import listing, read_finite
from ._library import Fields
from ._points import PointSequence, intervals
from ._problem import Problem
from ._solution import Solution, read_solution


@dataclass(frozen=True)
class OrbitType:
    """The orbits whose distinct values occur equally often.

    ATTRIBUTES:

    - ``parts`` -- how often each occurs: ``(2, 1, 1)`` for the points (a, a, b, c)
    - ``orbits``, ``size`` -- the number of orbits of isolated points, and of points in each
    - ``finite`` -- whether the type has finitely many orbits, or ``None`` if that is not known
    - ``solution`` -- one point for each orbit, or ``None`` if there is none. Its variable ``e2_1`` is the second
      elementary symmetric function of the values that occur once
    """

    parts: tuple[int, ...]
    orbits: int
    size: int
    finite: bool | None
    solution: Solution | None = field(repr=False)


@dataclass(frozen=True, repr=False)
class Orbits:
    """The isolated points of a symmetric problem, by orbits. Made by ``orbits``.

    ATTRIBUTES:

    - ``orbits``, ``points`` -- their numbers in all
    - ``finite`` -- whether these are all the solutions
    - ``types`` -- an ``OrbitType`` for each type that has an isolated orbit or is not known to be finite
    """

    orbits: int
    points: int
    finite: bool
    types: tuple[OrbitType, ...]
    _summary: str = field(compare=False)

    def __repr__(self) -> str:
        return listing(self._summary, self.types)


@dataclass(frozen=True, repr=False)
class RealOrbit:
    """The point of a real orbit that has increasing coordinates.

    ``box`` and ``objective`` are as for a ``RealPoint``, and ``parts`` and ``size`` as for an ``OrbitType``.
    """

    box: tuple[tuple[Any, Any], ...]
    objective: tuple[Any, Any] | None
    parts: tuple[int, ...]
    size: int

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", objective={real_text(self.objective)}"
        return f"RealOrbit(({', '.join(map(real_text, self.box))}), size={self.size}{objective})"


@dataclass(frozen=True, repr=False)
class RealOrbits(PointSequence):
    """A sequence of ``RealOrbit``s. ``complex`` counts all ``Orbits`` without solutions, and ``finite`` is theirs."""

    finite: bool
    complex: Orbits
    _summary: str = field(compare=False)

    def __repr__(self) -> str:
        return listing(self._summary, self.points)


def _solution(job: Fields, index: int, problem: Problem) -> Solution:
    with job.result("solution", index) as inner:
        names, prime = list(inner.texts("variable")), inner.integer("characteristic")
        ring = None if problem.ring is None else _sage_input.result_ring(None, names, prime)
        return read_solution(inner, Problem(names, prime, [], ring))


def read_orbits(job: Fields, problem: Problem, has_solutions: bool = True) -> Orbits:
    def orbit_type(i: int) -> OrbitType:
        parts, count = tuple(job.integers("parts", i)), job.integer("type_orbits", i)
        solution = _solution(job, i, problem) if count and has_solutions else None
        return OrbitType(parts, count, job.integer("size", i), read_finite(job, "type_finite", i), solution)

    types = tuple(map(orbit_type, range(job.integer("types"))))
    return Orbits(job.integer("orbits"), job.integer("points"), bool(job.integer("finite")), types, job.text("summary"))


def read_real_orbits(job: Fields, problem: Problem) -> RealOrbits:
    def orbit(i: int) -> RealOrbit:
        box, objective = (intervals(job, name, i, problem.rational) for name in ("box", "objective"))
        return RealOrbit(box, next(iter(objective), None), tuple(job.integers("parts", i)), job.integer("size", i))

    with job.result("complex") as inner:
        counts = read_orbits(inner, problem, has_solutions=False)
    return RealOrbits(tuple(map(orbit, range(job.integer("orbits")))), counts.finite, counts, job.text("summary"))
