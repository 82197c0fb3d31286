"""Draws docs/families.svg: how many points of an ellipse have a critical distance from (u, v), over a grid."""

from __future__ import annotations

import argparse
import itertools
import json
import subprocess
from collections import Counter

from harness import RANKDROP, ROOT

# Grid points and pixels in a unit, and the grid points on each side of the origin.
STEPS, PIXELS, REACH = 40, 60, 140
COLOURS = {2: "#e8eef7", 3: "#222222", 4: "#f0a848"}
WORDS = {2: "2 real points", 3: "3, one of them double", 4: "4 real points"}


def real_counts(grid: range) -> list[list[int]]:
    rows = "u,v\n" + "".join(f"{u}/{STEPS},{-v}/{STEPS}\n" for v in grid for u in grid)
    command = [RANKDROP, "real", str(ROOT / "examples/ellipse-family.json"), "--values", "-", "--json"]
    lines = subprocess.run(command, input=rows, capture_output=True, text=True, check=True).stdout.splitlines()
    counts = [len(json.loads(line)["real"]) for line in lines]
    return [counts[start : start + len(grid)] for start in range(0, len(counts), len(grid))]


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    counts = real_counts(range(-REACH, REACH + 1))
    totals, strokes = Counter(itertools.chain(*counts)), dict.fromkeys(COLOURS, "")
    for y, row in enumerate(counts):
        for count, cells in itertools.groupby(range(len(row)), row.__getitem__):
            first, *rest = cells
            strokes[count] += f"M{first} {y}h{len(rest) + 1}"
    size = len(counts) * PIXELS / STEPS
    middle = size / 2
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="-30 -10 {size + 220} {size + 45}" width="{size + 220}"',
        ' font-family="sans-serif" font-size="14"><rect x="-30" y="-10" width="100%" height="100%" fill="white"/>',
        f'<g transform="scale({PIXELS / STEPS}) translate(0 0.5)" shape-rendering="crispEdges">',
        *(f'<path stroke="{COLOURS[count]}" d="{strokes[count]}"/>' for count in sorted(totals)),
        f'</g><ellipse cx="{middle}" cy="{middle}" rx="{2 * PIXELS}" ry="{PIXELS}" fill="none" stroke="#234f8c"/>',
        f'<text x="{size - 8}" y="{size + 20}">u</text><text x="-18" y="8">v</text>',
    ]
    for tick in range(-3, 4):
        parts.append(f'<text x="{middle + tick * PIXELS}" y="{size + 20}" text-anchor="middle">{tick}</text>')
        parts.append(f'<text x="-8" y="{middle - tick * PIXELS + 5}" text-anchor="end">{tick}</text>')
    for k, count in enumerate(sorted(totals)):
        parts.append(f'<rect x="{size + 15}" y="{25 * k}" width="14" height="14" fill="{COLOURS[count]}"/>')
        parts.append(f'<text x="{size + 36}" y="{25 * k + 12}">{WORDS[count]}</text>')
    (ROOT / "docs/families.svg").write_text("\n".join([*parts, "</svg>\n"]))
    print(dict(totals))


if __name__ == "__main__":
    main()
