"""Density and speed by Edie's definitions, and whether the density is steady in time."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pedlaw.trajectories.kinematics import speeds
from pedlaw.trajectories.table import Trajectories

DRIFT_PARTS = 4
DRIFT_FACTOR = 2.0
DRIFT_CELL, DRIFT_SECONDS = 1.0, 4.0
ROWS_ENOUGH = 300_000  # a longer recording is thinned for the test of drift


def edie_cells(kinematics: Trajectories, *, cell: float, seconds: float) -> pd.DataFrame:
    """Return `density` and `speed` in each occupied box of `cell` × `cell` m and `seconds`.

    density = time spent in the box / its volume; speed = distance walked in it / time spent.
    """
    data = kinematics.data
    time = (data["frame"] - data["frame"].min()) / kinematics.fps
    corners = {"t": time // seconds * seconds, **{axis: data[axis] // cell * cell for axis in "xy"}}
    boxes = pd.DataFrame({**corners, "speed": speeds(kinematics)}).groupby(list(corners))["speed"]
    density = boxes.size() / kinematics.fps / (cell * cell * seconds)
    return pd.DataFrame({"density": density, "speed": boxes.mean()}).reset_index()


def density_and_speed(cells: pd.DataFrame) -> tuple[float, float]:
    """Return the mean density of the occupied boxes, and the total distance over the total time."""
    flow = cells["density"] * cells["speed"]
    return cells["density"].mean(), flow.mean() / cells["density"].mean()


def screening_time(density: float, speed: float) -> float:
    """Return ρ^(−1/2) / u, the time to walk the typical distance between neighbours."""
    return density**-0.5 / speed


def fundamental_diagram(cells: pd.DataFrame, bin_width: float) -> pd.DataFrame:
    """Return the boxes' mean `speed`, and their number, in bins of `density`."""
    density = ((cells["density"] / bin_width + 1e-9) // 1 + 0.5) * bin_width
    return cells.groupby(density)["speed"].agg(speed="mean", boxes="size").reset_index()


def weidmann_speed(density: np.ndarray) -> np.ndarray:
    """Return Weidmann's (1993) walking speed in m/s at a density in 1/m²."""
    return np.maximum(1.34 * (1 - np.exp(-1.913 * (1 / density - 1 / 5.4))), 0)


def paths_with_density(kinematics: Trajectories, *, cell: float) -> pd.DataFrame:
    """Return each `track`'s `x` and `y` every 0.4 s, with the time-averaged `density` there."""
    data = kinematics.data
    frames = data["frame"].max() - data["frame"].min() + 1
    visits = data.groupby([data["x"] // cell, data["y"] // cell])["id"].transform("size")
    paths = data[["x", "y"]].assign(
        track=kinematics.track_starts().cumsum(), density=visits / frames / (cell * cell)
    )
    return paths[data["frame"] % max(1, round(0.4 * kinematics.fps)) == 0]


def drift_warning(kinematics: Trajectories) -> str | None:
    """Return a warning if head count or density changes twofold between the quarters."""
    if kinematics.data.empty:
        return None
    frame = kinematics.data["frame"].to_numpy()
    first, frames = frame.min(), np.ptp(frame) + 1
    rows_per_part = np.histogram(frame, DRIFT_PARTS, range=(first, first + frames))[0]

    interval = (frame - first) // (DRIFT_SECONDS * kinematics.fps)
    sample = kinematics.data[interval % (1 + len(frame) // ROWS_ENOUGH) == 0]
    cells = edie_cells(replace(kinematics, data=sample), cell=DRIFT_CELL, seconds=DRIFT_SECONDS)
    whole = cells[cells["t"] + DRIFT_SECONDS <= frames / kinematics.fps]
    density = whole.groupby(whole["t"] * kinematics.fps * DRIFT_PARTS // frames)["density"].mean()

    for what, values, unit in (
        ("the number of people in view", rows_per_part / (frames / DRIFT_PARTS), ""),
        ("the density", density.to_numpy(), " per m²"),
    ):
        if len(values) > 1 and values.max() > DRIFT_FACTOR * values.min():
            return (
                f"The crowd's density drifts: {what} ranges from {values.min():.3g} to "
                f"{values.max():.3g}{unit} between quarters of the recording. The method assumes "
                "a steady crowd, so E may be biased; choose a steady part with --start and --end."
            )
    return None
