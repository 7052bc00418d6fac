"""The flow of people through a line, in recordings and simulations alike."""

import math

import numpy as np
from numpy.typing import ArrayLike

from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.table import Trajectories

STEADY_PART = (0.2, 0.8)  # of the crossings; before and after, the queue builds up and runs out


def crossing_times(trajectories: Trajectories, line: ArrayLike) -> np.ndarray:
    """Return the sorted times in s at which each person first crosses the line, either way.

    The line is a segment, `((x, y), (x, y))`.
    """
    ends = np.asarray(line, dtype=float)
    if ends.shape != (2, 2) or not np.isfinite(ends).all() or np.array_equal(*ends):
        raise PedlawError(f"{trajectories.name}: a line needs two different points (x, y)")
    data, (dx, dy) = trajectories.data, ends[1] - ends[0]
    x, y = data["x"].to_numpy() - ends[0, 0], data["y"].to_numpy() - ends[0, 1]
    along, left = (x * dx + y * dy) / (dx * dx + dy * dy), y * dx - x * dy
    before = np.flatnonzero(np.diff(left > 0) & ~trajectories.track_starts()[1:])
    fraction = left[before] / (left[before] - left[before + 1])
    place = along[before] + fraction * (along[before + 1] - along[before])
    within = (place >= 0) & (place <= 1)
    times = (data["frame"].to_numpy()[before] + fraction)[within] / trajectories.fps
    _, first = np.unique(data["id"].to_numpy()[before[within]], return_index=True)
    return np.sort(times[first])


def steady_crossings(trajectories: Trajectories, line: ArrayLike) -> np.ndarray:
    times = crossing_times(trajectories, line)
    start, stop = (round(share * len(times)) for share in STEADY_PART)
    return times[start:stop]


def steady_flow(trajectories: Trajectories, line: ArrayLike) -> float:
    """Return the flow in people/s over the middle 60% of crossings; NaN if those are under 3."""
    times = steady_crossings(trajectories, line)
    if len(times) < 3 or times[-1] == times[0]:
        return math.nan
    return float((len(times) - 1) / (times[-1] - times[0]))
