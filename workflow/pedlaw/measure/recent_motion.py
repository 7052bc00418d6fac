"""Position and velocity from a straight line through each person's last moments."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pedlaw.trajectories.table import PAIR_KEY, SCENE, Trajectories


def recent_motion(trajectories: Trajectories, *, span: float, rate: float) -> Trajectories:
    """Return `x`, `y`, `vx` and `vy` from a least-squares line through the last `span` seconds.

    The line never looks ahead, as a centred filter would leak a later swerve into the present.
    It uses every position, but is drawn only about `rate` times a second. Frames keep their
    numbers, and those in the first `span` of a track are left out.
    """
    data, fps = trajectories.data, trajectories.fps
    frame, row = data["frame"].to_numpy(), np.arange(len(data))
    steps_back = max(1, round(span * fps))
    age = row - np.maximum.accumulate(np.where(trajectories.track_starts(), row, 0))
    elapsed = frame - (frame.min() if len(frame) else 0)
    rows = row[(age >= steps_back) & ((elapsed - steps_back) % frame_step(fps, rate) == 0)]

    time = -np.arange(steps_back + 1) / fps
    to_velocity, to_position = np.linalg.pinv(np.vander(time, 2))
    labels = (name for name in ("id", "frame", SCENE, PAIR_KEY) if name in data)
    columns = {name: data[name].to_numpy()[rows] for name in labels}
    for axis in ("x", "y"):
        track = data[axis].to_numpy()
        now = track[rows]
        position, velocity = now.copy(), np.zeros(len(rows))
        for back in range(1, steps_back + 1):
            offset = track[rows - back] - now  # so that map coordinates lose no precision
            position += to_position[back] * offset
            velocity += to_velocity[back] * offset
        columns |= {axis: position, "v" + axis: velocity}
    return replace(trajectories, data=pd.DataFrame(columns))


def frame_step(fps: float, rate: float) -> int:
    """Return the step, in frames, that samples about `rate` times a second."""
    return max(1, round(fps / rate))
