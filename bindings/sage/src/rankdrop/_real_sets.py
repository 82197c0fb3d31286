"""Optima and sample points, and how they are read from a finished job."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ._digits import real_text
from ._extent import listing
from ._library import Fields
from ._points import PointSequence, intervals
from ._problem import Problem
from ._solution import univariate


@dataclass(frozen=True, repr=False)
class FeasiblePoint:
    """A point that satisfies all equations and inequalities exactly.

    ATTRIBUTES:

    - ``box`` -- a pair (low, high) of exact numbers for each variable
    - ``active`` -- the inequalities that hold with equality. They are counted from 0, with each link of a chain as one,
      and without those that are ``!=``
    """

    box: tuple[tuple[Any, Any], ...]
    active: tuple[int, ...]

    def __repr__(self) -> str:
        active = f", active={self.active}" if self.active else ""
        return f"FeasiblePoint(({', '.join(map(real_text, self.box))}){active})"


@dataclass(frozen=True, repr=False)
class Optimum:
    """The global optimum of an objective on a real set. Made by ``minimize`` and ``maximize``.

    ATTRIBUTES:

    - ``status`` -- ``"minimum"`` or ``"maximum"``; ``"infimum"`` or ``"supremum"`` if it is not attained;
      ``"unbounded"``, ``"infeasible"`` or ``"undecided"``
    - ``value`` -- a pair (low, high) of exact numbers that encloses it, or ``None`` if it is unbounded or infeasible.
      If it is undecided, either end may be ``None``
    - ``points`` -- ``FeasiblePoint``s that attain it, or the best so far if it is undecided
    - ``all`` -- whether it is proved that no other point attains it
    - ``polynomial`` -- with ``exact=True``, a square-free polynomial whose only root in ``value`` is the optimum
    - ``reason`` -- why the status is proved, or why it is not
    - ``stopped`` -- ``"time_limit"`` or ``"cancelled"`` if this is a partial result, and otherwise ``None``
    """

    status: str
    value: tuple[Any, Any] | None
    points: tuple[FeasiblePoint, ...]
    all: bool
    polynomial: Any
    reason: str
    stopped: str | None
    _summary: str = field(compare=False)

    def __repr__(self) -> str:
        return listing(self._summary, self.points)


@dataclass(frozen=True, repr=False)
class Samples(PointSequence):
    """A sequence of ``FeasiblePoint``s that meets each connected component of a real set, unless ``stopped`` is set."""

    stopped: str | None
    _summary: str = field(compare=False)

    def __repr__(self) -> str:
        return listing(self._summary, self.points)


def _feasible_points(job: Fields, problem: Problem) -> tuple[FeasiblePoint, ...]:
    return tuple(
        FeasiblePoint(intervals(job, "box", i, problem.rational), tuple(job.integers("active", i)))
        for i in range(job.integer("points"))
    )


def read_optimum(job: Fields, problem: Problem) -> Optimum:
    def end(name: str) -> Any:
        return next((problem.rational(*parts) for parts in job.fractions(name)), None)

    status, polynomial = job.text("status"), job.integers("polynomial") or None
    return Optimum(
        status=status,
        value=None if status in ("unbounded", "infeasible") else (end("lower"), end("upper")),
        points=_feasible_points(job, problem),
        all=bool(job.integer("all")),
        polynomial=polynomial if problem.ring is None else univariate(problem.ring, polynomial),
        reason=job.text("reason"),
        stopped=job.text("stopped") or None,
        _summary=job.text("summary"),
    )


def read_samples(job: Fields, problem: Problem) -> Samples:
    return Samples(_feasible_points(job, problem), job.text("stopped") or None, job.text("summary"))
