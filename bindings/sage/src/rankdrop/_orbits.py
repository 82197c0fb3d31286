"""The orbits of a symmetric problem, and how they are read from a finished job."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ._algebra import algebra_of
from ._digits import DIGITS
from ._extent import read_finite
from ._library import Fields
from ._problem import Problem
from ._reader import Reader
from ._sequences import BoxedPoint, Listing, PointSequence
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

    def _cells(self) -> list[tuple[str, str]]:
        return [(name, str(getattr(self, name))) for name in ("parts", "orbits", "size", "finite")]


@dataclass(frozen=True, repr=False)
class Orbits(Listing):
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
    _json: str = field(default="", compare=False)

    def _items(self) -> tuple[OrbitType, ...]:
        return self.types


@dataclass(frozen=True, repr=False)
class RealOrbit(BoxedPoint):
    """The point of a real orbit that has increasing coordinates.

    ``box`` and ``objective`` are as for a ``RealPoint``, and ``parts`` and ``size`` as for an ``OrbitType``.
    """

    box: tuple[tuple[Any, Any], ...]
    objective: tuple[Any, Any] | None
    parts: tuple[int, ...]
    size: int
    _names: tuple[str, ...] = field(default=(), compare=False)
    _digits: int = field(default=DIGITS, compare=False)

    def _details(self) -> dict[str, str | None]:
        return {"size": str(self.size), **self._objective(self.objective)}


@dataclass(frozen=True, repr=False)
class RealOrbits(PointSequence):
    """A sequence of ``RealOrbit``s. ``complex`` counts all ``Orbits`` without solutions, and ``finite`` is theirs."""

    finite: bool
    complex: Orbits
    _summary: str = field(compare=False)
    variables: tuple[Any, ...] = field(default=(), compare=False)
    _json: str = field(default="", compare=False)


def _solution(job: Fields, index: int, problem: Problem) -> Solution:
    with job.result("solution", index) as inner:
        names, prime = list(inner.texts("variable")), inner.integer("characteristic")
        ring = algebra_of(problem.ring, prime).ring_in(names)
        return read_solution(inner, Problem(names, prime, [], ring))


def read_orbits(job: Fields, problem: Problem, has_solutions: bool = True) -> Orbits:
    def orbit_type(i: int) -> OrbitType:
        parts, count = tuple(job.integers("parts", i)), job.integer("type_orbits", i)
        solution = _solution(job, i, problem) if count and has_solutions else None
        return OrbitType(parts, count, job.integer("size", i), read_finite(job, "type_finite", i), solution)

    types = tuple(map(orbit_type, range(job.integer("types"))))
    totals = job.integer("orbits"), job.integer("points"), bool(job.integer("finite"))
    return Orbits(*totals, types, job.text("summary"), job.text("json") if has_solutions else "")


def read_real_orbits(job: Fields, problem: Problem) -> RealOrbits:
    reader = Reader(job, problem)

    def orbit(i: int) -> RealOrbit:
        parts, size = tuple(job.integers("parts", i)), job.integer("size", i)
        return RealOrbit(reader.sides("box", i), reader.objective(i), parts, size, **reader.style)

    with job.result("complex") as inner:
        counts = read_orbits(inner, problem, has_solutions=False)
    points = tuple(map(orbit, range(job.integer("orbits"))))
    return RealOrbits(points, counts.finite, counts, job.text("summary"), **reader.listing())
