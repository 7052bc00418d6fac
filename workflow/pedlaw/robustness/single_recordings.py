"""Each recording on its own, and the paper's argument about screening across all of them."""

import numpy as np
import pandas as pd
from scipy import stats

from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.density import density_and_speed, drift_warning, edie_cells, screening_time
from pedlaw.measure.drift import estimates_alone, steadiness
from pedlaw.measure.fit import INVERSE_SQUARE
from pedlaw.measure.settings import Method
from pedlaw.measure.stored_scene import StoredScene
from pedlaw.pipeline.numbers import Numbers, only
from pedlaw.trajectories.table import Trajectories

KEPT = (
    "tau_samples",
    "window_low",
    "window_high",
    "exponent",
    "r_squared",
    "level",
    "dropped_share",
    "no_power_law",
    "bootstrap_low",
    "bootstrap_high",
)


def single_scene(
    kinematics: Trajectories,
    method: Method,
    *,
    cell: float,
    seconds: float,
    stored: StoredScene | None = None,
    drift: DriftControl | None = None,
) -> Numbers:
    drift = drift or DriftControl()
    result, local = estimates_alone(kinematics, method, drift, stored)
    density, speed = density_and_speed(edie_cells(kinematics, cell=cell, seconds=seconds))
    return {
        **only(KEPT, result.numbers()),
        "bin_width": result.counts[0].bins.width,
        "screening_time": screening_time(density, speed),
        "drifts": int(drift_warning(kinematics) is not None),
        "steady": steadiness(kinematics, drift).steady,
        **local.numbers(),
    }


def across_scenes(scenes: pd.DataFrame) -> Numbers:
    """Return the range of exponents outside the paper, and how t₀ follows the screening time.

    `scenes` has a row per recording: `in_paper`, and the numbers of `single_scene`.
    """
    scenes = scenes.astype({"exponent": float})
    unseen = scenes[~scenes["in_paper"]]
    fitted = scenes.dropna(subset="window_high")
    rank = [np.nan, np.nan]
    if fitted["window_high"].nunique() > 1 and len(fitted) > 2:
        rank = stats.spearmanr(fitted["screening_time"], fitted["window_high"])
    return {
        "unseen.scenes": len(unseen),
        "unseen.fitted": unseen["exponent"].count(),
        "unseen.median": unseen["exponent"].median(),
        "unseen.lowest": unseen["exponent"].min(),
        "unseen.highest": unseen["exponent"].max(),
        "unseen.below_2": (unseen["bootstrap_high"] < INVERSE_SQUARE).sum(),
        "unseen.above_2": (unseen["bootstrap_low"] > INVERSE_SQUARE).sum(),
        "paper_scenes_drifting": scenes.loc[scenes["in_paper"], "drifts"].sum(),
        "screening.scenes": len(fitted),
        "screening.rank_correlation": rank[0],
        "screening.p": rank[1],
    }


def across_local_exponents(scenes: pd.DataFrame) -> Numbers:
    """Return the range of local exponents outside the paper, and how many of them exclude 2.

    An interval excludes 2 `beyond_drift` if it does so by more than the gap between the exponents.
    """
    unseen = scenes[~scenes["in_paper"]]
    written, local, low, high = (
        unseen[f"exponent{end}"].astype(float)
        for end in ("", "_local", "_local_low", "_local_high")
    )
    miss = np.maximum(low - INVERSE_SQUARE, INVERSE_SQUARE - high)
    return {
        "unseen.steady": unseen["steady"].eq(True).sum(),
        "unseen.local.fitted": local.count(),
        "unseen.local.intervals": high.count(),
        "unseen.local.median": local.median(),
        "unseen.local.lowest": local.min(),
        "unseen.local.highest": local.max(),
        "unseen.local.below_2": (high < INVERSE_SQUARE).sum(),
        "unseen.local.above_2": (low > INVERSE_SQUARE).sum(),
        "unseen.local.beyond_drift": (miss > (local - written).abs()).sum(),
    }
