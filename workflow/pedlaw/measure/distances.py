"""g(r) alone. It needs no velocities, and so is much faster than the curves by class."""

import math

import numpy as np
import pandas as pd

from pedlaw.measure.energy import energy_of
from pedlaw.measure.frames import Frames, is_pair
from pedlaw.measure.settings import CurveBins, Scramble
from pedlaw.support.kernels import kernel
from pedlaw.trajectories.table import Trajectories


def distance_distribution(
    trajectories: Trajectories,
    *,
    width: float = 0.04,
    limit: float = 8.0,
    scrambles: int = 1,
    seed: int = 0,
) -> pd.DataFrame:
    """Return g(r) = P(r) / P_null(r) up to `limit` metres: `centre`, `observed`, `null`, `g`."""
    CurveBins.check({"r_width": width, "r_limit": limit}, source="distance_distribution")
    scramble = Scramble.check({"count": scrambles, "seed": seed}, source="distance_distribution")
    frames = Frames.of(trajectories)
    centres = (np.arange(round(limit / width)) + 0.5) * width
    columns = [trajectories.data[name].to_numpy() for name in ("id", "x", "y")]

    def counts_of(arrangement: Frames) -> np.ndarray:
        counts = np.zeros(len(centres) + 2, dtype=np.int64)
        slots = (column[arrangement.order] for column in columns)
        _tally(*slots, frames.offsets, 1 / width, counts)
        return counts[:-1]

    observed = counts_of(frames)
    null = sum(map(counts_of, frames.scrambles(scramble)), np.zeros(1)) / scrambles
    g = np.exp(-energy_of(observed * null.sum(), null * observed.sum()))
    return pd.DataFrame(
        {"centre": centres, "observed": observed[:-1], "null": null[:-1], "g": g[:-1]}
    )


@kernel()
def _tally(
    person: np.ndarray,
    x: np.ndarray,
    y: np.ndarray,
    offsets: np.ndarray,
    bins_per_metre: float,
    counts: np.ndarray,
) -> None:
    """Add to `counts`, whose last two are of pairs beyond the limit, and of one person twice."""
    beyond = len(counts) - 2
    bins = np.empty(len(x), dtype=np.uint32)
    for frame in range(len(offsets) - 1):
        for i in range(offsets[frame], offsets[frame + 1]):
            others = offsets[frame + 1] - i - 1
            me, my_x, my_y = person[i], x[i], y[i]
            # Binning vectorises and counting cannot, so they are separate loops.
            for step in range(others):
                j = np.uint64(i + 1 + step)
                r = math.sqrt((x[j] - my_x) ** 2 + (y[j] - my_y) ** 2)
                at = np.int32(min(r * bins_per_metre, beyond))
                bins[np.uint64(step)] = at if is_pair(me, person[j]) else beyond + 1
            for step in range(others):
                counts[np.uint64(bins[np.uint64(step)])] += 1
