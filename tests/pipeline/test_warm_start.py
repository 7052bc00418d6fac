import subprocess
import sys

import pytest

from pedlaw.pipeline.warm_start import FEWEST_JOBS, warm_up

DRIVER = """
import contextlib, subprocess, sys
from pedlaw.pipeline.warm_start import run_script, warm_up

print(warm_up(jobs=100), flush=True)
for script in sys.argv[1:]:
    try:
        run_script(script, None, contextlib.nullcontext)
    except subprocess.CalledProcessError as error:
        print("status", error.returncode, flush=True)
"""
SCRIPTS = [
    "import sys; print('numba' in sys.modules); sys.modules['numba'].mark = 1",
    "import numba; print(hasattr(numba, 'mark'))",
    "raise SystemExit(3)",
    "import os; os.kill(os.getpid(), 9)",
    "print('goes on')",
]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux starts its jobs warm")
def test_scripts_find_the_libraries_loaded_but_share_no_state_and_no_fault(tmp_path):
    files = [tmp_path / f"{number}.py" for number in range(len(SCRIPTS))]
    for file, script in zip(files, SCRIPTS, strict=True):
        file.write_text(script)
    printed = subprocess.check_output([sys.executable, "-c", DRIVER, *files], text=True)
    assert printed.splitlines() == ["True", "True", "False", "status 3", "status -9", "goes on"]


def test_a_few_jobs_start_cold_and_so_do_all_if_the_user_asks(monkeypatch):
    assert not warm_up(FEWEST_JOBS - 1)
    monkeypatch.setenv("PEDLAW_COLD_START", "1")
    assert not warm_up(FEWEST_JOBS)
