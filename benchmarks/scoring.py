"""Scoring a folder of runs on the benchmark, against `analyze` on one recording."""

import os
import resource
import tempfile
from collections.abc import Iterator
from pathlib import Path

import platformdirs

import pedlaw
from benchmarks.tools import Row, at_most, mirror, whole_process
from pedlaw.comparison.benchmark_scenes import SCENES
from pedlaw.comparison.replay import run_replay
from pedlaw.study.benchmark_people import load_scenes

L4 = ["--fps", "25", "--unit", "cm", "--columns", "id frame x y"]


def measure() -> Iterator[Row]:
    os.environ["PEDLAW_DATA"] = str(mirror())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for scene in load_scenes(list(SCENES)):
            run = run_replay(scene.plan, "powerlaw", fps=10)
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
            yield at_most(1, "Its memory", 3 * peak, "GB", "at most: 3 times its largest process")


def _command(arguments: list[object], folder: Path) -> tuple[float, float, float]:
    """Return the seconds on the clock and of CPU, and the peak in GB, with a cache in `folder`."""
    kernels = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("pedlaw")
    caches = {"XDG_CACHE_HOME": str(folder / "cache"), "NUMBA_CACHE_DIR": kernels}
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    seconds, peak = whole_process(["-m", "pedlaw", *arguments], cwd=folder, env=os.environ | caches)
    return seconds, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, peak
