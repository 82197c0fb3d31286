"""Runs `solve` and `real` on every test case, and checks each result independently.

usage: cases.py COMMAND [FLAGS]
"""

from __future__ import annotations

import json
import subprocess
import sys

from check import check
from harness import ROOT


def main() -> None:
    checked = 0
    for path in sorted([*(ROOT / "tests/cases").glob("*.json"), *(ROOT / "tests/shapes").glob("*.json")]):
        data = json.loads(path.read_text())
        for task in [task for task, key in [("solve", "points"), ("real", "real")] if key in data["expected"]]:
            command = [sys.argv[1], task, str(path), "--json", *sys.argv[2:]]
            try:
                check(data, json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout))
            except Exception as error:
                error.add_note(" ".join(command))
                raise
            checked += 1
    print(f"{checked} passed, 0 failed")


if __name__ == "__main__":
    main()
