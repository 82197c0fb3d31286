"""Rows of values for a family, as the user gives them and as the library takes them."""

from __future__ import annotations

import numbers
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from ctypes import c_double
from fractions import Fraction
from typing import Any

from ._digits import fraction_text
from ._errors import at
from ._library import call, handle
from ._polynomials import is_list, is_sage, ratio
from ._sympy_input import name_of


def read_rows(values: Any, parameters: Sequence[str]) -> tuple[list[list[Any]], bool]:
    """The rows, and whether ``values`` was an array of them and not a single one."""

    def row(given: Any) -> list[Any]:
        if not isinstance(given, Mapping):
            return list(given) if is_list(given) else [given]
        named = {name_of(name): value for name, value in given.items()}
        if missing := [name for name in parameters if name not in named]:
            raise ValueError(f"there is no value for `{missing[0]}`")
        return [named[name] for name in parameters]

    if hasattr(values, "tolist"):
        values = values.tolist()
    elif is_sage(values) and hasattr(values, "nrows"):
        values = values.rows()
    items = list(values) if is_list(values) else None
    if items is None or (items and not any(is_list(item) or isinstance(item, Mapping) for item in items)):
        return [row(values if items is None else items)], False
    for i, item in enumerate(items):
        with at(f"row {i + 1}"):
            items[i] = row(item)
    return items, True


def row_text(row: list[Any]) -> str:
    return ",".join(map(_exact_text, row))


def _exact_text(value: Any) -> str:
    """What is no finite number is left for the library to refuse, so that it fails its own row only."""
    if isinstance(value, numbers.Rational):
        return fraction_text(Fraction(*ratio(value)))
    if isinstance(value, numbers.Number) and hasattr(value, "as_integer_ratio"):
        with suppress(ValueError, OverflowError):
            return fraction_text(Fraction(*map(int, value.as_integer_ratio())))
    # A comma would split the value in two.
    return str(value).replace(",", ";").replace("\0", "?")


@contextmanager
def rows_handle(family: int, rows: list[list[Any]], width: int) -> Iterator[int]:
    are_doubles = all(len(row) == width and all(isinstance(value, float) for value in row) for row in rows)
    doubles = [value for row in rows for value in row] if are_doubles else []
    with handle("rows_new", family, (c_double * len(doubles))(*doubles), len(doubles)) as table:
        for row in [] if doubles else rows:
            call("add_text", table, "row", 0, row_text(row))
        yield table
