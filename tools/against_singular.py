"""Compares rankdrop with Singular on random problems that are degenerate on purpose. Half have 50 to 400 paths.

Singular saturates the ideal of minors by its components of positive dimension. What is left is the isolated points
with their multiplicities, and the characteristic polynomial of a linear form on it must be rankdrop's eliminant with
those multiplicities. The dimension must match `finite`, and rankdrop's points are also substituted. Some problems are
solved again with another seed and two threads, and some for their real points. Needs `Singular` on the path.
"""

from __future__ import annotations

import argparse
import collections
import json
import math
import random
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor

import flint
from check import WrongAnswer, check_substitution, require
from harness import RANKDROP
from problems import build
from random_problems import mid_size, small

# Above this, a prime must never be refused.
LARGE_PRIME = 30000
# Singular works modulo this prime for problems over Q, where the odds of an unlucky reduction are negligible.
STAND_IN = 536870879
BATCH = 10
MID_SIZE = range(50, 401)
# The symbolic method, and a start that is named, are asked for up to so many paths.
MOST_FORCED_PATHS = 120
# Singular is stopped after so many seconds on a batch, and the problem that it is at counts as unchecked.
PATIENCE = 10
# A solve that takes more seconds is shown.
SLOW = 3
EXACT_KEYS = ["points", "linear_form", "eliminant", "coordinates", "multiplicities"]

PROCEDURE = """
LIB "primdec.lib";
proc saturated(ideal J, ideal by) {
  ideal earlier;
  J = std(J);
  while (size(reduce(J, std(earlier))) > 0) { earlier = J; J = std(quotient(J, by)); }
  return(J);
}
proc isolated_part(ideal I) {
  ideal J = std(I);
  int dimension = dim(J);
  if (size(J) == 0) { J = std(1); }
  while (dim(J) > 0) { J = saturated(J, equidimMax(J)); }
  return(list(dimension, J));
}
proc isolated(ideal I, poly form) {
  list found = isolated_part(I);
  string dimension = string(found[1]) + ",";
  ideal J = found[2];
  if (dim(J) < 0) { return(dimension + "0"); }
  ideal basis = kbase(J);
  return(dimension + string(size(basis)) + "," + string(coeffs(reduce(form * basis, J), basis)));
}
"""


def rankdrop(task: str, data: dict, *flags: object) -> subprocess.CompletedProcess[str]:
    command = [RANKDROP, task, "-", "--json", "--time-limit", "60", *map(str, flags)]
    return subprocess.run(command, input=json.dumps(data), text=True, capture_output=True, check=False)


def draw(seed: int) -> tuple[dict, list[str]]:
    """A problem, and the flags to solve it with. Odd seeds give mid-size problems."""
    generator, turn = random.Random(seed), seed // 2
    forced = ["--start", ["auto", "auto", "column", "entry", "weighted", "dense"][turn % 6], "--method", "auto" if turn % 5 else "symbolic"]
    if seed % 2 == 0:
        return small(generator), forced
    while True:
        data = mid_size(generator)
        bounds = json.loads(rankdrop("bounds", data, "--threads", 1).stdout)
        if bounds["entry"] in MID_SIZE:
            paths = bounds[forced[1].replace("auto", "entry")]
            # In a small field, a homotopy that is forced may be drawn again dozens of times.
            is_quick = paths and paths <= MOST_FORCED_PATHS and not 0 < data["characteristic"] < LARGE_PRIME
            return data, forced if turn % 7 == 0 and is_quick else []


def singular_script(data: dict, form: list[str]) -> str:
    problem = build(data)
    ideal = ",".join(str(f) for f in problem.equations + problem.minors())
    value = "+".join(f"({c})*{x}" for c, x in zip(form, data["variables"]))
    ring = f"ring r = {data['characteristic'] or STAND_IN}, ({','.join(data['variables'])}), dp;"
    return f'{ring} "answer " + isolated(ideal({ideal}), {value}); kill r;\n'


def check_against(data: dict, flags: list[str], result: dict, answer: str) -> None:
    prime = data["characteristic"] or STAND_IN
    dimension, size, *entries = map(int, answer.split(","))
    require(result["finite"] in (dimension < 1, None if "symbolic" in flags else dimension < 1), f"the dimension is {dimension}")
    expected = flint.nmod_mat(size, size, entries, prime).charpoly() if size else flint.nmod_poly([1], prime)
    one = flint.nmod_poly([1], prime)
    factors = (flint.nmod_poly([int(c) % prime for c in m["factor"]], prime) ** m["multiplicity"] for m in result["multiplicities"])
    product = math.prod(factors, start=one)
    require(product / product.leading_coefficient() == expected, f"Singular has {size} points with multiplicity: {expected}")
    if result["points"]:
        check_substitution(build(data), result, prime)


def check_again(seed: int, data: dict, result: dict) -> None:
    """Another seed and two threads give the same, and the real points are as many as the eliminant's real roots."""
    again = rankdrop("solve", data, "--threads", 2, "--seed", seed + 1)
    if again.returncode == 0 or not 0 < data["characteristic"] < LARGE_PRIME:
        require(again.returncode == 0, again.stderr)
        require(all(json.loads(again.stdout)[key] == result[key] for key in EXACT_KEYS), "another seed gives another result")
    if data["characteristic"] == 0 and result["points"] <= MOST_FORCED_PATHS:
        real = rankdrop("real", data, "--threads", 1, "--seed", seed)
        require(real.returncode == 0, real.stderr)
        roots = flint.fmpz_poly([int(c) for c in result["eliminant"]]).complex_roots()
        require(len(json.loads(real.stdout)["real"]) == sum(root.imag == 0 for root, _ in roots), "other real points")


def kinds(result: dict) -> list[str]:
    """What a result shows of the way that it took."""
    is_homotopy = result["method"] == "symbolic" and result["paths"]["followed"] > 0
    is_numeric = result["method"] == "numeric" and result["completeness"] == "bound"
    found = ["by the symbolic homotopy" if is_homotopy else "with paths at the root bound" if is_numeric else "by a basis"]
    found += ["with multiple points"] * any(m["multiplicity"] > 1 for m in result["multiplicities"])
    return found + ["with points beside curves"] * (result["points"] > 0 and result["finite"] is False)


def singular(script: str) -> list[str]:
    """Its answers, as far as it gets."""
    command = ["timeout", "--signal", "KILL", str(PATIENCE), "Singular", "-q", "--no-warn"]
    lines = subprocess.run(command, input=script, text=True, capture_output=True, check=False).stdout.split("\n")[:-1]
    if errors := [line for line in lines if line.lstrip().startswith("?")]:
        raise RuntimeError(f"Singular: {errors[0]}")
    return [line.removeprefix("answer ") for line in lines if line.startswith("answer ")]


def run_batch(first: int) -> collections.Counter[str]:
    """Every problem has its own seed, which also seeds rankdrop."""
    tally: collections.Counter[str] = collections.Counter()
    solved = []
    for seed in range(first, first + BATCH):
        data, flags = draw(seed)
        began = time.monotonic()
        run = rankdrop("solve", data, "--threads", 1, "--seed", seed, *flags)
        if (seconds := time.monotonic() - began) > SLOW:
            print(f"seed {seed}: slow, {seconds:.1f} s: {' '.join(flags)}\n{json.dumps(data)}", flush=True)
        if run.returncode == 0:
            solved.append((seed, data, flags, json.loads(run.stdout)))
        elif 0 < data["characteristic"] < LARGE_PRIME and ("too small" if "symbolic" in flags else "no linear form") in run.stderr:
            tally["refused in a small field"] += 1
        else:
            tally["FAILED"] += 1
            print(f"seed {seed}: {run.stderr.strip()}\n{json.dumps(data)}", flush=True)
    while solved:
        answers = singular(PROCEDURE + "".join(singular_script(data, result["linear_form"]) for _, data, _, result in solved) + "quit;")
        for (seed, data, flags, result), answer in zip(solved, answers, strict=False):
            try:
                check_against(data, flags, result, answer)
                if seed // 2 % 4 == 1:
                    check_again(seed, data, result)
                size = "mid-size" if seed % 2 else "small"
                tally.update(["right", f"right, {size}", *(f"right, {size}, {kind}" for kind in kinds(result))])
            except WrongAnswer as error:
                tally["FAILED"] += 1
                print(f"seed {seed}: wrong: {error}\n{json.dumps(data)}", flush=True)
        if len(answers) < len(solved):
            tally["unchecked, since Singular was stopped"] += 1
        solved = solved[len(answers) + 1 :]
    return tally


def run_all(run_batch: Callable[[int], collections.Counter[str]], description: str | None, count: int) -> None:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--count", type=int, default=count)
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        firsts = range(options.first_seed, options.first_seed + options.count, BATCH)
        tally = sum(pool.map(run_batch, firsts), collections.Counter[str]())
    for outcome, number in sorted(tally.items()):
        print(f"{number:6} {outcome}")
    sys.exit(tally["FAILED"] > 0)


if __name__ == "__main__":
    run_all(run_batch, __doc__, 5000)
