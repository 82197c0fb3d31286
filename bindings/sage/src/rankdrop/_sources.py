"""The problem that the arguments of a public function stand for."""

from __future__ import annotations

import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._algebra import algebra_of
from ._entries import is_system, objective_entries, system_entries
from ._library import Fields
from ._polynomials import is_list
from ._problem import UNSTATED, Problem, read_file, read_problem
from ._saving import Saved, loaded
from ._sequences import Listing
from ._solution import Solution, problem_of, read_solution


@dataclass(frozen=True, repr=False)
class ProblemFile(Saved):
    """A problem as the command's files hold it. Made by ``problem`` and ``load``, and taken by every task.

    ``variables`` and ``parameters`` are their names.
    """

    variables: tuple[str, ...]
    parameters: tuple[str, ...]
    characteristic: int
    _json: str
    _ring: Any = field(compare=False)

    def __repr__(self) -> str:
        parameters = f" with parameters {', '.join(self.parameters)}" if self.parameters else ""
        base = f"GF({self.characteristic})" if self.characteristic else "Q"
        return f"Problem over {base} in {', '.join(self.variables)}{parameters}"


def read_problem_file(draft: Fields, problem: Problem) -> ProblemFile:
    names = draft.texts("variable"), draft.texts("parameter")
    return ProblemFile(*names, draft.integer("characteristic"), draft.text("json"), problem.ring)


def _plain_problem(path: os.PathLike[str]) -> str | None:
    """The text, if it is UTF-8 and no result. The job then expands it, under its time limit and open to Ctrl-C."""
    contents = Path(path).read_bytes()
    with suppress(UnicodeDecodeError):
        return None if b'"format"' in contents or 0 in contents else contents.decode()
    return None


def _loaded(path: os.PathLike[str]) -> ProblemFile | Solution:
    with loaded(path) as fields:
        if (kind := fields.text("kind")) not in ("problem", "solution"):
            raise ValueError(f"it is a file of the kind `{kind}`; open it with rankdrop.load")
        return (read_problem_file if kind == "problem" else read_solution)(fields, UNSTATED)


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
    if isinstance(source, os.PathLike):
        _refuse_additions("a file", equations, options)
        if (text := _plain_problem(source)) is not None:
            return read_file(text, None, options), options
        source = _loaded(source)
    if isinstance(source, Solution):
        _refuse_additions("a Solution", equations, options)
        problem, replay = problem_of(source)
        return problem, {**replay, **options}
    if isinstance(source, ProblemFile):
        _refuse_additions("a file", equations, options)
        prime = options.get("characteristic")
        ring = algebra_of(source._ring, source.characteristic if prime is None else prime).ring_in(source.variables)
        return read_file(source._json, ring, options), options
    if isinstance(source, Listing):
        raise TypeError(f"expected a problem or the result of solve, not {type(source).__name__}")
    if is_objective is None:
        is_objective = not is_system(source)
    return read_problem((objective_entries if is_objective else system_entries)(source, equations), options), options
