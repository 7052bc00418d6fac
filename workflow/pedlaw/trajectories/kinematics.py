"""Smooth each track and differentiate it."""

from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from pedlaw.trajectories.filtering import low_pass
from pedlaw.trajectories.table import SCENE, Trajectories, overview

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
        cutoff = min(cutoff_hz / (trajectories.fps / 2), HIGHEST_CUTOFF)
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
    if SCENE in trajectories.data:
        data[SCENE] = trajectories.data[SCENE].to_numpy()[kept]
    return replace(trajectories, data=data)


def speeds(kinematics: Trajectories) -> np.ndarray:
    """Return each row's speed in m/s, for a table that `kinematics_of` returned."""
    return np.hypot(kinematics.data["vx"].to_numpy(), kinematics.data["vy"].to_numpy())
