"""Reads a finished job's boxes and numbers in the algebra of its problem."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from ._algebra import algebra_of
from ._digits import Interval, digits_at
from ._library import Fields
from ._problem import Problem


def groups(items: Any, size: int) -> tuple[Any, ...]:
    return tuple(zip(*[iter(items)] * size))


class Reader:
    def __init__(self, job: Fields, problem: Problem) -> None:
        self.job = job
        self.names = tuple(problem.variables) or job.texts("variable")
        self.algebra = algebra_of(problem.ring, job.integer("characteristic"))

    @cached_property
    def style(self) -> dict[str, Any]:
        """The fields by which a point in a box is indexed and printed."""
        return {"_names": self.names, "_digits": digits_at(self.job.integer("precision"))}

    def listing(self) -> dict[str, Any]:
        """The fields of every result that lists points."""
        return {"variables": self.algebra.variables(self.names), "_json": self.job.text("json")}

    def numbers(self, field: str, index: int = 0) -> tuple[Any, ...]:
        return tuple(self.algebra.element(*parts) for parts in self.job.fractions(field, index))

    def sides(self, field: str, index: int) -> tuple[tuple[Any, Any], ...]:
        return groups(self.numbers(field, index), 2)

    def objective(self, index: int) -> Interval | None:
        return next(map(Interval, self.sides("objective", index)), None)
