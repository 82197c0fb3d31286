"""How much of the solution set a result holds: read from a job, and put in words."""

from __future__ import annotations

from ._library import Fields

CURVES = "there are also curves or larger sets of complex solutions, whose points are not listed"


def read_finite(job: Fields, field: str = "finite", index: int = 0) -> bool | None:
    flags = job.integers(field, index)
    return bool(flags[0]) if flags else None


def describe(completeness: str, finite: bool | None, stopped: str | None = None) -> str:
    """The end of a result's summary."""
    text = f"(completeness: {completeness}, finite: {'unknown' if finite is None else finite})"
    if stopped:
        text += f"\nPartial: stopped {'at the time limit' if stopped == 'time_limit' else 'on request'}"
        text += ", so points may be missing."
    if finite is False:
        text += f"\nNot finite: {CURVES}."
    return text
