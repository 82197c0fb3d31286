"""Measures what the binding adds: the time to bring a large result into Sage, and to stop after an interrupt."""

from __future__ import annotations

import json
import time
from pathlib import Path

from cysignals.alarm import AlarmInterrupt, alarm
from passagemath_singular import QQ, PolynomialRing

from rankdrop._entries import system_entries
from rankdrop._job import run
from rankdrop._problem import Problem, read_problem
from rankdrop._solution import read_solution

FILE = Path(__file__).resolve().parents[3] / "benches/problems/sparse.json"


def sparse_problem() -> Problem:
    file = json.loads(FILE.read_text())
    ring = PolynomialRing(QQ, file["variables"])
    matrix = [[ring(f) for f in row] for row in file["matrix"]]
    return read_problem(system_entries(matrix, [ring(g) for g in file["equations"]]), {})


def main() -> None:
    problem = sparse_problem()
    began = time.perf_counter()
    with run("solve", problem, {}) as job:
        solved = time.perf_counter()
        solution = read_solution(job, problem)
        print(f"{len(solution)} points: solve {solved - began:.2f} s, transfer {time.perf_counter() - solved:.3f} s")
    for fraction in (0.05, 0.2, 0.5):
        delay = fraction * (solved - began)
        due = time.perf_counter() + delay
        try:
            alarm(delay)
            with run("solve", problem, {}):
                raise SystemExit("the solve ended before the interrupt")
        except AlarmInterrupt:
            print(f"interrupt at {delay:.1f} s: back after {time.perf_counter() - due:.3f} s")


if __name__ == "__main__":
    main()
