"""Parameters, families and their rows, without Sage."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction as Q

import numpy
import pytest

import rankdrop
from problems import coordinates

# x = +-sqrt(a) and y = b.
SYSTEM = ["x^2 = a", rankdrop.Terms([1, -1], [[0, 1, 0, 0], [0, 0, 0, 1]])]


@pytest.fixture(scope="module")
def family():
    return rankdrop.Family(SYSTEM, variables="x y", parameters=["a", "b"])


def test_values_in_a_single_problem_are_exact(tmp_path):
    s = rankdrop.solve(SYSTEM, variables="x y", parameters={"a": Q(1, 4), "b": "0.1"})
    assert coordinates(rankdrop.rational_points(s)) == [(Q(-1, 2), Q(1, 10)), (Q(1, 2), Q(1, 10))]
    with pytest.raises(TypeError, match="the value of `b`: floating-point"):
        rankdrop.solve(SYSTEM, variables="x y", parameters={"a": 1, "b": 0.1})
    path = tmp_path / "line.json"
    path.write_text('{"variables": ["x"], "parameters": ["a", "b"], "equations": ["a x = b"]}')
    assert coordinates(rankdrop.rational_points(path, parameters={"b": 3, "a": 2})) == [(Q(3, 2),)]
    assert coordinates(rankdrop.Family(path, parameters={"a": 2}).rational_points(5)) == [(Q(5, 2),)]


@pytest.mark.parametrize(
    ("row", "y"),
    [
        ([4.0, 0.1], Q(0.1)),
        ((4, 0.1), Q(0.1)),
        (numpy.array([4, 0.1], dtype=numpy.float32), Q(13421773, 2**27)),
        ({"b": Decimal("0.1"), "a": "4", "note": None}, Q(1, 10)),
        ([4, 1 + Q(1, 10**5000)], 1 + Q(1, 10**5000)),
    ],
    ids=["doubles", "mixed", "singles", "by name", "long"],
)
def test_one_row_at_its_exact_values(family, row, y):
    assert coordinates(family.rational_points(row)) == [(-2, y), (2, y)]


def test_an_array_of_rows(family):
    rows = numpy.array([[2, 1], [0, 0], [-1, 5]], dtype=float)
    assert [[point.multiplicity for point in points] for points in family.real_points(rows)] == [[1, 1], [2], []]
    assert [point.coordinates[0] for point in family.complex_points(rows)[2]] == [-1j, 1j]
    assert family.real_points([]) == [] == family.real_points(numpy.empty((0, 2)))


def test_a_row_fails_alone(family):
    rows = [[1, 1], [math.nan, 1], [1], ["1,5"], [4, 1]]
    with pytest.raises(ValueError, match="^row 2: the value of `a`"):
        family.real_points(rows)
    results = family.real_points(rows, return_exceptions=True)
    assert [type(result) for result in results] == [rankdrop.Points, *[ValueError] * 3, rankdrop.Points]
    with pytest.raises(ValueError, match="row 2: there is no value for `b`"):
        family.real_points([{"a": 1, "b": 1}, {"a": 1}])
    with pytest.raises(TimeoutError):
        family.real_points([1, 1], time_limit=0)


def test_a_rows_solution_finds_its_points_again(family):
    s = pickle.loads(pickle.dumps(family.solve([[2, 0], [9, 0.5]], linear_form=[1, 0])[1]))
    assert s.eliminant == [-9, 0, 1] and coordinates(rankdrop.rational_points(s)) == [(-3, Q(1, 2)), (3, Q(1, 2))]


def test_optima():
    family = rankdrop.Family("a x", inequalities="-1 <= x <= 2", variables="x", parameters="a")
    assert [round(found.value[0]) for found in family.minimize([[3], [-3]])] == [-3, -6]
    assert round(family.maximize(3).value[0]) == 6


def test_threads_share_a_saved_family(family, tmp_path):
    family.save(tmp_path / "family.json")
    for loaded in (rankdrop.Family.load(tmp_path / "family.json"), pickle.loads(pickle.dumps(family))):
        assert repr(loaded) == "Family in x, y with parameters a, b (2 paths per row)"
        with ThreadPoolExecutor(4) as pool:
            results = pool.map(loaded.real_points, [[k * k, 0] for k in range(1, 9)])
        assert [round(points[1].box[0][0]) for points in results] == list(range(1, 9))
    (tmp_path / "other.json").write_text('{"equations": ["x"]}')
    with pytest.raises(ValueError, match="other.json: .*not a family"):
        rankdrop.Family.load(tmp_path / "other.json")
