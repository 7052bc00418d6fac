"""Lane order on any floor: whether people walk the same way as those ahead of them."""

from collections.abc import Iterable

import numpy as np
from scipy.spatial import KDTree

from pedlaw.trajectories.kinematics import at_lower_rate, speeds
from pedlaw.trajectories.table import Trajectories

LANE_HALF_WIDTH, REACH = 0.5, 3.0  # m
SLOWEST = 0.2  # m/s; who is slower has no clear heading


def local_lane_order(scenes: Iterable[Trajectories]) -> float:
    """Return the mean cosine between a walker's heading and that of each walker in their lane.

    The lane is a strip ahead of the walker. Lanes and one-way flow give 1, and disorder 0.
    """
    cosines = np.concatenate([_cosines(kinematics) for kinematics in scenes])
    return float(cosines.mean()) if len(cosines) else np.nan


def _cosines(kinematics: Trajectories) -> np.ndarray:
    each_second = at_lower_rate(kinematics, max(1, round(kinematics.fps)))
    walking = each_second.data[speeds(each_second) > SLOWEST]
    frame, x, y, vx, vy = walking[["frame", "x", "y", "vx", "vy"]].to_numpy().T
    place, heading = x + 1j * y, (vx + 1j * vy) / np.hypot(vx, vy)
    pairs = KDTree(np.c_[x, y, 2 * REACH * frame]).query_pairs(REACH, output_type="ndarray")
    one, other = np.concatenate([pairs, pairs[:, ::-1]]).T
    seen = (place[other] - place[one]) / heading[one]
    in_lane = (seen.real > 0) & (np.abs(seen.imag) < LANE_HALF_WIDTH)
    return np.asarray((heading[other] / heading[one]).real[in_lane])
