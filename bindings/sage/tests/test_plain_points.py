"""Points as numbers, arrays and tables, and their kernels."""

import importlib.metadata
import math
import pickle
import re
from decimal import Decimal, localcontext
from fractions import Fraction as Q
from xml.etree import ElementTree

import numpy
import pytest

import rankdrop
from problems import ROOT, coordinates

ROOT_2 = math.sqrt(2)


def cells(result):
    page = ElementTree.fromstring(f"<div>{result._repr_html_().replace('<br>', ' ')}</div>")
    return [[cell.text for cell in row] for row in page.iter("tr")], " ".join(p.text for p in page.iter("p"))


def test_every_kind_of_real_point_makes_a_row_of_doubles():
    circle = ["x^2 + y^2 = 4"]
    family = rankdrop.Family(["x^2 = a", "y = x"], parameters="a")
    both = [[-ROOT_2, -ROOT_2], [ROOT_2, ROOT_2]]
    for result, rows in [
        (rankdrop.real_points("x + y", circle), both),
        (family.real_points([2]), both),
        (rankdrop.real_orbits("x + y", circle), both),
        (rankdrop.minimize("x + y", circle), both[:1]),
        (rankdrop.maximize("x + y", circle).points, both[1:]),
        (rankdrop.sample([*circle, "x = y"], "x > 0"), both[1:]),
    ]:
        array = numpy.array(result)
        assert array.dtype == numpy.float64 and array.tolist() == rows
    assert numpy.array(family.real_points([-1])).shape == (0, 2)
    assert numpy.array(rankdrop.complex_points(["x^2 + 4", "y = 1"])).tolist() == [[-2j, 1], [2j, 1]]
    assert numpy.array(rankdrop.rational_points(["4 x = 1"]), dtype=float).tolist() == [[0.25]]


def test_a_point_is_a_sequence_with_names():
    point = pickle.loads(pickle.dumps(rankdrop.real_points(["y^2 = 2", "x = -10^400"])[1]))
    assert point.coordinates == tuple(point) == (-math.inf, ROOT_2) and point["y"] == point[-1] == ROOT_2
    with pytest.raises(KeyError):
        point["z"]
    found = rankdrop.minimize("x", ["x^2 = 2"])
    assert float(found.value) == -ROOT_2 and repr(found.value) == "Interval(-1.414213562373095)"


def test_points_of_the_first_release_have_coordinates():
    saved = pickle.loads((ROOT / "tests/release-1/data/python.pickle").read_bytes())
    assert numpy.array(saved["real"]).tolist() == [[-3, -4], [3, 4]]
    assert saved["complex"][0].box is None and saved["real"][0].kernel is None
    assert cells(saved["real"])[0][1] == ["0", "-3", "-4", "1", "-25"]


def test_points_honour_their_precision():
    with localcontext() as context:
        context.prec = 88
        digits = str(Decimal(2).sqrt())
    point = rankdrop.complex_points(["x^2 + 2"], precision=300)[1]
    ((_, (low, high)),) = point.box
    assert low**2 < 2 < high**2 and high - low <= Q(1, 2**300) and f"{digits}j" in repr(point)
    assert digits in repr(rankdrop.real_points(["x^2 = 2"], precision=300))


def test_variables_may_be_left_out():
    points = rankdrop.rational_points([["x10 - 1", 0], [0, 1]], ["x2 = a"], parameters={"a": Decimal("0.1")})
    assert points.variables == ("x2", "x10") and coordinates(points) == [(Q(1, 10), 1)]


def test_a_decimal_is_exact():
    assert coordinates(rankdrop.rational_points([["x", Decimal("0.1")], [1, Decimal("3E+2")]])) == [(Q(1, 3000),)]
    terms = rankdrop.Terms([Decimal("0.3"), -1], [[1], [0]])
    assert coordinates(rankdrop.rational_points([terms], variables="x")) == [(Q(10, 3),)]
    for bad in ("NaN", "Infinity", "1e999999999"):
        with pytest.raises(ValueError, match="column 2: .* is not a finite number"):
            rankdrop.solve(["x", Decimal(bad)])


def test_the_version_is_that_of_the_package():
    assert rankdrop.__version__ == importlib.metadata.version("rankdrop")


def test_kernel_vectors_are_eigenvectors():
    pencil = [["2 - t", 1], [4, "2 - t"]]
    exact = rankdrop.rational_points(pencil, kernel=True)
    assert [(point["t"], point.kernel) for point in exact] == [(0, ((Q(-1, 2), 1),)), (4, ((Q(1, 2), 1),))]
    point = rankdrop.real_points(pencil, kernel=True)[1]
    (((low, high), _),) = point.kernel_box
    assert point.kernel == ((0.5, 1),) and low <= Q(1, 2) <= high and point.multipliers is None
    for point in rankdrop.complex_points([["-t", -2], [1, "-t"]], kernel=True):
        (v,) = numpy.array(point.kernel)
        assert abs(v).max() == 1 and abs(numpy.array([[0, -2], [1, 0]]) @ v - point["t"] * v).max() < 1e-14
    assert rankdrop.real_points(pencil)[0].kernel is None


def test_multipliers_of_critical_points():
    # (3, 4) = l (2 x, 2 y) at (-3, -4) and (3, 4).
    for task in (rankdrop.real_points, rankdrop.complex_points, rankdrop.rational_points):
        assert [p.multipliers for p in task("3 x + 4 y", "x^2 + y^2 = 25", kernel=True)] == [(-0.5,), (0.5,)]


def test_tables_are_escaped_and_short():
    rows, _ = cells(rankdrop.real_points("3 x + 4 y", "x^2 + y^2 = 25"))
    assert rows[:2] == [[None, "x", "y", "multiplicity", "objective"], ["0", "-3", "-4", "1", "-25"]]
    marked_up = rankdrop.Samples((rankdrop.FeasiblePoint(((1, 1),), (), ("<b>&",)),), None, "<i>")
    assert cells(marked_up) == ([[None, "<b>&", "active"], ["0", "1", None]], "<i>")
    large = rankdrop.complex_points(["x0^50 = 2", *(f"x{i} = x0" for i in range(1, 30))], precision=1000)
    rows, text = cells(large)
    assert (len(rows), len(rows[0])) == (21, 16) and "and 30 more" in text and len(large._repr_html_()) < 30000
    assert cells(rankdrop.orbits("x y", "x^2 + y^2 = 2"))[0][1] == ["0", "(2,)", "2", "1", "True"]


def test_formulas_are_short():
    formulas = rankdrop.solve(["x_1^2 = 2", "speed = -3 x_1"])._repr_latex_()
    for formula in ("T = x_{1}", "T^{2} - 2 = 0", r"\mathit{speed} = \dfrac{- 12}{2T}"):
        assert formula in formulas
    formulas = rankdrop.solve(["(x + 1)^60 = 10^5000", "y = x^2"])._repr_latex_()
    assert r"\deg w = 60" in formulas and len(formulas) < 500 and not re.search(r"\d{20}", formulas)
