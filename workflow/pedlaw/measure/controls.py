"""The exponent's four controls: drift, the level of g, tracking noise and the frame rate.

Each leads to another exponent. None is a better estimate: how far it lies from the exponent
shows how much that cause can do to this recording.
"""

import itertools
import math
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from pedlaw.measure.camera import Camera, at_half_the_rate, with_twice_the_noise
from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.drift import LocalEstimate
from pedlaw.measure.energy import energy_of
from pedlaw.measure.estimate import Estimate, count_scenes
from pedlaw.measure.fit import fit_window
from pedlaw.measure.frames import Frames
from pedlaw.measure.histograms import TauCounts, pooled_energy
from pedlaw.measure.repeats import count_repeats
from pedlaw.measure.settings import Method
from pedlaw.measure.verdicts import CLOSE_CALL_SECONDS, Control
from pedlaw.trajectories.table import Trajectories

# Past these limits the exponent is spoilt already, and a worse camera moves it little further.
MOST_VELOCITY_NOISE = 0.2  # m/s: a disc's diameter in a second
LOWEST_FPS = 1 / CLOSE_CALL_SECONDS

# Counts the scenes against their baseline, after a change to each one's kinematics.
Change = Callable[[int, Trajectories], Trajectories]
Recount = Callable[[Change], Sequence[TauCounts]]


def scrambled_recount(
    scenes: Sequence[Trajectories], method: Method, drift: DriftControl, threads: int = 1
) -> Recount:
    """Return the `Recount` against scrambled time. It has half the local exponent's scrambles."""
    count = min(method.scramble.count, drift.most_scrambles)
    fewer = method.with_scramble(count=math.ceil(count / 2))
    return lambda change: [
        count_scenes([Frames.of(change(index, scene))], fewer, threads=threads)[0]
        for index, scene in enumerate(scenes)
    ]


def mixed_recount(experiments: Sequence[Sequence[Trajectories]], method: Method) -> Recount:
    """Return the `Recount` against mixed runs. The runs are numbered through all experiments."""

    def recount(change: Change) -> list[TauCounts]:
        index = itertools.count()
        changed = ([change(next(index), run) for run in runs] for runs in experiments)
        return [count_repeats(runs, method) for runs in changed]

    return recount


def drift_control(local: LocalEstimate, steady: bool | None) -> Control:
    """Return the local exponent as a control. Too short a recording needs none if it is steady."""
    if local.estimate is None:
        return Control(status="not_needed" if steady else "unknown")
    return Control(_or_nan(local.estimate.fit.exponent))


def measure_controls(
    found: Estimate, method: Method, cameras: Sequence[Camera], recount: Recount, drift: Control
) -> dict[str, Control]:
    """Return the controls by name. All but `drift` are fitted on the window of `found`."""
    window, random = found.fit.window, np.random.default_rng(method.scramble.seed)

    def refitted(energy: Callable[[], pd.DataFrame]) -> float:
        return _or_nan(window and fit_window(energy(), window, method.window).exponent)

    def spoilt(change: Change, *, too_poor: bool) -> Control:
        exponent = refitted(lambda: pooled_energy(recount(change)))
        return Control(exponent, "unknown" if too_poor else "measured")

    return {
        "drift": drift,
        "level": Control(refitted(lambda: _at_level_1(found.energy, found.fit.level))),
        "noise": spoilt(
            lambda index, scene: with_twice_the_noise(scene, cameras[index], random),
            too_poor=any(camera.velocity_noise > MOST_VELOCITY_NOISE for camera in cameras),
        ),
        "frame_rate": spoilt(
            lambda _, scene: at_half_the_rate(scene),
            too_poor=any(camera.fps < LOWEST_FPS for camera in cameras),
        ),
    }


def _at_level_1(energy: pd.DataFrame, level: float) -> pd.DataFrame:
    observed, null = energy["observed"].to_numpy(), level * energy["null"].to_numpy()
    return energy.assign(null=null, energy=energy_of(observed, null))


def _or_nan(exponent: float | None) -> float:
    return math.nan if exponent is None else exponent
