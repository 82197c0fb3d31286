"""Exact solutions of determinantal polynomial systems.

``solve`` finds the isolated points where a polynomial matrix drops rank and some equations hold, and
``critical_points`` those of a polynomial on an algebraic set. ``real_points``, ``complex_points`` and
``rational_points`` list them, and ``bounds`` tells what a solve would cost. ``minimize`` and ``maximize`` find a
global optimum, and ``sample`` a point on each component of a real set. A ``Family`` solves one problem for many
values of its parameters. ``orbits`` and ``real_orbits`` solve a symmetric problem. ``load`` opens what the command or
any host has saved, and ``plot`` draws a problem in two variables.

Sage's or SymPy's input gives their polynomials and numbers back. Strings and ``Terms`` give Python's, and need neither.
"""

from ._digits import Interval
from ._errors import FieldTooSmallError, LimitError
from ._family import Family
from ._files import Plot, load, plot, problem
from ._orbits import Orbits, OrbitType, RealOrbit, RealOrbits
from ._points import ComplexPoint, Points, RationalPoint, RealPoint
from ._polynomials import Terms, non_negative, non_zero, positive
from ._real_sets import FeasiblePoint, Optimum, Samples
from ._solution import Solution
from ._sources import ProblemFile
from ._tasks import (
    bounds,
    complex_points,
    critical_points,
    maximize,
    minimize,
    orbits,
    rational_points,
    real_orbits,
    real_points,
    sample,
    solve,
)

__version__ = "0.1.0"

__all__ = [
    "ComplexPoint",
    "Family",
    "FeasiblePoint",
    "FieldTooSmallError",
    "Interval",
    "LimitError",
    "Optimum",
    "OrbitType",
    "Orbits",
    "Plot",
    "Points",
    "ProblemFile",
    "RationalPoint",
    "RealOrbit",
    "RealOrbits",
    "RealPoint",
    "Samples",
    "Solution",
    "Terms",
    "bounds",
    "complex_points",
    "critical_points",
    "load",
    "maximize",
    "minimize",
    "non_negative",
    "non_zero",
    "orbits",
    "plot",
    "positive",
    "problem",
    "rational_points",
    "real_orbits",
    "real_points",
    "sample",
    "solve",
]

# Pickles name classes by module, and must outlive the private layout.
for _public in map(globals().get, __all__):
    if isinstance(_public, type):
        _public.__module__ = __name__
