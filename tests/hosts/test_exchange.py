"""What each host saves opens in every other. RANKDROP_COMMAND, RANKDROP_LIBRARY and JULIA name the programs.

A host is run as `HOST FOLDER FILE...`. It solves the problems below, and saves each kind of file in the folder. Then it
opens each FILE and prints one line: the real parts of its points' coordinates, or for orbits their number and that of
their points. A problem and a solution give their real points, and a family those for r = 25.

- 3x + 4y on the circle x^2 + y^2 = 25, or r for the family, is critical at (-3, -4) and (3, 4).
- The samples are of the same two points, where the line 4x = 3y meets the circle.
- The orbits are those of xy on x^2 + y^2 = 2, which is critical at (+-1, +-1).
"""

import json
import os
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BOTH = [-3, -4, 3, 4]
EXPECTED = {
    **dict.fromkeys(["problem", "solution", "real", "complex", "rational", "samples", "family"], BOTH),
    "optimum": [-3, -4],
    "orbits": [3, 4],
    "real_orbits": [-1, 1, -1, -1, 1, 1],
}
# Julia comes last, so that it has to start only once.
HOSTS = ["command", "c", "python", "sage", "julia"]


def output(*arguments, **options):
    return subprocess.run(arguments, check=True, stdout=subprocess.PIPE, text=True, timeout=600, **options).stdout


def command(*arguments, problem=None):
    return output(os.environ["RANKDROP_COMMAND"], *arguments, input=json.dumps(problem))


def save_by_command(folder):
    linear = {"objective": "3x + 4y", "equations": ["x^2 + y^2 = 25"]}
    symmetric = {"objective": "x y", "equations": ["x^2 + y^2 = 2"]}
    for kind, arguments, problem in [
        ("problem", ["show"], linear),
        ("solution", ["solve"], linear),
        *((task, [task, "--kernel"], linear) for task in ("real", "complex", "rational")),
        ("optimum", ["minimize"], linear),
        ("samples", ["sample"], {"equations": ["x^2 + y^2 = 25", "4x = 3y"]}),
        ("orbits", ["orbits"], symmetric),
        ("real_orbits", ["orbits", "--real"], symmetric),
        ("family", ["family"], {**linear, "equations": ["x^2 + y^2 = r"], "parameters": ["r"]}),
    ]:
        command(*arguments, "-", "-o", folder / f"{kind}.json", problem=problem)


def read_by_command(file):
    task = ["real"] if file.stem in ("problem", "solution") else ["show"]
    if file.stem == "family":
        (rows := file.with_suffix(".csv")).write_text("r\n25\n")
        task = ["real", "--values", rows]
    result = json.loads(command(*task, file, "--json"))
    if file.stem == "orbits":
        return [int(result["orbits"]), int(result["points"])]
    if file.stem == "rational":
        return [Fraction(x) for point in result["rational"] for x in point["point"]]
    if file.stem == "complex":
        return [float(Fraction(real[0])) for point in result["complex"] for real, _ in point["box"]]
    return [float(Fraction(low)) for point in result["real"] for low, _ in point["box"]]


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    return tmp_path_factory.mktemp("hosts")


@pytest.fixture(scope="module")
def read(work):
    """For each host, what it has read in each file."""
    library = shutil.copy(os.environ["RANKDROP_LIBRARY"], work / "librankdrop.so.1")
    flags = ["-std=c11", "-Wall", "-Wextra", "-Werror", f"-I{ROOT / 'include'}", f"-Wl,-rpath,{work}"]
    output("cc", *flags, HERE / "host.c", library, "-o", work / "host")
    programs = {
        "c": [work / "host"],
        "python": [sys.executable, HERE / "host.py", "python"],
        "sage": [sys.executable, HERE / "host.py", "sage"],
        "julia": [os.environ["JULIA"], "--compile=min", f"--project={ROOT / 'bindings/julia'}", HERE / "host.jl"],
    }
    for host in HOSTS:
        (work / host).mkdir()
    save_by_command(work / "command")
    for host in HOSTS[1:-1]:
        output(*programs[host], work / host)
    files = [work / host / f"{kind}.json" for host in HOSTS for kind in EXPECTED]
    found = {}
    for host in reversed(programs):
        lines = output(*programs[host], work / host, *files).splitlines()
        found[host] = dict(zip(files, ([float(x) for x in line.split()] for line in lines), strict=True))
    return {**found, "command": {file: read_by_command(file) for file in files}}


@pytest.mark.parametrize("writer", HOSTS)
@pytest.mark.parametrize("reader", HOSTS)
def test_a_host_opens_what_another_has_saved(read, writer, reader):
    found = {file.stem: numbers for file, numbers in read[reader].items() if file.parent.name == writer}
    assert found == EXPECTED


@pytest.mark.parametrize("kind", [kind for kind in EXPECTED if kind not in ("problem", "family")])
def test_all_hosts_save_the_same_result(read, work, kind):
    first, *others = (json.loads((work / host / f"{kind}.json").read_text()) for host in HOSTS)
    assert others == [first] * len(others)
