"""Brackets the largest stage's memory estimate: a limit at the measured need must refuse, and twice that must not."""

from __future__ import annotations

import argparse
import re

from harness import GENERIC, print_header, print_row, problem_path, rankdrop

# What the process takes beside its stages.
BASE_MEGABYTES = 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", default=GENERIC)
    options = parser.parse_args()
    print_header("problem", "time", "peak", "first estimate above the need", "solved within twice the need")
    for name in options.problems:
        path = problem_path(name)
        free = rankdrop("solve", path)
        need = free.megabytes - BASE_MEGABYTES
        tight, ample = (rankdrop("solve", path, "--memory-limit", int(factor * need)) for factor in (1, 2))
        estimate = re.search(r"needs about (\d+ MB)", tight.errors)
        found = estimate[1] if estimate else "none"
        print_row(name, f"{free.seconds:.2g} s", f"{free.megabytes:.0f} MB", found, "yes" if ample.status == 0 else "no")


if __name__ == "__main__":
    main()
