"""Ideals, fraction fields and symbolic relations as input, and Sage's numbers as output."""

import passagemath_symbolics as sage
import pytest
from passagemath_singular import GF, QQ, matrix

import rankdrop
from problems import coordinates
from rankdrop import rational_points

R = QQ["x, y"]
x, y = R.gens()
u = sage.SR.var("u")


@pytest.mark.parametrize("field", [QQ, GF(2), GF(5)], ids=str)
def test_an_ideal_has_the_points_that_sage_finds(field):
    ideal = R.change_ring(field).ideal([x**3 - x, y**2 - x, (x - 1) * y])
    points = rational_points(ideal)
    assert set(coordinates(points)) == {tuple(p[z] for z in "xy") for p in ideal.variety()}
    assert all(c.parent() is field for point in points for c in point.coordinates)
    assert sage.loads(sage.dumps(points)) == points
    assert len(rankdrop.solve(ideal)) == len(points)


def test_fraction_fields():
    assert coordinates(rational_points([1 / x + 1 / y - QQ(5) / 6, x + y - 5])) == [(2, 3), (3, 2)]
    assert coordinates(rational_points(matrix([[x / y, 1], [4, x * y]]), y - x + 2)) == [(-2, -4)]
    for t in (QQ["t"].gen(), GF(7)["t"].gen()):
        assert set(coordinates(rational_points(t + 4 / t))) == {(t.base_ring()(c),) for c in (2, -2)}


def test_each_symbolic_divisor_is_excluded():
    assert coordinates(rational_points([(u**2 - 1) / (u - 1) == 2], variables=[u])) == []
    assert coordinates(rational_points([(u - 3) / (1 + 1 / u) ** 2], variables=[u])) == [(3,)]


@pytest.mark.parametrize(
    ("relation", "roots"), [(u >= 0, [0, 1]), (u > 0, [1]), (u <= 0, [-1, 0]), (2 * u < -1, [-1]), (u != 1, [-1, 0])]
)
def test_symbolic_relations(relation, roots):
    points = rational_points([u**3 == u], inequalities=relation, variables=[u])
    assert coordinates(points) == [(root,) for root in roots]


def test_inequalities_on_a_ring():
    inequalities = [sage.SR(x) > 0, rankdrop.positive(1 / y), "x y < 4"]
    assert coordinates(rational_points([x**2 - 1, (y**2 - 4) * (y - 5)], inequalities=inequalities)) == [(1, 2)]
    with pytest.raises(TypeError, match="inequality 1: a comparison was decided.*non_negative"):
        rational_points([x, y], inequalities=[x >= 0])
    with pytest.raises(TypeError, match="equation 2: a comparison was decided"):
        rational_points([x, y == 1])
    with pytest.raises(TypeError, match="inequality 1: floating-point"):
        rational_points([u], inequalities=[u > 0.5], variables=[u])


def test_a_symbolic_linear_form():
    assert rankdrop.solve([u - 2], variables=[u], linear_form=3 * u).eliminant.list() == [-6, 1]


def test_an_optimum_is_in_sages_numbers():
    found = rankdrop.minimize(u + 2 / u, [], [u > 0], variables=[u], exact=True)
    (low, high), T = found.value, found.polynomial.parent().gen()
    assert found.polynomial == T**2 - 8 and low.parent() is QQ and low > 0 and low**2 < 8 < high**2
    assert sage.loads(sage.dumps(found)) == found
    assert len(rankdrop.sample(R.ideal(x**2 + y**2))) == 1


def test_a_family_in_a_ring():
    family = sage.loads(sage.dumps(rankdrop.Family([x**2 - 1 / y], parameters=[y])))
    exact, double = family.solve(matrix([[QQ(1) / 9], [QQ(1) / 2]]))
    assert sorted(point["x"] for point in exact.variety()) == [-3, 3]
    assert max(point["x"] for point in double.variety(ring=sage.RR)) == sage.RR(2).sqrt()
    for value in (sage.RR(0.25), sage.RDF(0.25)):
        assert coordinates(family.rational_points([value])) == [(-2,), (2,)]
    X, Y = GF(7)["x, y"].gens()
    assert coordinates(rankdrop.Family([2 * X - Y], parameters=[Y]).rational_points([GF(7)(1)])) == [(4,)]


def test_the_solution_of_a_type_of_orbit_has_a_variety():
    # x + y is critical on the circle at x = y = +-sqrt(2).
    (diagonal,) = rankdrop.orbits(x + y, [x**2 + y**2 - 4]).types
    (value,) = diagonal.solution.variables
    assert diagonal.solution.variety() == []
    for ring in (sage.AA, sage.RR, sage.CDF):
        found = [point[value] for point in diagonal.solution.variety(ring=ring)]
        assert len(found) == 2 and all(z.parent() is ring and abs(z**2 - 2) < 1e-14 for z in found)
