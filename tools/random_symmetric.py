"""Random symmetric problems in 2 to 4 variables. All kinds but the first are degenerate on purpose."""

from __future__ import annotations

import itertools
import random
from collections.abc import Callable


class Draw:
    """Polynomials as text, with coefficients so small that accidents are common."""

    def __init__(self, generator: random.Random, n: int) -> None:
        self.generator, self.n, self.xs = generator, n, [f"x{j + 1}" for j in range(n)]
        self.size = generator.choice([1, 2, 9])

    def number(self) -> str:
        return f"({self.generator.choice([-1, 1]) * self.generator.randint(1, self.size)})"

    def each(self, template: str) -> list[str]:
        return [template.replace("X", x) for x in self.xs]

    def total(self, template: str) -> str:
        return "(" + " + ".join(self.each(template)) + ")"

    def product(self, template: str) -> str:
        return "*".join(self.each(f"({template})"))

    def basic(self, k: int) -> str:
        """A power sum or an elementary symmetric function."""
        if k > self.n or self.generator.random() < 0.6:
            return self.total(f"X^{k}")
        return "(" + " + ".join(map("*".join, itertools.combinations(self.xs, k))) + ")"

    def symmetric(self, degree: int, density: float = 1.0, step: int = 1) -> str:
        factors = range(step, degree + 1, step)
        products = [ks for count in range(degree + 1) for ks in itertools.combinations_with_replacement(factors, count) if sum(ks) <= degree]
        kept = [ks for ks in products if ks == (degree,) or self.generator.random() < density]
        return "(" + " + ".join("*".join([self.number(), *map(self.basic, ks)]) for ks in kept or [()]) + ")"

    def family(self, degree: int) -> list[str]:
        terms = [f"X^{degree}", *(f"{self.symmetric(degree - k, 0.5)}*X^{k}" for k in range(degree) if self.generator.random() < 0.7)]
        return self.each(" + ".join(terms))

    def degree(self) -> int:
        return self.generator.randint(2, 4 if self.n > 2 else 6)

    def equations(self, density: float = 1.0) -> list[str]:
        count = self.generator.randint(0, self.n - 1)
        return [self.symmetric(self.generator.randint(1, 3) + (k > 0), density) for k in range(count)]


def generic(draw: Draw) -> dict:
    return {"objective": draw.symmetric(max(draw.degree(), draw.n)), "equations": draw.equations()}


def sparse(draw: Draw) -> dict:
    return {"objective": draw.symmetric(draw.degree(), 0.25), "equations": draw.equations(0.3)}


def low_degree(draw: Draw) -> dict:
    return {"objective": draw.symmetric(max(draw.n - 1, 2)), "equations": [draw.symmetric(2)][: draw.generator.randint(0, 1)]}


def even(draw: Draw) -> dict:
    return {"objective": draw.symmetric(4, 0.7, 2), "equations": [draw.symmetric(2, 0.7, 2)][: draw.generator.randint(0, 1)]}


def singular(draw: Draw) -> dict:
    cone = f"{draw.total('X^2')} + {draw.number()}*{draw.total('X')}^2 + {draw.generator.randint(0, 1)}*{draw.total('X^3')}"
    equation = draw.generator.choice([cone, f"{draw.symmetric(1)}*{draw.symmetric(2)}", draw.product("X - 1")])
    return {"objective": draw.symmetric(draw.generator.randint(1, 3) + (draw.n < 4), 0.6), "equations": [equation]}


def with_curves(draw: Draw) -> dict:
    """Critical points of a product: its factor's singular locus, or the whole of a squared factor, and some others."""
    factor = draw.generator.choice([draw.product("X"), f"{draw.symmetric(1)}^2", f"{draw.symmetric(2, 0.5)}^2"])
    return {"objective": f"{factor}*{draw.symmetric(draw.generator.randint(1, 2 if draw.n > 3 else 3), 0.6)}"}


def family(draw: Draw) -> dict:
    return {"equations": draw.family(draw.generator.randint(2, 3))}


def family_with_curves(draw: Draw) -> dict:
    """The points (a, ..., a, t) are solutions, so a curve passes through the coarser point (a, ..., a)."""
    a, others = draw.number(), f"({draw.total('X')} - X)"
    squares = f"({draw.total('X^2')} - X^2)"
    factor = draw.generator.choice([f"({others} - {draw.n - 1}*{a})", f"({draw.n - 1}*{squares} - {others}^2)"])
    return {"equations": draw.each(f"{factor}*(X - {a})")}


def overdetermined(draw: Draw) -> dict:
    roots = f"X*(X - 1)*(X - {draw.number()})"
    return {"equations": [*draw.each(roots), f"{draw.total('X')}*({draw.total('X^2')} - {draw.generator.randint(1, 3)})"]}


def matrix(draw: Draw) -> dict:
    rows = [draw.each("1"), draw.family(1), draw.family(draw.generator.randint(2, 3))][draw.generator.randint(0, 1) + (draw.n < 3) :]
    data = {"matrix": rows, "equations": [draw.symmetric(2 + k) for k in range(len(rows) - 1)]}
    return data | ({"matrix": [list(column) for column in zip(*rows)]} if draw.generator.random() < 0.5 else {})


def redundant(draw: Draw) -> dict:
    g = draw.symmetric(2)
    return {"objective": draw.symmetric(draw.degree(), 0.6), "equations": [g, f"{g}*{draw.symmetric(1)}"], "rank": 1}


def excluded(draw: Draw) -> dict:
    pairs = [f"{x} != {y}" for x, y in itertools.combinations(draw.xs[:3], 2)] if draw.n < 4 else []
    conditions = draw.generator.choice([draw.each("X != 0"), draw.each("X != 1"), [f"{draw.total('X')} != 0"], pairs])
    return draw.generator.choice([sparse, with_curves, family_with_curves])(draw) | {"inequalities": conditions}


def quotient(draw: Draw) -> dict:
    objective = draw.generator.choice([f"{draw.total('1/X')} + {draw.symmetric(2)}", f"{draw.symmetric(max(draw.n, 3), 0.5)}/{draw.symmetric(1)}"])
    return {"objective": objective, "equations": [draw.symmetric(2)][: draw.generator.randint(0, 1)]}


KINDS: list[Callable[[Draw], dict]] = [
    generic, sparse, low_degree, even, singular, with_curves, family, family_with_curves, overdetermined, matrix, redundant, excluded, quotient,
]  # fmt: skip


def symmetric(seed: int) -> tuple[str, dict, list[str]]:
    """A kind, a problem, and inequalities to select among its real points."""
    generator = random.Random(seed)
    kind, draw = KINDS[seed % len(KINDS)], Draw(generator, generator.randint(2, 4))
    data = {"variables": draw.xs, "characteristic": generator.choice([0, 0, 0, 0, 101, 65521, 2**31 - 1])} | kind(draw)
    pairs = [f"{x} + {y} >= 0" for x, y in itertools.combinations(draw.xs, 2)]
    signs = generator.choice([[], draw.each("X >= 0"), draw.each("-1 <= X < 1"), [f"{draw.total('X')} > 0"], pairs])
    return kind.__name__.replace("_", " "), data, signs


def compact(seed: int) -> dict:
    """An objective in four variables that attains its minimum, unless the set is empty."""
    draw = Draw(generator := random.Random(seed), 4)
    sphere, plane = f"{draw.total('X^2')} - {generator.randint(1, 4)}", f"{draw.total('X')} - {generator.randint(0, 2)}"
    equations, inequalities = generator.choice([
        ([sphere], []), ([sphere, plane], []), ([], [f"{sphere} <= 0"]), ([plane], [f"{sphere} <= 0"]),
        ([plane], draw.each("X >= 0")), ([sphere], draw.each("X >= 0")), ([], draw.each("-1 <= X <= 1")), ([plane], draw.each("0 <= X <= 1")),
        ([plane], draw.each("X > 0")),
    ])  # fmt: skip
    objective = draw.symmetric(generator.randint(2, 4 if len(inequalities) < 2 else 3), generator.choice([0.3, 1]))
    return {"variables": draw.xs, "objective": objective, "equations": equations, "inequalities": inequalities}
