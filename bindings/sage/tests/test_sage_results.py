"""Results at home in Sage: digits, ideals, pictures and files."""

import passagemath_symbolics as sage
import pytest
from passagemath_singular import AA, GF, QQ, RR, QQbar, matrix
from sage.plot.point import points as draw

import rankdrop

R = QQ["a, b"]
a, b = R.gens()


@pytest.mark.parametrize("ring", [AA, QQbar], ids=["AA", "QQbar"])
def test_algebraic_numbers_print_their_digits(ring):
    s = rankdrop.solve(matrix([[a**2 - 3, b / 7, 1], [a * b, (a + 2) ** 2, b - 10**30]]))
    printed = [[repr(point[z]) for z in (a, b)] for point in s.variety(ring=ring)]
    assert printed and all(sum(map(str.isdigit, text.partition("?")[0])) >= 15 for row in printed for text in row)
    found = sorted(tuple(RR(text.replace("?", "")) for text in row) for row in printed if "I" not in "".join(row))
    expected = sorted(point.coordinates for point in rankdrop.real_points(s))
    assert len(found) == len(expected) and any(abs(point[0]) < 1e-30 for point in expected)
    assert all(abs(p / q - 1) < 1e-13 for row, other in zip(found, expected) for p, q in zip(row, other))


def test_an_algebraic_zero_prints_as_zero():
    s = rankdrop.solve([a * (a**2 - 2), b**2 - a - 3], linear_form=a + b)
    assert sorted(repr(point[a]) for point in s.variety(ring=AA))[2:4] == ["0", "0"]


@pytest.mark.parametrize("field", [QQ, GF(65521)], ids=str)
def test_the_ideal_is_the_radical(field, tmp_path):
    ideal = R.change_ring(field).ideal([(a**2 - 2) ** 2 * a, b**2 - a**2 - 1])
    s = rankdrop.solve(ideal)
    s.save(tmp_path / "s.json")
    loaded = rankdrop.load(tmp_path / "s.json")
    assert s.ideal() == loaded.ideal() == ideal.radical() and s.ideal().ring() is ideal.ring()
    assert rankdrop.load(tmp_path / "s.json", variables=ideal.ring().gens()) == s
    assert rankdrop.solve([a * b - 1, a]).ideal() == R.ideal(1)


def test_a_loaded_solution_has_a_variety(tmp_path):
    rankdrop.solve([a**2 - 2, b - 1]).save(tmp_path / "s.json")
    for ring in (AA, RR):
        found = sorted(point["a"] for point in rankdrop.load(tmp_path / "s.json").variety(ring=ring))
        assert found == [-ring(2).sqrt(), ring(2).sqrt()]


def test_points_are_drawn():
    found = rankdrop.real_points(3 * a + 4 * b, [a**2 + b**2 - 25])
    assert (list(draw(found)[0]), found[0][b]) == ([(-3, -4), (3, 4)], -4)
    assert list(draw(rankdrop.minimize(a, [a**2 + b**2 - 25]).points)[0]) == [(-5, 0)]
    assert list(draw(found[1])[0]) == [(3, 4)] and sage.RIF(found[1].objective).contains_zero() is False


def test_symbolic_variables_may_be_left_out():
    x2, x10 = sage.SR.var("x2, x10")
    s = rankdrop.solve([x10 == 2 * x2, x2**2 == 2])
    assert list(map(str, s.variables)) == ["x2", "x10"] and "T^{2} - 8 = 0" in sage.latex(s)
