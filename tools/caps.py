"""Solves a problem under caps on address space. The command and Python must each answer or report a limit, and live."""

from __future__ import annotations

import argparse
import json
import os
import sys
from pathlib import Path

from harness import RANKDROP, ROOT, print_header, print_row, problem_path, run

# The host shows that it is still sound by solving a small problem afterwards.
HOST = """
import json, sys, rankdrop
problem = json.load(open(sys.argv[1]))
variables, equations = problem["variables"], problem.get("equations", [])
try:
    if "objective" in problem:
        points = len(rankdrop.critical_points(problem["objective"], equations, variables=variables))
    else:
        points = len(rankdrop.solve(problem["matrix"], equations, variables=variables))
except rankdrop.LimitError as error:
    print(error, file=sys.stderr)
    points = None
assert len(rankdrop.solve([["x^2 - 2"]], variables=["x"])) == 2
print(json.dumps({"points": points}))
sys.exit(3 if points is None else 0)
"""


def outcome(command: list[str], flag: str, megabytes: int, expected: int) -> tuple[bool, str]:
    done = run(["sh", "-c", f'ulimit {flag} {megabytes * 1000} && exec "$@"', "sh", *command])
    if done.status == 0:
        points = done.result()["points"]
        return points == expected, f"{points} points"
    return done.status == 3, f"status {done.status}: {done.errors.strip()[-140:]}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", nargs="?", default="large-critical")
    parser.add_argument("--megabytes", type=int, nargs="+", default=range(200, 2001, 200))
    parser.add_argument("--data", action="store_true", help="cap the data (ulimit -d) instead")
    options = parser.parse_args()
    path = problem_path(options.problem)
    expected = json.loads(path.read_text())["expected"]["points"]
    os.environ["PYTHONPATH"] = str(ROOT / "bindings/sage/src")
    os.environ.setdefault("RANKDROP_LIBRARY", str(Path(RANKDROP).with_name("librankdrop.so")))
    commands = [[RANKDROP, "solve", str(path), "--json"], [sys.executable, "-B", "-c", HOST, str(path)]]
    print_header("cap", "command", "Python")
    failures = 0
    for megabytes in options.megabytes:
        outcomes = [outcome(command, "-d" if options.data else "-v", megabytes, expected) for command in commands]
        failures += sum(not is_good for is_good, _ in outcomes)
        print_row(f"{megabytes} MB", *(text if is_good else f"FAILED, {text}" for is_good, text in outcomes))
    sys.exit(f"{failures} runs failed" if failures else 0)


if __name__ == "__main__":
    main()
