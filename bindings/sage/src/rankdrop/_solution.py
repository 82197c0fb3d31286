"""The result of a solve, and how it is read from a finished job."""

from __future__ import annotations

import sys
import warnings
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any

from . import _sage_input
from ._extent import CURVES, describe, read_finite
from ._library import Fields
from ._problem import Problem


@dataclass(frozen=True, repr=False)
class Solution:
    """The isolated points of a problem, as an exact parametrization. Made by ``solve`` and ``critical_points``.

    There is one point for each root T of ``eliminant``, and its coordinate i is
    ``coordinates[i](T) / denominator(T)``. ``len(s)`` is the number of distinct points. Polynomials are Sage's if the
    input was; otherwise they are lists of numbers that start at the constant term.

    ATTRIBUTES:

    - ``variables``, ``characteristic`` -- the problem's
    - ``eliminant`` -- square-free; primitive over Q, and monic over a prime field
    - ``coordinates`` -- one polynomial per variable, in their order
    - ``denominator`` -- the eliminant's derivative if ``form`` is ``"rational"``, and 1 if it is ``"polynomial"``
    - ``linear_form`` -- the form whose value at each point is its T
    - ``multiplicities`` -- maps each multiplicity to the eliminant's factor whose points have it
    - ``finite`` -- ``True`` if these points are all the complex solutions, ``False`` if there are also curves or larger
      sets of them, and ``None`` if that is not known
    - ``completeness``, ``bound``, ``start``, ``method``, ``seed``, ``paths`` -- how the points were found
    """

    variables: tuple[Any, ...]
    characteristic: int
    form: str
    linear_form: Any
    eliminant: Any
    coordinates: tuple[Any, ...]
    denominator: Any
    multiplicities: dict[int, Any]
    completeness: str
    bound: int
    start: str
    method: str
    seed: int
    paths: dict[str, int]
    _polynomials: list[Any] = field(compare=False)
    # Older pickles lack these, and fall back on the defaults.
    finite: bool | None = field(default=None, compare=False)
    _properties: tuple[tuple[str, Any], ...] = field(default=(), compare=False)

    def __len__(self) -> int:
        return _degree(self.eliminant)

    def __repr__(self) -> str:
        base = f"GF({self.characteristic})" if self.characteristic else "Q"
        summary = f"{len(self)} isolated point{'' if len(self) == 1 else 's'} over {base}"
        summary += f" in {', '.join(map(str, self.variables))}"
        if any(m > 1 for m in self.multiplicities):
            summary += ": " + ", ".join(f"{_degree(f)} of multiplicity {m}" for m, f in self.multiplicities.items())
        return f"{summary} {describe(self.completeness, self.finite)}"

    def variety(self, ring: Any = None) -> list[dict[Any, Any]]:
        """Return the points with coordinates in ``ring``, as an ideal's ``variety`` does. Needs Sage.

        INPUT:

        - ``ring`` -- the base field (default), an exact field that contains it, such as ``AA``, ``QQbar`` or a finite
          field, or a real or complex field of floating-point numbers, intervals or balls

        OUTPUT: one dictionary per point, keyed by the variables. Intervals and balls contain the exact coordinate.
        Only isolated points are listed, so there is a warning if the solutions are not finitely many, or may not be.

        EXAMPLES::

            sage: import rankdrop
            sage: R.<x, y> = QQ[]
            sage: s = rankdrop.solve([[x^3 - 2, y - x^3]])
            sage: s.variety()
            []
            sage: s.variety(ring=RR)
            [{x: 1.25992104989487, y: 2.00000000000000}]
            sage: len(s.variety(ring=QQbar))
            3
        """
        if "sage.structure.element" not in sys.modules:
            raise ImportError("variety() needs SageMath; start Sage, or import it first")
        from ._variety import Parametrization, variety

        s = self
        if isinstance(s.eliminant, list):
            s = _in_sage(s, _sage_input.result_ring(None, list(s.variables), s.characteristic))
        parts = s.variables, s.linear_form, s.eliminant, s.coordinates, s.denominator
        points = variety(Parametrization(*parts, *problem_of(s)), ring)
        if s.finite is False:
            warnings.warn(f"the solution set is not finite: {CURVES}", stacklevel=2)
        elif s.finite is None and s.completeness != "bound":
            warnings.warn("the solution set may not be finite, and points on curves are not listed", stacklevel=2)
        return points


def _degree(polynomial: Any) -> int:
    return len(polynomial) - 1 if isinstance(polynomial, list) else int(polynomial.degree())


def problem_of(solution: Solution) -> tuple[Problem, dict[str, Any]]:
    """The problem that was solved, with the options that give the same points again if some may be missing."""
    ring = None if isinstance(solution.eliminant, list) else solution.variables[0].parent()
    names = list(map(str, solution.variables))
    problem = Problem(names, solution.characteristic, solution._polynomials, ring, solution._properties)
    replay = {"method": solution.method, "start": solution.start, "seed": solution.seed}
    return problem, replay if solution.completeness == "unknown" else {}


def read_solution(job: Fields, problem: Problem) -> Solution:
    """Gives polynomials over the base field of the problem's Sage ring, or lists if it has none."""
    ring = problem.ring
    prime, form, eliminant = job.integer("characteristic"), job.text("form"), job.integers("eliminant")
    indices = range(job.integer("variable_count"))

    def coordinate(i: int) -> Any:
        numerator, scale = job.integers("numerator", i), job.integer("scale", i)
        if ring is not None:
            return univariate(ring, numerator) / ring.base_ring()(scale)
        return numerator if prime else [Fraction(c, scale) for c in numerator]

    solution = Solution(
        variables=job.texts("variable"),
        characteristic=prime,
        form=form,
        linear_form=job.integers("linear_form"),
        eliminant=eliminant,
        coordinates=tuple(map(coordinate, indices)),
        denominator=_derivative(eliminant, prime) if form == "rational" and len(eliminant) > 1 else [1],
        multiplicities={m: job.integers("factor", i) for i, m in enumerate(job.integers("multiplicities"))},
        completeness=job.text("completeness"),
        bound=job.integer("bound"),
        start=job.text("start"),
        method=job.text("method"),
        seed=job.integer("seed"),
        paths={fate: job.integer(f"paths_{fate}") for fate in ("followed", "diverged", "not_isolated")},
        _polynomials=problem.polynomials,
        finite=read_finite(job),
        _properties=problem.properties,
    )
    return solution if ring is None else _in_sage(solution, ring)


def _derivative(polynomial: list[int], prime: int) -> list[int]:
    derivative = [k * c % prime if prime else k * c for k, c in enumerate(polynomial)][1:]
    while derivative[-1] == 0:
        derivative.pop()
    return derivative


def univariate(ring: Any, coefficients: Any) -> Any:
    """The polynomial in T over the base field of ``ring``. One that already is such is returned as it is."""
    if not isinstance(coefficients, list):
        return coefficients
    field, name = ring.base_ring(), "T"
    while name in ring.variable_names():
        name += "_"
    # Sage cuts a lone Python integer to 32 bits, so each coefficient goes through the field.
    return field[name](list(map(field, coefficients)))


def _in_sage(solution: Solution, ring: Any) -> Solution:
    polynomial = partial(univariate, ring)
    return replace(
        solution,
        variables=tuple(ring.gens()),
        linear_form=sum(ring.base_ring()(c) * x for c, x in zip(solution.linear_form, ring.gens())),
        eliminant=polynomial(solution.eliminant),
        coordinates=tuple(map(polynomial, solution.coordinates)),
        denominator=polynomial(solution.denominator),
        multiplicities={m: polynomial(factor) for m, factor in solution.multiplicities.items()},
    )
