"""What all points share, and all results that list them: indexing, NumPy's arrays, and how they are shown."""

from __future__ import annotations

import numbers
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from . import _notebook
from ._digits import middle, real_text
from ._saving import Saved
from ._sympy_input import name_of

_SHOWN = 10


class Point:
    """A sequence of its ``coordinates``, which may also be indexed by a variable or its name."""

    _names: tuple[str, ...]

    def _values(self) -> tuple[Any, ...]:
        return self.coordinates  # type: ignore[attr-defined, no-any-return]

    def _texts(self) -> list[str]:
        """The coordinates as they are printed."""
        raise NotImplementedError

    def _details(self) -> dict[str, str | None]:
        """What is printed after them, or None for an empty cell of a table."""
        raise NotImplementedError

    def __len__(self) -> int:
        return len(self._values())

    def __iter__(self) -> Iterator[Any]:
        return iter(self._values())

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, (numbers.Integral, slice)):
            return self._values()[key]
        return dict(zip(self._names, self._values()))[name_of(key)]

    def __repr__(self) -> str:
        details = "".join(f", {name}={text}" for name, text in self._details().items() if text)
        return f"{type(self).__name__}(({', '.join(self._texts())}){details})"

    def _cells(self) -> list[tuple[str, str]]:
        names = self._names or [f"[{i}]" for i in range(len(self))]
        return [*zip(names, self._texts()), *((name, text or "") for name, text in self._details().items())]


class BoxedPoint(Point):
    """A real point."""

    box: tuple[tuple[Any, Any], ...]
    _digits: int

    @property
    def coordinates(self) -> tuple[float, ...]:
        """The floats nearest to the middle of the box."""
        return tuple(map(middle, self.box))

    def _texts(self) -> list[str]:
        return [real_text(side, self._digits) for side in self.box]

    def _objective(self, ends: tuple[Any, Any] | None) -> dict[str, str | None]:
        return {} if ends is None else {"objective": real_text(ends, self._digits)}


class Listing(Saved):
    """A result that shows as a summary and the first of its items."""

    _summary: str

    def _items(self) -> Sequence[Any]:
        return self.points  # type: ignore[attr-defined, no-any-return]

    def __repr__(self) -> str:
        items = self._items()
        more = [f"and {len(items) - _SHOWN} more"] if len(items) > _SHOWN else []
        return "\n  ".join([self._summary, *map(repr, items[:_SHOWN]), *more])

    def _repr_html_(self) -> str:
        items = self._items()
        return _notebook.table(self._summary, [item._cells() for item in items[: _notebook.MOST_ROWS]], len(items))


class PointListing(Listing):
    """One whose items are points."""

    variables: tuple[Any, ...]

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        import numpy

        rows = [tuple(point) for point in self._items()]
        return numpy.array(rows, dtype) if rows else numpy.empty((0, len(self.variables)), dtype)


@dataclass(frozen=True, repr=False)
class PointSequence(PointListing):
    points: tuple[Any, ...]

    def __len__(self) -> int:
        return len(self.points)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.points)

    def __getitem__(self, index: Any) -> Any:
        return self.points[index]
