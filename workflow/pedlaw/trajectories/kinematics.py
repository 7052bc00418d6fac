"""Smooth each track and differentiate it."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from pedlaw.trajectories.table import Trajectories

Difference = Literal["backward", "central", "forward"]
FILTER_ORDER = 2
PADDING = 6
USUAL_CUTOFF_HZ = 3.0
HIGHEST_CUTOFF = 0.8
ROWS_PER_PASS = 500_000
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
        position = _low_pass(trajectories.data[axis].to_numpy(), starts, cutoff)
        columns[axis] = position[kept]
        step = position[np.roll(kept, after)]
        step -= position[np.roll(kept, before)]
        step *= trajectories.fps / (after - before)
        columns["v" + axis] = step
    data = pd.DataFrame(
        {name: columns[name] for name in ("id", "frame", "x", "y", "vx", "vy")}, copy=False
    )
    return replace(trajectories, data=data)


def speeds(kinematics: Trajectories) -> np.ndarray:
    return np.hypot(kinematics.data["vx"].to_numpy(), kinematics.data["vy"].to_numpy())


def overview(trajectories: Trajectories) -> dict[str, Any]:
    """Size, rate, duration (s) and the mean unfiltered speed (m/s)."""
    speed, frame = speeds(kinematics_of(trajectories, cutoff=0)), trajectories.data["frame"]
    return {
        "pedestrians": trajectories.pedestrians,
        "rows": len(frame),
        "fps": trajectories.fps,
        "duration": (frame.max() - frame.min()) / trajectories.fps,
        "mean_speed": speed.mean() if len(speed) else None,
    }


def _low_pass(position: np.ndarray, starts: np.ndarray, cutoff: float) -> np.ndarray:
    """A Butterworth filter run forward and backward. Tracks too short to pad stay as they are."""
    if not cutoff:
        return position
    from scipy import signal  # takes most of a second, which unfiltered runs need not pay

    numerator, denominator = signal.butter(FILTER_ORDER, cutoff)
    first_rows = np.flatnonzero(starts)
    lengths = np.diff(first_rows, append=len(position))
    smooth = position.copy()
    # Tracks of one length go through SciPy together, as a call costs more than a short track.
    for length in np.unique(lengths[lengths > PADDING]):
        tracks = first_rows[lengths == length]
        for some in np.array_split(tracks, 1 + (len(tracks) - 1) * length // ROWS_PER_PASS):
            rows = some[:, None] + np.arange(length)
            smooth[rows] = signal.filtfilt(numerator, denominator, position[rows], padlen=PADDING)
    return smooth
