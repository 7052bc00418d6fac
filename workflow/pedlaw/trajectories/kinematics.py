"""Smooth each track and differentiate it."""

from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from pedlaw.trajectories.filtering import low_pass
from pedlaw.trajectories.table import PAIR_KEY, SCENE, Trajectories, overview

__all__ = ["kinematics_of", "overview", "speeds"]  # `overview` was released here

Difference = Literal["backward", "central", "forward"]
USUAL_CUTOFF_HZ = 3.0
HIGHEST_CUTOFF = 0.8
# The rows, counted from the present one, between which each scheme takes its difference.
STENCILS = {"backward": (-1, 0), "central": (-1, 1), "forward": (0, 1)}


def kinematics_of(
    trajectories: Trajectories,
    *,
    cutoff: float | None = None,
    cutoff_hz: float = USUAL_CUTOFF_HZ,
    difference: Difference = "backward",
) -> Trajectories:
    """Filter the positions and add `vx` and `vy` (m/s), never across a gap.

    `cutoff` is a fraction of the Nyquist frequency. Without it the filter cuts at `cutoff_hz`
    or 0.8 of Nyquist, whichever is lower. Zero turns the filter off. Rows at the end of a
    track, where the difference scheme has no neighbour, are dropped.
    """
    if cutoff is None:
        cutoff = cutoff_fraction(cutoff_hz, trajectories.fps)
    starts = trajectories.track_starts()
    before, after = STENCILS[difference]
    kept = np.ones(len(starts), dtype=bool)
    if before:
        kept &= ~starts
    if after:
        kept &= ~np.roll(starts, -1)

    columns = {name: trajectories.data[name].to_numpy()[kept] for name in ("id", "frame")}
    for axis in ("x", "y"):
        position = low_pass(trajectories.data[axis].to_numpy(), starts, cutoff)
        columns[axis] = position[kept]
        step = position[np.roll(kept, after)]
        step -= position[np.roll(kept, before)]
        step *= trajectories.fps / (after - before)
        columns["v" + axis] = step
    data = pd.DataFrame(
        {name: columns[name] for name in ("id", "frame", "x", "y", "vx", "vy")}, copy=False
    )
    for name in (SCENE, PAIR_KEY):
        if name in trajectories.data:
            data[name] = trajectories.data[name].to_numpy()[kept]
    return replace(trajectories, data=data)


def cutoff_fraction(cutoff_hz: float, fps: float) -> float:
    """Return the cutoff as a fraction of the Nyquist frequency, at most the highest allowed."""
    return min(cutoff_hz / (fps / 2), HIGHEST_CUTOFF)


def at_lower_rate(trajectories: Trajectories, step: int) -> Trajectories:
    """Return the frames whose numbers are multiples of `step`, with their rows as they are."""
    kept = trajectories.data[trajectories.data["frame"] % step == 0].reset_index(drop=True)
    data = kept.assign(frame=kept["frame"] // step)
    return replace(trajectories, data=data, fps=trajectories.fps / step)


def speeds(kinematics: Trajectories) -> np.ndarray:
    """Return each row's speed in m/s, for a table that `kinematics_of` returned."""
    return np.hypot(kinematics.data["vx"].to_numpy(), kinematics.data["vy"].to_numpy())
