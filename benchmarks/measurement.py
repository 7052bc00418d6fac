"""The measurement's speed: beside PedPy's, as a whole command, and on large inputs."""

import math
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

import pedlaw
from benchmarks.tools import (
    Row,
    at_most,
    compilation_rows,
    mirror,
    timed,
    vector_bits,
    whole_process,
)
from pedlaw.measure import anticipation, distances, pairs
from pedlaw.measure.anticipation import anticipation_of
from pedlaw.measure.density import drift_warning
from pedlaw.measure.drift import LocalEstimate, Steadiness
from pedlaw.measure.lanes import NO_RATIO
from pedlaw.trajectories.table import Trajectories
from tests.synthetic import open_crowd

REPEATS = 3
BIN_WIDTH = 0.1
# Both use one random scramble, so g agrees only to the counts' noise: 1.4% at this many pairs.
WELL_COUNTED, AGREEMENT = 10_000, 0.02
CROWDS, CROWD_FRAMES, CROWD_SCRAMBLES = (2000, 20_000), 10, 20
RUNS = (5, 20)
ROWS = (10**6, 10**7)
LIBRARIES = "typer, pydantic, pandas, numba, statsmodels.robust, matplotlib.figure"


def measure() -> Iterator[Row]:
    l4 = mirror() / "juelich" / "l4.txt"
    walk = pedlaw.read_trajectories(l4, fps=25, unit="cm")
    yield _against_pedpy(walk)
    yield _share_of_the_ratio(walk)
    yield _share_of_the_controls(walk)
    yield _larger_crowd()
    yield _more_repeats()
    with tempfile.TemporaryDirectory() as folder:
        analyze = ["-m", "pedlaw", "analyze", "--out", folder]
        times = [whole_process([*analyze, l4, "--fps=25", "--unit=cm"])[0] for _ in range(5)]
        details = (
            f"median of four runs after a first, from {min(times):.1f} to {max(times[1:]):.1f} s"
        )
        imports = min(whole_process(["-c", f"import {LIBRARIES}"])[0] for _ in range(REPEATS))
        details += f"; importing the libraries alone takes {imports:.1f} s"
        yield at_most(4, "`pedlaw analyze` on `l4.txt`", float(np.median(times[1:])), "s", details)

        (small, _), (large, peak) = (
            whole_process([*analyze, _long_recording(rows, Path(folder))]) for rows in ROWS
        )
    details = f"{large:.1f} s against {small:.1f} s"
    yield at_most(12, "`analyze` on 10 against 1 million rows", large / small, "times", details)
    yield at_most(2, "Memory for 10 million rows", peak, "GB", "peak of the whole process")
    yield from compilation_rows("the measurement", compile_and_inspect)


def _against_pedpy(walk: Trajectories) -> Row:
    import pedpy

    same_walk = walk.to_pedpy()

    def ours() -> pd.DataFrame:
        return distances.distance_distribution(walk, width=BIN_WIDTH)

    def theirs() -> np.ndarray:
        np.random.seed(0)  # noqa: NPY002 - PedPy draws from the global generator
        options = {"traj_data": same_walk, "radius_bin_size": BIN_WIDTH}
        return pedpy.compute_pair_distribution_function(**options)[1]

    curve, our_seconds, their_seconds = ours(), math.inf, math.inf
    for _ in range(REPEATS):
        seconds, their_g = timed(theirs)
        their_seconds = min(their_seconds, seconds)
        our_seconds = min(our_seconds, *(timed(ours)[0] for _ in range(3)))
    both = curve.assign(theirs=pd.Series(their_g)).query(f"null >= {WELL_COUNTED}")
    difference = math.sqrt(((both["g"] - both["theirs"]) ** 2).mean())
    ratio = their_seconds / our_seconds
    return Row(
        "g(r) with one scramble on `l4.txt`, against PedPy",
        ratio,
        "times",
        "at least 50, and the curves agree",
        ratio >= 50 and difference < AGREEMENT,
        f"{our_seconds:.3f} s against {their_seconds:.2f} s; g differs by {difference:.3f} (rms)",
    )


def _share_of_the_ratio(walk: Trajectories) -> Row:
    whole, ratio = (
        min(timed(work)[0] for _ in range(REPEATS))
        for work in (lambda: pedlaw.analyze(walk), lambda: anticipation_of([walk]))
    )
    details = f"{ratio:.2f} s beside {whole - ratio:.2f} s, with no imports, reading or drawing"
    work = "What the anticipation ratio adds to `analyze` on `l4.txt`"
    return at_most(20, work, 100 * ratio / (whole - ratio), "%", details)


def _share_of_the_controls(walk: Trajectories) -> Row:
    """In processor time, as the scrambles run in several threads."""

    def seconds() -> float:
        start = time.process_time()
        pedlaw.analyze(walk)
        return time.process_time() - start

    idle = {
        "steadiness": lambda scene, _: Steadiness(drift_warning(scene) is None, None),
        "count_shifted": lambda *_: None,
        "pooled_shifted": lambda *_: (NO_RATIO, None),
    }
    whole = without = math.inf
    for _ in range(REPEATS + 1):
        whole = min(whole, seconds())
        with (
            patch.multiple("pedlaw.api.analysis_steps", **idle),
            patch("pedlaw.api.baselines.local_estimate", return_value=LocalEstimate(None, None)),
        ):
            without = min(without, seconds())
    details = f"{whole - without:.2f} s beside {without:.2f} s, with no imports, reading or drawing"
    work = "What the controls for drift and lanes add to `analyze` on `l4.txt`"
    return at_most(33, work, 100 * (whole / without - 1), "%", details)


def _larger_crowd() -> Row:
    """Both get as many scrambles, so that the larger crowd is not spared any."""

    def seconds(people: int) -> float:
        crowd = open_crowd(people, density=1, frames=CROWD_FRAMES)
        return timed(lambda: pedlaw.analyze(crowd, scrambles=CROWD_SCRAMBLES))[0]

    small, large = map(seconds, CROWDS)
    details = f"{large:.1f} s against {small:.1f} s, at 1 person a m² walking in all directions"
    work = "`analyze` on 20,000 against 2,000 people in a frame"
    return at_most(12, work, large / small, "times", details)


def _more_repeats() -> Row:
    runs = [pedlaw.simulate("bottleneck", seed=seed) for seed in range(max(RUNS))]
    pedlaw.analyze(runs[:2], repeats=True)  # so that nothing is compiled or imported below
    few, many = (timed(partial(pedlaw.analyze, runs[:n], repeats=True))[0] for n in RUNS)
    work = "`analyze --repeats` on 20 against 5 runs"
    return at_most(4.8, work, many / few, "times", f"{many:.1f} s against {few:.1f} s")


def _long_recording(rows: int, folder: Path) -> Path:
    """The simulated hallway again and again, so that the density does not depend on the length."""
    run = pedlaw.simulate("hallway", duration=20)
    people, frames = run.data["id"].max() + 1, run.data["frame"].max() + 1
    repeats = (
        run.data.assign(id=run.data["id"] + turn * people, frame=run.data["frame"] + turn * frames)
        for turn in range(math.ceil(rows / len(run.data)))
    )
    path = folder / f"{rows}.parquet"
    pedlaw.write_trajectories(
        pedlaw.read_trajectories(pd.concat(repeats)[:rows], fps=run.fps), path
    )
    return path


def compile_and_inspect() -> tuple[dict[str, float], dict[str, int]]:
    random = np.random.default_rng(0)
    rows = pd.MultiIndex.from_product([range(9), range(9)], names=["id", "frame"]).to_frame(False)
    still = rows.assign(x=rows["id"] + random.random(81) / 9, y=random.random(81) / 9)
    walk = pedlaw.read_trajectories(still, fps=5)

    def work() -> None:
        pedlaw.analyze(walk, scrambles=1)
        distances.distance_distribution(walk, width=BIN_WIDTH)

    loops = [pairs._find_collisions, pairs._describe_pairs, distances._tally]
    loops.append(anticipation._sort_into_cells)
    seconds = timed(work)[0] - timed(work)[0]
    return {"with imports": seconds}, {loop.__name__: vector_bits(loop) for loop in loops}
