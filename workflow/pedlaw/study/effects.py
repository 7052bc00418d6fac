"""Sizes of the effects that the scorecard judges, with no verdict on them."""

import numpy as np
import pandas as pd

from pedlaw.measure.density import weidmann_speed
from pedlaw.measure.fit import Fit
from pedlaw.pipeline.numbers import Numbers

NEAR_TAU, FAR_TAU = (0.0, 1.0), (2.0, 3.0)  # s: inside both groups' range, and at its end
OUTER_SHARE = 0.2  # of the range of r, with which a peak is compared


def close_calls(energy: pd.DataFrame, fit: Fit) -> dict[str, float]:
    """Return the encounters below half the window's lower end: observed, and as the law predicts.

    E itself cannot show saturation there, since one sample in a bin already caps it. A pair that
    holds its course is sampled in every frame on its way, so samples are divided by those frames.
    """
    if fit.exponent is None or fit.window is None:
        return {"close_calls": np.nan, "close_calls_by_law": np.nan}
    reach = fit.window[0] / 2
    close = energy[energy["tau"] <= reach + 1e-9]
    g_by_law = np.exp(-np.exp(fit.log_k) * close["tau"].clip(lower=1e-3) ** -fit.exponent)
    frames = max(1.0, reach * energy.attrs["fps"])
    return {
        "close_calls": close["observed"].sum() / frames,
        "close_calls_by_law": close["null"] @ g_by_law / frames,
    }


def energy_fall(run: pd.DataFrame) -> float:
    """Return how much higher E is below 1 s than between 2 and 3 s, with no window or fit."""
    energies = []
    for low, high in (NEAR_TAU, FAR_TAU):
        observed, null = run.loc[run["tau"].between(low, high), ["observed", "null"]].sum()
        # The half keeps E finite for a crowd with no close call at all.
        energies.append(np.log(null / (observed + 0.5)) if null else np.nan)
    return float(energies[0] - energies[1])


def relation_numbers(points: pd.DataFrame) -> Numbers:
    """Return the slope of speed against density, Weidmann's, and the distance from his curve."""
    density, speed = points["density"], points["speed"]
    weidmann = pd.Series(weidmann_speed(density.to_numpy()), index=density.index)
    return {
        "speed_slope": speed.cov(density) / density.var(),
        "weidmann_slope": weidmann.cov(density) / density.var(),
        "weidmann_rms": np.sqrt(((speed - weidmann) ** 2).mean()),
        "constant_speed_rms": float(np.std(weidmann.to_numpy())),  # of the best constant speed
        "sparsest_density": density.min(),
        "sparsest_speed": speed.iloc[density.argmin()],
        "densest_density": density.max(),
        "densest_speed": speed.iloc[density.argmax()],
    }


def peak_prominences(runs: pd.DataFrame, r_range: float) -> pd.Series:
    """Return each seed's peak of g(r) in the slowest class, over its mean at the largest r.

    The highest of many noisy bins stands out in any crowd, so the other seeds say where to look.
    """
    slow = runs[(runs["class"] == runs["class"].iloc[0]) & (runs["centre"] < r_range)]
    g = slow.pivot(index="centre", columns="seed", values="g")
    outer = g[g.index >= (1 - OUTER_SHARE) * r_range].mean()
    sampled = g.dropna()
    if sampled.empty or g.shape[1] < 2:
        return outer * np.nan
    peaks = {seed: sampled[seed][sampled.drop(columns=seed).mean(axis=1).idxmax()] for seed in g}
    return pd.Series(peaks) / outer
