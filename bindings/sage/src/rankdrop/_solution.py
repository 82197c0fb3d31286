"""The result of a solve, and how it is read from a finished job."""

from __future__ import annotations

import json
import math
import sys
import warnings
from dataclasses import dataclass, field, replace
from typing import Any

from . import _notebook, _sage_input
from ._algebra import algebra_of, coefficients_of, degree, parameter_of, ring_of
from ._errors import LimitError
from ._extent import CURVES, describe, read_finite
from ._library import Fields
from ._polynomials import is_sage
from ._problem import Problem, linear_coefficients
from ._saving import Saved
from ._sympy_input import is_sympy, name_of

_MOST_TERMS = 10**6


@dataclass(frozen=True, repr=False)
class Solution(Saved):
    """The isolated points of a problem, as an exact parametrization. Made by ``solve`` and ``critical_points``.

    There is one point for each root T of ``eliminant``, and its coordinate i is
    ``coordinates[i](T) / denominator(T)``. ``len(s)`` is the number of distinct points. Polynomials are Sage's or
    SymPy's if the input was; otherwise they are lists of numbers that start at the constant term.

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

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # SymPy pickles a polynomial without its modulus.
        if self.characteristic and is_sympy(self.variables[0]):
            vars(self).update(vars(_converted(self, self.variables)))

    def __len__(self) -> int:
        return degree(self.eliminant)

    def __repr__(self) -> str:
        base = f"GF({self.characteristic})" if self.characteristic else "Q"
        summary = f"{len(self)} isolated point{'' if len(self) == 1 else 's'} over {base}"
        summary += f" in {', '.join(map(str, self.variables))}"
        if any(m > 1 for m in self.multiplicities):
            summary += ": " + ", ".join(f"{degree(f)} of multiplicity {m}" for m, f in self.multiplicities.items())
        return f"{summary} {describe(self.completeness, self.finite)}"

    def _latex_(self) -> str:
        names, prime = list(map(name_of, self.variables)), self.characteristic
        eliminant, denominator = (coefficients_of(f, prime) for f in (self.eliminant, self.denominator))
        coordinates = (coefficients_of(f, prime) for f in self.coordinates)
        form = _linear_form(self)
        return _notebook.formulas(repr(self), names, parameter_of(names), form, eliminant, coordinates, denominator)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"

    @property
    def _json(self) -> str:  # type: ignore[override]
        """With hexadecimal numbers, which take linear time. The library writes the file's decimals."""

        def scaled(polynomial: Any) -> dict[str, Any]:
            numerator, scale = _cleared(polynomial, self.characteristic)
            return {"numerator": list(map(hex, numerator)), "scale": hex(scale)}

        plain = ("characteristic", "form", "completeness", "finite", "bound", "start", "method", "seed", "paths")
        factors = [{"multiplicity": m, "factor": scaled(f)["numerator"]} for m, f in self.multiplicities.items()]
        members = {
            "format": 1,
            "variables": list(map(name_of, self.variables)),
            "points": len(self),
            "linear_form": list(map(str, _linear_form(self))),
            "eliminant": scaled(self.eliminant)["numerator"],
            "coordinates": list(map(scaled, self.coordinates)),
            "multiplicities": factors,
        }
        return json.dumps({**members, **{name: getattr(self, name) for name in plain}})

    def ideal(self) -> Any:
        """Return the radical ideal of the isolated points, in the ring of the variables. Needs Sage.

        Its generators are the eliminant and ``denominator * x - coordinate`` for each variable x, with the linear form
        in place of T. There is a warning if the solutions are not finitely many, as for ``variety``.

        EXAMPLES::

            sage: import rankdrop
            sage: R.<x, y> = QQ[]
            sage: rankdrop.solve([(x^2 - 2)^2, y - 3*x]).ideal().groebner_basis()
            [y^2 - 18, x - 1/3*y]
        """
        s = _in_sage(self, "ideal")
        if math.comb(len(s) + len(s.linear_form.variables()), len(s)) > _MOST_TERMS:
            raise LimitError(
                f"the generators would have over {_MOST_TERMS} terms; use a linear_form of fewer variables"
            )
        ring, form = s.variables[0].parent(), s.linear_form
        denominator = ring(s.denominator(form))
        relations = (denominator * x - ring(f(form)) for x, f in zip(s.variables, s.coordinates))
        _warn_of_curves(s)
        return ring.ideal([ring(s.eliminant(form)), *relations])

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
        s = _in_sage(self, "variety")
        from ._variety import Parametrization, variety

        parts = s.variables, s.linear_form, s.eliminant, s.coordinates, s.denominator
        points = variety(Parametrization(*parts, *problem_of(s)), ring)
        _warn_of_curves(s)
        return points


def _warn_of_curves(solution: Solution) -> None:
    if solution.finite is False:
        warnings.warn(f"the solution set is not finite: {CURVES}", stacklevel=3)
    elif solution.finite is None and solution.completeness != "bound":
        warnings.warn("the solution set may not be finite, and points on curves are not listed", stacklevel=3)


def _linear_form(solution: Solution) -> list[int]:
    form = solution.linear_form
    return form if isinstance(form, list) else linear_coefficients(form, list(map(name_of, solution.variables)))


def _cleared(polynomial: Any, prime: int) -> tuple[list[int], int]:
    """Integer coefficients, and their common denominator."""
    coefficients = coefficients_of(polynomial, prime)
    scale = math.lcm(*{denominator for _, denominator in coefficients})
    return [numerator * (scale // denominator) for numerator, denominator in coefficients], scale


def problem_of(solution: Solution) -> tuple[Problem, dict[str, Any]]:
    """The problem that was solved, with the options that give the same points again if some may be missing.

    A solution from a file, or of a type of orbit, has no problem. Its points come from its parametrization.
    """
    names, ring = list(map(name_of, solution.variables)), ring_of(solution.variables)
    problem = Problem(names, solution.characteristic, solution._polynomials, ring, solution._properties)
    if not problem.polynomials:
        return replace(problem, result=solution._json), {}
    replay = {"method": solution.method, "start": solution.start, "seed": solution.seed}
    return problem, replay if solution.completeness == "unknown" else {}


def read_solution(job: Fields, problem: Problem) -> Solution:
    prime, form, eliminant = job.integer("characteristic"), job.text("form"), job.integers("eliminant")
    algebra, names = algebra_of(problem.ring, prime), job.texts("variable")
    polynomial = algebra.polynomial
    return Solution(
        variables=algebra.variables(names),
        characteristic=prime,
        form=form,
        linear_form=algebra.linear_form(job.integers("linear_form")),
        eliminant=polynomial(eliminant),
        coordinates=tuple(polynomial(job.integers("numerator", i), job.integer("scale", i)) for i in range(len(names))),
        denominator=polynomial(_derivative(eliminant, prime) if form == "rational" and len(eliminant) > 1 else [1]),
        multiplicities={m: polynomial(job.integers("factor", i)) for i, m in enumerate(job.integers("multiplicities"))},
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


def _derivative(polynomial: list[int], prime: int) -> list[int]:
    derivative = [k * c % prime if prime else k * c for k, c in enumerate(polynomial)][1:]
    while derivative[-1] == 0:
        derivative.pop()
    return derivative


def _in_sage(solution: Solution, caller: str) -> Solution:
    if "sage.structure.element" not in sys.modules:
        raise ImportError(f"{caller}() needs SageMath; start Sage, or import it first")
    if is_sage(solution.variables[0]):
        return solution
    names, prime = list(map(name_of, solution.variables)), solution.characteristic
    return _converted(solution, _sage_input.result_ring(None, names, prime))


def _converted(solution: Solution, ring: Any) -> Solution:
    names, prime = list(map(name_of, solution.variables)), solution.characteristic
    algebra = algebra_of(ring, prime)

    def polynomial(given: Any) -> Any:
        return algebra.polynomial(*_cleared(given, prime))

    return replace(
        solution,
        variables=algebra.variables(names),
        linear_form=algebra.linear_form(_linear_form(solution)),
        eliminant=polynomial(solution.eliminant),
        coordinates=tuple(map(polynomial, solution.coordinates)),
        denominator=polynomial(solution.denominator),
        multiplicities={m: polynomial(factor) for m, factor in solution.multiplicities.items()},
    )
