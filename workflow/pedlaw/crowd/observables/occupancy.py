"""How many people are left at each time, and where they spent it."""

import numpy as np
import pandas as pd

from pedlaw.crowd.result import Simulation

CELL, MOST_CELLS_ACROSS = 0.5, 400  # m; a larger floor gets larger cells


def people_remaining(run: Simulation) -> pd.DataFrame:
    """Return how many `people` with a goal have yet to leave, from each `time` in s on."""
    left = np.sort(run.agents["arrival_time"].dropna())
    people = run.remaining + np.arange(len(left), -1, -1)
    end = run.evacuation_time or run.duration
    return pd.DataFrame({"time": [0, *left, end], "people": [*people, run.remaining]})


def mean_density(run: Simulation) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the people per m² in square cells, with the cells' edges in x and y.

    It is the mean until the floor is empty. Those who stand by design are left out, as each would
    outweigh any queue.
    """
    standing = run.agents["id"][run.agents["preferred_speed"] == 0]
    last_frame = int((run.evacuation_time or run.duration) * run.fps)
    rows = run.data[~run.data["id"].isin(standing) & (run.data["frame"] <= last_frame)]
    spots = rows[["x", "y"]].to_numpy() if len(rows) else np.zeros((1, 2))
    cell = CELL * max(1, np.ceil(np.ptp(spots, axis=0).max() / CELL / MOST_CELLS_ACROSS))
    first, last = spots.min(axis=0) // cell, spots.max(axis=0) // cell
    x, y = (cell * np.arange(low, high + 2) for low, high in zip(first, last, strict=True))
    return np.histogram2d(rows["x"], rows["y"], (x, y))[0] / (last_frame + 1) / cell**2, x, y
