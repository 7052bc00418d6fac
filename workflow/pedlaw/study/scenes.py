"""Table S1, and the numbers that describe each group of recordings."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pedlaw.measure.collapse import collapse_test
from pedlaw.measure.density import density_and_speed, edie_cells, screening_time
from pedlaw.measure.storage import count_overlaps, read_taus
from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.support.files import PathLike
from pedlaw.trajectories.table import Trajectories

COMPARED_CURVES = ("r_by_v", "tau_by_v", "r_ahead_by_v", "tau_by_theta")


def density_column(cell: float) -> str:
    return f"density_{round(cell * 100)}cm"


def describe_scene(
    trajectories: Trajectories,
    kinematics: Trajectories,
    pairs: PathLike,
    *,
    radius: float,
    cells: Sequence[float],
    seconds: float,
) -> Numbers:
    """Return one row of Table S1."""
    row: Numbers = {"pedestrians": trajectories.pedestrians, "fps": trajectories.fps}
    for cell in cells:
        boxes = edie_cells(kinematics, cell=cell, seconds=seconds)
        row[density_column(cell)], speed = density_and_speed(boxes)
    overlaps, overlapping_pairs = count_overlaps(pairs, radius)
    return row | {
        "speed": speed,
        "tau_samples": len(read_taus(pairs)),
        "overlaps": overlaps,
        "overlapping_pairs": overlapping_pairs,
    }


def group_numbers(scenes: pd.DataFrame, cells: Sequence[float]) -> Numbers:
    """Return a group's summed head counts, and its density and speed weighted by head count.

    That is how the paper's group densities follow from its own Table S1.
    """
    numbers = {
        name: scenes[name].sum() for name in ("pedestrians", "overlaps", "overlapping_pairs")
    }
    numbers["speed"] = np.average(scenes["speed"], weights=scenes["pedestrians"])
    for name in map(density_column, cells):
        numbers[name] = np.average(scenes[name], weights=scenes["pedestrians"])
        numbers[name.replace("density", "screening_time")] = screening_time(
            numbers[name], numbers["speed"]
        )
    return numbers


def curve_numbers(curves: pd.DataFrame, *, r_range: float, tau_range: float) -> Numbers:
    """Return the tests of collapse, and the shape of g(r) for pairs off a collision course."""
    numbers: Numbers = {}
    for curve in COMPARED_CURVES:
        reach = tau_range if curve.startswith("tau") else r_range
        numbers |= prefixed(curve, collapse_test(curves, curve, reach))
    apart = curves[(curves["curve"] == "r_no_tau") & (curves["centre"] < r_range)]
    g = apart.set_index("centre")["g"].dropna()
    numbers["r_no_tau.reaches_1_at"] = g.index[g >= 1].min()
    numbers["r_no_tau.peak_at"] = g.idxmax() if len(g) else np.nan
    return numbers


def screening_ratios(numbers: Numbers) -> Numbers:
    """Return Bottleneck over Outdoor, for the screening time at each cell size and for t₀."""
    names = [key.removeprefix("outdoor.") for key in numbers if key.startswith("outdoor.screening")]
    ratios = {}
    for name in [*names, "window_high"]:
        dense, sparse = (numbers.get(f"{group}.{name}") for group in ("bottleneck", "outdoor"))
        ratios[f"ratio.{name}"] = dense / sparse if dense and sparse else None
    return ratios
