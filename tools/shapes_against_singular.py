"""Compares rankdrop with Singular on random problems of other shapes than the paper's, over Q and over primes from 2.

Singular saturates the ideal of the equations and minors by what must not vanish, and gives the matrices of the variables on
its isolated part. They decide `solve`, `rational`, and whether a refusal for want of a linear form is true. Over Q, `real`
under inequalities is compared with signs in the number fields of the checked parametrization.
"""

from __future__ import annotations

import collections
import functools
import itertools
import json
import math
import random

import flint
from against_singular import (
    BATCH,
    PROCEDURE,
    STAND_IN,
    check_against,
    rankdrop,
    run_all,
    singular,
)
from check import WrongAnswer, require, residue
from problems import Problem, build
from random_shapes import shaped

# A refusal is checked if there are at most so many linear forms.
MOST_FORMS = 20000

MATRICES = """
proc matrices(ideal I, ideal excluded, int counts) {
  for (int k = 1; k <= ncols(excluded); k++) { I = saturated(I, excluded[k]); }
  list found = isolated_part(I);
  ideal J = found[2];
  if (dim(J) < 0) { return(string(found[1]) + ",0,0"); }
  ideal basis = kbase(J);
  int distinct;
  if (counts) { distinct = vdim(std(finite_radical(J))); }
  string answer = string(found[1]) + "," + string(distinct) + "," + string(size(basis));
  for (k = 1; k <= nvars(basering); k++) { answer = answer + "," + string(coeffs(reduce(var(k) * basis, J), basis)); }
  return(answer);
}
proc finite_radical(ideal J) {
  option(redSB);
  ideal minimal = finduni(std(J));
  for (int k = 1; k <= ncols(minimal); k++) { J = J + product(factorize(minimal[k], 1)); }
  return(J);
}
"""


def script(problem: Problem, counts: bool) -> str:
    ideal = ",".join(map(str, problem.equations + problem.minors()))
    excluded = ",".join(map(str, ["1", *problem.nonzero]))
    ring = f"ring r = {problem.characteristic or STAND_IN}, ({','.join(problem.ring.names())}), dp;"
    return f'{ring} "answer " + matrices(ideal({ideal}), ideal({excluded}), {int(counts)}); kill r;\n'


class Quotient:
    """Singular's answer."""

    def __init__(self, answer: str, prime: int) -> None:
        self.dimension, self.distinct, self.size, *entries = map(int, answer.split(","))
        self.prime, cells = prime, self.size**2
        self.matrices = [flint.nmod_mat(self.size, self.size, entries[k : k + cells], prime) for k in range(0, len(entries), cells or 1)]
        self.one = flint.nmod_mat(self.size, self.size, [int(k % (self.size + 1) == 0) for k in range(cells)], prime)

    def of_form(self, form: list[int]) -> flint.nmod_mat:
        return functools.reduce(lambda a, b: a + b, (x * (c % self.prime) for x, c in zip(self.matrices, form)))

    def multiplicity(self, point: list[int]) -> int:
        powers = [(x - self.one * c) ** self.size for x, c in zip(self.matrices, point)]
        return self.size - flint.nmod_mat([row for power in powers for row in power.tolist()], self.prime).rank() if self.size else 0

    def rational(self) -> dict[tuple[int, ...], int]:
        values = [[int(root) for root, _ in x.charpoly().roots()] for x in self.matrices]
        counted = {point: self.multiplicity(list(point)) for point in itertools.product(*values) if values}
        return {point: count for point, count in counted.items() if count}

    def has_separating_form(self) -> bool:
        forms = itertools.product(range(self.prime), repeat=len(self.matrices))
        return any(sum(f.degree() for f, _ in self.of_form(list(form)).charpoly().factor()[1]) == self.distinct for form in forms)


def check_rational(problem: Problem, quotient: Quotient, result: dict, solved: dict | None) -> None:
    found = {tuple(residue(c, quotient.prime) for c in point["point"]): point["multiplicity"] for point in result["rational"]}
    require(len(found) == len(result["rational"]) and result["finite"] == (quotient.dimension < 1), "rational: repeats, or finite")
    if problem.characteristic:
        require(found == quotient.rational(), f"the rational points are {quotient.rational()}")
    elif solved:
        require(all(quotient.multiplicity(list(point)) == count for point, count in found.items()), "a rational point is wrong")
        factors = flint.fmpz_poly([int(c) for c in solved["eliminant"]]).factor()[1]
        require(len(found) == sum(f.degree() == 1 for f, _ in factors), "a rational point is missing")


def feasible_count(problem: Problem, solved: dict) -> tuple[int, int]:
    """The real points that satisfy the inequalities, and how many signs are zero."""
    w, feasible, zeros = flint.fmpq_poly([int(c) for c in solved["eliminant"]]), 0, 0
    flint.ctx.prec = 20000
    for factor, _ in w.factor()[1]:
        inverse = w.derivative().xgcd(factor)[1]
        xs = [flint.fmpq_poly([int(c) for c in x["numerator"]]) * inverse / int(x["scale"]) % factor for x in solved["coordinates"]]
        zero = flint.fmpq_poly([])
        values = [sum((math.prod((x ** int(e) for x, e in zip(xs, es)), start=zero + c) for es, c in h.terms()), zero) % factor for h, _ in problem.signs]
        for root in (root.real for root, _ in factor.numer().complex_roots() if root.imag == 0):
            balls = [flint.arb_poly(value.coeffs())(root) for value in values]
            require(all(value == 0 or not ball.contains(0) for value, ball in zip(values, balls)), "the reference needs more precision")
            feasible += all(not is_strict if value == 0 else ball > 0 for value, ball, (_, is_strict) in zip(values, balls, problem.signs))
            zeros += values.count(zero)
    return feasible, zeros


def check(seed: int, data: dict, signs: list[str], solved: dict | None, answer: str) -> list[str]:
    """Returns what the problem has shown."""
    problem, flags = build(data), ("--threads", 1, "--seed", seed)
    quotient, shown = Quotient(answer, problem.characteristic or STAND_IN), []
    if solved:
        entries = quotient.of_form([int(c) for c in solved["linear_form"]]).entries() if quotient.size else []
        check_against(data, [], solved, ",".join(map(str, [quotient.dimension, quotient.size, *entries])))
        shown += ["with points"] * (solved["points"] > 0) + ["with points beside curves"] * (solved["points"] > 0 and not solved["finite"])
        shown += ["with multiple points"] * any(m["multiplicity"] > 1 for m in solved["multiplicities"])
        shown += ["with more points than the prime"] * (solved["points"] > problem.characteristic > 0)
        shown += ["by loops alone"] * ("rank" in data and solved["method"] == "numeric" and solved["completeness"] == "bound")
    elif problem.characteristic ** len(data["variables"]) <= MOST_FORMS:
        require(quotient.size > 0 and not quotient.has_separating_form(), "it was refused, but a linear form separates the points")
        shown.append("refused, and no linear form separates the points")
    rational = rankdrop("rational", data, *flags)
    require(rational.returncode == 0, rational.stderr)
    check_rational(problem, quotient, json.loads(rational.stdout), solved)
    if solved and problem.characteristic == 0:
        selected = data | {"inequalities": data.get("inequalities", []) + signs}
        real, (feasible, zeros) = rankdrop("real", selected, *flags), feasible_count(build(selected), solved)
        require(real.returncode == 0 and len(json.loads(real.stdout)["real"]) == feasible, f"{feasible} points satisfy {signs} {real.stderr}")
        shown += ["with a sign that is zero"] * (zeros > 0)
    return shown


def run_batch(first: int) -> collections.Counter[str]:
    tally: collections.Counter[str] = collections.Counter()
    pending = []
    for seed in range(first, first + BATCH):
        kind, data, signs = shaped(random.Random(seed))
        run = rankdrop("solve", data, "--threads", 1, "--seed", seed)
        if run.returncode == 0 or "separates the" in run.stderr and "was tried" not in run.stderr:
            pending.append((seed, kind, data, signs, json.loads(run.stdout or "null")))
        else:
            tally["FAILED"] += 1
            print(f"seed {seed}: {run.stderr.strip()}\n{json.dumps(data)}", flush=True)
    while pending:
        answers = singular(PROCEDURE + MATRICES + "".join(script(build(data), not solved) for _, _, data, _, solved in pending) + "quit;")
        for (seed, kind, data, signs, solved), answer in zip(pending, answers, strict=False):
            try:
                field = "over Q" if data["characteristic"] == 0 else "modulo a prime " + ("up to 11" if data["characteristic"] < 12 else "above 11")
                tally.update(["right", *(f"right, {label}" for label in [kind, field, *check(seed, data, signs, solved, answer)])])
            except WrongAnswer as error:
                tally["FAILED"] += 1
                print(f"seed {seed}: wrong: {error}\n{json.dumps(data)}", flush=True)
        tally["unchecked, since Singular was stopped"] += len(answers) < len(pending)
        pending = pending[len(answers) + 1 :]
    return tally


if __name__ == "__main__":
    run_all(run_batch, __doc__, 3000)
