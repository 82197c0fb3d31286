"""Orbits of symmetric problems, without Sage."""

import pickle

import pytest

import rankdrop

# The critical points are the 8 points (+-1, +-1, +-1), and the 6 points of the sphere on the axes.
PRODUCT_ON_SPHERE = ("x y z", ["x^2 + y^2 + z^2 = 3"])


def test_orbits_by_type():
    found = rankdrop.orbits(*PRODUCT_ON_SPHERE, variables="x y z")
    assert (found.orbits, found.points, found.finite) == (6, 14, True)
    assert repr(found).endswith("OrbitType(parts=(2, 1), orbits=4, size=3, finite=True)")
    diagonal = found.types[0].solution
    assert (diagonal.variables, diagonal.eliminant) == (("e1_3",), [-1, 0, 1])
    assert pickle.loads(pickle.dumps(found)) == found and b"rankdrop._" not in pickle.dumps(found)
    assert [point.coordinates for point in rankdrop.real_points(diagonal)] == [(-1,), (1,)]


def test_a_type_with_a_curve_has_no_solution():
    found = rankdrop.orbits("(x^2 + y^2 - 1)^2", variables="x y")
    assert not found.finite and "Not finite" in repr(found)
    assert (found.types[-1].parts, found.types[-1].finite, found.types[-1].solution) == ((1, 1), False, None)


def test_real_orbits():
    found = rankdrop.real_orbits(*PRODUCT_ON_SPHERE, inequalities="x + y + z >= 0", variables="x y z")
    assert [orbit.parts for orbit in found] == [(2, 1), (2, 1), (3,)]
    assert repr(found[0]) == "RealOrbit((-1, 1, 1), size=3, objective=-1)"
    assert found.finite and found.complex.points == 14 and pickle.loads(pickle.dumps(found)) == found


def test_a_problem_that_is_not_symmetric():
    with pytest.raises(ValueError, match="objective.*symmetric"):
        rankdrop.orbits("x^2 + 2 y^2", variables="x y")
