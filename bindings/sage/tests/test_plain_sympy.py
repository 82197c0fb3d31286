"""SymPy's objects in and out, against SymPy's own algebra."""

import pickle

import pytest
import sympy
from sympy import Eq, Matrix, Ne, Poly, Rational, Symbol

import rankdrop
from problems import coordinates, manual, run_session
from rankdrop import rational_points

x, y, T = sympy.symbols("x y T")


@pytest.mark.parametrize("form", ["rational", "polynomial"])
def test_a_parametrization_solves_the_system(form, tmp_path):
    F, g = Matrix([[x, y / 3], [y + 1, 4 * x]]), x**2 + y**2 - 5
    s = rankdrop.solve(F, Eq(g, 0), linear_form=x + 2 * y, form=form)
    assert (s.variables, s.linear_form, len(s), s.eliminant.gen) == ((x, y), x + 2 * y, 4, T)
    point = {z: (c / s.denominator).as_expr() for z, c in zip(s.variables, s.coordinates)}
    for f in (F.det(), g, s.linear_form - T):
        assert sympy.rem(sympy.numer(sympy.together(f.subs(point))), s.eliminant.as_expr(), T) == 0
    s.save(tmp_path / "s.json")
    assert pickle.loads(pickle.dumps(s)) == rankdrop.load(tmp_path / "s.json", variables=[x, y]) == s
    assert len(rankdrop.complex_points(s)) == 4


def test_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_session(manual("python", "pycon"), {})


def test_relations_and_quotients():
    system = [Eq(1 / x + 1 / y, Rational(5, 6)), x + y - 5]
    for inequalities in ([x < y], (x > 0) & (y >= 3), Ne(x, 3), "0 < x < y", rankdrop.positive(y - x)):
        (point,) = rational_points(system, inequalities=inequalities)
        assert point.coordinates == (2, 3) and isinstance(point[x], sympy.Integer)
    assert coordinates(rational_points([(x - 3) / (1 + 1 / x)])) == [(3,)]
    A, v = Matrix([[2, 0], [1, 1]]), Matrix([x, y])
    assert coordinates(rational_points(Eq(A * v, Matrix([1, 0])), variables=v)) == [(Rational(1, 2), Rational(-1, 2))]


def test_a_poly_gives_its_order_and_its_field():
    assert coordinates(rational_points([Poly(x - 1, y, x), Poly(y - x / 2, y, x)])) == [(Rational(1, 2), 1)]
    s = rankdrop.solve([Poly(x**2 - 3, x, modulus=101)])
    assert s.characteristic == 101 and s.eliminant.all_coeffs() == [1, 0, 98]
    assert pickle.loads(pickle.dumps(s)).eliminant.get_modulus() == 101


def test_any_symbol_will_do():
    a, p = sympy.IndexedBase("a"), Symbol(r"\dot{\alpha}", real=True)
    points = rational_points([a[10] - 1, a[2] - 2, p - 10**5000])
    assert points.variables == (a[2], a[10], p) and points[0][p] == 10**5000


def test_optima_and_families():
    found = rankdrop.minimize(x + 2 / x, [], [x > 0], exact=True)
    assert found.polynomial == Poly(T**2 - 8) and bool(found.value[0] < sympy.sqrt(8) < found.value[1])
    family = pickle.loads(pickle.dumps(rankdrop.Family([x**2 - y], parameters=[y])))
    assert family.solve({y: Rational(1, 9)}).eliminant == Poly(9 * T**2 - 1)
    (diagonal,) = rankdrop.orbits(x + y, [x**2 + y**2 - 4]).types
    assert diagonal.solution.eliminant == Poly(T**2 - 2)


def test_an_assumption_that_is_not_made_is_told():
    p = Symbol("p", positive=True)
    with pytest.warns(UserWarning, match="does not assume that `p` is positive"):
        assert len(rational_points([p**2 - 1])) == 2
    assert len(rational_points([p**2 - 1], inequalities=rankdrop.positive(p))) == 1


@pytest.mark.parametrize(
    ("system", "options", "kind", "message"),
    [
        ([x, y - 0.5], {}, TypeError, "column 2: floating-point"),
        ([Poly(x - 0.5)], {}, TypeError, "floating-point"),
        ([x - sympy.sqrt(2)], {}, TypeError, r"`sqrt\(2\)` is not a polynomial"),
        ([x - sympy.I], {}, TypeError, "`I` is not a polynomial"),
        ([sympy.sin(x)], {}, TypeError, "not a polynomial"),
        ([x == 1], {}, TypeError, "comparison was decided"),
        ([x], {"inequalities": Symbol("p", positive=True) > 0}, TypeError, "inequality 1: a comparison was decided"),
        ([x], {"inequalities": (x > 1) | (x < 0)}, TypeError, "inequality 1: expected"),
        ([x > 1], {}, TypeError, "equation 1: `==` belongs"),
        ([x + y], {"variables": [x]}, ValueError, "`y` is not among"),
        ([x, Symbol("x", real=True)], {}, ValueError, "two symbols are named `x`"),
    ],
)
def test_errors(system, options, kind, message):
    with pytest.raises(kind, match=message):
        rankdrop.solve(system, **options)
