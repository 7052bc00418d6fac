"""How hard pairs steer out of a near miss."""

from collections.abc import Iterator

import numpy as np

from pedlaw.comparison.measures import MEASURES
from pedlaw.measure.frames import Frames, PairBatch
from pedlaw.support.kernels import kernel

SLOWEST_APPROACH = 0.5  # m/s of relative speed
NEAR_MISS = 0.5  # m between centres at the closest approach


def swerves(frames: Frames, acceleration: np.ndarray) -> Iterator[tuple[np.ndarray, ...]]:
    """Yield a row, the time to the closest approach and the swerve of pairs on a near miss.

    The swerve is the relative acceleration along the direction that widens the miss, in m/s².
    `acceleration` has each row's coming change of velocity, and NaN where the track ends first.
    """
    soonest, latest = MEASURES["swerve"].edges[[0, -1]]
    for batch in frames.batches():
        first, second, time, across_x, across_y = _near_misses(batch, soonest, latest)
        ax, ay = (acceleration[second] - acceleration[first]).T
        swerve = ax * across_x + ay * across_y
        known = np.isfinite(swerve)
        yield first[known], time[known], swerve[known]


@kernel()
def _near_misses(batch: PairBatch, soonest: float, latest: float) -> tuple[np.ndarray, ...]:
    """Return both rows, the time to the closest approach, and the miss's direction."""
    rows, person, x, y, vx, vy, ends, pairs = batch
    first, second = np.empty(pairs, np.int64), np.empty(pairs, np.int64)
    time, across_x, across_y = np.empty(pairs), np.empty(pairs), np.empty(pairs)
    count = 0
    for i in range(len(ends)):
        for j in range(i + 1, ends[i]):
            dx, dy, dvx, dvy = x[j] - x[i], y[j] - y[i], vx[j] - vx[i], vy[j] - vy[i]
            square, closing = dvx * dvx + dvy * dvy, -(dx * dvx + dy * dvy)
            side = dy * dvx - dx * dvy  # the signed miss, times the relative speed
            if (
                (square > SLOWEST_APPROACH**2)
                & (side * side < NEAR_MISS**2 * square)
                & (closing >= soonest * square)
                & (closing < latest * square)
                & (person[i] != person[j])
            ):
                towards = np.sign(side) / np.sqrt(square)
                first[count], second[count], time[count] = rows[i], rows[j], closing / square
                across_x[count], across_y[count] = -dvy * towards, dvx * towards
                count += 1
    return first[:count], second[:count], time[:count], across_x[:count], across_y[:count]
