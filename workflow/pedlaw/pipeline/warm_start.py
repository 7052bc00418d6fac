"""Scripts that start as copies of one process, which has imported the libraries for them all.

Each is still a process of its own. A fresh Python would spend a second or two on imports.
"""

import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager
from multiprocessing.connection import wait

from pedlaw.support.workers import script_hidden

FEWEST_JOBS = 8  # that repay the import of every library
ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")}
_turn = threading.Lock()  # starting one process polls the others, which is not safe for threads

Watch = Callable[[int | None], AbstractContextManager]


def warm_up(jobs: int) -> bool:
    """Start the process that scripts are copied from, if that is safe and pays. Say if it runs."""
    if sys.platform != "linux" or jobs < FEWEST_JOBS or os.environ.get("PEDLAW_COLD_START"):
        return False
    from multiprocessing import forkserver

    os.environ.update(ONE_THREAD)  # read when NumPy is imported
    forkserver.set_forkserver_preload(["pedlaw.pipeline.preloaded"])
    try:
        forkserver.ensure_running()
    except OSError as error:
        print(f"Each job starts a Python of its own, which is slower: {error}", file=sys.stderr)
        return False
    return True


def run_script(script: str, tmpdir: str | None, watch: Watch) -> None:
    """Run a script to its end, inside the context that `watch` makes for its process id."""
    process = multiprocessing.get_context("forkserver").Process(target=_run, args=(script, tmpdir))
    with _turn, script_hidden():
        process.start()
    with watch(process.pid):
        wait([process.sentinel])
    with _turn:
        process.join()
    if process.exitcode:
        raise subprocess.CalledProcessError(process.exitcode, script)


def _run(script: str, tmpdir: str | None) -> None:
    multiprocessing.set_start_method(None, force=True)  # a pool of the script's chooses its own
    if tmpdir:
        os.environ["TMPDIR"] = tempfile.tempdir = tmpdir
    runpy.run_path(script, run_name="__main__")
