"""Density and speed by Edie's definitions, and what follows from them."""

import numpy as np
import pandas as pd

from pedlaw.trajectories.kinematics import speeds
from pedlaw.trajectories.table import Trajectories


def edie_cells(kinematics: Trajectories, *, cell: float, seconds: float) -> pd.DataFrame:
    """One row per occupied box of `cell` × `cell` metres and `seconds`, with its corner.

    density = time spent in the box / its volume; speed = distance walked in it / time spent.
    """
    data = kinematics.data
    time = (data["frame"] - data["frame"].min()) / kinematics.fps
    corners = {"t": time // seconds * seconds, **{axis: data[axis] // cell * cell for axis in "xy"}}
    boxes = pd.DataFrame({**corners, "speed": speeds(kinematics)}).groupby(list(corners))["speed"]
    density = boxes.size() / kinematics.fps / (cell * cell * seconds)
    return pd.DataFrame({"density": density, "speed": boxes.mean()}).reset_index()


def density_and_speed(cells: pd.DataFrame) -> tuple[float, float]:
    """The mean density over occupied boxes, and all distance walked over all time spent."""
    flow = cells["density"] * cells["speed"]
    return cells["density"].mean(), flow.mean() / cells["density"].mean()


def screening_time(density: float, speed: float) -> float:
    """ρ^(−1/2) / u: the time to walk the typical distance between neighbours."""
    return density**-0.5 / speed


def fundamental_diagram(cells: pd.DataFrame, bin_width: float) -> pd.DataFrame:
    """The boxes' mean `speed`, and their number, in bins of `density`."""
    density = ((cells["density"] / bin_width + 1e-9) // 1 + 0.5) * bin_width
    return cells.groupby(density)["speed"].agg(speed="mean", boxes="size").reset_index()


def weidmann_speed(density: np.ndarray) -> np.ndarray:
    """Weidmann's (1993) walking speed in m/s at a density in 1/m²."""
    return np.maximum(1.34 * (1 - np.exp(-1.913 * (1 / density - 1 / 5.4))), 0)


def paths_with_density(kinematics: Trajectories, *, cell: float) -> pd.DataFrame:
    """Each `track`'s `x` and `y` every 0.4 s, with the floor's `density` there over all time."""
    data = kinematics.data
    frames = data["frame"].max() - data["frame"].min() + 1
    visits = data.groupby([data["x"] // cell, data["y"] // cell])["id"].transform("size")
    paths = data[["x", "y"]].assign(
        track=kinematics.track_starts().cumsum(), density=visits / frames / (cell * cell)
    )
    return paths[data["frame"] % max(1, round(0.4 * kinematics.fps)) == 0]
