"""A problem with parameters, prepared once for many rows of values."""

from __future__ import annotations

import os
import weakref
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ._job import launch, run, with_linear_form
from ._library import Fields, call
from ._points import read_complex_points, read_rational_points, read_real_points
from ._problem import FAMILY, UNSTATED, Problem
from ._real_sets import read_optimum
from ._rows import read_rows, row_text, rows_handle
from ._saving import loaded, write
from ._solution import read_solution
from ._sources import read_source


class Family:
    """A problem with parameters, prepared once for many rows of values. It may be used from several threads.

    Input and keywords are as for ``real_points``, with the names of the ``parameters``. In a Sage ring, the variables
    are by default the other generators.

    Each method takes one row and gives one result, or takes an array of rows and gives a list. A row has one value per
    parameter, in their order or by name in a dictionary. Floats stand for their exact values, and strings for exact
    decimals. A row that fails raises, or with ``return_exceptions=True`` has its exception in place of its result.

    ATTRIBUTES:

    - ``variables``, ``parameters`` -- their names
    - ``paths`` -- how many paths a row follows, or ``None`` if each is solved as an ordinary problem

    EXAMPLES::

        sage: import rankdrop
        sage: R.<x, p, q> = QQ[]
        sage: family = rankdrop.Family([x^3 + p*x + q], parameters=[p, q]); family
        Family in x with parameters p, q (3 paths per row)
        sage: [len(points) for points in family.real_points([[-3, 1], [-3, 2], [-3, 2.5]])]
        [3, 2, 1]
    """

    def __init__(self, source: Any = None, equations: Any = (), **options: Any) -> None:
        problem, options = read_source(source, equations, options)
        with run("family", problem, options) as job:
            self.__setstate__({"json": job.text("json"), "ring": problem.ring})

    def __getstate__(self) -> dict[str, Any]:
        return {"json": self._json, "ring": self._problem.ring}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._json: str = state["json"]
        self._handle = call("from_json", FAMILY, self._json)
        weakref.finalize(self, call, "free", self._handle)
        fields = Fields(self._handle)
        self.variables, self.parameters = fields.texts("variable"), fields.texts("parameter")
        self.paths = next(iter(fields.integers("paths")), None)
        self._problem = Problem(list(self.variables), fields.integer("characteristic"), [], state["ring"])

    def __repr__(self) -> str:
        way = "rows are solved afresh" if self.paths is None else f"{self.paths} path{'s' * (self.paths != 1)} per row"
        return f"Family in {', '.join(self.variables)} with parameters {', '.join(self.parameters) or 'none'} ({way})"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the family to a file, which every host reads."""
        write(self._handle, "json", path)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Family:
        """Read a saved family. Its results hold Python's numbers; a pickle also keeps those of Sage or SymPy."""
        with loaded(path) as fields:
            if (kind := fields.text("kind")) != FAMILY:
                raise ValueError(f"it is a file of the kind `{kind}`, not a family")
            return read_family(fields, UNSTATED)

    def real_points(self, values: Any, **options: Any) -> Any:
        """Return ``rankdrop.real_points`` of each row's instance."""
        return self._run("real", read_real_points, values, **options)

    def complex_points(self, values: Any, **options: Any) -> Any:
        """Return ``rankdrop.complex_points`` of each row's instance."""
        return self._run("complex", read_complex_points, values, **options)

    def rational_points(self, values: Any, **options: Any) -> Any:
        """Return ``rankdrop.rational_points`` of each row's instance."""
        return self._run("rational", read_rational_points, values, **options)

    def solve(self, values: Any, **options: Any) -> Any:
        """Return the ``Solution`` of each row's instance."""
        return self._run("solve", read_solution, values, **options)

    def minimize(self, values: Any, **options: Any) -> Any:
        """Return ``rankdrop.minimize`` of each row's instance."""
        return self._run("minimize", read_optimum, values, **options)

    def maximize(self, values: Any, **options: Any) -> Any:
        """Return ``rankdrop.maximize`` of each row's instance."""
        return self._run("maximize", read_optimum, values, **options)

    def _run(
        self,
        task: str,
        read: Callable[[Fields, Problem], Any],
        values: Any,
        return_exceptions: bool = False,
        **options: Any,
    ) -> Any:
        rows, is_array = read_rows(values, self.parameters)

        def result(batch: Fields, i: int) -> Any:
            problem = self._problem
            # A solution keeps its problem, to find its points again.
            if task == "solve":
                problem = replace(problem, polynomials=[(FAMILY, 0, self._json), ("row", 0, row_text(rows[i]))])
            try:
                with batch.result("row", i) as job:
                    return read(job, problem)
            except (ValueError, RuntimeError, TimeoutError) as error:
                failure = type(error)(f"row {i + 1}: {error}" if is_array else str(error))
            if return_exceptions:
                return failure
            raise failure

        options = with_linear_form(self._problem, options)
        with rows_handle(self._handle, rows, len(self.parameters)) as table, launch(task, table, options) as batch:
            results = [result(batch, i) for i in range(len(rows))]
        return results if is_array else results[0]


def read_family(job: Fields, problem: Problem) -> Family:
    family = Family.__new__(Family)
    family.__setstate__({"json": job.text("json"), "ring": problem.ring})
    return family
