"""Carries a job's work units to an executor, and their answers back. The library makes and checks them."""

from __future__ import annotations

import contextlib
import os
from concurrent.futures import CancelledError, Future
from ctypes import c_char_p, create_string_buffer
from functools import partial
from types import TracebackType
from typing import Any

from ._errors import at
from ._library import call, handle

_POLL_SECONDS = 0.05


def run_unit(unit: bytes, ticket: bytes = b"") -> bytes:
    """What a worker runs. It takes one thread, since executors have a slot for each core.

    The ticket only makes calls differ. Dask would give a unit that is sent again the failure of its first try.
    """
    with handle("options_new") as settings:
        call("set", settings, "threads", "1")
        with handle("start_unit", c_char_p(unit), len(unit), settings) as job:
            while not call("wait", job, _POLL_SECONDS):
                pass
            return _bytes_of(job)


def _bytes_of(result: int) -> bytes:
    buffer = create_string_buffer(call("get_bytes", result, "bytes", 0, None, 0))
    call("get_bytes", result, "bytes", 0, buffer, len(buffer))
    return buffer.raw


def take_executor(options: dict[str, Any]) -> Any:
    """Puts the library's option in the place of ``executor``, and returns that, or a Dask client's executor."""
    executor = options.pop("executor", None)
    if isinstance(executor, type) or not (executor is None or callable(getattr(executor, "submit", None))):
        raise TypeError(f"executor: expected a concurrent.futures executor, found {executor!r}")
    if "units" in options:
        raise ValueError("units: give an `executor` instead")
    if options.get("checkpoint") is not None:
        with at("checkpoint"):
            options["checkpoint"] = os.fsdecode(options["checkpoint"])
    options["units"] = executor is not None
    return executor.get_executor() if hasattr(executor, "get_executor") else executor


class Courier:
    """Waits for a job, and serves its executor if any. Leaving the block withdraws the units that have not begun."""

    def __init__(self, job: int, executor: Any) -> None:
        self._job, self._executor = job, executor
        self._under_way: set[Future[bytes]] = set()
        # What no second try would mend, and the latest reason for one.
        self._fatal: BaseException | None = None
        self._loss: BaseException | None = None

    def __enter__(self) -> Courier:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        for future in self._under_way.copy():
            # An executor that has broken down must not hide the error that tells why.
            with contextlib.suppress(Exception):
                future.cancel()
        if type(error) is RuntimeError and self._loss is not None:
            raise RuntimeError(f"{error}; the last worker to fail raised {self._loss!r}") from self._loss

    def wait(self, seconds: float) -> bool:
        """Submits the next unit that comes within that time, and tells whether the job has succeeded."""
        if self._fatal is not None:
            raise self._fatal
        if self._executor is None:
            return bool(call("wait", self._job, seconds))
        unit = call("take_unit", self._job, seconds)
        if not unit:
            return bool(call("wait", self._job, 0.0))
        try:
            future = self._executor.submit(partial(run_unit, ticket=os.urandom(16)), _bytes_of(unit))
        except BaseException:
            call("free", unit)
            raise
        self._under_way.add(future)
        future.add_done_callback(partial(self._settle, unit))
        return False

    def _settle(self, unit: int, future: Future[bytes]) -> None:
        """Runs on any thread. A unit that is freed without an answer is handed out again."""
        try:
            error = CancelledError() if future.cancelled() else future.exception()
            if error is None:
                answer = _checked_answer(future.result())
                call("finish_unit", unit, c_char_p(answer), len(answer))
            elif isinstance(error, (ValueError, ImportError)):
                self._fatal = error
            else:
                self._loss = error
        except Exception as refusal:
            self._fatal = refusal
        finally:
            self._under_way.discard(future)
            call("free", unit)


def _checked_answer(answer: object) -> bytes:
    if not isinstance(answer, (bytes, bytearray, memoryview)):
        raise TypeError(f"executor: a worker's answer must be bytes, not {type(answer).__name__}")
    return bytes(answer)
