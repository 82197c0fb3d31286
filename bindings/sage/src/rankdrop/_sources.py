"""The problem that the arguments of a public function stand for."""

from __future__ import annotations

import os
from typing import Any

from ._entries import is_system, objective_entries, system_entries
from ._polynomials import is_list
from ._problem import Problem, read_file, read_problem
from ._solution import Solution, problem_of


def _refuse_additions(owner: str, equations: Any, options: dict[str, Any]) -> None:
    given = {"equations": equations, **{name: options.pop(name, None) for name in ("inequalities", "variables")}}
    for name, values in given.items():
        if values is not None and (not is_list(values) or list(values)):
            raise TypeError(f"{name}: {owner} has its own")


def read_source(
    source: Any, equations: Any, options: dict[str, Any], is_objective: bool | None = None
) -> tuple[Problem, dict[str, Any]]:
    """The problem, and the options that are left. By default the source's type tells whether it is an objective."""
    options = dict(options)
    if isinstance(source, Solution):
        _refuse_additions("a Solution", equations, options)
        problem, replay = problem_of(source)
        if not problem.polynomials:
            raise ValueError("the solution of a type of orbit cannot be solved again; use its variety, or real_orbits")
        return problem, {**replay, **options}
    if isinstance(source, os.PathLike):
        _refuse_additions("a file", equations, options)
        return read_file(source, options), options
    if is_objective is None:
        is_objective = not is_system(source)
    return read_problem((objective_entries if is_objective else system_entries)(source, equations), options), options
