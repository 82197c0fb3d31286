"""The public functions: each reads a problem, runs a task by name and reads its result."""

from __future__ import annotations

import json
import os
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from ._algebra import algebra_of
from ._job import run
from ._library import Fields
from ._orbits import Orbits, RealOrbits, read_orbits, read_real_orbits
from ._points import Points, read_complex_points, read_rational_points, read_real_points
from ._problem import Problem
from ._real_sets import Optimum, Samples, read_optimum, read_samples
from ._saving import text_of
from ._solution import Solution, read_solution
from ._sources import ProblemFile, read_source

_Result = TypeVar("_Result")


def solve(matrix: Any = None, equations: Any = (), **options: Any) -> Solution:
    """Return the isolated points where ``equations`` vanish and ``matrix`` does not have full rank.

    INPUT:

    - ``matrix`` -- a matrix or a list of rows. A flat list or an ideal is an ordinary system. A ``ProblemFile`` or a
      ``Path`` is a whole problem. Entries are strings, exact numbers, ``Terms``, SymPy's or Sage's expressions, or
      polynomials over QQ, ZZ or a prime field and their quotients
    - ``equations`` -- a list of the same, one of them, or an ideal (default: none)
    - ``rank`` -- the most that the matrix may have (default: one less than full)
    - ``inequalities`` -- strings, symbolic relations, or values of ``non_zero`` and its like. Only ``!=`` applies here
    - ``variables`` -- the unknowns in order (default: the ring's generators, or else the names, with x2 before x10)
    - ``characteristic`` -- 0 or a prime below 2^63 (default: the ring's, or else 0)
    - ``parameters`` -- a dictionary of further names with their exact values. ``Family`` takes many values
    - ``weights`` -- one positive integer per variable; they never change the answer
    - ``quiet`` -- if true, show no progress
    - further keywords are the options of the ``rankdrop`` command, such as ``form``, ``linear_form``, ``method``,
      ``start``, ``threads``, ``seed``, ``time_limit`` (seconds) and ``memory_limit`` (megabytes)

    OUTPUT: a ``Solution``. Bad input raises ``TypeError`` or ``ValueError``, and a limit ``LimitError`` or
    ``TimeoutError``. Ctrl-C stops the work.

    EXAMPLES::

        sage: import rankdrop
        sage: R.<x, y> = QQ[]
        sage: s = rankdrop.solve(matrix([[x, y], [y, 4*x]]), [x^2 + y^2 - 5], linear_form=x + y); s
        4 isolated points over Q in x, y (completeness: bound, finite: True)
        sage: s.eliminant
        T^4 - 10*T^2 + 9
        sage: sorted((point[x], point[y]) for point in s.variety())
        [(-1, -2), (-1, 2), (1, -2), (1, 2)]
    """
    return _run("solve", read_solution, *read_source(matrix, equations, options, is_objective=False))


def critical_points(objective: Any, equations: Any = (), **options: Any) -> Solution:
    """Return the isolated critical points of ``objective`` on the zero set of ``equations``.

    Singular points of that set are solutions too. Curves of critical points are left out, and then ``finite`` is false.
    Input, keywords and output are as for ``solve``. If the equations are redundant, ``rank`` is the set's codimension.

    EXAMPLES::

        sage: import rankdrop
        sage: R.<x, y> = QQ[]
        sage: s = rankdrop.critical_points(3*x + 4*y, [x^2 + y^2 - 1])
        sage: sorted((point[x], point[y]) for point in s.variety())
        [(-3/5, -4/5), (3/5, 4/5)]
    """
    return _run("solve", read_solution, *read_source(objective, equations, options, is_objective=True))


def real_points(source: Any = None, equations: Any = (), **options: Any) -> Points:
    """Return the real isolated points of a problem over Q, in disjoint boxes with exact ends.

    No parametrization is needed, so this is far quicker than ``solve``.

    INPUT:

    - ``source`` -- a matrix as for ``solve``, a single polynomial as the objective, or a ``Solution``.
      One from a file is not solved again
    - ``inequalities`` -- only the points that satisfy them are listed
    - ``precision`` -- each side of a box is at most 2^-precision wide (default: 64)
    - ``kernel`` -- if true, each point also has its ``kernel``, and a critical point its ``multipliers``
    - ``solution`` -- a ``Solution`` of this problem. It is checked by substitution, and nothing is solved again
    - ``partial`` -- if true, ``time_limit`` or Ctrl-C gives the points certified so far, and ``stopped`` says which
    - ``equations`` and further keywords are as for ``solve``

    OUTPUT: ``Points``, by increasing objective if there is one. The first need not be a minimum:
    that may lie on a curve of critical points if ``finite`` is not true, and need not exist if the set is not compact.
    ``minimize`` finds it in every case.

    EXAMPLES::

        sage: import rankdrop
        sage: R.<x, y> = QQ[]
        sage: rankdrop.real_points(3*x + 4*y, [x^2 + y^2 - 1])
        2 real points in x, y (completeness: bound, finite: True)
          RealPoint((-0.6, -0.8), multiplicity=1, objective=-5)
          RealPoint((0.6, 0.8), multiplicity=1, objective=5)
    """
    return _run("real", read_real_points, *_with_solution(source, equations, options))


def complex_points(source: Any = None, equations: Any = (), **options: Any) -> Points:
    """Return all isolated points of a problem over Q, as a sequence of ``ComplexPoint``.

    Input and keywords are as for ``real_points``.
    """
    return _run("complex", read_complex_points, *_with_solution(source, equations, options))


def rational_points(source: Any = None, equations: Any = (), **options: Any) -> Points:
    """Return the isolated points with coordinates in Q or the prime field, as a sequence of ``RationalPoint``.

    Input and keywords are as for ``real_points``. The prime may be of any size, 2 included.

    EXAMPLES::

        sage: import rankdrop
        sage: R.<x, y> = QQ[]
        sage: list(rankdrop.rational_points([(x^2 - 2) * (3*x - 1), x*y - 1]))
        [RationalPoint((1/3, 3), multiplicity=1)]
    """
    return _run("rational", read_rational_points, *_with_solution(source, equations, options))


def minimize(objective: Any, equations: Any = (), inequalities: Any = (), **options: Any) -> Optimum:
    """Return the global minimum of ``objective`` over the real points that satisfy the equations and inequalities.

    That set may be singular, unbounded or not closed.

    INPUT:

    - ``objective`` -- a polynomial or a quotient over Q, or the ``Path`` of a problem file
    - ``inequalities`` -- strings, symbolic relations, or values of ``non_negative``, ``positive`` and ``non_zero``
    - ``exact`` -- if true, also give the optimum as a root of a polynomial
    - ``partial`` -- if true, ``time_limit`` or Ctrl-C gives an undecided result with the best point so far
    - ``equations`` and further keywords are as for ``real_points``

    OUTPUT: an ``Optimum``, whose ``status`` tells whether there is a minimum.

    EXAMPLES::

        sage: import rankdrop
        sage: R.<x, y> = QQ[]
        sage: found = rankdrop.minimize(x + y, [x^2 + y^2 - 1], exact=True)
        sage: found.status, found.polynomial, found.points
        ('minimum', T^2 - 2, (FeasiblePoint((-0.70710678118654752, -0.70710678118654752)),))
        sage: rankdrop.minimize(x^2 + (x*y - 1)^2).status
        'infimum'
    """
    options["inequalities"] = inequalities
    return _run("minimize", read_optimum, *read_source(objective, equations, options, is_objective=True))


def maximize(objective: Any, equations: Any = (), inequalities: Any = (), **options: Any) -> Optimum:
    """Return the global maximum, as ``minimize`` does the minimum."""
    options["inequalities"] = inequalities
    return _run("maximize", read_optimum, *read_source(objective, equations, options, is_objective=True))


def sample(equations: Any = (), inequalities: Any = (), *, matrix: Any = None, **options: Any) -> Samples:
    """Return at least one point on each connected component of a real set. So there is none only if the set is empty.

    The set is where the equations and inequalities hold, and where ``matrix``, if there is one, has at most ``rank``.
    Input and keywords are as for ``minimize``.

    EXAMPLES::

        sage: import rankdrop
        sage: rankdrop.sample(["x^2 + y^2 = 1"], ["x + y >= 2"], variables="x, y")
        The set is empty: no real point satisfies the constraints.
    """
    if matrix is None and isinstance(equations, (os.PathLike, ProblemFile)):
        matrix, equations = equations, ()
    options["inequalities"] = inequalities
    return _run("sample", read_samples, *read_source(matrix, equations, options, is_objective=False))


def orbits(source: Any = None, equations: Any = (), **options: Any) -> Orbits:
    """Return the isolated points of a problem that is symmetric in its variables, with each orbit once.

    Input and keywords are as for ``real_points``, over Q or a prime above the number of variables. If the problem is
    not symmetric, the error names a polynomial and a swap that changes it.

    EXAMPLES::

        sage: import rankdrop
        sage: R.<x, y, z> = QQ[]
        sage: found = rankdrop.orbits(x*y*z, [x^2 + y^2 + z^2 - 3])
        sage: found.points, [(t.parts, t.orbits) for t in found.types]
        (14, [((3,), 2), ((2, 1), 4)])
    """
    return _run("orbits", read_orbits, *read_source(source, equations, options))


def real_orbits(source: Any = None, equations: Any = (), **options: Any) -> RealOrbits:
    """Return the point with increasing coordinates of each real orbit that satisfies the ``inequalities``.

    Input and keywords are as for ``orbits``, over Q. The orbits come by increasing objective, if there is one.
    """
    return _run("real_orbits", read_real_orbits, *read_source(source, equations, options))


def bounds(source: Any = None, equations: Any = (), **options: Any) -> dict[str, Any]:
    """Return root bounds and the likely cost of ``solve``, without solving.

    Input and keywords are as for ``real_points``. The dictionary is that of ``rankdrop bounds --json``, with ``c``,
    ``e`` and ``kappa`` as exact numbers.

    EXAMPLES::

        sage: import rankdrop
        sage: R.<x, y> = QQ[]
        sage: found = rankdrop.bounds(x^2 + y^2, [x^4 + x*y + y^4 - 1])
        sage: found["entry"], found["column"]
        (16, 24)
    """
    problem, options = read_source(source, equations, options)
    with run("bounds", problem, options) as job:
        exact = {name: algebra_of(problem.ring).rational(*job.fractions(name)[0]) for name in ("c", "e", "kappa")}
        return {**json.loads(job.text("json")), **exact}


def _with_solution(source: Any, equations: Any, options: dict[str, Any]) -> tuple[Problem, dict[str, Any]]:
    """As ``read_source``, for a task that may take its points from the keyword ``solution``."""
    problem, options = read_source(source, equations, options)
    if (solution := options.pop("solution", None)) is None:
        return problem, options
    if not isinstance(solution, Solution) or isinstance(source, Solution) or problem.result is not None:
        raise TypeError("solution: expected a result of solve, beside its problem")
    return replace(problem, result=text_of(solution)), options


def _run(task: str, read: Callable[[Fields, Problem], _Result], problem: Problem, options: dict[str, Any]) -> _Result:
    with run(task, problem, options) as job:
        return read(job, problem)
