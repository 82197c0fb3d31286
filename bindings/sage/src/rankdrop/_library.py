"""The C ABI through ctypes, with failure codes raised as exceptions."""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import POINTER, c_char_p, c_double, c_int64
from functools import cache
from pathlib import Path
from typing import Any

from ._errors import exception

_ABI_VERSION = 1
_MESSAGE_BYTES = 1024
_STAGE_BYTES = 256
_LIVE = ("stage", "progress", "best")

_PARAMETERS: dict[str, list[Any]] = {
    "abi_version": [],
    "status": [c_int64],
    "message": [c_int64, c_char_p, c_int64],
    "problem_new": [c_char_p],
    "from_json": [c_char_p, c_char_p],
    "load": [c_char_p],
    "save": [c_int64, c_char_p, c_char_p],
    "add_text": [c_int64, c_char_p, c_int64, c_char_p],
    "add_big_terms": [c_int64, c_char_p, c_int64, c_char_p, c_int64, POINTER(c_int64), c_int64],
    "rows_new": [c_int64, POINTER(c_double), c_int64],
    "options_new": [],
    "set": [c_int64, c_char_p, c_char_p],
    "start": [c_char_p, c_int64, c_int64, c_int64],
    "wait": [c_int64, c_double],
    "cancel": [c_int64],
    "get_text": [c_int64, c_char_p, c_int64, c_int64, c_char_p, c_int64],
    "get_result": [c_int64, c_char_p, c_int64],
    "take_unit": [c_int64, c_double],
    "start_unit": [c_char_p, c_int64, c_int64],
    "finish_unit": [c_int64, c_char_p, c_int64],
    "get_bytes": [c_int64, c_char_p, c_int64, c_char_p, c_int64],
    "free": [c_int64],
}


def library_path() -> str:
    suffix = {"darwin": "dylib", "win32": "dll"}.get(sys.platform, "so")
    return os.environ.get("RANKDROP_LIBRARY") or str(Path(__file__).with_name(f"librankdrop.{suffix}"))


@cache
def _functions() -> dict[str, Any]:
    path = library_path()
    try:
        library = ctypes.CDLL(path)
        functions = {name: library[f"rankdrop_{name}"] for name in _PARAMETERS}
    except (OSError, AttributeError) as error:
        raise ImportError(f"cannot load the rankdrop library ({error}); reinstall, or check RANKDROP_LIBRARY") from None
    for name, function in functions.items():
        function.argtypes, function.restype = _PARAMETERS[name], c_int64
    if (version := functions["abi_version"]()) != _ABI_VERSION:
        raise ImportError(f"{path} has ABI version {version}, and this package needs {_ABI_VERSION}")
    return functions


def _c_string(text: str | bytes) -> bytes:
    encoded = text.encode() if isinstance(text, str) else text
    if 0 in encoded:
        raise ValueError(f"the text {text[:40]!r} holds a NUL character")
    return encoded


def call(name: str, *arguments: Any) -> int:
    """Calls ``rankdrop_<name>``, and raises its failure."""
    functions = _functions()
    code: int = functions[name](*(_c_string(a) if isinstance(a, (str, bytes)) else a for a in arguments))
    if code < 0:
        message = ctypes.create_string_buffer(_MESSAGE_BYTES)
        functions["message"](code, message, len(message))
        raise exception(functions["status"](code), message.value.decode(errors="replace"))
    return code


@contextmanager
def handle(constructor: str, *arguments: Any) -> Iterator[int]:
    """A new handle, freed on leaving the block. Freeing a running job cancels it."""
    number = call(constructor, *arguments)
    try:
        yield number
    finally:
        call("free", number)


class Fields:
    """Reads a job's named fields. Numbers cross in hexadecimal: linear time, and no limit on digits."""

    def __init__(self, job: int) -> None:
        self.handle = job

    @contextmanager
    def result(self, field: str, index: int = 0) -> Iterator[Fields]:
        with handle("get_result", self.handle, field, index) as inner:
            yield Fields(inner)

    def texts(self, field: str) -> tuple[str, ...]:
        return tuple(self.text(field, i) for i in range(self.integer(f"{field}_count")))

    def text(self, field: str, index: int = 0) -> str:
        # A live field may change between a call for its size and a call for its text.
        size = _STAGE_BYTES if field in _LIVE else call("get_text", self.handle, field, index, 16, None, 0)
        buffer = ctypes.create_string_buffer(size)
        call("get_text", self.handle, field, index, 16, buffer, size)
        return buffer.value.decode()

    def integers(self, field: str, index: int = 0) -> list[int]:
        text = self.text(field, index)
        return [int(digits, 16) for digits in text.split(",")] if text else []

    def fractions(self, field: str, index: int = 0) -> list[tuple[int, int]]:
        """Numerators with their denominators."""
        parts = (number.partition("/") for number in self.text(field, index).split(",") if number)
        return [(int(numerator, 16), int(denominator or "1", 16)) for numerator, _, denominator in parts]

    def integer(self, field: str, index: int = 0) -> int:
        (number,) = self.integers(field, index)
        return number
