"""Plots the time of `solve` against the number of points, for the distance to dense surfaces of growing degree."""

from __future__ import annotations

import argparse
import itertools
import json
import math
import random
import tempfile
from pathlib import Path

from compare import add_flags, compare
from harness import print_header, print_row

COLOURS = {"msolve": "#b3541e", "rankdrop": "#1f5fa8"}


def distance_problem(degree: int) -> dict:
    """A generic surface of degree d in space has d (d^2 - d + 1) critical points of the distance from a generic point."""
    generator = random.Random(degree)
    exponents = (e for e in itertools.product(range(degree + 1), repeat=3) if sum(e) <= degree)
    surface = "".join(f"{generator.choice('+-')}{generator.randint(1, 99)}*x^{i}*y^{j}*z^{k}" for i, j, k in exponents)
    points = degree * (degree**2 - degree + 1)
    return {
        "variables": ["x", "y", "z"],
        "objective": "(x - 18)^2 + (y - 73)^2 + (z - 98)^2",
        "equations": [surface],
        "expected": {"points": points, "multiplicities": {"1": points}},
    }


def plot(series: dict[str, list[tuple[int, float]]]) -> str:
    """Both axes are logarithmic."""

    def x(points: float) -> float:
        return round(70 + 220 * math.log10(points / 10), 1)

    def y(seconds: float) -> float:
        return round(330 - 50 * math.log10(seconds / 0.001), 1)

    parts = ['<rect width="640" height="380" fill="white"/>']
    for points in (10, 30, 100, 300, 1000, 3000):
        parts.append(f'<path d="M{x(points)} 30V330" stroke="#ddd"/>')
        parts.append(f'<text x="{x(points)}" y="348" text-anchor="middle">{points}</text>')
    for seconds in (0.001, 0.01, 0.1, 1, 10, 100, 1000):
        parts.append(f'<path d="M70 {y(seconds)}H615" stroke="#ddd"/>')
        parts.append(f'<text x="62" y="{y(seconds) + 4}" text-anchor="end">{seconds} s</text>')
    parts.append('<text x="342" y="370" text-anchor="middle">points</text>')
    for row, (name, values) in enumerate(series.items()):
        places = [(x(points), y(seconds)) for points, seconds in values]
        line = " ".join(f"{across},{down}" for across, down in places)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{COLOURS[name]}" stroke-width="2"/>')
        parts += [f'<circle cx="{across}" cy="{down}" r="3" fill="{COLOURS[name]}"/>' for across, down in places]
        parts.append(f'<text x="85" y="{52 + 20 * row}" fill="{COLOURS[name]}">{name}</text>')
    head = '<svg xmlns="http://www.w3.org/2000/svg" width="640" height="380" font-family="sans-serif" font-size="13">'
    return "\n".join([head, *parts, "</svg>", ""])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_flags(parser)
    parser.add_argument("picture", type=Path)
    parser.add_argument("--degrees", type=int, nargs="+", default=[3, 4, 5, 6, 7, 8, 10, 12])
    options = parser.parse_args()
    series: dict[str, list[tuple[int, float]]] = {name: [] for name in COLOURS}
    print_header("points", "rankdrop", "msolve")
    with tempfile.TemporaryDirectory() as folder:
        for degree in options.degrees:
            path, problem = Path(folder, "problem.json"), distance_problem(degree)
            path.write_text(json.dumps(problem))
            (ours, theirs), points = compare("solve", path, options), problem["expected"]["points"]
            series["rankdrop"].append((points, ours.seconds))
            series["msolve"] += [] if theirs.was_stopped else [(points, theirs.seconds)]
            print_row(points, f"{ours.seconds:.3g} s", f"{'over ' * theirs.was_stopped}{theirs.seconds:.3g} s")
    options.picture.write_text(plot(series))


if __name__ == "__main__":
    main()
