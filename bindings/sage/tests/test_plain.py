"""The package without Sage: strings and arrays in, Python numbers out."""

import ast
import ctypes
import graphlib
import importlib.metadata
import os
import pickle
import pty
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import rankdrop
from problems import PAPER_COORDINATES, PAPER_ELIMINANT, PAPER_PRIME, ROOT, long_points, solve_file, solve_long
from rankdrop import FieldTooSmallError, LimitError, Terms
from rankdrop._library import library_path

XY = ["x", "y"]


def python(code, **keywords):
    return subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parent, **keywords)


def test_strings_give_the_documented_parametrization():
    s = rankdrop.solve(["x^2 - 2", "y - 3*x"], variables="x, y")
    assert (s.variables, s.linear_form, s.eliminant, s.denominator) == (("x", "y"), [0, 1], [-18, 0, 1], [0, 2])
    assert (s.coordinates, s.multiplicities) == (([12], [36]), {1: [-18, 0, 1]})
    assert repr(s) == "2 isolated points over Q in x, y (completeness: bound, finite: True)"
    assert pickle.loads(pickle.dumps(s)) == s
    assert b"rankdrop._" not in pickle.dumps(s)


def test_terms_add_up_and_give_fractions():
    first = Terms([1, 2, Fraction(-1, 2)], [[1, 0], [1, 0], [0, 0]])
    s = rankdrop.solve([[first, Terms([5, 1], [(0, 1), (0, 0)])]], variables=XY, form="polynomial")
    assert (s.coordinates, s.denominator) == (([Fraction(1, 6)], [Fraction(-1, 5)]), [1])


def test_paper_example_modulo_its_prime():
    s = solve_file("examples/paper", characteristic=PAPER_PRIME, form="polynomial")
    assert (s.eliminant, list(s.coordinates)) == (PAPER_ELIMINANT, PAPER_COORDINATES)


def test_coefficients_past_the_digit_limit():
    big = 10**9999 + 7
    s = rankdrop.solve([Terms([3, -big], [[1], [0]])], variables=["x"], form="polynomial")
    assert (s.eliminant, s.coordinates) == ([-big, 3], ([Fraction(big, 3)],))


def test_options_reach_the_library():
    options = {"start": "weighted", "seed": 2**64 - 1, "threads": 1, "time_limit": Fraction(601, 2)}
    s = rankdrop.solve(["x^2 - y", "y - 2"], variables=XY, weights=(1, 2), linear_form=[3, 0], **options)
    assert (s.eliminant, s.start, s.seed, s.bound) == ([-18, 0, 1], "weighted", 2**64 - 1, 2)


@pytest.mark.parametrize("number", [float, Fraction, Decimal])
def test_whole_numbers_in_options_may_have_any_type(number):
    options = {
        "memory_limit": number("1e3"),
        "threads": number(1),
        "seed": number(2**60),
        "time_limit": number("600.5"),
    }
    s = rankdrop.solve(["x^2 - 2", "y"], variables=XY, linear_form=[number(3), 0], weights=[number(1), 2], **options)
    assert (s.eliminant, s.seed) == ([-18, 0, 1], 2**60)


@pytest.mark.parametrize(
    ("matrix", "options", "kind", "message"),
    [
        (["x +", "y"], {}, ValueError, "matrix row 1, column 1"),
        (["x", "y + z"], {}, ValueError, "column 2.*`z` is not a variable"),
        (["x", "y\0 + 1"], {}, ValueError, "NUL"),
        (["x", 0.5], {}, TypeError, "column 2: floating-point"),
        (["x", None], {}, TypeError, "column 2: expected a polynomial"),
        (["x", Terms([0.5], [[0, 1]])], {}, TypeError, "column 2: floating-point"),
        (["x", Terms([1, 1], [[0, 1]])], {}, ValueError, "2 coefficients and 1 exponent"),
        (["x", Terms([1, 1], [[0], [1, 0, 0]])], {}, ValueError, "a list of 2 exponents"),
        (["x", Terms([1], [[0, -1]])], {}, ValueError, "negative"),
        (["x", Terms([1], [[0, 2**64 + 1]])], {}, ValueError, "64 bits"),
        ([["x", "y"], []], {}, ValueError, "row 2: it has no entries"),
        ([["x", "y"], ["1"]], {}, ValueError, "row 2: it has 1 entries"),
        ([["x", "y"], "xy"], {}, TypeError, "row 2: expected a list"),
        ("x", {}, TypeError, "matrix: expected"),
        (["x"], {}, ValueError, "`sample`"),
        (["x", Terms([1], [[1]])], {"variables": None}, TypeError, "column 2: Terms need their variables"),
        (["x", "y"], {"variables": {"x", "y"}}, TypeError, "variables: expected a list"),
        (["x", "y"], {"variables": ["x,y"]}, ValueError, "not a name"),
        (["x", "y"], {"characteristic": 6}, ValueError, "characteristic: 6"),
        (["x/7", "y"], {"characteristic": 7}, ValueError, "denominator"),
        (["x", "y"], {"weights": [1]}, ValueError, "weights"),
        (["x", "y"], {"thread": 1}, ValueError, "unknown option `thread`.*threads"),
        (["x", "y"], {"threads": 1.5}, ValueError, "threads: .*1.5"),
        (["x", "y"], {"threads": float("nan")}, ValueError, "threads: .*nan"),
        (["x", "y"], {"start": "best"}, ValueError, "choices are.*column"),
        (["x^2 - 1", "y"], {"linear_form": [0, 1]}, ValueError, "separat"),
        (["x^100000000", "y"], {}, LimitError, "limit on an exponent"),
        (["x^2 - x", "y^2 - y"], {"characteristic": 2}, FieldTooSmallError, "no linear form"),
    ],
)
def test_errors(matrix, options, kind, message):
    with pytest.raises(kind, match=message):
        rankdrop.solve(matrix, **{"variables": XY, **options})


def test_limits():
    with pytest.raises(TimeoutError):
        solve_long(time_limit=0.1)
    with pytest.raises(LimitError, match="MB"):
        solve_long(memory_limit=1)


@contextmanager
def interrupted():
    timer = threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT])
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)


@pytest.mark.parametrize("work", [solve_long, lambda: long_points(rankdrop.real_points, partial=False)])
def test_interrupt_then_solve(work):
    with interrupted(), pytest.raises(KeyboardInterrupt):
        work()
    assert ctypes.CDLL(library_path()).rankdrop_cancel_all() == 0
    assert len(solve_file("examples/paper")) == 9


@pytest.mark.parametrize("task", [rankdrop.real_points, rankdrop.complex_points])
def test_a_stopped_run_gives_a_partial_result_on_request(task):
    with interrupted():
        cancelled = long_points(task, partial=True)
    late = long_points(task, partial=True, time_limit=0.1)
    for points, stopped, words in ((cancelled, "cancelled", "on request"), (late, "time_limit", "at the time limit")):
        assert (points.stopped, points.completeness, points.finite) == (stopped, "unknown", None)
        assert f"Partial: stopped {words}" in repr(pickle.loads(pickle.dumps(points)))
    whole = task(["x^2 - 1"], variables="x", partial=True)
    assert (len(whole), whole.stopped) == (2, None) and "Partial" not in repr(whole)


def test_threads_solve_at_once():
    with ThreadPoolExecutor(4) as pool:
        solutions = pool.map(lambda c: rankdrop.solve([f"x^2 - {c}"], variables=["x"]), range(1, 9))
    assert [s.eliminant for s in solutions] == [[-c, 0, 1] for c in range(1, 9)]


@pytest.mark.parametrize(
    ("channel", "quiet", "is_shown"), [(pty.openpty, False, True), (pty.openpty, True, False), (os.pipe, False, False)]
)
def test_progress_shows_on_a_terminal_only(channel, quiet, is_shown):
    reader, writer = channel()
    python(f"import problems; problems.solve_long(time_limit=1.5, quiet={quiet})", stderr=writer)
    output = os.read(reader, 1 << 16).decode()
    os.close(reader)
    os.close(writer)
    assert "Traceback" in output
    assert ("\rrankdrop: " in output) == is_shown


def test_sage_or_sympy_is_not_imported():
    code = "import rankdrop, sys; s = rankdrop.solve(['x']); print({'sage', 'sympy'} & {*sys.modules}); s.variety()"
    done = python(code, capture_output=True, text=True)
    assert done.stdout == "set()\n"
    assert "needs SageMath" in done.stderr


def test_missing_library_is_named():
    environment = {**os.environ, "RANKDROP_LIBRARY": "/no/such/library.so"}
    done = python("import rankdrop; rankdrop.solve(['x'], variables='x')", env=environment, capture_output=True)
    assert b"ImportError: cannot load the rankdrop library (/no/such/library.so" in done.stderr


def test_real_points_enclose_the_square_root_of_two():
    problem = ("x + y", ["x^2 + y^2 = 4"])
    solution = rankdrop.critical_points(*problem, variables="x y")
    direct = rankdrop.real_points(*problem, variables="x y", precision=200, method="symbolic")
    for lowest, highest in (direct, rankdrop.real_points(solution, precision=200)):
        assert all(low**2 < 2 < high**2 and high - low <= Fraction(1, 2**200) for low, high in highest.box)
        assert lowest.objective[1] < 0 and highest.objective[0] ** 2 < 8 < highest.objective[1] ** 2
    assert pickle.loads(pickle.dumps(direct)) == direct


def test_complex_points_and_their_completeness():
    points = rankdrop.complex_points(["(x^2 + 4) (x - 3)^2"], variables="x")
    found = [(*point.coordinates, point.multiplicity, point.is_real) for point in points]
    assert found == [(-2j, 1, False), (2j, 1, False), (3, 2, True)]
    assert (
        rankdrop.complex_points(["x^2 - y", "x^2 - y + x"], variables="x y", method="numeric").completeness == "unknown"
    )


def test_bounds_and_starts():
    system = ["x^5 + y + 1", "x^7 + y + 2"]
    found = rankdrop.bounds(system, variables="x y", weights=[1, 2])
    assert (found["column"], found["dense"], found["c"]) == (7, 35, Fraction(35, 2))
    assert rankdrop.solve(system, variables="x y", start="dense").paths["followed"] == 35


@pytest.mark.parametrize("task", [rankdrop.solve, rankdrop.real_points, rankdrop.complex_points])
def test_results_tell_of_curves(task):
    line_and_point = task(["x*(x - 1)", "x*(y - 2)"], variables=XY)
    two_points = task(["x*(x - 1)", "y - 2"], variables=XY)
    for result, count, finite in ((line_and_point, 1, False), (two_points, 2, True)):
        assert len(result) == count and result.finite is finite and pickle.loads(pickle.dumps(result)).finite is finite
        assert f"finite: {finite}" in repr(result).splitlines()[0] and ("curves" in repr(result)) != finite


def test_pickles_of_the_first_release_do_not_claim_to_be_finite():
    saved = pickle.loads((ROOT / "tests/release-1/data/python.pickle").read_bytes())
    for name in ("rational", "real", "complex"):
        assert saved[name].finite is None and "finite: unknown" in repr(saved[name])
    assert saved["real"].stopped is None


def test_the_wheel_carries_its_licences():
    package = importlib.metadata.distribution("rankdrop")
    for file in [*ROOT.glob("LICENSE-*"), *ROOT.glob("licenses/*")]:
        assert package.read_text(f"licenses/licenses/{file.name}") == file.read_text()
    assert " AND LGPL-3.0-only" in package.metadata["License-Expression"]


def test_no_module_imports_itself_through_others():
    def imports(file):
        nodes = [node for node in ast.walk(ast.parse(file.read_text())) if isinstance(node, ast.ImportFrom)]
        return {node.module or alias.name for node in nodes if node.level for alias in node.names}

    graph = {file.stem: imports(file) for file in Path(rankdrop.__file__).parent.glob("*.py")}
    order = list(graphlib.TopologicalSorter(graph).static_order())
    assert order.index("_variety") < order.index("_solution")


# The digits are those of the square root of 2 and of 1/3.
@pytest.mark.parametrize(
    ("system", "printed"),
    [
        (["10^82 x^2 - 2", "y - 10^44 x"], "1.414213562373095e-41, 1414.213562373095"),
        (["3*10^400 x - 1", "x y + 1"], "3.3333333333333333e-401, -3e400"),
        (["x + y^2 - 2", "y^2 - 2"], "0, 1.414213562373095"),
        (["3000 x - 1", "y - 1000"], "0.00033333333333333333, 1000"),
    ],
)
def test_points_print_true_digits(system, printed):
    assert repr(rankdrop.real_points(system, variables=XY)[-1]) == f"RealPoint(({printed}), multiplicity=1)"


def test_complex_points_print_what_floats_cannot_hold():
    (point,) = rankdrop.complex_points(["3*10^400 x - 1", "x y + 1"], variables=XY)
    assert re.match(r"ComplexPoint\(\(3\.3{14,16}e-401, -3e400\)", repr(pickle.loads(pickle.dumps(point))))


def test_points_print_no_digit_and_no_zero_that_is_not_known():
    box = (Fraction(1999, 1000), Fraction(2001, 1000)), (Fraction(-1, 3000), Fraction(1, 700)), (1, 3)
    assert (
        repr(rankdrop.RealPoint(box, 2, (0, 0)))
        == "RealPoint((2.00, [-0.0004, 0.002], [1, 3]), multiplicity=2, objective=0)"
    )
    # x = 10^-300 - 2i.
    point = rankdrop.complex_points(["(x - 10^-300)^2 + 4"], variables="x")[0]
    assert re.match(r"ComplexPoint\(\((1e-300|\[.*\]) - 2j\)", repr(point))
