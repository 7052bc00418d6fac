"""The cache of compiled code, tried on a copy of the library."""

import multiprocessing
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time

import numba
import pytest

from pedlaw.support.locations import PACKAGE

COMPILED, CACHED, KILLED = 10, 11, -9  # how a probe ends


def use_a_kernel(folder, prepare):
    """Import the copy of the library afresh, and exit with where the kernel's code came from."""
    for name in [name for name in sys.modules if name.partition(".")[0] == "pedlaw"]:
        del sys.modules[name]
    sys.path.insert(0, str(folder))
    sys.dont_write_bytecode = True
    os.environ["NUMBA_CACHE_DIR"], tempfile.tempdir = str(folder / "cache"), str(folder)
    prepare()
    from pedlaw.measure.collision import time_to_collision

    assert time_to_collision(3.0, 0.0, -1.0, 0.0, 1.0) == 2
    sys.exit(CACHED if time_to_collision.stats.cache_hits else COMPILED)


@pytest.fixture
def probe(tmp_path):
    """Start processes together, and return how each ended."""
    shutil.copytree(PACKAGE, tmp_path / "pedlaw", ignore=shutil.ignore_patterns("__pycache__"))
    numba.njit(lambda: 0)()  # forked processes then need not set up the compiler

    def endings(processes=1, prepare=lambda: None):
        new_process = multiprocessing.get_context("fork").Process
        jobs = [
            new_process(target=use_a_kernel, args=(tmp_path, prepare)) for _ in range(processes)
        ]
        for job in jobs:
            job.start()
        for job in jobs:
            job.join()
        return [job.exitcode for job in jobs]

    return endings


def test_jobs_that_start_together_fill_one_cache_outside_the_install_folder(probe, tmp_path):
    installed = set(tmp_path.glob("pedlaw/**/*"))
    assert sorted(probe(4)) == [COMPILED, CACHED, CACHED, CACHED]
    assert probe() == [CACHED]
    assert set(tmp_path.glob("pedlaw/**/*")) == installed


def test_a_killed_compiler_blocks_nobody(probe, tmp_path):
    def die_on_compiling():
        numba.core.dispatcher.Dispatcher.compile = lambda *_: os.kill(os.getpid(), 9)

    def never_wait():
        time.sleep = None

    assert probe(prepare=die_on_compiling) == [KILLED]
    assert list(tmp_path.glob("cache/*/time_to_collision.lock"))
    assert probe(prepare=never_wait) == [COMPILED]


def test_the_temporary_folder_serves_where_the_cache_cannot_be_written(probe, tmp_path):
    (tmp_path / "cache").write_text("a file, so that not even root can make this folder")
    assert probe() + probe() == [COMPILED, CACHED]


def test_an_edit_to_a_module_that_a_kernel_uses_is_not_served_from_the_cache(probe, tmp_path):
    probe()
    with (tmp_path / "pedlaw/support/kernels.py").open("a") as module:
        module.write("# edited\n")
    assert probe() == [COMPILED]


def test_a_full_cache_costs_only_the_compilation(probe, tmp_path):
    def leave_no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (16, 16))

    assert probe(prepare=leave_no_room) + probe(prepare=leave_no_room) == [COMPILED, COMPILED]


def test_a_cache_entry_that_cannot_be_written_or_read_is_passed_over(probe, tmp_path):
    probe()
    for index in tmp_path.glob("cache/*/*.nbi"):
        index.write_bytes(index.read_bytes()[:40])
    assert probe() == [COMPILED]
    for folder in list(tmp_path.glob("cache/*")):
        shutil.rmtree(folder)
        folder.write_text("a file, so that not even root can write into this folder")
    assert probe() == [COMPILED]


def test_running_without_the_compiler_is_refused_in_one_line():
    command = [sys.executable, "-m", "pedlaw", "simulate", "crossing", "--duration", "0.1"]
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert done.returncode == 2
    assert line.startswith("pedlaw: error: NUMBA_DISABLE_JIT is set")
