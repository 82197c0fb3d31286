"""The parametrization as source text, which Sage reads without the package. RANKDROP_COMMAND writes it."""

import os
import subprocess

import passagemath_singular
import pytest
from passagemath_singular import GF, QQ
from sage.repl.load import load

COMMAND = os.environ.get("RANKDROP_COMMAND", "rankdrop")


@pytest.mark.parametrize("field", [QQ, GF(101)])
@pytest.mark.parametrize("form", ["rational", "polynomial"])
def test_sage_reads_the_source_text(field, form, tmp_path):
    # One coefficient has more digits than Python reads as an integer.
    equations = ["(y^2 - 2)*(3*y - 1)^2", "7*T - y - 10^5000", "z"]
    problem = f"T, y, z\n{field.characteristic()}\n{','.join(equations)}"
    subprocess.run(
        [COMMAND, "solve", "-", "--form", form, "-o", tmp_path / "s.sage"], input=problem.encode(), check=True
    )
    names = dict(vars(passagemath_singular))
    load(str(tmp_path / "s.sage"), names)
    solution = names["solution"]

    assert solution["variables"] == ["T", "y", "z"] and solution["finite"] is True
    for multiplicity, minimal in [(1, lambda y: y**2 - 2), (2, lambda y: 3 * y - 1)]:
        factor = solution["multiplicities"][multiplicity]
        assert factor.base_ring() is field and factor.degree() == 3 - multiplicity
        t = factor.parent().quotient(factor).gen()
        x, y, z = (coordinate(t) / solution["denominator"](t) for coordinate in solution["coordinates"])
        assert (solution["eliminant"](t), minimal(y), 7 * x - y, z) == (0, 0, field(10) ** 5000, 0)
