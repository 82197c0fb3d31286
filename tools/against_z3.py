"""Compares `minimize`, `maximize` and `sample` with z3 on random problems that are degenerate on purpose.

Each result is turned into claims that some set is empty or is not, and z3's decision procedure for the reals tries each.
The status is checked at levels just below and above the value. Where the value has a low degree, so is whether it is
attained, that each box holds an optimal point, and that there is no other if `all` says so. `unbounded` is checked at one
far level. The factors of what must not vanish keep their signs on a component, so the samples must show every choice of
signs that the set has.
"""

from __future__ import annotations

import argparse
import collections
import json
import math
import multiprocessing
import operator
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from multiprocessing.connection import Connection

import flint
import z3
from harness import RANKDROP
from problems import build
from random_sets import Optimization, optimization

# rankdrop is stopped after the first number of seconds, and shown after the second.
LIMIT, SLOW = 20, 2
# At most this part of the problems may be undecided or stopped.
MOST_OPEN = 0.02
# The levels around a value are within twice this.
STEP = Fraction(1, 2**12)
FAR = 10**7
# z3 is asked about a value itself up to this degree.
MOST_DEGREE = 6
MOST_BOXES = 4
RELATIONS = {">=": operator.ge, ">": operator.gt, "!=": operator.ne}

# What is claimed, whether the conditions then have a solution, and those conditions.
Claim = tuple[str, bool, list]


class Claims:
    """A maximum is taken as the minimum of the negated objective."""

    def __init__(self, problem: Optimization, sign: int) -> None:
        self.xs = [z3.Real(name) for name in problem.variables]
        names = dict(zip(problem.variables, self.xs, strict=True))

        def read(text: str) -> z3.ArithRef:
            return z3.simplify(z3.RealVal(0) + eval(text.replace("^", "**"), {}, names), som=True, expand_power=True)

        self.sign, self.numerator, self.denominator = sign, sign * read(problem.numerator), read(problem.denominator)
        self.feasible = [read(g) == 0 for g in problem.equations] + [self.denominator != 0]
        parsed = build(problem.file())
        units = parsed.nonzero + [h for h, is_strict in parsed.signs if is_strict]
        self.factors = [(factor, read(str(factor))) for unit in units for factor, _ in unit.factor()[1]]
        self.feasible += [RELATIONS[relation](read(h), 0) for h, relation in problem.inequalities]

    def below(self, level: object) -> z3.BoolRef:
        return (self.numerator - level * self.denominator) * self.denominator < 0

    def inside(self, point: dict) -> z3.BoolRef:
        """In the box, widened to short ends."""
        sides = (widened(*map(Fraction, side)) for side in point["box"])
        return z3.And([z3.And(low <= x, x <= high) for x, (low, high) in zip(self.xs, sides, strict=True)])

    def of_sample(self, result: dict) -> Iterator[Claim]:
        yield "emptiness", bool(result["real"]), []
        centers = [[(flint.fmpq(low) + flint.fmpq(high)) / 2 for low, high in point["box"]] for point in result["real"]]
        if centers and self.factors:
            others = [z3.Or([f < 0 if factor(*center) > 0 else f > 0 for factor, f in self.factors]) for center in centers]
            yield "the samples' signs", False, others
        for point in result["real"][:MOST_BOXES]:
            yield "a sample", True, [self.inside(point)]

    def of_status(self, result: dict) -> Iterator[Claim]:
        if result["status"] == "infeasible":
            yield "infeasible", False, []
        elif result["status"] == "unbounded":
            yield "unbounded", True, [self.below(-FAR)]
        else:
            low, high = widened(*sorted(self.sign * Fraction(end) for end in result["value"]))
            yield "a near point", True, [self.below(high)]
            yield "the bound", False, [self.below(low)]

    def of_value(self, result: dict) -> Iterator[Claim]:
        ends = [flint.fmpq(end) for end in result["value"]]
        _, factors = flint.fmpz_poly([int(c) for c in result["polynomial"]]).factor()
        own = [f for f, _ in factors if f(ends[0]) * f(ends[1]) <= 0]
        yield "the polynomial", len(own) == 1 and all(power == 1 for _, power in factors), [None]
        coefficients = [int(c) for c in own[0].coeffs()]
        if len(coefficients) - 1 > MOST_DEGREE:
            return
        value, defined = z3.Real("value"), []
        if len(coefficients) == 2:
            value = z3.Q(-coefficients[0], coefficients[1])
        else:
            root = sum(c * math.prod([value] * k) for k, c in enumerate(coefficients)) == 0
            defined = [root, z3.RealVal(result["value"][0]) <= value, value <= z3.RealVal(result["value"][1])]
        optimal = [*defined, self.numerator == self.sign * value * self.denominator]
        yield "attainment", bool(result["real"]), optimal
        yield "the exact bound", False, [*defined, self.below(self.sign * value)]
        if result["all"] and result["real"]:
            yield "all points", False, [*optimal, *(z3.Not(self.inside(point)) for point in result["real"])]
        for point in result["real"][:MOST_BOXES]:
            yield "an optimal point", True, [*optimal, self.inside(point)]


def widened(low: Fraction, high: Fraction) -> tuple[z3.ArithRef, z3.ArithRef]:
    return z3.RealVal((low // STEP - 1) * STEP), z3.RealVal((high // STEP + 2) * STEP)


def decide(problem: Optimization, sign: int, optimum: dict, sample: dict, connection: Connection) -> None:
    """Sends each claim with whether z3 agrees, the most telling ones first."""
    claims = Claims(problem, sign)
    emptiness, *samples = claims.of_sample(sample)
    exact = claims.of_value(optimum) if "polynomial" in optimum else []
    for group in ([emptiness], claims.of_status(optimum), [("status", True, [None])], exact, samples, [("every claim", True, [None])]):
        for name, has_solution, conditions in group:
            if any(condition is None for condition in conditions):
                connection.send((name, has_solution))
                continue
            solver = z3.Tactic("qfnra-nlsat").solver()
            solver.add(*claims.feasible, *conditions)
            verdict = solver.check()
            if verdict == z3.unknown:
                return
            connection.send((name, (verdict == z3.sat) == has_solution))


def ask_z3(problem: Optimization, sign: int, optimum: dict, sample: dict, patience: float) -> list[tuple[str, bool]]:
    """In a process of its own, since z3 overruns its time limits."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=decide, args=(problem, sign, optimum, sample, sender))
    process.start()
    sender.close()
    verdicts, deadline = [], time.monotonic() + patience
    try:
        while receiver.poll(max(0, deadline - time.monotonic())):
            verdicts.append(receiver.recv())
    except EOFError:
        process.join()
        verdicts += [("the check itself", False)] if process.exitcode else []
    process.kill()
    process.join()
    return verdicts


def compare(seed: int, patience: float) -> collections.Counter[str]:
    problem, sign = optimization(seed), -1 if seed % 10 == 9 else 1
    text, results = json.dumps(problem.file()), []
    for task in (["maximize" if sign < 0 else "minimize", "--exact"], ["sample"]):
        command = [RANKDROP, *task, "-", "--json", "--threads", "1", "--seed", str(seed), "--time-limit", str(LIMIT)]
        began = time.monotonic()
        run = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
        if run.returncode or time.monotonic() - began > SLOW:
            print(f"seed {seed}: {task[0]} took {time.monotonic() - began:.1f} s {run.stderr.strip()}\n{text}", flush=True)
        if run.returncode:
            return collections.Counter(["open: past a limit" if run.returncode == 3 else "FAILED"])
        results.append(json.loads(run.stdout))
    optimum, sample = results
    if optimum["status"] == "undecided":
        print(f"seed {seed}: undecided: {optimum['reason']}\n{text}", flush=True)
        return collections.Counter(["open: undecided"])
    verdicts = [("both tasks' emptiness", (optimum["status"] == "infeasible") != bool(sample["real"]))]
    verdicts += ask_z3(problem, sign, optimum, sample, patience)
    if wrong := [name for name, agrees in verdicts if not agrees]:
        print(f"seed {seed}: wrong: {', '.join(wrong)}\n{text}", flush=True)
        return collections.Counter(["FAILED"])
    return collections.Counter({f"result: {optimum['status']}", *(f"z3 confirms: {name}" for name, _ in verdicts[1:])})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=3000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--patience", type=float, default=1, help="z3's seconds for each problem")
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.count)
    with ProcessPoolExecutor(options.jobs) as pool:
        tally = sum(pool.map(compare, seeds, [options.patience] * len(seeds)), collections.Counter[str]())
    for outcome, count in sorted(tally.items()):
        print(f"{count:6} {outcome}")
    sys.exit(tally["FAILED"] > 0 or sum(tally[key] for key in tally if key.startswith("open")) > MOST_OPEN * len(seeds))


if __name__ == "__main__":
    main()
