"""Times `real --values` on random rows against single calls of a library's C ABI, and compares rows with ordinary solves."""

from __future__ import annotations

import argparse
import ctypes
import json
import random
import re
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

from harness import RANKDROP, ROOT, Run, print_header, print_row, rankdrop, run

FOLDER = ROOT / "benches/families"
# The single calls stop after this long, or when the rows run out.
CALL_SECONDS = 5
# Of the process's peak, which differs by this much from run to run.
MEMORY_NOISE = 0.05

Row = list[str]


def random_rows(family: dict, count: int, seed: int) -> list[Row]:
    draws = random.Random(seed)
    return [[f"{draws.uniform(-3, 3):.6f}" for _ in family["parameters"]] for _ in range(count)]


def typed_in(family: dict, row: Row) -> str:
    text = json.dumps({key: part for key, part in family.items() if key not in ("parameters", "expected")})
    values = dict(zip(family["parameters"], row, strict=True))
    return re.sub(r"\w+", lambda name: f"({values[name[0]]})" if name[0] in values else name[0], text)


def sweep(path: Path, rows: list[Row], threads: int) -> Run:
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as table:
        table.writelines(",".join(row) + "\n" for row in [json.loads(path.read_text())["parameters"], *rows])
        table.flush()
        swept = rankdrop("real", path, "--values", table.name, "--threads", threads)
    if swept.status != 0:
        sys.exit(f"{path.stem}: {swept.errors}")
    return swept


def seconds_per_call(library: str, problems: list[str], threads: int) -> float:
    """Each problem is read before the clock starts."""
    abi = ctypes.CDLL(library)
    for name in ("from_json", "options_new", "set", "run", "free"):
        getattr(abi, f"rankdrop_{name}").restype = ctypes.c_int64
    options, seconds, calls = ctypes.c_int64(abi.rankdrop_options_new()), 0.0, 0
    abi.rankdrop_set(options, b"threads", str(threads).encode())
    while calls < len(problems) and seconds < CALL_SECONDS:
        problem = ctypes.c_int64(abi.rankdrop_from_json(b"problem", problems[calls].encode()))
        began = time.perf_counter()
        result = abi.rankdrop_run(b"real", problem, ctypes.c_int64(0), options)
        seconds, calls = seconds + time.perf_counter() - began, calls + 1
        if result < 0:
            sys.exit(f"{library} fails on {problems[calls - 1]}")
        abi.rankdrop_free(ctypes.c_int64(result))
        abi.rankdrop_free(problem)
    return seconds / calls


def agrees(family: dict, row: Row, line: str) -> bool:
    """Whether the boxes pair off with those of an ordinary solve."""
    with tempfile.NamedTemporaryFile("w", suffix=".json") as problem:
        problem.write(typed_in(family, row))
        problem.flush()
        expected = run([RANKDROP, "real", problem.name, "--json"]).result()["real"]

    def meet(a: dict, b: dict) -> bool:
        sides = zip(a["box"], b["box"], strict=True)
        are_near = all(x == y or max(map(Fraction, (x[0], y[0]))) <= min(map(Fraction, (x[1], y[1]))) for x, y in sides)
        return are_near and a["multiplicity"] == b["multiplicity"]

    found = json.loads(line)["real"]
    unmatched = [point for point in expected if point not in found]
    return len(found) == len(expected) and all(any(meet(point, own) for own in found) for point in unmatched)


def race(path: Path, options: argparse.Namespace) -> bool:
    family = json.loads(path.read_text())
    rows = random_rows(family, options.rows, options.seed)
    swept = sweep(path, rows, options.threads)
    lines, per_row = swept.output.splitlines(), swept.seconds / len(rows)
    per_call = seconds_per_call(options.library, [typed_in(family, row) for row in rows], options.threads)
    same = [agrees(family, row, line) for row, line in zip(rows[: options.compared], lines, strict=False)]
    special = [["0"] * len(family["parameters"]), *family["expected"].get("special", [])]
    results = sweep(path, special, options.threads).output.splitlines()
    right = [agrees(family, row, line) for row, line in zip(special, results, strict=True)]
    ratio, target = per_call / per_row, family["expected"].get("ratio", 1)
    times = (f"{1e3 * seconds:,.2f} ms" for seconds in (per_row, per_call))
    ordinary = sum('"finite":null' not in line for line in lines)
    print_row(path.stem, *times, f"{ratio:.1f}", target, ordinary, *(f"{sum(x)} of {len(x)}" for x in (same, right)))
    return len(lines) == len(rows) and ratio >= target and all(same + right)


def streams(options: argparse.Namespace) -> bool:
    path = FOLDER / "nearest-on-quartic.json"
    rows = random_rows(json.loads(path.read_text()), 100_000, options.seed)
    few, many = (sweep(path, rows[:count], options.threads) for count in (10_000, 100_000))
    print()
    print_header(f"rows of {path.stem}", "time", "peak")
    for count, swept in (("10,000", few), ("100,000", many)):
        print_row(count, f"{swept.seconds:.3g} s", f"{swept.megabytes:.1f} MB")
    return many.megabytes <= (1 + MEMORY_NOISE) * few.megabytes and many.seconds <= 11 * few.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", type=Path, default=sorted(FOLDER.glob("*.json")))
    parser.add_argument("--library", default=str(ROOT / "target/release/librankdrop.so"), help="of any release")
    parser.add_argument("--rows", type=int, default=1000)
    parser.add_argument("--compared", type=int, default=1000, help="so many rows are also solved the ordinary way")
    parser.add_argument("--threads", type=int, default=0)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--no-streaming", action="store_true", help="leave out the 100,000 rows")
    options = parser.parse_args()
    print_header("family", "a row", "a call", "ratio", "target", "rows not swept", "rows agree", "special rows agree")
    passed = [race(path, options) for path in options.families] + [options.no_streaming or streams(options)]
    sys.exit(0 if all(passed) else "a target is missed, or a row differs")


if __name__ == "__main__":
    main()
