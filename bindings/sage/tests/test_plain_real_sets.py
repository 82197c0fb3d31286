"""Optima and sample points, without Sage."""

import pickle
from fractions import Fraction

import pytest

import rankdrop

HALF_DISC = ["x <= 0", "x^2 + y^2 <= 1"]


def test_an_attained_optimum():
    found = rankdrop.minimize("x + y", [], HALF_DISC, variables="x y", exact=True, precision=100)
    (low, high), (point,) = found.value, found.points
    assert (found.status, found.all, found.polynomial, found.stopped) == ("minimum", True, [-2, 0, 1], None)
    assert high < 0 and high**2 < 2 < low**2 and high - low <= Fraction(1, 2**100)
    assert (
        repr(point) == "FeasiblePoint((-0.7071067811865475244008443621, -0.7071067811865475244008443621), active=(1,))"
    )
    assert "-1.41421356" in repr(found) and found.reason in repr(found) and repr(point) in repr(found)
    assert pickle.loads(pickle.dumps(found)) == found and b"rankdrop._" not in pickle.dumps(found)
    found = rankdrop.maximize("x + y", inequalities=HALF_DISC, variables="x y")
    assert (found.status, found.polynomial, found.points[0].active) == ("maximum", None, (0, 1))
    assert found.value[0] <= 1 <= found.value[1]


@pytest.mark.parametrize(
    ("inequality", "status"), [("x < 2", "supremum"), ("x > 2", "unbounded"), ("x^2 < 0", "infeasible")]
)
def test_an_optimum_that_is_not_attained(inequality, status):
    found = rankdrop.maximize("x", [], inequality, variables="x")
    assert (found.status, found.points) == (status, ())
    assert found.value[0] <= 2 <= found.value[1] if status == "supremum" else found.value is None


def test_a_partial_optimum_is_undecided():
    found = rankdrop.minimize("x + y", [], HALF_DISC, variables="x y", partial=True, time_limit=0)
    assert (found.status, found.stopped, found.value) == ("undecided", "time_limit", (None, None))


def test_samples_meet_both_branches_of_a_hyperbola(tmp_path):
    path = tmp_path / "hyperbola.json"
    path.write_text('{"variables": ["x", "y"], "equations": ["x y = 1"]}')
    for found in (rankdrop.sample(path), rankdrop.sample(matrix=[["x", 1], [1, "y"]], variables="x y")):
        assert {point.box[0][0] > 0 for point in found} == {False, True}
        assert all(abs(point.box[0][0] * point.box[1][0] - 1) < 1e-12 for point in found)
        assert pickle.loads(pickle.dumps(found)) == found and "each connected component" in repr(found)
    assert len(rankdrop.sample("x y = 1", "x > 0 > y", variables="x y")) == 0


def test_a_real_set_is_over_q():
    with pytest.raises(ValueError, match="characteristic"):
        rankdrop.minimize("x^2", variables="x", characteristic=7)
