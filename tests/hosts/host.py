"""The Python or the Sage side of test_exchange.py. Usage: host.py python|sage FOLDER FILE..."""

import sys
from pathlib import Path

import rankdrop

host, folder, *files = sys.argv[1:]
if host == "sage":
    from passagemath_singular import QQ

    x, y = variables = QQ["x, y"].gens()
    r = QQ["x, y, r"].gen(2)
    linear, circles = 3 * x + 4 * y, [x**2 + y**2 - c for c in (25, 2, r)]
    line, product = 4 * x - 3 * y, x * y
else:
    variables = None
    linear, circles = "3x + 4y", [f"x^2 + y^2 = {c}" for c in (25, 2, "r")]
    line, product = "4x = 3y", "x y"

for kind, result in {
    "problem": rankdrop.problem(linear, circles[0]),
    "solution": rankdrop.critical_points(linear, circles[0]),
    "real": rankdrop.real_points(linear, circles[0], kernel=True),
    "complex": rankdrop.complex_points(linear, circles[0], kernel=True),
    "rational": rankdrop.rational_points(linear, circles[0], kernel=True),
    "optimum": rankdrop.minimize(linear, circles[0]),
    "samples": rankdrop.sample([circles[0], line]),
    "orbits": rankdrop.orbits(product, circles[1]),
    "real_orbits": rankdrop.real_orbits(product, circles[1]),
    "family": rankdrop.Family(linear, circles[2], parameters="r"),
}.items():
    result.save(Path(folder, f"{kind}.json"))

for file in files:
    result = rankdrop.load(file, variables)
    if isinstance(result, rankdrop.Family):
        result = result.real_points([25])
    elif isinstance(result, (rankdrop.ProblemFile, rankdrop.Solution)):
        result = rankdrop.real_points(result)
    if isinstance(result, rankdrop.Orbits):
        print(result.orbits, result.points)
    else:
        print(*(complex(point[name]).real for point in result.points for name in variables or "xy"))
