"""One line on standard error that shows how far a long job has come."""

from __future__ import annotations

import shutil
import sys
import time

from ._library import Fields

_SILENT_SECONDS = 1.0


def _is_watched() -> bool:
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel.")
    return in_notebook or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())


class ProgressLine:
    def __init__(self, quiet: bool) -> None:
        self._enabled = not quiet and _is_watched()
        self._began = time.monotonic()
        self._shown = ""

    def update(self, job: Fields) -> None:
        seconds = time.monotonic() - self._began
        if self._enabled and seconds >= _SILENT_SECONDS:
            line = f"rankdrop: {job.text('stage')}, {float(job.text('progress')):.0%} ({seconds:.0f} s)"
            if best := job.text("best"):
                line += f", best so far {float(best):.10g}"
            self._show(line[: shutil.get_terminal_size().columns - 1])

    def clear(self) -> None:
        self._show("")

    def _show(self, line: str) -> None:
        if line != self._shown:
            print(f"\r{line.ljust(len(self._shown))}", end="" if line else "\r", file=sys.stderr, flush=True)
            self._shown = line
