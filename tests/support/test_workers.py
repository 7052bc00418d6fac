"""Pools of workers: how they end, and those that start afresh, as on macOS and Windows."""

import multiprocessing
import subprocess
import sys
import threading
import time

import pytest

import pedlaw
from pedlaw.support import workers
from pedlaw.support.files import atomic
from pedlaw.support.workers import parallel_map
from tests.comparison.crowds import street
from tests.comparison.test_user_model import FOLLOWER

UNGUARDED_SCRIPT = """
import multiprocessing, os
from pedlaw.support.workers import parallel_map

multiprocessing.set_start_method("spawn")
del os.fork
print("once")
with parallel_map(lambda n: (n * n, os.getpid()), 2) as each:
    squares, processes = zip(*each(range(4)))
print(*squares, os.getpid() in processes)
"""


@pytest.fixture
def _spawning(monkeypatch, tmp_path):
    pool = workers._Pool

    # One fresh worker shows what is lost on the way to it, and each takes seconds to start.
    def spawn_one_for_many(work, cores):
        monkeypatch.setattr(workers, "_start_method", lambda: "spawn" if cores > 1 else "fork")
        return pool(work, 1)

    monkeypatch.setattr(workers, "_Pool", spawn_one_for_many)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("platform", "chosen", "method"),
    [("darwin", None, "spawn"), ("win32", None, "spawn"), ("linux", "spawn", "spawn")],
)
def test_only_linux_forks_and_only_unless_told_otherwise(platform, chosen, method, monkeypatch):
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(multiprocessing, "get_start_method", lambda allow_none: chosen)
    assert workers._start_method() == method


def test_results_come_in_the_order_of_the_arguments_and_a_pool_serves_again():
    with parallel_map(lambda n: time.sleep(n / 100) or n, 2) as each:
        assert [*each([9, 1, 2, 0]), *each([]), *each([3])] == [9, 1, 2, 0, 3]
    assert not multiprocessing.active_children()


def test_an_error_does_not_wait_for_the_others_and_leaves_no_partial_file(tmp_path):
    def work(hangs):
        if hangs:
            with atomic(tmp_path / "a.csv") as scratch:
                scratch.touch()
                time.sleep(600)
        while not any(tmp_path.iterdir()):
            time.sleep(0.01)
        raise KeyError("second")

    with pytest.raises(KeyError, match="second"), parallel_map(work, 2) as each:
        list(each([True, False]))
    assert not multiprocessing.active_children()
    assert not any(tmp_path.iterdir())


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED_SCRIPT)
    printed = subprocess.check_output([sys.executable, tmp_path / "script.py"], text=True)
    assert printed.splitlines() == ["once", "0 1 4 9 False"]


@pytest.mark.usefixtures("_spawning")
def test_work_that_cannot_be_sent_gets_one_line():
    lock = threading.Lock()
    with pytest.raises(pedlaw.PedlawError, match="--cores 1"), parallel_map(lambda _: lock, 2):
        pass


@pytest.mark.trial
@pytest.mark.usefixtures("_spawning")
def test_seeds_are_the_same_in_spawned_workers():
    one, two = (pedlaw.simulate_seeds("crossing", seeds=2, duration=1, cores=n) for n in (1, 2))
    assert one.first.data.equals(two.first.data)
    assert one.curves.equals(two.curves)


@pytest.mark.trial
@pytest.mark.usefixtures("_spawning")
def test_a_model_file_is_calibrated_alike_in_spawned_workers(tmp_path):
    (tmp_path / "mine.py").write_text(FOLLOWER)
    scenes = [street(seconds=15), street(seed=1, seconds=15)]
    search = {"model": "mine.py", "fit": "shift", "evaluations": 6}
    one, two = (pedlaw.calibrate(scenes, **search, cores=n) for n in (1, 2))
    assert one.tried.equals(two.tried)


@pytest.mark.trial
@pytest.mark.usefixtures("_spawning")
def test_a_notebooks_function_is_benchmarked_alike_in_spawned_workers(recordings, monkeypatch):
    monkeypatch.setenv("PEDLAW_DATA", str(recordings))
    notebook = {"__name__": "__main__"}
    exec(FOLLOWER, notebook)
    task = {"model": notebook["run"], "scenes": "zara01,seq_hotel"}
    one, two = (pedlaw.benchmark(**task, cores=n).summary() for n in (1, 2))
    assert len(one["scenes"]) == 2
    assert one == two
