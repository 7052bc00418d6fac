"""Pools whose workers start afresh, as on macOS and Windows."""

import multiprocessing
import os
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor

import pytest

import pedlaw
from pedlaw.support import workers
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
    monkeypatch.setattr(multiprocessing, "get_start_method", lambda allow_none=False: "spawn")
    monkeypatch.delattr(os, "fork", raising=False)
    # One fresh worker shows what is lost on the way to it, and each takes seconds to start.
    monkeypatch.setattr(
        workers, "ProcessPoolExecutor", lambda _, *rest: ProcessPoolExecutor(1, *rest)
    )
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("platform", "chosen", "method"),
    [("darwin", None, "spawn"), ("win32", None, "spawn"), ("linux", "spawn", "spawn")],
)
def test_only_linux_forks_and_only_unless_told_otherwise(platform, chosen, method, monkeypatch):
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(multiprocessing, "get_start_method", lambda allow_none: chosen)
    assert workers._start_method() == method


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED_SCRIPT)
    printed = subprocess.check_output([sys.executable, tmp_path / "script.py"], text=True)
    assert printed.splitlines() == ["once", "0 1 4 9 False"]


@pytest.mark.usefixtures("_spawning")
def test_work_that_cannot_be_sent_gets_one_line():
    lock = threading.Lock()
    with pytest.raises(pedlaw.PedlawError, match="--cores 1"), parallel_map(lambda _: lock, 2):
        pass


@pytest.mark.slow
@pytest.mark.usefixtures("_spawning")
def test_seeds_are_the_same_in_spawned_workers():
    one, two = (pedlaw.simulate_seeds("crossing", seeds=2, duration=1, cores=n) for n in (1, 2))
    assert one.first.data.equals(two.first.data)
    assert one.curves.equals(two.curves)


@pytest.mark.slow
@pytest.mark.usefixtures("_spawning")
def test_a_model_file_is_calibrated_alike_in_spawned_workers(tmp_path):
    (tmp_path / "mine.py").write_text(FOLLOWER)
    scenes = [street(seconds=15), street(seed=1, seconds=15)]
    search = {"model": "mine.py", "fit": "shift", "evaluations": 6}
    one, two = (pedlaw.calibrate(scenes, **search, cores=n) for n in (1, 2))
    assert one.tried.equals(two.tried)


@pytest.mark.slow
@pytest.mark.usefixtures("_spawning")
def test_a_notebooks_function_is_benchmarked_alike_in_spawned_workers(recordings, monkeypatch):
    monkeypatch.setenv("PEDLAW_DATA", str(recordings))
    notebook = {"__name__": "__main__"}
    exec(FOLLOWER, notebook)
    task = {"model": notebook["run"], "scenes": "zara01,seq_hotel"}
    one, two = (pedlaw.benchmark(**task, cores=n).summary() for n in (1, 2))
    assert len(one["scenes"]) == 2
    assert one == two
