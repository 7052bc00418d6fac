"""The exponent's uncertainty, from resampling blocks of time and repeating the whole analysis."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy  # loads its slow parts on first use
from scipy import special

from pedlaw.measure.block_bootstrap import FEWEST_BLOCKS, neighbour_weights
from pedlaw.measure.energy import energy_of, tau_centres
from pedlaw.measure.fit import FEWEST_BINS, Fit, usable
from pedlaw.measure.histograms import TauCounts, pooled_energy
from pedlaw.measure.settings import Bootstrap, Window, WindowRule
from pedlaw.measure.window import find_window, is_one_cluster

SMOOTHING_SECONDS = 0.5
BISQUARE_TUNING = 4.685
NORMAL_MAD = 0.6744897501960817
MOST_ITERATIONS = 50


class Uncertainty(NamedTuple):
    standard_error: float = np.nan
    low: float = np.nan  # the ends of the 95% interval
    high: float = np.nan
    share_fitted: float = np.nan  # of the replicates; the rest had no window


def bootstrap_exponent(
    scenes: Sequence[TauCounts],
    exponent: float | None,
    rule: WindowRule,
    settings: Bootstrap,
    window: Window | None = None,
) -> Uncertainty:
    """Return the exponent's error and interval. Each replicate is fitted on `window`, or its own.

    The standard error is half the range of the replicates' middle 68%. Their standard deviation
    would be ruled by the few whose window is very short.
    """
    blocks = occupied_blocks(scenes)
    if exponent is None or blocks < FEWEST_BLOCKS:
        return Uncertainty()
    random, bins = np.random.default_rng(settings.seed), scenes[0].bins
    replicates = sum(
        np.stack(scene.weighted(neighbour_weights(len(scene.rows), settings.replicates, random)))
        for scene in scenes
    )
    observed, null = replicates - _bin_noise(pooled_energy(scenes), bins.width)[:, None]
    energy = energy_of(observed.round(), null)
    exponents = replicate_exponents(tau_centres(bins), energy, rule, window)
    fitted = exponents[np.isfinite(exponents)]
    share = len(fitted) / settings.replicates
    if share < 0.5:
        return Uncertainty(share_fitted=share)
    error = central_spread(fitted)
    margin = error * float(special.stdtrit(blocks // 2, 0.975))
    return Uncertainty(error, exponent - margin, exponent + margin, share)


def occupied_blocks(scenes: Sequence[TauCounts]) -> int:
    return sum(int(scene.observed.any(axis=1).sum()) for scene in scenes)


def allowing_for_runs(by_blocks: Uncertainty, scenes: Sequence[TauCounts], fit: Fit) -> Uncertainty:
    """Return the wider of the blocks' interval and that from leaving out each repeated run.

    Blocks of time miss what lasts through a whole run, such as where its lanes lie.
    """
    repeated = [scene for scene in scenes if scene.without_each_run is not None]
    if not repeated or fit.exponent is None or fit.window is None or np.isnan(by_blocks.high):
        return by_blocks
    tau, variance, dof = tau_centres(scenes[0].bins), 0.0, 0
    totals = sum(scene.totals for scene in scenes)
    for scene in repeated:
        energy = energy_of(*np.swapaxes(totals - scene.totals + scene.without_each_run, 0, 1))
        used = usable(tau, energy, *fit.window) & (tau > 0)
        if used.sum(axis=1).min() < FEWEST_BINS:
            return Uncertainty(share_fitted=by_blocks.share_fitted)
        slopes = bisquare_slopes(
            np.log(tau[1:]), np.log(np.where(used, energy, 1.0))[:, 1:], used[:, 1:]
        )
        variance, dof = variance + (len(slopes) - 1) * slopes.var(), dof + len(slopes) - 1
    error = float(np.sqrt(variance))
    margin = error * float(special.stdtrit(dof, 0.975))
    if fit.exponent + margin <= by_blocks.high:
        return by_blocks
    return Uncertainty(error, fit.exponent - margin, fit.exponent + margin, by_blocks.share_fitted)


def central_spread(values: np.ndarray) -> float:
    """Return half the range of the middle 68%: the standard deviation, for normal values."""
    return float(np.ptp(np.quantile(values, special.ndtr([-1, 1]))) / 2) if len(values) else np.nan


def _bin_noise(energy: pd.DataFrame, width: float) -> np.ndarray:
    """Return the residuals of the observed and the scrambled counts from their smooth trends.

    Resampling adds sampling noise of its own. With these left in, a replicate would have the noise
    twice, and its window would close earlier than that of a new recording.
    """
    counts = energy[["observed", "null"]].to_numpy().T
    length = max(5, 2 * round(SMOOTHING_SECONDS / width / 2) + 1)
    return counts - scipy.signal.savgol_filter(counts, length, polyorder=2)


def replicate_exponents(
    tau: np.ndarray, energy: np.ndarray, rule: WindowRule, window: Window | None = None
) -> np.ndarray:
    """Return the exponent for each row of `energy`, on `window` or else its own; NaN for none."""
    if window:
        used = usable(tau, energy, *window)
    else:
        low, high = (end[:, None] for end in find_window(tau, energy, rule))
        used = usable(tau, energy, low, high) & ~is_one_cluster(low, high, rule)
    enough = used.sum(axis=1) >= FEWEST_BINS
    exponents = np.full(len(energy), np.nan)
    if enough.any():
        needed = used[enough].any(axis=0)
        log_energy = np.log(np.where(used, energy, 1.0))
        exponents[enough] = -bisquare_slopes(
            np.log(tau[needed]), log_energy[enough][:, needed], used[enough][:, needed]
        )
    return exponents


def bisquare_slopes(x: np.ndarray, y: np.ndarray, used: np.ndarray) -> np.ndarray:
    """Return the slope that statsmodels' RLM gives, for all rows of `y` at once.

    RLM takes some milliseconds a fit, which is too slow for thousands of replicates.
    """
    count = used.sum(axis=1, keepdims=True)
    middle = np.hstack([(count - 1) // 2, count // 2])
    weights, slopes = used.astype(float), np.zeros(len(y))
    active = np.arange(len(y))
    for _ in range(MOST_ITERATIONS):
        total = weights.sum(axis=1, keepdims=True)
        dx = x - (weights @ x)[:, None] / total
        dy = y[active] - (weights * y[active]).sum(axis=1, keepdims=True) / total
        slope = (weights * dx * dy).sum(axis=1) / (weights * dx * dx).sum(axis=1)
        moving = np.abs(slope - slopes[active]) > 1e-6
        slopes[active] = slope
        active = active[moving]
        if not len(active):
            break
        miss = np.where(used[active], np.abs(dy - slope[:, None] * dx)[moving], np.inf)
        median = np.take_along_axis(np.sort(miss), middle[active], axis=1).mean(axis=1)
        reach = np.maximum(BISQUARE_TUNING * median / NORMAL_MAD, 1e-12)
        weights = (1 - np.minimum(miss / reach[:, None], 1) ** 2) ** 2
    return slopes
