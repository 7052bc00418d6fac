"""The cache of compiled code, tried on a copy of the library."""

import os
import shutil
import subprocess
import sys

import pytest

from pedlaw.support.locations import PACKAGE

PROBE = """
from pedlaw.measure.collision import time_to_collision as tau
print(tau(3.0, 0.0, -1.0, 0.0, 1.0), len(tau.stats.cache_hits))
"""


@pytest.fixture
def probe(tmp_path):
    """Start processes together; each prints τ, and whether its code came from the cache."""
    shutil.copytree(PACKAGE, tmp_path / "pedlaw", ignore=shutil.ignore_patterns("__pycache__"))

    def outputs(processes=1, script=PROBE, **variables):
        variables = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")} | variables
        command, environment = [sys.executable, "-B", "-c", script], os.environ | variables
        started = [
            subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE)
            for _ in range(processes)
        ]
        return [process.communicate()[0].decode().split() for process in started]

    return outputs


def test_jobs_that_start_together_fill_one_cache_outside_the_install_folder(probe, tmp_path):
    installed = set(tmp_path.glob("pedlaw/**/*"))
    assert sorted(probe(4)) == [["2.0", "0"]] + [["2.0", "1"]] * 3  # one of them compiles
    assert probe() == [["2.0", "1"]]
    assert set(tmp_path.glob("pedlaw/**/*")) == installed


def test_a_killed_compiler_blocks_nobody(probe, tmp_path):
    killed = "import os, numba.core.dispatcher as numba\n"
    killed += "numba.Dispatcher.compile = lambda *_: os.kill(os.getpid(), 9)"
    assert probe(script=killed + PROBE) == [[]]
    assert list(tmp_path.glob("cache/*/time_to_collision.lock"))
    never_waits = "import time\ntime.sleep = None"
    assert probe(script=never_waits + PROBE) == [["2.0", "0"]]


def test_the_temporary_folder_serves_where_the_cache_cannot_be_written(probe, tmp_path):
    (tmp_path / "cache").write_text("a file, so that not even root can make this folder")
    assert [probe(TMPDIR=str(tmp_path)) for _ in range(2)] == [[["2.0", "0"]], [["2.0", "1"]]]


def test_an_edit_to_a_module_that_a_kernel_uses_is_not_served_from_the_cache(probe, tmp_path):
    probe()
    with (tmp_path / "pedlaw/support/kernels.py").open("a") as module:
        module.write("# edited\n")
    assert probe() == [["2.0", "0"]]


def test_a_full_cache_costs_only_the_compilation(probe, tmp_path):
    no_room = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (16, 16))"
    assert [probe(script=no_room + PROBE) for _ in range(2)] == [[["2.0", "0"]]] * 2


def test_a_cache_entry_that_cannot_be_written_or_read_is_passed_over(probe, tmp_path):
    probe()
    for index in tmp_path.glob("cache/*/*.nbi"):
        index.write_bytes(index.read_bytes()[:40])
    assert probe() == [["2.0", "0"]]
    for folder in list(tmp_path.glob("cache/*")):
        shutil.rmtree(folder)
        folder.write_text("a file, so that not even root can write into this folder")
    assert probe() == [["2.0", "0"]]
