"""Times `real` on two Dask workers of one thread against one local thread, and models a million paths from its parts.

It needs dask[distributed], and takes the library from RANKDROP_LIBRARY or else from the release build. The cluster is on the
loopback address.
"""

from __future__ import annotations

import argparse
import json
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from distributed import Client, LocalCluster
from harness import ROOT, print_header, print_row

# The workers inherit both.
sys.path.insert(0, str(ROOT / "bindings/sage/src"))
os.environ.setdefault("RANKDROP_LIBRARY", str(ROOT / "target/release/librankdrop.so"))

MODEL_PATHS = 1_000_000
MODEL_WORKERS = (1, 10, 30, 100, 300, 1000)
# How many times dearer a path is than the measured ones, in each column of the model.
MODEL_WEIGHTS = (1, 10, 100)
# The library makes units of about so many seconds, and at most so many in a stage.
UNIT_SECONDS, MOST_UNITS = 0.2, 4096
# The caller gives a Gröbner basis this part of the paths' work.
BASIS_SHARE = 0.01
PROBES = 200


@dataclass
class Answered:
    kind: str
    answer: bytes
    seconds: float


@dataclass
class Timing:
    seconds: float
    # The CPU time of this process, which holds Dask's scheduler too.
    own: float
    value: Any


class Recorder(Executor):
    """Runs each unit at once, and knows its answer the next time."""

    def __init__(self) -> None:
        self.units: dict[bytes, Answered] = {}

    def submit(self, work: Callable[..., Any], /, *arguments: Any, **_: Any) -> Future[Any]:
        (unit,) = arguments
        if unit not in self.units:
            run = timed(partial(work, unit))
            self.units[unit] = Answered(unit.split(b"\n")[0].split()[-1].decode(), run.value, run.seconds)
        future: Future[Any] = Future()
        future.set_result(self.units[unit].answer)
        return future


def katsura(n: int) -> list[str]:
    def x(k: int) -> str:
        return f"x{abs(k) + 1}" if abs(k) < n else "0"

    quadrics = (" + ".join(f"{x(i)}*{x(m - i)}" for i in range(1 - n, n)) + f" - {x(m)}" for m in range(n - 1))
    return [" + ".join(x(i) for i in range(1 - n, n)) + " - 1", *quadrics]


def timed(work: Callable[[], Any]) -> Timing:
    began, own, value = time.perf_counter(), time.process_time(), work()
    return Timing(time.perf_counter() - began, time.process_time() - own, value)


def median(timings: Iterable[Timing]) -> Timing:
    return sorted(runs := list(timings), key=lambda run: run.seconds)[len(runs) // 2]


def saved(result: Any) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        result.save(path := Path(folder, "result.json"))
        return json.loads(path.read_text())


def blank_answer(unit: bytes, size: int) -> bytes:
    return bytes(size)


def seconds_to_carry(executor: Executor, sizes: list[tuple[int, int]]) -> float:
    """Of units and answers with these numbers of bytes, and no work."""

    def carry() -> None:
        for future in [executor.submit(blank_answer, os.urandom(8).ljust(out), back) for out, back in sizes]:
            future.result()

    return timed(carry).seconds


def print_units(units: dict[bytes, Answered]) -> list[float]:
    """Returns the work of each kind."""
    print_header("units", "count", "work", "sent", "returned")
    stages = []
    for kind in dict.fromkeys(done.kind for done in units.values()):
        own = {unit: done for unit, done in units.items() if done.kind == kind}
        stages.append(sum(done.seconds for done in own.values()))
        sent, returned = sum(map(len, own)), sum(len(done.answer) for done in own.values())
        print_row(kind, len(own), f"{stages[-1]:.2f} s", f"{sent / 1e6:.1f} MB", f"{returned / 1e6:.1f} MB")
    return stages


def print_model(stages: list[float], serial: float, per_unit: float) -> None:
    """Nothing is taken to overlap, and each stage ends with one unit running alone."""

    def seconds(workers: int, weight: int) -> float:
        total = serial + BASIS_SHARE * (weight - 1) * sum(stages)
        for stage in stages:
            units = min(max(weight * stage / UNIT_SECONDS, 1), MOST_UNITS)
            total += weight * stage * (1 / workers + 1 / units) + per_unit * units
        return total

    print(f"A model, not a measurement: {MODEL_PATHS:,} paths, with {serial:.0f} s of serial work and transfer.\n")
    costs = (1e3 * weight * sum(stages) / MODEL_PATHS for weight in MODEL_WEIGHTS)
    print_header("workers", *(f"paths of {float(f'{cost:.2g}'):g} ms" for cost in costs))
    for workers in MODEL_WORKERS:
        print_row(workers, *(f"{seconds(workers, weight):,.0f} s" for weight in MODEL_WEIGHTS))


def main() -> None:
    import rankdrop

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", nargs="?", type=Path, help="a problem file (default: Katsura's system)")
    parser.add_argument("--variables", type=int, default=14, help="of Katsura's system")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    given = {} if options.problem else {"variables": [f"x{k + 1}" for k in range(options.variables)]}
    real = partial(rankdrop.real_points, options.problem or katsura(options.variables), threads=1, quiet=True, **given)

    # Before the cluster starts, since an idle one takes time too.
    alone, recorder = median(timed(real) for _ in range(options.runs)), Recorder()
    real(executor=recorder)
    serial = median(timed(partial(real, executor=recorder)) for _ in range(options.runs)).seconds
    sizes = [(len(unit), len(done.answer)) for unit, done in recorder.units.items()]

    scheduler = {"dashboard_address": "127.0.0.1:0"}
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, scheduler_kwargs=scheduler
    )
    with cluster, Client(cluster) as client:
        executor = client.get_executor()
        # The first run loads the library on the workers.
        runs = [timed(partial(real, executor=executor)) for _ in range(options.runs + 1)]
        per_unit = seconds_to_carry(executor, [(8, 8)] * PROBES) / PROBES
        carrying = statistics.median(seconds_to_carry(executor, sizes) for _ in range(options.runs))
    expected = saved(alone.value)
    if any(saved(run.value) != expected for run in runs):
        raise SystemExit("the results differ")

    spread, paths = median(runs[1:]), expected["paths"]["followed"]
    figures = {
        "paths": paths,
        "one local thread": f"{alone.seconds:.2f} s",
        "two Dask workers": f"{spread.seconds:.2f} s",
        "ratio": f"{alone.seconds / spread.seconds:.2f}",
        "serial part": f"{serial:.2f} s",
        "CPU of caller and scheduler": f"{spread.own:.2f} s",
        "Dask, per unit": f"{per_unit * 1e3:.1f} ms",
    }
    print_header(*figures)
    print_row(*figures.values())
    print()
    stages, scale = print_units(recorder.units), MODEL_PATHS / paths
    print()
    transfer = max(carrying - per_unit * len(sizes), 0)
    print_model([scale * seconds for seconds in stages], scale * (serial + transfer), per_unit)


if __name__ == "__main__":
    main()
