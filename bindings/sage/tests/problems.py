"""The project's problem files, and the answer that the paper prints."""

import doctest
import json
import re
from pathlib import Path

import rankdrop

ROOT = Path(__file__).resolve().parents[3]
LONG = "benches/problems/large-critical"

# R_1 in section 6 of Labahn, Safey El Din, Schost and Vu, from the constant term up.
PAPER_PRIME = 65521
PAPER_ELIMINANT = [26489, 49870, 13474, 37694, 47501, 21370, 42474, 1022, 27502, 1]
PAPER_COORDINATES = [
    [9600, 19357, 16460, 8948, 32212, 29265, 23045, 28497, 19690],
    [64778, 59636, 34993, 13559, 32994, 34031, 48429, 24119, 26426],
    [0, 1],
]


def load(name):
    return json.loads((ROOT / f"{name}.json").read_text())


def solve_file(name, convert=str, **options):
    """Solves a problem file, with ``convert`` applied to each polynomial."""
    problem = load(name)
    equations = [convert(g) for g in problem.get("equations", [])]
    options = {"variables": problem["variables"], "characteristic": problem.get("characteristic"), **options}
    if "objective" in problem:
        return rankdrop.critical_points(convert(problem["objective"]), equations, **options)
    return rankdrop.solve([[convert(f) for f in row] for row in problem["matrix"]], equations, **options)


def solve_long(convert=str, **options):
    """Work that lasts far longer than any test waits, however many cores there are."""
    return solve_file(LONG, convert, method="symbolic", threads=1, **options)


def long_points(task, **options):
    problem = load(LONG)
    options = {"variables": problem["variables"], "method": "symbolic", "threads": 1, **options}
    return task(problem["objective"], problem["equations"], **options)


def manual(page, language):
    return "\n".join(re.findall(f"```{language}\n(.*?)```", (ROOT / f"docs/{page}.md").read_text(), re.DOTALL))


def run_session(text, names):
    examples = doctest.DocTestParser().get_doctest(text, names, "examples", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert attempted > 0 and failed == 0


def coordinates(points):
    return [point.coordinates for point in points]
