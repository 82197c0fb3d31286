"""Problems of any shape, and rational points, without Sage."""

import pickle
from fractions import Fraction as Q

import pytest

import rankdrop
from problems import coordinates
from rankdrop import Terms, non_negative, non_zero, positive, rational_points

X = Terms([1], [[1]])
OVERDETERMINED = ["4 x^2 = 1", "y^2 - 1", "2 x y = 1"]


@pytest.mark.parametrize("arguments", [(OVERDETERMINED,), (None, OVERDETERMINED), (["4 x^2 = 1"], OVERDETERMINED[1:])])
def test_equations_need_no_matrix(arguments):
    points = rational_points(*arguments, variables="x y")
    assert coordinates(points) == [(Q(-1, 2), -1), (Q(1, 2), 1)]
    assert repr(points[0]) == "RationalPoint((-1/2, -1), multiplicity=1)"
    assert pickle.loads(pickle.dumps(points)) == points and b"rankdrop._" not in pickle.dumps(points)
    assert rankdrop.solve(*arguments, variables="x y").eliminant == [-1, 0, 1]


@pytest.mark.parametrize(
    ("inequalities", "roots"),
    [
        ("-1 < x <= 0", [0]),
        (non_negative(X), [0, 1]),
        ([positive(X)], [1]),
        ([non_zero("x"), "x < 1"], [-1]),
        (non_negative(Terms([-1], [[0]]) / X), [-1]),
    ],
)
def test_inequalities_select_points(inequalities, roots):
    problem = {"equations": "x^3 = x", "inequalities": inequalities, "variables": "x"}
    assert coordinates(rational_points(**problem)) == [(root,) for root in roots]
    assert [round(point.box[0][0]) for point in rankdrop.real_points(**problem)] == roots


def test_a_solution_remembers_its_rank_and_its_divisors():
    rows = [[1, 2, 3], [2, "a", "b"], [5, "c", "d"]]
    s = pickle.loads(pickle.dumps(rankdrop.solve(rows, rank=1, variables="a b c d")))
    assert coordinates(rational_points(s)) == [(4, 6, 10, 15)]
    s = rankdrop.solve([Terms([1, -1], [[3], [1]]) / X], inequalities="x != 1", variables="x")
    assert coordinates(rational_points(s)) == [(-1,)]


def test_a_file_of_msolve_gives_residues(tmp_path):
    path = tmp_path / "circle.ms"
    path.write_text("a, b\n5\na^2 + b^2 - 1,\na*b\n")
    found = coordinates(rational_points(path))
    assert found == [(0, 1), (0, 4), (1, 0), (4, 0)] and type(found[0][0]) is int
    s = rankdrop.solve(path, characteristic=0)
    assert s.variables == ("a", "b") and len(rankdrop.real_points(s)) == 4
    with pytest.raises(TypeError, match="inequalities: a file has its own"):
        rankdrop.solve(path, inequalities=["a != 0"])


def test_a_long_fraction_prints():
    (point,) = rational_points("3 x = 10^5000", variables="x")
    assert repr(point) == f"RationalPoint((1{'0' * 5000}/3), multiplicity=1)"


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"inequalities": ["x > 0"]}, ValueError, "`real`"),
        ({"inequalities": ["x != 0", "x"]}, ValueError, "inequality 2"),
        ({"inequalities": [X]}, TypeError, "inequality 1: expected.*non_negative"),
        ({"inequalities": [non_zero(0.5)]}, TypeError, "inequality 1: floating-point"),
        ({"equations": [X / Terms([0.5], [[0]])]}, TypeError, "equation 1, denominator: floating-point"),
        ({"equations": [X / Terms([], [])]}, ValueError, "equation 1, denominator"),
        ({"rank": 0.5}, ValueError, "rank: expected"),
    ],
)
def test_errors(options, kind, message):
    with pytest.raises(kind, match=message):
        rankdrop.solve([X], variables="x", **options)
