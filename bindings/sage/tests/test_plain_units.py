"""Executors and checkpoints, with a real Dask cluster on the loopback address."""

import hashlib
import os
import pickle
import re
import shutil
import signal
import subprocess
import sys
from collections import Counter
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path

import psutil
import pytest
from distributed import Client, LocalCluster

import rankdrop
from problems import ROOT, manual

DISTANCE = ROOT / "benches/problems/distance.json"
ROWS = [[k / 8, k % 5] for k in range(300)]


def problem(name):
    return ROOT / f"benches/problems/{name}.json"


def quartic(**options):
    return rankdrop.Family(ROOT / "benches/families/nearest-on-quartic.json", **options)


def minimum(**options):
    inequalities = ["-1 <= x <= 2", "-2 <= y <= 1", "-1 <= z <= 1", "x^2 + y^2 + z^2 <= 4"]
    return rankdrop.minimize("x^3*y - 2*y^2*z^2 + x*z - y", [], inequalities, variables="x, y, z", **options)


def same(first, second):
    return pickle.dumps(first) == pickle.dumps(second)


class Watched(Executor):
    """Counts the units by the last word of their first line, and may tamper with them or their answers."""

    def __init__(self, inner=None, outward=bytes, back=bytes):
        self.inner, self.outward, self.back, self.kinds = inner, outward, back, Counter()

    def submit(self, work, unit):
        self.kinds[unit.split(b"\n")[0].split()[-1].decode()] += 1
        if self.inner is not None:
            return self.inner.submit(work, self.outward(unit))
        future = Future()
        try:
            future.set_result(self.back(work(self.outward(unit))))
        except Exception as error:
            future.set_exception(error)
        return future


@pytest.fixture(scope="module")
def client():
    # Even without a dashboard, the scheduler would take the port 8787 for HTTP.
    scheduler = {"dashboard_address": "127.0.0.1:0"}
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, scheduler_kwargs=scheduler
    )
    with cluster, Client(cluster) as client:
        yield client


def test_the_cluster_is_on_the_loopback_address_alone(client):
    for process in (os.getpid(), *client.run(os.getpid).values()):
        assert {socket.laddr.ip for socket in psutil.Process(process).net_connections()} == {"127.0.0.1"}


@pytest.mark.parametrize(
    ("task", "kinds"),
    [
        (lambda **options: rankdrop.real_points(DISTANCE, precision=120, **options), {"paths", "boxes"}),
        (lambda **options: rankdrop.solve(problem("deficient"), **options), {"paths", "refinement"}),
        (lambda **options: rankdrop.solve(problem("double-points-1000-digits"), **options), {"replays"}),
        (lambda **options: rankdrop.complex_points(problem("low-rank-5-5-2-1"), **options), {"loops"}),
        (
            lambda **options: rankdrop.solve(ROOT / "tests/cases/coordinate-planes.json", method="symbolic", **options),
            {"primes"},
        ),
        (minimum, {"sets"}),
        (lambda **options: quartic().real_points(ROWS, **options), {"rows"}),
    ],
)
def test_dask_gives_the_local_result(client, task, kinds):
    watched = Watched(client.get_executor())
    assert same(task(executor=watched), task())
    assert kinds <= set(watched.kinds)


def run_or_die(work, unit, grave):
    """The first worker to come here is killed while it holds the unit."""
    try:
        with open(grave, "x") as file:
            file.write(str(os.getpid()))
    except FileExistsError:
        return work(unit)
    os.kill(os.getpid(), signal.SIGKILL)


def test_a_dask_worker_is_killed_during_a_solve(client, tmp_path):
    executor, grave = client.get_executor(), tmp_path / "grave"

    class Deadly(Executor):
        count = 0

        def submit(self, work, unit):
            self.count += 1
            return executor.submit(run_or_die, work, unit, grave) if self.count == 3 else executor.submit(work, unit)

    before = set(client.run(os.getpid).values())
    assert same(rankdrop.real_points(DISTANCE, executor=Deadly()), rankdrop.real_points(DISTANCE))
    assert int(grave.read_text()) in before - set(client.run(os.getpid).values())
    assert same(minimum(executor=client), minimum())
    client.wait_for_workers(2)


def fail_once(work, unit, mark):
    if not mark.exists():
        mark.touch()
        raise ConnectionError("gone")
    return work(unit)


def test_dask_does_not_answer_a_second_try_with_the_first_failure(client, tmp_path):
    executor, held = client.get_executor(), []

    class Remembering(Executor):
        def submit(self, work, unit):
            # While a task is held, Dask gives its outcome to each equal one.
            held.append(client.submit(fail_once, work, unit, tmp_path / "mark"))
            return executor.submit(fail_once, work, unit, tmp_path / "mark")

    assert same(rankdrop.real_points(DISTANCE, executor=Remembering()), rankdrop.real_points(DISTANCE))
    assert "error" in [future.status for future in held]


def run_recipe(folder, client, command, **environment):
    """Runs a command that runs the manual's program, with other arguments for its client."""
    program = re.sub(r"Client\(.*?\)", f"Client({client})", manual("large", "python"))
    (folder / "solve.py").write_text(f"import os\n{program}        Path('count').write_text(str(len(points)))\n")
    shutil.copy(DISTANCE, folder / "problem.json")
    with subprocess.Popen(command, cwd=folder, env=os.environ | environment, start_new_session=True) as job:
        try:
            assert job.wait(120) == 0
        finally:
            # As at the end of an allocation.
            with suppress(ProcessLookupError):
                os.killpg(job.pid, signal.SIGKILL)
    assert int((folder / "count").read_text()) == len(rankdrop.real_points(DISTANCE))
    assert any((folder / "problem.run").glob("paths-*"))


def test_the_dask_recipe_in_the_manual(tmp_path):
    arguments = re.search(r"Client\((.*?)\)", manual("large", "python"))[1]
    run_recipe(tmp_path, arguments.replace("n_workers=8", "n_workers=1"), [sys.executable, "solve.py"])


def test_the_slurm_recipe_in_the_manual(tmp_path):
    """A stand-in for srun starts two tasks here, and one for dask keeps it to free ports of the loopback address."""
    loopback = "--host 127.0.0.1 --dashboard-address 127.0.0.1:0"
    stand_ins = {
        "srun": '"$@" & exec "$@"',
        "dask": f'[ "$1" = worker ] || port="--port 0"\nexec "{sys.executable}" -m dask "$@" {loopback} $port',
        "python": f'exec "{sys.executable}" "$@"',
    }
    (tools := tmp_path / "bin").mkdir()
    for name, text in stand_ins.items():
        (tools / name).write_text(f"#!/bin/sh\n{text}\n")
        (tools / name).chmod(0o755)
    (tmp_path / "job").write_text(manual("large", "sh").partition("#!/bin/bash\n")[2])
    path = f"{tools}:{os.environ['PATH']}"
    run_recipe(tmp_path, 'scheduler_file=os.environ["SCHEDULER"]', ["bash", "job"], PATH=path, SLURM_JOB_ID="7")


def test_the_standard_executors():
    with ThreadPoolExecutor(2) as threads, ProcessPoolExecutor(2, get_context("spawn")) as processes:
        for executor in map(Watched, (threads, processes)):
            assert same(rankdrop.complex_points(DISTANCE, executor=executor), rankdrop.complex_points(DISTANCE))
            assert executor.kinds["paths"] >= 4


def test_a_lost_unit_is_sent_again_but_not_for_ever():
    losses = [ConnectionError("gone")] * 3

    def lose(answer):
        if losses:
            raise losses.pop()
        return answer

    reliable, unreliable = Watched(), Watched(back=lose)
    assert same(rankdrop.real_points(DISTANCE, executor=unreliable), rankdrop.real_points(DISTANCE, executor=reliable))
    assert sum(unreliable.kinds.values()) == sum(reliable.kinds.values()) + 3
    losses += [ConnectionError("gone")] * 1000
    with pytest.raises(RuntimeError, match=r"lost 8 times.*ConnectionError\('gone'\)"):
        rankdrop.real_points(DISTANCE, executor=unreliable)


def flipped(data):
    return data[:100] + bytes([data[100] ^ 1]) + data[101:]


def from_another_version(data):
    checked = b"rankdrop 9" + data[10:-32]
    return checked + hashlib.sha256(checked).digest()


def test_damaged_and_foreign_bytes_are_refused():
    answers = []
    rankdrop.real_points(problem("sparse"), executor=Watched(back=lambda answer: answers.append(answer) or answer))
    for tampering, words in [
        ({"outward": flipped}, "the unit is damaged"),
        ({"back": flipped}, "the answer is damaged"),
        ({"back": lambda answer: b""}, "the answer is damaged"),
        ({"outward": from_another_version}, "the unit was made by rankdrop 9"),
        ({"back": from_another_version}, "the answer was made by rankdrop 9"),
        ({"back": lambda _: answers[0]}, "another problem"),
    ]:
        with pytest.raises(ValueError, match=words):
            rankdrop.real_points(DISTANCE, executor=Watched(**tampering))
    for options in (
        {"executor": Watched(back=len)},
        {"executor": 2},
        {"executor": ThreadPoolExecutor},
        {"checkpoint": 2},
    ):
        with pytest.raises(TypeError, match=f"^{next(iter(options))}: "):
            rankdrop.real_points(DISTANCE, **options)


class Silent(Executor):
    def __init__(self, future=Future):
        self.futures, self.future = [], future

    def submit(self, work, unit):
        self.futures.append(self.future())
        return self.futures[-1]


def test_a_time_limit_withdraws_the_units():
    silent, seconds = Silent(), 0.1
    while not silent.futures:
        seconds *= 2
        with pytest.raises(TimeoutError):
            rankdrop.real_points(DISTANCE, executor=silent, time_limit=seconds)
    assert all(future.cancelled() for future in silent.futures)
    assert rankdrop.real_points(DISTANCE, executor=silent, time_limit=seconds, partial=True).stopped == "time_limit"


def test_an_interrupt_withdraws_the_units():
    def future():
        if len(silent.futures) == 2:
            raise KeyboardInterrupt
        return Future()

    silent = Silent(future)
    with pytest.raises(KeyboardInterrupt):
        rankdrop.real_points(DISTANCE, executor=silent)
    assert [future.cancelled() for future in silent.futures] == [True, True]


def test_a_checkpoint_spares_the_executor_its_units(tmp_path):
    first, second, folder = Watched(), Watched(), tmp_path / "new" / "état"
    expected = rankdrop.real_points(DISTANCE, executor=first, checkpoint=folder)
    files = sorted(folder.glob("*.answer"))
    assert len(files) == sum(first.kinds.values()) >= 4
    files[-1].unlink()
    assert same(rankdrop.real_points(DISTANCE, executor=second, checkpoint=os.fsencode(folder)), expected)
    assert sum(second.kinds.values()) == 1
    assert same(rankdrop.real_points(DISTANCE, checkpoint=str(folder)), rankdrop.real_points(DISTANCE))
    with pytest.raises(ValueError, match="checkpoint: expected a folder"):
        rankdrop.real_points(DISTANCE, checkpoint=Path(__file__))
