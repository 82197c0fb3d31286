"""The package in Sage, against the paper, Sage's own ideals and closed formulas."""

import re
import warnings

import passagemath_symbolics as sage
import pytest
from cysignals.alarm import AlarmInterrupt, alarm
from passagemath_singular import AA, CBF, CC, CDF, CIF, GF, QQ, RBF, RDF, RIF, RR, ZZ, PolynomialRing, QQbar, matrix
from sage.repl.preparse import preparse

import rankdrop
from problems import LONG, PAPER_COORDINATES, PAPER_ELIMINANT, PAPER_PRIME, load, manual, run_session, solve_long

R = PolynomialRing(QQ, "x, y")
x, y = R.gens()
u, v, a = sage.SR.var("u, v, a")


def system(name, field=QQ):
    problem = load(name)
    ring = PolynomialRing(field, len(problem["variables"]), problem["variables"])
    equations = [ring(g) for g in problem["equations"]]
    if "objective" in problem:
        return sage.jacobian([*equations, ring(problem["objective"])], ring.gens()), equations
    return matrix(ring, [[ring(f) for f in row] for row in problem["matrix"]]), equations


def ideal_of_minors(F, g):
    return F.base_ring().ideal(F.minors(min(F.dimensions())) + g)


def points(variety, variables=(x, y)):
    return sorted(tuple(point[z] for z in variables) for point in variety)


def test_paper_example_over_q():
    F, g = system("examples/paper")
    s = rankdrop.solve(F, g)
    assert (len(s), s.linear_form, s.variables) == (9, F.base_ring().gen(2), F.base_ring().gens())
    assert s.eliminant.monic().change_ring(GF(PAPER_PRIME)).list() == PAPER_ELIMINANT
    quotient = s.eliminant.parent().quotient(s.eliminant)
    point = [quotient(c) / quotient(s.denominator) for c in s.coordinates]
    assert all(f(*point) == 0 for f in ideal_of_minors(F, g).gens())


def test_paper_example_modulo_its_prime():
    over_the_field = rankdrop.solve(*system("examples/paper", GF(PAPER_PRIME)), form="polynomial")
    reduced = rankdrop.solve(*system("examples/paper"), form="polynomial", characteristic=PAPER_PRIME)
    for s in (over_the_field, reduced):
        assert s.eliminant.base_ring() is GF(PAPER_PRIME)
        assert (s.eliminant.list(), [c.list() for c in s.coordinates]) == (PAPER_ELIMINANT, PAPER_COORDINATES)


@pytest.mark.parametrize(
    "name",
    [
        "circle-and-two-lines-critical",
        "constant-column",
        "coordinate-planes",
        "corank-two-irrational",
        "distance-to-cardioid",
        "eigenvalues",
        "ellipse-distance",
        "points-at-infinity",
        "sum-of-squares",
        "symmetric-critical-points",
        "three-products-of-planes",
        "two-parameter-linear-pencil",
    ],
)
@pytest.mark.parametrize("ring", [QQ, AA, QQbar], ids=["QQ", "AA", "QQbar"])
def test_variety_is_that_of_the_ideal_of_minors(name, ring):
    F, g = system(f"tests/cases/{name}")
    ours, theirs = rankdrop.solve(F, g).variety(ring=ring), ideal_of_minors(F, g).variety(ring=ring)
    assert len(ours) == len(theirs)
    assert all(point in ours for point in theirs)
    assert all(key.parent() is F.base_ring().change_ring(ring) for point in ours for key in point)
    assert all(value.parent() is ring for point in ours for value in point.values())


@pytest.mark.parametrize("prime", [65521, 2**61 - 1])
@pytest.mark.parametrize("degree", [1, 2])
def test_variety_over_finite_fields(prime, degree):
    field, (X, Y) = GF((prime, degree), "b"), PolynomialRing(GF(prime), "x, y").gens()
    nonsquare = GF(prime).multiplicative_generator()
    s = rankdrop.solve([(X**2 - nonsquare) * (X - 5), Y - X**2])
    roots = [field(5), *field(nonsquare).sqrt(extend=False, all=True)]
    assert len(roots) == 2 * degree - 1
    assert points(s.variety(ring=field), "xy") == sorted((root, root**2) for root in roots)


@pytest.mark.parametrize("ring", [RR, RDF, RIF, RBF, sage.RealField(300), CC, CDF, CIF, CBF], ids=str)
@pytest.mark.parametrize("form", ["rational", "polynomial"])
def test_variety_is_accurate_despite_cancellation(ring, form):
    tiny = QQ(10) ** -40
    s = rankdrop.solve([(x**2 - 2) * ((x - tiny) ** 2 - 2) * (x**2 + 1), y - (x**2 - 2)], form=form)
    root = QQbar(2).sqrt()
    roots = [root, -root, tiny + root, tiny - root] + (
        [QQbar.gen(), -QQbar.gen()] if ring in (CC, CDF, CIF, CBF) else []
    )
    found, fine = s.variety(ring=ring), sage.ComplexBallField(1000)

    def matches(value, exact):
        if exact == 0:
            return value == 0
        error = abs(fine(value if hasattr(value, "diameter") else sage.ComplexField(1000)(value)) / fine(exact) - 1)
        encloses = ring not in (RIF, RBF, CIF, CBF) or fine(value).overlaps(fine(exact))
        return encloses and error < QQ(2) ** (4 - ring.precision())

    assert len(found) == len(roots)
    assert all(any(matches(p[x], r) and matches(p[y], r**2 - 2) for p in found) for r in roots)
    assert all(value.parent() is ring for point in found for value in point.values())


def test_a_small_part_of_a_complex_coordinate_has_all_its_digits():
    for power in range(10, 32, 3):
        found = [point[x] for point in rankdrop.solve([(3 * x - QQ(10) ** -power) ** 2 + 2, y]).variety(ring=CC)]
        assert all(z.real() == 0 or abs(3 * z.real() * QQ(10) ** power - 1) < 1e-15 for z in found)
        assert power > 22 or all(z.real() != 0 for z in found)


def test_algebraic_points_of_high_degree():
    T = QQ["T"].gen()
    w = T**601 + 2 * T + 7
    (point,) = rankdrop.solve([w(x), y - x**2], linear_form=x).variety(ring=AA)
    fine = sage.RealIntervalField(300)
    root = w.roots(AA, multiplicities=False)[0].interval(fine)
    assert point[x].interval(fine).overlaps(root) and point[y].interval(fine).overlaps(root**2)


def test_critical_points():
    s = rankdrop.critical_points(x * y, R.ideal(x**2 + 4 * y**2 - 8))
    assert points(s.variety()) == [(-2, -1), (-2, 1), (2, -1), (2, 1)]


def test_multiple_point():
    s = rankdrop.solve([(x - 1) ** 3 * (x + 2), y - x])
    T = s.eliminant.parent().gen()
    assert s.multiplicities == {1: T + 2, 3: T - 1}
    assert "1 of multiplicity 3" in repr(s)


def test_variety_warns_of_curves():
    for system in ([x * (x - 1), x * (y - 2)], ["x*(x - 1)", "x*(y - 2)"]):
        with pytest.warns(UserWarning, match="not finite") as caught:
            assert points(rankdrop.solve(system, variables=[x, y]).variety()) == [(1, 2)]
        assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(UserWarning, match="not (be )?finite"):
        rankdrop.solve([x * (x - 1), x * (y - 2)], method="numeric").variety()
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        assert len(rankdrop.solve([x**2 * (x - 1), x * y - x + y**2]).variety(ring=QQbar)) == 3


def test_whole_numbers_in_options_may_have_any_type():
    options = {"memory_limit": RR("1e3"), "threads": RDF(1), "seed": QQ(2**64 - 1), "time_limit": QQ(1201) / 2}
    assert rankdrop.solve([x, y], **options).seed == 2**64 - 1


def test_no_solution():
    s = rankdrop.solve([[1, 0, x], [0, 1, y]])
    assert (len(s), s.eliminant, s.multiplicities) == (0, 1, {})
    assert s.variety() == s.variety(ring=QQbar) == s.variety(ring=RR) == []


@pytest.mark.parametrize(
    "numerator", [2**31, 2**40 + 1, -(2**63), 10**9999 + 7], ids=["31", "40", "63", "10000 digits"]
)
def test_large_coefficients(numerator):
    big = QQ(numerator) / 3
    s = rankdrop.solve([x - big, y - x**2], linear_form=[2**40, 1])
    assert points(s.variety()) == [(big, big**2)]
    assert s.linear_form == QQ(2**40) * x + y


def test_variables_choose_the_order_and_the_unknowns():
    X, _, T = PolynomialRing(ZZ, "X, unused, T").gens()
    s = rankdrop.solve([X - 2, 3 * T - 1], variables=[T, X], form="polynomial")
    assert s.coordinates == (QQ(1) / 3, 2)
    assert s.eliminant.variable_name() == "T_"


def test_univariate_ring():
    z = PolynomialRing(GF(101), "z").gen()
    assert points(rankdrop.solve(matrix([[z, 2], [8, z]])).variety(), [z]) == [(4,), (97,)]


def test_symbolic_expressions():
    s = rankdrop.solve(matrix([[u, v], [v, 4 * u]]), (u / 2) ** 2 == 1, variables=[v, u])
    assert points(s.variety(), [u, v]) == [(-2, -4), (-2, 4), (2, -4), (2, 4)]


def test_strings_give_lists_and_a_variety():
    s = rankdrop.solve([["2*x - 1", "y^2 - 4"]], variables="x, y", threads=ZZ(1), time_limit=RR(300))
    assert s.eliminant == [-4, 0, 1]
    assert points(s.variety()) == [(QQ(1) / 2, -2), (QQ(1) / 2, 2)]


def over(ring):
    return list(PolynomialRing(ring, "x, y").gens())


@pytest.mark.parametrize(
    ("entries", "options", "kind", "message"),
    [
        (over(RR), {}, TypeError, "column 1: floating-point.*QQ"),
        ([x, RR(0.5)], {}, TypeError, "column 2: floating-point"),
        (over(GF(4, "b")), {}, TypeError, "prime field"),
        (over(sage.Zmod(6)), {}, TypeError, "prime field"),
        (over(AA), {}, TypeError, "new variable and an equation"),
        (over(QQ["t"]), {}, TypeError, "one polynomial ring"),
        ([x, QQ["z"].gen()], {}, TypeError, "use one ring"),
        ([over(GF(7))[0], GF(5)(1)], {}, ValueError, r"column 2: it is over GF\(5\)"),
        (over(GF(7)), {"characteristic": 0}, ValueError, r"GF\(7\)"),
        (over(GF(2**89 - 1)), {}, ValueError, r"below 2\^63"),
        ([x, y], {"characteristic": 9}, ValueError, "characteristic: 9"),
        ([x + y], {"variables": [x]}, ValueError, "`y` is not among the variables x"),
        ([x], {}, ValueError, "`sample`"),
        ([x, y], {"linear_form": x + 1}, ValueError, "linear_form: it must be"),
        ([u, v + a], {"variables": [u, v]}, ValueError, "column 2: `a` is not among"),
        ([u, v + RR(0.5)], {"variables": [u, v]}, TypeError, "column 2: floating-point"),
        ([u, v * 0.1], {"variables": [u, v]}, TypeError, "column 2: floating-point"),
        ([u, v - sage.pi], {"variables": [u, v]}, TypeError, "`pi` is not a polynomial"),
        ([u, v.sqrt()], {"variables": [u, v]}, TypeError, "not a polynomial"),
        ([u, v + sage.I], {"variables": [u, v]}, TypeError, "column 2"),
        ([u], {"variables": [u, v], "equations": [v > 0]}, TypeError, "equation 1: `==` belongs"),
        ([x**2000 - 1, y**2000 - 1], {}, rankdrop.LimitError, "paths"),
        ([z**2 - z for z in over(GF(2))], {}, rankdrop.FieldTooSmallError, "no linear form"),
    ],
)
def test_errors(entries, options, kind, message):
    with pytest.raises(kind, match=message):
        rankdrop.solve(entries, **options)


@pytest.mark.parametrize(("ring", "kind"), [(GF(7), ValueError), (ZZ, TypeError), ("QQ", TypeError)])
def test_variety_refuses_other_rings(ring, kind):
    with pytest.raises(kind, match="^ring: "):
        rankdrop.solve([x, y]).variety(ring=ring)


def test_interrupt_then_solve():
    ring = PolynomialRing(QQ, load(LONG)["variables"])
    with pytest.raises(AlarmInterrupt):
        alarm(1)
        solve_long(ring)
    assert len(rankdrop.solve(*system("examples/paper"))) == 9


def test_results_pickle_and_cross_from_forked_children():
    def solve(c):
        return rankdrop.solve([x - c, y**2 - x**2])

    in_parent = solve(1)
    assert sage.loads(sage.dumps(in_parent)) == in_parent
    results = {c: points(s.variety()) for ((c,), _), s in sage.parallel(ncpus=2, timeout=120)(solve)([2, 3, 4])}
    assert results == {c: [(c, -c), (c, c)] for c in (2, 3, 4)}


EXAMPLES = {
    "manual": manual("sage", "sage"),
    "ideal": rankdrop.Solution.ideal.__doc__,
    "variety": rankdrop.Solution.variety.__doc__,
    **{name: text for name in rankdrop.__all__ if "EXAMPLES" in (text := getattr(rankdrop, name).__doc__)},
}


@pytest.mark.parametrize("text", EXAMPLES.values(), ids=EXAMPLES)
def test_examples(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(manual("sage", "python"), names)
    run_session(re.sub(r"^( *)sage: (.*)", lambda line: f"{line[1]}>>> {preparse(line[2])}", text, flags=re.M), names)


def test_many_points_come_from_the_boxes_in_every_real_and_complex_field():
    # 55 points, of which 11 have x = 0. x does not separate them, and y does.
    x, y = QQ["x, y"].gens()
    solution = rankdrop.solve([[x * (x**4 - 2), y**11 - x - 3]])
    expected = [(a, (a + 3).nth_root(11)) for a in (-AA(2).nth_root(4), AA(0), AA(2).nth_root(4))]
    for ring in (AA, RR):
        found = sorted((point[x], point[y]) for point in solution.variety(ring=ring))
        assert len(found) == 3 and found[1][0] == 0
        assert all(abs(RR(a) - RR(b)) < 1e-14 for point, other in zip(found, expected) for a, b in zip(point, other))
    points = solution.variety(ring=CC)
    assert (len(points), sum(point[x] == 0 for point in points)) == (55, 11)
    assert all(abs(point[y] ** 11 - point[x] - 3) < 1e-12 for point in points)


def test_coordinates_that_separate_are_roots_of_their_own_eliminants():
    x, y = QQ["x, y"].gens()
    (point,) = rankdrop.solve([[x**53 - 2, y - x**2 - 1]]).variety(ring=AA)
    fine = sage.RealIntervalField(300)
    a, b = point[x].interval(fine), point[y].interval(fine)
    assert (a**53).overlaps(fine(2)) and b.overlaps(a**2 + 1) and b.absolute_diameter() < 1e-80
