"""Random problems that do not have the paper's shape, over Q and over primes from 2.

Most are made to have solutions: their polynomials are drawn from the ideal of a few planted points or of a smaller system.
"""

from __future__ import annotations

import random

from random_problems import plain

FIELDS = [0, 0, 0, 0, 0, 0, 2, 2, 3, 3, 5, 7, 11, 101, 32003, 536870909]
KINDS = ["ordinary", "overdetermined", "beside curves", "grid", "pencil", "low rank", "symmetric", "redundant", "division"]


class Shapes:
    def __init__(self, generator: random.Random) -> None:
        self.generator = generator
        self.characteristic = generator.choice(FIELDS)
        self.variables: list[str] = []

    def use(self, count: int) -> None:
        self.variables = ["x", "y", "z", "u", "v", "w"][:count]

    def some(self, degree: int) -> str:
        return plain(self.generator, self.variables, degree)

    def affine(self) -> str:
        return "(" + "+".join(f"({self.generator.randint(-4, 4)})*{x}" for x in ["1", *self.variables]) + ")"

    def full(self, degree: int) -> str:
        return self.affine() if degree == 1 else f"({self.affine()}*{self.full(degree - 1)}+{self.some(degree)}+{self.affine()})"

    def any(self, degree: int) -> str:
        kinds = [self.full(degree), self.some(degree), f"{self.some(1)}*{self.some(max(degree - 1, 0))}", f"{self.some(1)}^{degree}"]
        return self.generator.choices(kinds, weights=[5, 3, 2, 1])[0]

    def unit(self) -> str:
        """A polynomial that is neither constant nor zero modulo any prime."""
        first, *others = self.generator.sample(self.variables, len(self.variables))
        rest = plain(self.generator, others, 2) if others else str(self.generator.randint(-2, 2))
        return self.generator.choice([first, f"({first}+{rest})", f"({first}+{self.generator.randint(-2, 2)})"])

    def members(self, generators: list[str], count: int) -> list[str]:
        """Elements of their ideal."""
        return ["+".join(f"{self.some(self.generator.choice([0, 0, 1]))}*({g})" for g in generators) for _ in range(count)]

    def ordinary(self) -> dict:
        self.use(self.generator.randint(1, 4))
        return {"equations": [self.any(self.generator.randint(1, 6 - len(self.variables))) for _ in self.variables]}

    def overdetermined(self) -> dict:
        self.use(self.generator.randint(1, 3))
        ideals = [[self.any(self.generator.randint(1, 2)) for _ in self.variables] for _ in range(2)]
        first, second = ideals[0], self.generator.choice([*ideals, ideals[1][1:] or ["1"], ["1"]])
        products = [f"{f}*{g}" for f in first for g in second]
        return {"equations": products + self.members(first, self.generator.randint(1, 2))}

    def beside_curves(self) -> dict:
        """The product of two ideals. The points of the first may lie on the curves of the second."""
        self.use(self.generator.randint(2, 3))
        points = [self.any(self.generator.randint(1, 2)) for _ in self.variables]
        curve = [self.any(self.generator.randint(1, 2)) for _ in range(self.generator.randint(1, len(self.variables) - 1))]
        return {"equations": [f"{f}*{g}" for f in points for g in curve]}

    def grid(self) -> dict:
        """Many points with few values in each coordinate."""
        self.use(self.generator.randint(1, 4))

        def factor(x: str) -> str:
            c = self.generator.randint(-2, 2)
            return self.generator.choice([f"({x}-({c}))", f"({x}^2-{x})", f"({x}^2+{x}+1)", f"({x}^2-2)", f"({x}^3-{x}-1)"])

        repeats = 2 if len(self.variables) < 3 else 1
        sides = ["*".join(factor(x) for _ in range(self.generator.randint(1, repeats))) for x in self.variables]
        return {"equations": sides + [f"{self.unit()}*{self.unit()}*{self.unit()}"] * self.generator.randint(0, 1)}

    def product(self, p: int, q: int, rank: int, is_symmetric: bool = False) -> list[list[str]]:
        """A matrix that has this rank on the zeros of n random polynomials."""
        ideal = [self.any(self.generator.randint(1, 2)) for _ in self.variables]
        left = [[self.some(1) for _ in range(rank)] for _ in range(p)]
        right = left if is_symmetric else [[self.some(0) for _ in range(rank)] for _ in range(q)]
        entries = [["+".join([*(f"{a}*{b}" for a, b in zip(row, column)), *self.members(ideal, 1)]) for column in right] for row in left]
        return [[entries[min(i, j)][max(i, j)] if is_symmetric else entries[i][j] for j in range(q)] for i in range(p)]

    def pencil(self) -> dict:
        """Too many maximal minors."""
        self.use(self.generator.randint(1, 2))
        p = self.generator.randint(2, 3)
        matrix = self.product(p, p + len(self.variables) + self.generator.randint(0, 1), p - self.generator.choice([1, 1, 2]))
        return {"matrix": self.generator.choice([matrix, [list(column) for column in zip(*matrix)]])}

    def low_rank(self) -> dict:
        p, q, rank, s = self.generator.choice([(3, 3, 1, 0), (3, 3, 1, 0), (3, 3, 1, 1), (4, 4, 2, 0), (3, 4, 1, 0), (2, 2, 0, 0)])
        self.use((p - rank) * (q - rank) + s)
        style = self.generator.choice(["generic", "generic", "sparse", "origin"])

        def entry() -> str:
            return self.affine() if style == "generic" or self.generator.random() < 0.4 else self.some(1)

        matrix = [[entry() for _ in range(q)] for _ in range(p)]
        if style == "origin":
            matrix = [[f"({f})-({self.at_origin(f)})" for f in row] for row in matrix]
        if len(self.variables) == 4:
            matrix[0][0] += f"+{self.some(2)}" * self.generator.randint(0, 1)
        return {"matrix": matrix, "rank": rank, "equations": [self.any(2) for _ in range(s)]}

    def at_origin(self, f: str) -> str:
        return f.translate({ord(x): "0" for x in self.variables})

    def symmetric(self) -> dict:
        if self.generator.random() < 0.3:
            self.use(self.generator.randint(1, 2))
            return {"matrix": self.product(3, 3, 1, True), "rank": 1}
        p, rank, is_hankel = self.generator.choice([(3, 1, False), (4, 2, False), (3, 1, True), (4, 2, True), (4, 1, True)])
        self.use(2 * (p - rank) - 1 if is_hankel else 3)
        entries = [self.affine() if self.generator.random() < 0.8 else self.some(1) for _ in range(p * p)]
        return {"matrix": [[entries[i + j if is_hankel else min(i, j) * p + max(i, j)] for j in range(p)] for i in range(p)], "rank": rank}

    def redundant(self) -> dict:
        """Critical points on a variety with more equations than its codimension."""
        self.use(3)
        if self.generator.random() < 0.5:
            a, b, c, d, e, f = (self.affine() for _ in range(6))
            equations, rank = [f"{a}*{e}-{b}*{d}", f"{a}*{f}-{c}*{d}", f"{b}*{f}-{c}*{e}"], 2
        else:
            rank = self.generator.randint(1, 3)
            equations = [self.any(2) for _ in range(rank)]
            equations += self.members(equations, self.generator.randint(0, 2))
        return {"objective": self.full(self.generator.randint(1, 2)), "equations": equations, "rank": rank}

    def division(self) -> dict:
        self.use(self.generator.randint(1, 3))
        n, units = len(self.variables), [self.unit(), self.unit()]

        def quotient() -> str:
            u, v = self.generator.choices(units, k=2)
            f, g = self.any(self.generator.randint(1, 2)), self.some(1)
            return self.generator.choice([f, f"{f}/{u}", f"{g}/{u}^2+{self.some(1)}", f"{g}/{u}-1/({u}*{v})", f"{f}*{u}/{u}", f"{g}+1/(1/{u})"])

        match self.generator.choice(["equations", "matrix", "objective"] if n < 3 else ["equations"]):
            case "equations":
                return {"equations": [quotient() for _ in range(n)]}
            case "matrix":
                return {"matrix": [[quotient() for _ in range(n + 1)] for _ in range(2)]}
        return {"objective": quotient(), "equations": [quotient() for _ in range(self.generator.randrange(n))]}


def shaped(generator: random.Random) -> tuple[str, dict, list[str]]:
    """Its kind, a problem, and inequalities that may be added to select real points."""
    draw, kind = Shapes(generator), generator.choice(KINDS)
    data = getattr(draw, kind.replace(" ", "_"))()
    data |= {"variables": draw.variables, "characteristic": draw.characteristic}
    if generator.random() < 0.3:
        data["inequalities"] = [f"{draw.unit()}*{generator.choice(['1', draw.unit()])} != 0" for _ in range(generator.randint(1, 2))]
    # A polynomial of the problem is zero at its points, and so are those of a grid at some.
    zeros = [f for f in data.get("equations", []) if "/" not in f][:1]
    sides = [draw.unit(), draw.some(2), f"{draw.unit()}-{draw.unit()}", *zeros, *(f"{f}+1/10^90" for f in zeros)]
    return kind, data, [f"{generator.choice(sides)} {generator.choice(['>=', '>=', '>', '<=', '<'])} 0" for _ in range(generator.randint(1, 2))]
