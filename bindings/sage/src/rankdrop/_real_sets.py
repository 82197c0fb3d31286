"""Optima and sample points, and how they are read from a finished job."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ._digits import DIGITS, Interval
from ._library import Fields
from ._problem import Problem
from ._reader import Reader
from ._sequences import BoxedPoint, PointListing, PointSequence


@dataclass(frozen=True, repr=False)
class FeasiblePoint(BoxedPoint):
    """A point that satisfies all equations and inequalities exactly, and a sequence of its ``coordinates`` as floats.

    ATTRIBUTES:

    - ``box`` -- a pair (low, high) of exact numbers for each variable
    - ``active`` -- the inequalities that hold with equality. They are counted from 0, with each link of a chain as one,
      and without those that are ``!=``
    """

    box: tuple[tuple[Any, Any], ...]
    active: tuple[int, ...]
    _names: tuple[str, ...] = field(default=(), compare=False)
    _digits: int = field(default=DIGITS, compare=False)

    def _details(self) -> dict[str, str | None]:
        return {"active": str(self.active) if self.active else None}


@dataclass(frozen=True, repr=False)
class Optimum(PointListing):
    """The global optimum of an objective on a real set. Made by ``minimize`` and ``maximize``.

    ATTRIBUTES:

    - ``status`` -- ``"minimum"`` or ``"maximum"``; ``"infimum"`` or ``"supremum"`` if it is not attained;
      ``"unbounded"``, ``"infeasible"`` or ``"undecided"``
    - ``value`` -- an ``Interval`` around it, or ``None`` if it is unbounded or infeasible. If it is undecided, either
      end may be ``None``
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
    variables: tuple[Any, ...] = field(default=(), compare=False)
    _json: str = field(default="", compare=False)


@dataclass(frozen=True, repr=False)
class Samples(PointSequence):
    """A sequence of ``FeasiblePoint``s that meets each connected component of a real set, unless ``stopped`` is set."""

    stopped: str | None
    _summary: str = field(compare=False)
    variables: tuple[Any, ...] = field(default=(), compare=False)
    _json: str = field(default="", compare=False)


def _listing(reader: Reader) -> dict[str, Any]:
    job = reader.job
    points = tuple(
        FeasiblePoint(reader.sides("box", i), tuple(job.integers("active", i)), **reader.style)
        for i in range(job.integer("points"))
    )
    return {
        "points": points,
        "stopped": job.text("stopped") or None,
        "_summary": job.text("summary"),
        **reader.listing(),
    }


def read_optimum(job: Fields, problem: Problem) -> Optimum:
    reader, status, polynomial = Reader(job, problem), job.text("status"), job.integers("polynomial")
    low, high = (next(iter(reader.numbers(name)), None) for name in ("lower", "upper"))
    ends = (low, high) if low is None or high is None else Interval((low, high))
    return Optimum(
        status=status,
        value=None if status in ("unbounded", "infeasible") else ends,
        all=bool(job.integer("all")),
        polynomial=reader.algebra.polynomial(polynomial) if polynomial else None,
        reason=job.text("reason"),
        **_listing(reader),
    )


def read_samples(job: Fields, problem: Problem) -> Samples:
    return Samples(**_listing(Reader(job, problem)))
