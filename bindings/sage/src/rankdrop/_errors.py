"""The exceptions that the library's statuses become."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager


class LimitError(RuntimeError):
    """The problem is valid, but past a size limit or the memory limit."""


class FieldTooSmallError(LimitError):
    """The prime field is too small for this problem to be solved safely."""


_BY_STATUS: dict[int, type[Exception]] = {
    1: ValueError,
    2: LimitError,
    3: TimeoutError,
    5: FieldTooSmallError,
    6: ValueError,
}


def exception(status: int, message: str) -> Exception:
    return _BY_STATUS.get(status, RuntimeError)(message)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Puts ``place`` in front of the message of bad input, as the library does."""
    try:
        yield
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"{place}: {error}") from None
