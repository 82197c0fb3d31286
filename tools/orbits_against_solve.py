"""Compares `orbits` with `solve`, and `orbits --real` with `real`, on random symmetric problems.

A random combination of the power sums tells the orbits apart. Its characteristic polynomial on the points of `solve` must be
the product of those on the types, each to the power of its orbits' size. The real boxes must match after sorting. Singular
says which types have infinitely many orbits. `minimize` must agree with itself once a scaled variable hides the symmetry.
Needs `Singular` on the path.
"""

from __future__ import annotations

import collections
import itertools
import json
import math
import random
from collections.abc import Iterator
from fractions import Fraction

from against_singular import (
    BATCH,
    EXACT_KEYS,
    PROCEDURE,
    STAND_IN,
    rankdrop,
    run_all,
    singular,
)
from check import WrongAnswer, coordinates, require
from flint import nmod_mat, nmod_poly
from problems import build
from random_symmetric import compact, symmetric


def characteristic_polynomial(value: nmod_poly, w: nmod_poly) -> nmod_poly:
    rows, power = [], value % w
    for _ in range(w.degree()):
        rows.append([int(power[k]) for k in range(w.degree())])
        power = power * nmod_poly([0, 1], w.modulus()) % w
    return nmod_mat(rows, w.modulus()).charpoly()


def power_sums(entry: dict, prime: int) -> tuple[nmod_poly, list[nmod_poly]]:
    """A type's eliminant, and the first n power sums of its points, by Newton's identities for each block."""
    w, unknowns = coordinates(entry["solution"], prime)
    named, zero = dict(zip(entry["solution"]["variables"], unknowns)), nmod_poly([], prime)
    totals = [zero] * sum(entry["parts"])
    for occurrences in set(entry["parts"]):
        e = [named.get(f"e{i}_{occurrences}", zero) * (-1) ** (i - 1) for i in range(1, len(totals) + 1)]
        sums: list[nmod_poly] = []
        for k in range(len(totals)):
            sums.append(sum((a * b for a, b in zip(e, reversed(sums))), e[k] * (k + 1)) % w)
        totals = [total + own * occurrences for total, own in zip(totals, sums)]
    return w, totals


def check_points(data: dict, solved: dict, found: dict, generator: random.Random) -> None:
    prime, n = data["characteristic"] or STAND_IN, len(data["variables"])
    require((found["points"], found["finite"]) == (solved["points"], solved["finite"]), f"solve has {solved['points']}, {solved['finite']}")
    require(found["orbits"] == sum(entry["orbits"] for entry in found["types"]), "the orbits do not add up")
    if solved["points"] == 0:
        return
    w, xs = coordinates(solved, prime)
    form, product = [generator.randrange(prime) for _ in range(n)], nmod_poly([1], prime)
    for entry in (entry for entry in found["types"] if entry["orbits"]):
        size = math.factorial(n) // math.prod(map(math.factorial, entry["parts"]))
        require((entry["size"], entry["solution"]["points"]) == (size, entry["orbits"]), "a size or a count is wrong")
        own, sums = power_sums(entry, prime)
        product *= characteristic_polynomial(sum(p * c for p, c in zip(sums, form)), own) ** size
    value = sum(x.pow_mod(k + 1, w) * c for x in xs for k, c in enumerate(form))
    require(product == characteristic_polynomial(value, w), "the orbits expand to other points")


def meet(a: list[str], b: list[str]) -> bool:
    return Fraction(a[0]) <= Fraction(b[1]) and Fraction(b[0]) <= Fraction(a[1])


def check_real(data: dict, found: dict, seed: int) -> int:
    """Returns the number of real orbits."""
    runs = rankdrop("real", data, "--threads", 1), rankdrop("orbits", data, "--real", "--threads", 1, "--seed", seed)
    require(all(run.returncode == 0 for run in runs), "".join(run.stderr for run in runs))
    expected, real = (json.loads(run.stdout) for run in runs)
    require(all(real[key] == found[key] for key in ("points", "orbits", "finite")), "--real has other totals")
    points = [point | {"box": sorted(point["box"], key=lambda side: Fraction(side[0]))} for point in expected["real"]]
    require(sum(orbit["size"] for orbit in real["real"]) == len(points), f"there are {len(points)} real points")
    for orbit in real["real"]:
        members = [point for point in points if all(map(meet, point["box"], orbit["box"]))]
        require(len(members) == orbit["size"], f"the orbit of {orbit['box']} has {len(members)} points")
        require("objective" not in data or meet(members[0]["objective"], orbit["objective"]), "the objective has another value")
        runs_of_sides = sorted((len(list(run)) for _, run in itertools.groupby(orbit["box"])), reverse=True)
        require(runs_of_sides == orbit["parts"], "the sides are not of the type")
    return len(real["real"])


def partitions(n: int, most: int) -> Iterator[list[int]]:
    yield from ([part, *rest] for part in range(min(n, most), 0, -1) for rest in partitions(n - part, part)) if n else [[]]


def infinite_types(data: dict) -> list[list[int]] | None:
    """`None` if Singular was stopped."""
    problem, names = build(data), data["variables"]
    script = f"ring r = {problem.characteristic or STAND_IN}, ({','.join(names)}), dp; ideal J;"
    script += f"ideal I = {','.join(map(str, problem.equations + problem.minors()))};"
    types = list(partitions(len(names), len(names)))
    for parts in types:
        firsts = [names[sum(parts[:k])] for k in range(len(parts))]
        equal = [f"{x} - {first}" for x, first in zip(names, (first for first, part in zip(firsts, parts) for _ in range(part)))]
        script += f"J = std(I + ideal({','.join(equal)}));"
        script += "".join(f"J = saturated(J, {h});" for h in [*problem.nonzero, *map(" - ".join, itertools.combinations(firsts, 2))])
        script += '"answer " + string(dim(J));\n'
    answers = singular(PROCEDURE + script + "quit;")
    return [parts for parts, answer in zip(types, answers) if int(answer) > 0] if len(answers) == len(types) else None


def exact_part(found: dict) -> list:
    return [entry | {"solution": [entry.get("solution", {}).get(key) for key in EXACT_KEYS]} for entry in found["types"]]


def check(seed: int, data: dict, signs: list[str], solved: dict) -> list[str]:
    """Returns what the problem has shown."""
    run, again = (rankdrop("orbits", data, "--threads", 1 + k, "--seed", seed + k) for k in range(2))
    require(run.returncode == again.returncode == 0, run.stderr + again.stderr)
    found = json.loads(run.stdout)
    check_points(data, solved, found, random.Random(seed))
    require(exact_part(found) == exact_part(json.loads(again.stdout)), "another seed gives another result")
    shown = ["finite" if found["finite"] else "with points beside curves" if found["points"] else "with curves alone"]
    shown += ["with multiple points"] * any(m["multiplicity"] > 1 for m in solved["multiplicities"])
    if not found["finite"] and (infinite := infinite_types(data)) is not None:
        verdicts = {tuple(entry["parts"]): entry["finite"] for entry in found["types"]}
        for parts in partitions(len(data["variables"]), len(data["variables"])):
            require(verdicts.get(tuple(parts), True) in (parts not in infinite, None), f"the infinite types are {infinite}")
        shown.append("with the infinite types confirmed")
    if data["characteristic"] == 0:
        shown += ["with real orbits"] * (check_real(data | {"inequalities": data.get("inequalities", []) + signs}, found, seed) > 0)
    return shown


def check_minimum(data: dict) -> str:
    hidden = json.loads(json.dumps(data).replace("x1", "(2*x1)")) | {"variables": data["variables"]}
    runs = [rankdrop("minimize", own, "--threads", 1) for own in (data, hidden)]
    require(all(run.returncode == 0 for run in runs), "".join(run.stderr for run in runs))
    found, expected = (json.loads(run.stdout) for run in runs)
    require(found["status"] == expected["status"], f"the status is {expected['status']}")
    require("value" not in found or meet(found["value"], expected["value"]), f"the minimum is {expected.get('value')}")
    for point in expected["real"]:
        box = [[str(2 * Fraction(end)) for end in point["box"][0]], *point["box"][1:]]
        same = [own["active"] for own in found["real"] if all(map(meet, own["box"], box))]
        require(same == [point["active"]] or not (found["all"] or expected["all"]), f"{point} is a minimizer")
    require(not expected["all"] or len(found["real"]) == len(expected["real"]), "there are fewer minimizers")
    return f"minimum right, with {'all' if found['all'] else 'some'} minimizers, beside {'all' if expected['all'] else 'some'}"


def run_batch(first: int) -> collections.Counter[str]:
    tally: collections.Counter[str] = collections.Counter()
    for seed in range(first, first + BATCH):
        kind, data, signs = symmetric(seed)
        run = rankdrop("solve", data, "--threads", 1)
        try:
            if "separates the" in run.stderr:
                tally["unchecked, since no linear form separates the points of `solve`"] += 1
                continue
            require(run.returncode == 0, f"solve: {run.stderr}")
            shown = check(seed, data, signs, json.loads(run.stdout))
            tally.update(["right", f"right, of the kind {kind}", *(f"right, {label}" for label in shown)])
        except WrongAnswer as error:
            tally["FAILED"] += 1
            print(f"seed {seed}: wrong: {error}\n{json.dumps(data)} {signs}", flush=True)
    for seed in range(first, first + BATCH, 5):
        try:
            tally[check_minimum(compact(seed))] += 1
        except WrongAnswer as error:
            tally["FAILED"] += 1
            print(f"seed {seed}: wrong minimum: {error}\n{json.dumps(compact(seed))}", flush=True)
    return tally


if __name__ == "__main__":
    run_all(run_batch, __doc__, 400)
