"""The public functions that make and open the command's files."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from ._family import read_family
from ._job import draft_of, run
from ._library import Fields
from ._orbits import read_orbits, read_real_orbits
from ._points import read_complex_points, read_rational_points, read_real_points
from ._polynomials import is_list
from ._problem import UNSTATED, Problem, names_of, result_ring
from ._real_sets import read_optimum, read_samples
from ._saving import Saved, loaded, text_of, write
from ._solution import read_solution
from ._sources import ProblemFile, read_problem_file, read_source

_READERS: dict[str, Callable[[Fields, Problem], Any]] = {
    "problem": read_problem_file,
    "solution": read_solution,
    "real": read_real_points,
    "complex": read_complex_points,
    "rational": read_rational_points,
    "optimum": read_optimum,
    "samples": read_samples,
    "orbits": read_orbits,
    "real_orbits": read_real_orbits,
    "family": read_family,
}


def load(path: str | os.PathLike[str], variables: Any = None) -> Any:
    """Return the problem, result or family in a file that the command or any host has saved.

    It holds Python's numbers, unless ``variables`` are the file's variables as Sage's generators or SymPy's symbols.
    """
    with loaded(path) as fields:
        ring = None
        if variables is not None:
            variables, names = list(variables) if is_list(variables) else variables, list(fields.texts("variable"))
            if names_of(variables, "variables") != names:
                raise ValueError(f"variables: those of the file are {', '.join(names)}")
            ring = result_ring([], variables, names, None, fields.integer("characteristic"))
        return _READERS[fields.text("kind")](fields, replace(UNSTATED, ring=ring))


def problem(source: Any = None, equations: Any = (), **keywords: Any) -> ProblemFile:
    """Return a problem, to save for the command or to pass to several tasks. Input is as for ``real_points``.

    EXAMPLES::

        sage: import rankdrop
        sage: R.<x, y> = QQ[]
        sage: nearest = rankdrop.problem((x - 1)^2 + y^2, [x^2 + y^2 - 4]); nearest
        Problem over Q in x, y
        sage: rankdrop.minimize(nearest).value
        Interval(1)
    """
    stated, options = read_source(source, equations, keywords)
    weights = options.pop("weights", None)
    if unknown := set(options) & set(keywords):
        raise TypeError(f"`{min(unknown)}` is no part of a problem; pass it to the task")
    with draft_of(stated, weights) as draft:
        return read_problem_file(Fields(draft), stated)


@dataclass(frozen=True)
class Plot:
    """A picture, which shows in a notebook. ``svg`` is its text."""

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


def plot(
    source: Any = None,
    equations: Any = (),
    *,
    points: Saved | None = None,
    file: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Plot:
    """Draw a problem in two variables over Q: its curves, its feasible region, and the points of a result.

    INPUT:

    - ``points`` -- a result of this problem, such as that of ``real_points`` or ``minimize``
    - ``window`` -- ``(x_low, x_high, y_low, y_high)`` (default: chosen)
    - ``file`` -- where to write the SVG
    - the rest is as for ``real_points``
    """
    stated, options = read_source(source, equations, options)
    if points is not None and not isinstance(points, Saved):
        raise TypeError(f"points: expected a whole result of rankdrop, not {type(points).__name__}")
    with run("plot", stated if points is None else replace(stated, result=text_of(points)), options) as job:
        if file is not None:
            write(job.handle, "svg", file)
        return Plot(job.text("svg"))
