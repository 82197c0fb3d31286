"""Runs one of the library's tasks on a problem.

Python handles signals only between calls, so the job runs on the library's threads and is polled.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from ctypes import c_int64
from decimal import Decimal
from typing import Any

from ._library import Fields, call, handle
from ._polynomials import Polynomial, is_list
from ._problem import FILE, Problem
from ._progress import ProgressLine

_POLL_SECONDS = 0.05
_WITH_PARTIAL_RESULTS = ("real", "complex", "minimize", "maximize", "sample")


@contextmanager
def run(task: str, problem: Problem, options: Mapping[str, Any]) -> Iterator[Fields]:
    """Gives the fields of the finished job. Options that are not the binding's own go to the library unread."""
    options = dict(options)
    if options.get("linear_form") is not None:
        options["linear_form"] = problem.linear_coefficients(options["linear_form"])
    with _draft(problem) as draft:
        _set(draft, {"characteristic": problem.characteristic, "rank": problem.rank})
        _set(draft, {"weights": options.pop("weights", None)})
        with launch(task, draft, 0, options) as job:
            yield job


@contextmanager
def _draft(problem: Problem) -> Iterator[int]:
    if problem.polynomials and problem.polynomials[0][0] == FILE:
        with handle("from_json", "problem", problem.polynomials[0][2]) as draft:
            yield draft
        return
    with handle("problem_new", ",".join(problem.variables)) as draft:
        for part, row, polynomial in problem.polynomials:
            _add(draft, part, row, polynomial)
        yield draft


@contextmanager
def launch(task: str, draft: int, result: int, options: Mapping[str, Any]) -> Iterator[Fields]:
    """The same for a task on handles."""
    options = dict(options)
    progress = ProgressLine(options.pop("quiet", False))
    is_partial = task in _WITH_PARTIAL_RESULTS and _text(options.get("partial")) in ("true", "1")
    with handle("options_new") as settings:
        _set(settings, options)
        with handle("start", task, draft, result, settings) as job:
            try:
                _wait(job, progress)
            except KeyboardInterrupt:
                if not (is_partial and _salvage(job, progress)):
                    raise
            yield Fields(job)


def _wait(job: int, progress: ProgressLine) -> None:
    try:
        while not call("wait", job, _POLL_SECONDS):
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


def _set(target: int, values: Mapping[str, Any]) -> None:
    for name, value in values.items():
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
