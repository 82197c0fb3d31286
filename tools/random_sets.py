"""Random optimization problems in 2 and 3 variables, rich in squares, products, ties, strict inequalities and unbounded sets."""

from __future__ import annotations

import itertools
import random
from dataclasses import dataclass


@dataclass
class Optimization:
    variables: list[str]
    numerator: str
    denominator: str
    equations: list[str]
    # Each is a polynomial, and its relation to zero.
    inequalities: list[tuple[str, str]]

    def file(self) -> dict:
        return {
            "variables": self.variables,
            "objective": self.numerator if self.denominator == "1" else f"({self.numerator})/({self.denominator})",
            "equations": self.equations,
            "inequalities": [f"{h} {relation} 0" for h, relation in self.inequalities],
        }


class Draws(random.Random):
    """Small coefficients and few terms make coincidences common."""

    variables: list[str]

    def polynomial(self, degree: int) -> str:
        def of_degree(k: int) -> list[tuple[str, ...]]:
            return list(itertools.combinations_with_replacement(self.variables, k))

        lower = [monomial for k in range(degree + 1) for monomial in of_degree(k)]
        monomials = {self.choice(of_degree(degree)), *self.sample(lower, min(len(lower), self.randint(1, 4)))}
        return "(" + " + ".join("*".join([str(self.choice([-3, -2, -1, -1, 1, 1, 1, 2, 3])), *m]) for m in sorted(monomials)) + ")"

    def low(self) -> str:
        return self.polynomial(self.choice([1, 1, 2]))

    def ball(self) -> str:
        center = [self.choice([0, 0, 0, 1, -1]) for _ in self.variables]
        return f"({self.choice([1, 1, 2, 4, 9])} - " + " - ".join(f"({x} - {a})^2" for x, a in zip(self.variables, center, strict=True)) + ")"

    def symmetric(self) -> str:
        """Its optima come in pairs."""
        f, (x, y) = self.polynomial(self.choice([2, 3, 4])), self.sample(self.variables, 2)
        image = f.replace(x, f"(-{x})") if self.random() < 0.5 else f.translate(str.maketrans(x + y, y + x))
        return f"({f} + {image})"

    def singular(self) -> str:
        x, y, z = (f"({v} - {self.choice([0, 0, 1])})" for v in self.sample(self.variables, 2) + [self.choice(self.variables)])
        return self.choice([f"({y}^2 - {x}^3)", f"({y}^2 - {x}^2*{z})", f"({x}*{y} - {z}^2)", f"({y}^2 - {x}^2*({x} - 1))"])

    def constraint(self) -> str:
        kinds = [
            lambda: self.polynomial(1),
            lambda: self.polynomial(2),
            lambda: self.polynomial(3),
            self.ball,
            self.singular,
            lambda: f"{self.low()}*{self.low()}",
            lambda: f"{self.choice(['', '-'])}{self.low()}^2",
            lambda: f"{self.choice(['', '-'])}({self.low()}^2 + {self.low()}^2)",
        ]
        return self.choices(kinds, [6, 4, 1, 4, 1.5, 2, 1.5, 1])[0]()

    def objective(self) -> str:
        kinds = [
            lambda: self.polynomial(self.randint(1, 4)),
            lambda: f"{self.low()}^2",
            lambda: f"{self.low()}^2 + {self.polynomial(2)}^2",
            lambda: f"{self.low()}^2 + {self.polynomial(1)}",
            lambda: f"{self.low()}*{self.low()}",
            lambda: f"({self.polynomial(1)}*{self.polynomial(1)})^2",
            lambda: f"-{self.ball()}",
            lambda: "{0}^2 + ({0}*{1} - 1)^2".format(self.polynomial(1), self.choice(self.variables)),
            self.symmetric,
        ]
        return self.choices(kinds, [5, 2, 3, 1, 2, 1, 2, 1, 3])[0]()


def optimization(seed: int) -> Optimization:
    draws = Draws(seed)
    draws.variables = ["x", "y", "z"][: draws.choice([2, 3])]
    numerator, denominator = draws.objective(), "1"
    if draws.random() < 0.12:
        numerator, denominator = draws.low(), draws.choice([draws.low(), f"1 + {draws.low()}^2"])
    equations = [draws.constraint() for _ in range(draws.choices([0, 1, 2], [5, 4, 1])[0])]
    relations = draws.choices([">=", ">", "!="], [12, 5, 1], k=draws.choices([0, 1, 2, 3], [3, 4, 3, 1])[0])
    inequalities = [(draws.constraint(), relation) for relation in relations]
    if draws.random() < 0.1:
        inequalities += [(f"{draws.choice([1, 2])} {sign} {x}", ">=") for x in draws.variables for sign in "+-"]
    return Optimization(draws.variables, numerator, denominator, equations, inequalities)
