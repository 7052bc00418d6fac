"""g(r) alone. It needs no velocities, and so is much faster than the curves by class."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from pedlaw.compiled import kernel
from pedlaw.measure.curves import pair_distribution
from pedlaw.measure.frames import Frames
from pedlaw.measure.settings import CurveBins, Scramble
from pedlaw.trajectories.table import Trajectories


def distance_distribution(
    trajectories: Trajectories,
    *,
    width: float = 0.04,
    limit: float = 8.0,
    scrambles: int = 1,
    seed: int = 0,
) -> pd.DataFrame:
    """g(r) = P(r) / P_null(r) up to `limit` metres: `centre`, `observed`, `null` and `g`."""
    CurveBins.check({"r_width": width, "r_limit": limit}, source="distance_distribution")
    scramble = Scramble.check({"count": scrambles, "seed": seed}, source="distance_distribution")
    frames = Frames.of(trajectories)
    centres = np.append((np.arange(round(limit / width)) + 0.5) * width, np.inf)
    columns = [trajectories.data[name].to_numpy() for name in ("id", "x", "y")]

    def mean_counts(arrangements: Iterable[Frames]) -> pd.DataFrame:
        counts, total = np.zeros(len(centres) + 1, dtype=np.int64), 0
        for arrangement in arrangements:
            slots = (column[arrangement.order] for column in columns)
            _tally(*slots, frames.offsets, 1 / width, counts)
            total += 1
        keys = {"curve": "r", "class": "all", "centre": centres}
        return pd.DataFrame({**keys, "count": counts[:-1] / total})

    curve = pair_distribution([mean_counts([frames])], [mean_counts(frames.scrambles(scramble))])
    return curve.drop(columns=["curve", "class"])


@kernel()
def _tally(
    person: np.ndarray,
    x: np.ndarray,
    y: np.ndarray,
    offsets: np.ndarray,
    bins_per_metre: float,
    counts: np.ndarray,
) -> None:
    """The last two counts are of pairs beyond the limit, and of a person with themself."""
    beyond = len(counts) - 2
    bins = np.empty(len(x), dtype=np.int32)
    for frame in range(len(offsets) - 1):
        for i in range(offsets[frame], offsets[frame + 1]):
            others = offsets[frame + 1] - i - 1
            me, my_x, my_y = person[i], x[i], y[i]
            # Binning vectorises and counting cannot, so they are separate loops.
            for step in range(others):
                j = np.uint64(i + 1 + step)
                r = math.sqrt((x[j] - my_x) ** 2 + (y[j] - my_y) ** 2)
                at = np.int32(min(r * bins_per_metre, beyond))
                bins[np.uint64(step)] = at if person[j] != me else beyond + 1
            for step in range(others):
                counts[np.uint64(bins[np.uint64(step)])] += 1
