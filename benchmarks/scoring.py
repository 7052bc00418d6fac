"""Scoring a folder of runs on the benchmark, against `analyze`; and its two suites."""

import os
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import platformdirs
import psutil

import pedlaw
from benchmarks.tools import Row, at_most, mirror
from pedlaw.comparison.benchmark_scenes import load_suite
from pedlaw.comparison.models import resolve_model
from pedlaw.study.benchmark_people import load_scenes

L4 = ["--fps", "25", "--unit", "cm", "--columns", "id frame x y"]


def measure() -> Iterator[Row]:
    os.environ["PEDLAW_DATA"] = str(mirror())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for scene in load_scenes(suite := load_suite(), list(suite.scenes)):
            run = resolve_model("powerlaw").replay(scene.plan, fps=10)
            pedlaw.write_trajectories(run, folder / f"runs/{scene.name}.csv")
        analyze = ["analyze", mirror() / "juelich/l4.txt", *L4]
        _command(analyze, folder)  # compiles
        unit, unit_cpu, _ = _command(analyze, folder)
        for work in ("the first time", "again"):  # the first also measures the people
            seconds, cpu, peak = _command(["benchmark", "runs", "--cores", "2"], folder)
            details = (
                f"{seconds:.1f} s; in CPU time {cpu:.1f} s, which is {cpu / unit_cpu:.1f} times"
            )
            work = f"Scoring twenty runs, {work}"
            yield at_most(15, work, seconds / unit, "times `analyze` on l4.txt", details)
            yield at_most(1, "Its memory", peak, "GB", "all processes together")
        costs = {}
        for name in ("unseen", "version1", "unseen"):  # the first compiles, and measures the people
            model = ["--model", "headway", "--suite", name, "--cores", "2"]
            costs[name] = _command(["benchmark", *model], folder)[1:]
        (cpu, peak), (usual, _) = costs["unseen"], costs["version1"]
        details = f"{cpu:.1f} s against {usual:.1f} s of CPU time"
        yield at_most(1, "The headway model on `unseen`", cpu / usual, "times version 1", details)
        yield at_most(1, "Its memory", peak, "GB", "all processes together")


def _command(arguments: list[object], folder: Path) -> tuple[float, float, float]:
    """Return the seconds on the clock and of CPU, and the peak in GB, with a cache in `folder`.

    The peak is that of all its processes together, in which memory that they share counts once.
    """
    kernels = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("pedlaw")
    caches = {"XDG_CACHE_HOME": str(folder / "cache"), "NUMBA_CACHE_DIR": kernels}
    command = [sys.executable, "-m", "pedlaw", *map(str, arguments)]
    cpu, started, peak = _cpu_seconds(), time.perf_counter(), 0
    process = psutil.Popen(command, cwd=folder, env=os.environ | caches, stdout=sys.stderr)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_full_info().pss for member in family))
        time.sleep(0.1)
    if process.returncode:
        sys.exit(process.returncode)
    return time.perf_counter() - started, _cpu_seconds() - cpu, peak / 1e9


def _cpu_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
