"""The check of a column that names the conditions of an experiment."""

import numpy as np
import pandas as pd

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.wording import quoted

LONG_STEP_QUANTILE, SLACK = 0.99, 3  # a track goes on within so many of its long steps


def check_conditions(recording: RawRecording, column: str) -> None:
    """Raise unless the column gives every track one condition.

    Recordings in one table may use the same ids. So an id with two conditions is one track only if
    it goes on from the same place and time wherever its condition changes.
    """
    if (scenes := recording.scenes) is None or not scenes.cells:
        raise LoadTrajectoryError(
            f"--by: this format has no column {quoted(column)}; use --by folder or --by file"
        )
    blank = np.array([not cells[-1].strip() for cells in scenes.cells])[scenes.codes]
    if blank.any():
        raise LoadTrajectoryError(
            f"--by: the column {quoted(column)} is empty at {recording.where(int(blank.argmax()))}"
            "; fill it in, or choose rows with --where"
        )
    others = pd.factorize(pd.Series([cells[:-1] for cells in scenes.cells]))[0][scenes.codes]
    order = np.lexsort((recording.stamps, recording.person, others))
    same_id = (np.diff(others[order]) == 0) & (np.diff(recording.person[order]) == 0)
    changes = same_id & (np.diff(scenes.codes[order]) != 0)
    if not changes.any():
        return
    elapsed = np.diff(recording.stamps[order])
    goes_on = elapsed > 0
    for step in (elapsed, np.hypot(np.diff(recording.x[order]), np.diff(recording.y[order]))):
        if len(usual := step[same_id & ~changes & np.isfinite(step)]):
            goes_on &= step <= SLACK * np.quantile(usual, LONG_STEP_QUANTILE)
    track = np.cumsum(~same_id)
    unbroken = np.flatnonzero(changes & ~np.isin(track, track[changes & ~goes_on]))
    if len(unbroken):
        row = order[unbroken[0] + 1]
        raise LoadTrajectoryError(
            f"--by: the column {quoted(column)} changes within the track of {recording.who(row)}, "
            f"at {recording.where(row)}; it must hold one condition for each track"
        )
