"""How far the simulated crowds are from people."""

import numpy as np
import pandas as pd

from pedlaw.pipeline.numbers import Numbers
from pedlaw.study.ensembles import mean_and_spread


def energy_distance(
    runs: pd.DataFrame, people: pd.DataFrame, window: tuple[float | None, float | None]
) -> Numbers:
    """Return the runs' root-mean-square differences from the recorded E and g, over `window`.

    E is infinite where a model has no close calls at all, so `energy_distance` covers only the
    share `energy_coverage` of the window. `g_distance` covers all of it.
    """
    low, high = (np.nan if end is None else end for end in window)
    human = _rebinned(people, np.unique(runs["tau"]))
    rows = []
    for _, run in runs[runs["tau"].between(low, high)].groupby("seed"):
        g, human_g = (run["observed"] / run["null"]).to_numpy(), human[run["tau"]].to_numpy()
        both = (g > 0) & (human_g > 0) & np.isfinite(g)
        rows.append([_rms(np.log(g[both] / human_g[both])), both.mean(), _rms(g - human_g)])
    return mean_and_spread(
        pd.DataFrame(rows, columns=["energy_distance", "energy_coverage", "g_distance"])
    )


def _rebinned(people: pd.DataFrame, centres: np.ndarray) -> pd.Series:
    """Return the human g in the simulations' wider bins."""
    nearest = centres[np.abs(people["tau"].to_numpy()[:, None] - centres).argmin(axis=1)]
    counts = people.groupby(nearest)[["observed", "null"]].sum()
    return (counts["observed"] / counts["null"]).reindex(centres)


def _rms(values: np.ndarray) -> float:
    values = values[np.isfinite(values)]
    return float(np.sqrt(np.mean(values**2))) if len(values) else np.nan
