"""Runs one of the library's tasks on a problem.

Python handles signals only between calls, so the job runs on the library's threads and is polled.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from ctypes import c_int64
from decimal import Decimal
from typing import Any

from ._library import Fields, call, handle
from ._polynomials import Polynomial, is_list
from ._problem import FAMILY, FILE, Problem
from ._progress import ProgressLine
from ._units import Courier, take_executor

_POLL_SECONDS = 0.05
_OF_A_SOLUTION = ("real", "complex", "rational")
_WITH_PARTIAL_RESULTS = ("real", "complex", "minimize", "maximize", "sample")


@contextmanager
def run(task: str, problem: Problem, options: Mapping[str, Any]) -> Iterator[Fields]:
    """Gives the fields of the finished job. Options that are not the binding's own go to the library unread."""
    options = with_linear_form(problem, options)
    weights = options.pop("weights", None)
    if not problem.polynomials and problem.result and task not in _OF_A_SOLUTION:
        raise TypeError("a loaded solution holds no problem; it gives only real, complex and rational points")
    with ExitStack() as stack:
        result = 0 if problem.result is None else stack.enter_context(handle("from_json", "any", problem.result))
        if _saved(problem, FAMILY) is None:
            draft = 0 if result and not problem.polynomials else stack.enter_context(draft_of(problem, weights))
            yield stack.enter_context(launch(task, draft, options, result))
        else:
            with _instance(problem) as rows, launch(task, rows, options) as batch, batch.result("row") as job:
                yield job


def _saved(problem: Problem, kind: str) -> Polynomial | None:
    return next((text for part, _, text in problem.polynomials[:1] if part == kind), None)


@contextmanager
def draft_of(problem: Problem, weights: Any) -> Iterator[int]:
    file, names = _saved(problem, FILE), ",".join(problem.variables)
    with handle("problem_new", names) if file is None else handle("from_json", "problem", file) as draft:
        _set(draft, (("characteristic", problem.characteristic), ("weights", weights), *problem.properties))
        for entry in problem.polynomials if file is None else []:
            _add(draft, *entry)
        yield draft


@contextmanager
def _instance(problem: Problem) -> Iterator[int]:
    with handle("from_json", FAMILY, _saved(problem, FAMILY)) as family, handle("rows_new", family, None, 0) as rows:
        _add(rows, *problem.polynomials[1])
        yield rows


def with_linear_form(problem: Problem, options: Mapping[str, Any]) -> dict[str, Any]:
    """A copy in which that option is a list of coefficients."""
    return {**options, "linear_form": problem.linear_coefficients(options.get("linear_form"))}


@contextmanager
def launch(task: str, draft: int, options: Mapping[str, Any], result: int = 0) -> Iterator[Fields]:
    """The same for a task on the handle of a problem or of rows."""
    options = dict(options)
    progress, executor = ProgressLine(options.pop("quiet", False)), take_executor(options)
    is_partial = task in _WITH_PARTIAL_RESULTS and _text(options.get("partial")) in ("true", "1")
    with handle("options_new") as settings:
        _set(settings, options.items())
        with handle("start", task, draft, result, settings) as job:
            try:
                _wait(job, progress, executor)
            except KeyboardInterrupt:
                if not (is_partial and _salvage(job, progress)):
                    raise
            yield Fields(job)


def _wait(job: int, progress: ProgressLine, executor: Any = None) -> None:
    try:
        with Courier(job, executor) as courier:
            while not courier.wait(_POLL_SECONDS):
                progress.update(Fields(job))
    finally:
        progress.clear()


def _salvage(job: int, progress: ProgressLine) -> bool:
    """Stops the job, and tells whether it has a result all the same. A second interrupt ends this wait too."""
    call("cancel", job)
    try:
        _wait(job, progress)
    except RuntimeError:
        return False
    return True


def _set(target: int, values: Iterable[tuple[str, Any]]) -> None:
    for name, value in values:
        if value is not None:
            call("set", target, name, _text(value))


def _text(value: Any) -> str:
    if is_list(value):
        return ",".join(map(_text, value))
    # NumPy's booleans are no `bool`, but print alike.
    if not isinstance(value, (numbers.Real, Decimal)) or isinstance(value, bool):
        return {"True": "true", "False": "false"}.get(str(value), str(value))
    # A whole number is one however it is written, as is 1e3.
    number: Any = value
    is_whole = (isinstance(value, numbers.Rational) or math.isfinite(number)) and number == int(number)
    return str(int(number) if is_whole else float(number))


def _add(draft: int, part: str, row: int, polynomial: Polynomial) -> None:
    if isinstance(polynomial, str):
        call("add_text", draft, part, row, polynomial)
        return
    coefficients = ",".join(f"{numerator:x}/{denominator:x}" for (numerator, denominator), _ in polynomial)
    exponents = [exponent for _, monomial in polynomial for exponent in monomial]
    call("add_big_terms", draft, part, row, coefficients, 16, (c_int64 * len(exponents))(*exponents), len(exponents))
