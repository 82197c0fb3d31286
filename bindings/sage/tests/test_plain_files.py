"""The command's files. Those that cross between hosts are in tests/hosts."""

import json
import pickle
from xml.etree import ElementTree

import pytest

import rankdrop
from problems import ROOT, coordinates

CIRCLE = ("x y", ["x^2 + y^2 = 2"])
TASKS = ["critical_points", "real_points", "complex_points", "rational_points", "minimize", "orbits", "real_orbits"]


@pytest.mark.parametrize("task", [*TASKS, "problem"])
def test_what_is_saved_loads_whole(task, tmp_path):
    result = getattr(rankdrop, task)(*CIRCLE)
    pickle.loads(pickle.dumps(result)).save(tmp_path / "result.json")
    loaded = rankdrop.load(str(tmp_path / "result.json"))
    assert loaded == result and repr(loaded) == repr(result)


def test_the_points_of_a_saved_solution(tmp_path):
    path = tmp_path / "solution.json"
    rankdrop.solve(["(3 x - 10^5000) (x^2 + 4)", "y = 7"], form="polynomial").save(path)
    assert json.loads(path.read_text())["eliminant"][0] == "-4" + "0" * 5000
    assert [3 * x for x, _ in rankdrop.rational_points(path)] == [10**5000]
    assert len(rankdrop.real_points(rankdrop.load(path))) == 1
    assert coordinates(rankdrop.complex_points(path))[:2] == [(-2j, 7), (2j, 7)]
    with pytest.raises(TypeError, match="holds no problem"):
        rankdrop.bounds(path)


def test_a_saved_solution_has_kernel_vectors_beside_its_problem(tmp_path):
    pencil = [["2 - t", 1], [4, "2 - t"]]
    rankdrop.solve(pencil).save(tmp_path / "solution.json")
    solution = rankdrop.load(tmp_path / "solution.json")
    (point,) = rankdrop.real_points(pencil, inequalities="t > 1", solution=solution, kernel=True)
    assert (point["t"], point.kernel) == (4, ((0.5, 1),))
    with pytest.raises(ValueError):
        rankdrop.real_points(["t^2 = 5"], solution=solution)
    with pytest.raises(TypeError, match="beside its problem"):
        rankdrop.real_points(solution, solution=solution)


def test_the_first_release_saves_its_solutions(tmp_path):
    saved = pickle.loads((ROOT / "tests/release-1/data/python.pickle").read_bytes())
    for name in ("rational", "polynomial", "prime", "multiple", "empty"):
        saved[name].save(tmp_path / "old.json")
        assert rankdrop.load(tmp_path / "old.json") == saved[name]
    with pytest.raises(ValueError, match="compute it again"):
        saved["real"].save(tmp_path / "old.json")


def test_a_problem_keeps_all_its_parts(tmp_path):
    rows = [[1, 2, 3], [2, "a", "b/r"], [5, "c", "(d^2 - d)/d"]]
    rankdrop.problem(rows, rank=1, parameters="r", inequalities="a > 0").save(tmp_path / "problem.json")
    loaded = rankdrop.load(tmp_path / "problem.json")
    assert repr(loaded) == "Problem over Q in a, b, c, d with parameters r"
    assert coordinates(rankdrop.rational_points(loaded, parameters={"r": 2})) == [(4, 12, 10, 16)]
    assert coordinates(rankdrop.Family(loaded).rational_points([3])) == [(4, 18, 10, 16)]
    with pytest.raises(TypeError, match="`threads` is no part of a problem"):
        rankdrop.problem(rows, threads=1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_from_windows(encoding, tmp_path):
    path = tmp_path / "système.json"
    path.write_bytes('{"equations":\r\n["θ² = 4"], "inequalities": ["θ ≠ 2"]}'.encode(encoding))
    assert coordinates(rankdrop.rational_points(path)) == [(-2,)]


def test_files_that_do_not_open(tmp_path):
    points = rankdrop.real_points(*CIRCLE)
    with pytest.raises(OSError, match="missing"):
        points.save(tmp_path / "missing" / "points.json")
    with pytest.raises(FileNotFoundError):
        rankdrop.load(tmp_path / "points.json")
    points.save(tmp_path / "points.json")
    assert [file.name for file in tmp_path.iterdir()] == ["points.json"]
    for opener in (rankdrop.real_points, rankdrop.Family.load):
        with pytest.raises(ValueError, match="points.json: it is a file of the kind `real`"):
            opener(tmp_path / "points.json")
    (tmp_path / "half.json").write_text((tmp_path / "points.json").read_text()[:100])
    with pytest.raises(ValueError, match="half.json"):
        rankdrop.load(tmp_path / "half.json")


def test_a_plot_has_the_points(tmp_path):
    def circles(picture):
        return len(ElementTree.fromstring(picture._repr_svg_()).findall(".//{*}circle"))

    problem = rankdrop.problem(*CIRCLE)
    lowest, critical = (
        rankdrop.plot(problem, points=task(problem), window=(-2, 2, -1.5, 1.5), file=tmp_path / "plot.svg")
        for task in (rankdrop.minimize, rankdrop.real_points)
    )
    assert circles(critical) - circles(lowest) == 2 and circles(rankdrop.plot(*CIRCLE)) < circles(lowest)
    assert (tmp_path / "plot.svg").read_text().strip() == critical.svg.strip()
