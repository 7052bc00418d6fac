"""What `analyze` measures against each of its two baselines: time scrambled, or runs mixed."""

import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import pandas as pd

from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.controls import Recount, drift_control, mixed_recount, scrambled_recount
from pedlaw.measure.counts import count_scenes
from pedlaw.measure.curves import null_curves, observed_curves, pair_distribution
from pedlaw.measure.drift import LocalEstimate, local_estimate
from pedlaw.measure.frames import Frames
from pedlaw.measure.histograms import TauCounts
from pedlaw.measure.repeats import count_with_each_run, frame_step_for, repeat_curves
from pedlaw.measure.settings import CurveBins, Method, Scramble, Window
from pedlaw.measure.verdicts import Control
from pedlaw.support.cores import available_cores
from pedlaw.trajectories.kinematics import at_lower_rate
from pedlaw.trajectories.table import Trajectories

MOST_THREADS = 4  # each holds one permutation of the rows
# The curves by rate of approach are for the eye, and are smooth long before these counts.
CURVE_PAIRS, CURVE_NULL_PAIRS = 10**8, 5 * 10**6

Progress = Callable[[float], object]


class Counted(NamedTuple):
    counts: Sequence[TauCounts]
    runs: Sequence[TauCounts]  # of each scene
    curves: pd.DataFrame
    local: Callable[[Window | None], tuple[LocalEstimate, Control]]
    recount: Recount


def against_scrambled_time(
    scenes: Sequence[Frames],
    method: Method,
    bins: CurveBins,
    drift: DriftControl,
    steady: bool | None,
    progress: Progress,
) -> Counted:
    done, total = itertools.count(1), method.scramble.count * len(scenes)
    threads = min(available_cores(), MOST_THREADS)
    counts = count_scenes(
        scenes, method, threads=threads, on_scramble=lambda: progress(next(done) / total)
    )
    pairs = max(1, sum(frames.pairs for frames in scenes))
    count = min(method.scramble.count, max(1, CURVE_NULL_PAIRS // pairs))
    scramble = Scramble(count=count, seed=method.scramble.seed)
    thinned = [frames.thinned(1 + pairs // CURVE_PAIRS) for frames in scenes]
    curves = pair_distribution(
        [observed_curves(frames, method.radius, bins) for frames in thinned],
        [null_curves(frames, method.radius, bins, scramble) for frames in thinned],
    )

    def local(window: Window | None) -> tuple[LocalEstimate, Control]:
        found = local_estimate(scenes, method, drift, threads=threads, window=window)
        return found, drift_control(found, steady)

    recount = scrambled_recount([frames.kinematics for frames in scenes], method, drift, threads)
    return Counted(counts, counts, curves, local, recount)


def against_mixed_runs(
    experiments: Sequence[Sequence[Trajectories]],
    method: Method,
    bins: CurveBins,
    progress: Progress,
) -> Counted:
    """Return the counts of experiments, each given as its `aligned_runs`."""
    counts, each_run, sides = [], [], []
    for runs in experiments:
        together, each = count_with_each_run(runs, method)
        counts.append(together)
        each_run += each
        step = frame_step_for(runs, CURVE_NULL_PAIRS)
        sides.append(repeat_curves([at_lower_rate(run, step) for run in runs], method.radius, bins))
        progress(len(counts) / len(experiments))

    local = LocalEstimate(None, "mixed runs allow for drift"), Control(status="not_needed")
    curves = pair_distribution(*zip(*sides, strict=True))
    return Counted(counts, each_run, curves, lambda _: local, mixed_recount(experiments, method))
