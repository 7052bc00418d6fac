"""The mean and spread of what several seeds gave."""

import numpy as np
from numpy.typing import ArrayLike

# The period of each angle, in degrees. Stripes have an axis, so 0° and 180° are the same.
PERIODS = {"stripe_angle": 180.0}


def mean_over_seeds(name: str, by_seed: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Return the mean and the standard deviation of a quantity that has a row for each seed.

    Both are NaN if any seed has no value: the seeds that have one are no fair sample, as when
    the slowest runs jam. Each angle counts as its equivalent nearest to their circular mean.
    """
    values = np.array(by_seed, dtype=float)
    if not len(values):
        return np.array(np.nan), np.array(np.nan)
    with np.errstate(invalid="ignore"):
        if period := PERIODS.get(name):
            turns = np.angle(np.exp(2j * np.pi * values / period).sum(axis=0)) / (2 * np.pi)
            values -= period * np.round(values / period - turns)
        mean = values.mean(axis=0)
        spread = values.std(axis=0, ddof=1) if len(values) > 1 else np.nan * mean
    return mean % period if period else mean, spread
