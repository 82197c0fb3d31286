"""Runs rankdrop and msolve side by side, checks both answers, and prints times, ratios and peak memory."""

from __future__ import annotations

import argparse
import json
import math
import re
import statistics
import sysconfig
import tempfile
from pathlib import Path

from check import check, require
from harness import GENERIC, Run, print_header, print_row, problem_path, rankdrop, run
from problems import build
from to_msolve import msolve_input

MSOLVE = str(Path(sysconfig.get_path("platlib"), "sage_wheels/bin/msolve"))


def run_msolve(data: dict, task: str, threads: int, limit: float) -> Run:
    """Expanding the minors is not timed."""
    with tempfile.TemporaryDirectory() as folder:
        source, answer = Path(folder, "input"), Path(folder, "answer")
        source.write_text(msolve_input(build(data), data.get("characteristic", 0)))
        flags = ["-P", "2"] if task == "solve" else []
        outcome = run([MSOLVE, *flags, "-t", str(threads), "-f", str(source), "-o", str(answer)], limit)
        if not outcome.was_stopped:
            outcome.output = answer.read_text()
        return outcome


def check_msolve(text: str, ours: dict, expected: dict) -> None:
    """It must find as many points, and the same eliminant if it has the same linear form."""
    if "eliminant" not in ours:
        ends = len(re.findall(r"\[[^][]*,[^][]*\]", text))
        require(ends == expected["real"] * len(ours["variables"]), "msolve has another number of real points")
        return
    lists = [[item.strip(" '\n") for item in found.split(",")] for found in re.findall(r"\[([^][]*)\]", text)[:3]]
    variables, form, eliminant = lists
    require(len(eliminant) - 1 == expected["points"], "msolve has another number of points")
    if (variables, form) == (ours["variables"], ours["linear_form"]):
        require([c.lstrip("-") for c in eliminant] == [c.lstrip("-") for c in ours["eliminant"]], "the eliminants differ")


def compare(task: str, path: Path, options: argparse.Namespace) -> tuple[Run, Run]:
    data = json.loads(path.read_text()) | {"characteristic": options.characteristic}
    ours = rankdrop(task, path, "--threads", options.threads, "--characteristic", options.characteristic)
    check(data, ours.result())
    theirs = run_msolve(data, task, options.threads, max(options.stop_at_ratio * ours.seconds, options.stop_after))
    if not theirs.was_stopped:
        check_msolve(theirs.output, ours.result(), data["expected"])
    return ours, theirs


def add_flags(arguments: argparse.ArgumentParser) -> None:
    arguments.add_argument("--threads", type=int, default=2)
    arguments.add_argument("--characteristic", type=int, default=0)
    arguments.add_argument("--stop-after", type=float, default=1e6, metavar="SECONDS", help="stop msolve after this long")
    arguments.add_argument("--stop-at-ratio", type=float, default=0, metavar="N", help="but not before N times our time")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    add_flags(arguments)
    arguments.add_argument("problems", nargs="*", default=GENERIC)
    arguments.add_argument("--task", choices=["solve", "real"], action="append")
    options = arguments.parse_args()
    for task in options.task or ["solve", "real"]:
        print_header(f"`{task}`", "rankdrop", "msolve", "ratio", "rankdrop's memory", "msolve's memory")
        ratios, any_stopped = [], False
        for name in options.problems:
            ours, theirs = compare(task, problem_path(name), options)
            ratios.append(theirs.seconds / ours.seconds)
            any_stopped |= theirs.was_stopped
            over = "over " if theirs.was_stopped else ""
            memory = ["" if math.isnan(side.megabytes) else f"{side.megabytes:.0f} MB" for side in (ours, theirs)]
            print_row(name, f"{ours.seconds:.3g} s", f"{over}{theirs.seconds:.3g} s", f"{over}{ratios[-1]:.4g}", *memory)
        print_row("geometric mean", "", "", f"{'over ' * any_stopped}{statistics.geometric_mean(ratios):.4g}", "", "")
        print()


if __name__ == "__main__":
    main()
