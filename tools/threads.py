"""Times `solve` on one thread and on several, in turns, and prints the medians."""

from __future__ import annotations

import argparse
import statistics
from pathlib import Path

from harness import print_header, print_row, problem_path, rankdrop


def seconds(path: Path, threads: int) -> float:
    run = rankdrop("solve", path, "--threads", threads)
    run.result()
    return run.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", default=["weighted", "pencil"])
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    print_header("problem", "1 thread", f"{options.threads} threads", "ratio")
    for name in options.problems:
        turns = [[seconds(problem_path(name), threads) for threads in (1, options.threads)] for _ in range(options.runs)]
        alone, together = map(statistics.median, zip(*turns))
        print_row(name, f"{alone:.3g} s", f"{together:.3g} s", f"{alone / together:.2f}")


if __name__ == "__main__":
    main()
