"""Random problems that are degenerate on purpose: small ones, and mid-size ones of a few hundred paths."""

from __future__ import annotations

import random

FIELDS = [0, 0, 0, 0, 101, 103, 257, 1009, 30011, 32003, 65521, 536870909]
LARGE_FIELDS = [0, 0, 0, 0, 0, 0, 1009, 32003, 65521, 536870909]


def plain(generator: random.Random, variables: list[str], degree: int) -> str:
    def term() -> str:
        factors = generator.choices(variables, k=generator.randint(0, degree))
        return "*".join([f"({generator.choice([-3, -2, -1, -1, 1, 1, 2, 3])})", *factors])

    return "(" + "+".join(term() for _ in range(generator.randint(1, 3))) + ")"


def small(generator: random.Random) -> dict:
    n = generator.choice([1, 2, 2, 2, 2, 3, 3])
    s = generator.randrange(n)
    p = generator.choice([1, 2, 2, 3] if n < 3 else [1, 2, 2])
    variables = ["x", "y", "z"][:n]

    def some(degree: int) -> str:
        return plain(generator, variables, degree)

    degree, shared = (3 if n < 3 else 2), some(1)

    def polynomial() -> str:
        kinds = ["0", f"{shared}*{some(degree - 1)}", f"{some(1)}^2", f"{some(1)}*{some(1)}", some(degree)]
        return generator.choices(kinds, weights=[1, 3, 2, 2, 7])[0]

    data = {"variables": variables, "characteristic": generator.choice(FIELDS), "equations": [polynomial() for _ in range(s)]}
    if generator.random() < 0.15:
        return data | {"objective": f"{polynomial()}+{some(1)}*{polynomial()}"}
    return data | {"matrix": [[polynomial() for _ in range(n + p - s - 1)] for _ in range(p)]}


class Sparse:
    """Draws sparse polynomials in some variables."""

    def __init__(self, generator: random.Random, variables: list[str]) -> None:
        self.generator, self.variables = generator, variables

    def term(self, degree: int) -> str:
        coefficient = self.generator.choice([-1, 1]) * self.generator.randint(1, 9)
        return "*".join([f"({coefficient})", *self.generator.choices(self.variables, k=degree)])

    def polynomial(self, degree: int, lowest: int = 0) -> str:
        degrees = [degree, degree, lowest, *(self.generator.randint(lowest, degree) for _ in range(self.generator.randint(1, 6)))]
        powers = [f"({self.generator.randint(1, 9)})*{x}^{degree}" for x in self.variables if self.generator.random() < 0.6]
        return "(" + "+".join([*map(self.term, degrees), *powers]) + ")"


def twisted(generator: random.Random, draw: Sparse, degrees: list[int], is_over_q: bool) -> list[str]:
    """Polynomials of these degrees, with one kind of degeneracy or none."""
    polynomials = [draw.polynomial(degree) for degree in degrees]
    d, e = degrees[0], degrees[-1]
    match generator.choice(["none", "origin", "square", "factor", "curve", "top", "even", "close", "far"]):
        case "origin":
            return [draw.polynomial(degree, min(degree, generator.randint(1, 2))) for degree in degrees]
        case "square" if d > 1:
            polynomials[0] = f"{draw.polynomial(1)}^2*{draw.polynomial(d - 2)}"
        case "factor":
            shared = draw.polynomial(1)
            polynomials[0], polynomials[-1] = f"{shared}*{draw.polynomial(d - 1)}", f"{shared}*{draw.polynomial(e - 1)}"
        case "curve":
            forms = [draw.polynomial(1) for _ in draw.variables[1:]]
            return ["(" + "+".join(f"{form}*{draw.polynomial(degree - 1)}" for form in forms) + ")" for degree in degrees]
        case "top" if e >= d:
            polynomials[-1] = f"({polynomials[0]}*{draw.polynomial(e - d)}+{draw.polynomial(e - 1)})"
        case "even":
            last = draw.variables[-1]
            return [draw.polynomial(max(1, degree - 1)).replace(last, f"({last}^2)") for degree in degrees]
        case "close" if is_over_q and d > 1:
            form = draw.polynomial(1)
            polynomials[0] = f"({form}^2-1/10^{generator.choice([9, 25, 61])})*{draw.polynomial(d - 2)}"
        case "far" if is_over_q:
            polynomials[0] = f"({draw.polynomial(d - 1)}+{draw.polynomial(d, d)}/10^{generator.choice([6, 15])})"
    return polynomials


def mid_size(generator: random.Random) -> dict:
    """The caller draws again until the number of paths suits it."""
    n, characteristic = generator.choice([2, 3, 3, 3, 4, 4]), generator.choice(LARGE_FIELDS)
    variables = ["x", "y", "z", "u"][:n]
    draw, most = Sparse(generator, variables), {2: 11, 3: 5, 4: 3}[n]
    data: dict = {"variables": variables, "characteristic": characteristic}

    def polynomials(count: int, highest: int) -> list[str]:
        degrees = sorted(generator.randint(max(1, highest // 2), highest) for _ in range(count))
        return twisted(generator, draw, degrees, characteristic == 0)

    match generator.choice(["square", "square", "defined", "matrix", "matrix", "critical", "singular"]):
        case "square":
            return data | {"matrix": [polynomials(n, most + 1)]}
        case "defined":
            definitions = [f"a-{draw.term(2)}-{draw.term(0)}", f"3*b-a*{draw.term(1)}"]
            row = [f"{f}+{generator.choice('ab')}" for f in polynomials(n, most)]
            return data | {"variables": ["a", *variables[:-1], "b", variables[-1]], "matrix": [[*definitions, *row]]}
        case "matrix":
            p, s = generator.choice([2, 2, 3]), generator.randrange(n)
            q = n + p - s - 1
            entries = polynomials(p * q + s, max(2, most // p + s))
            generator.shuffle(entries)
            return data | {"matrix": [entries[i * q : (i + 1) * q] for i in range(p)], "equations": entries[p * q :]}
        case "critical":
            *equations, objective = polynomials(generator.randint(1, n), most + 1)
            return data | {"objective": objective, "equations": equations}
    a, b = draw.polynomial(generator.randint(1, max(1, most // 3))), draw.polynomial(1)
    surface = f"{a}^2*{draw.polynomial(generator.randint(0, 2))}+{b}^2*{draw.polynomial(generator.randint(1, 2))}"
    distance = "+".join(f"({x}-({generator.randint(-9, 9)}))^2" for x in variables)
    return data | {"objective": distance, "equations": [surface]}
