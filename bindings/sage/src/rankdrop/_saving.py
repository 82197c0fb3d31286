"""What everything that has a file shares."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager

from ._errors import at
from ._library import Fields, call, handle


class Saved:
    """Holds no handle: the library reads its text again when it needs one."""

    _json: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the file that the ``rankdrop`` command and every host read. It is written whole or not at all."""
        with handle("from_json", "any", text_of(self)) as result:
            write(result, "json", path)


def text_of(saved: Saved) -> str:
    if not (text := saved._json):
        raise ValueError("this result is part of another, or from an older pickle, and has no file; compute it again")
    return text


@contextmanager
def loaded(path: str | os.PathLike[str]) -> Iterator[Fields]:
    """The fields of a file's problem or result."""
    # Python's own exceptions tell best why a file does not open.
    os.stat(path)
    with handle("load", os.fsencode(path)) as contents, at(os.fspath(path)):
        yield Fields(contents)


def write(result: int, field: str, path: str | os.PathLike[str]) -> None:
    name = os.fsencode(path)
    try:
        call("save", result, field, name)
    except ValueError as error:
        raise OSError(str(error)) from None
