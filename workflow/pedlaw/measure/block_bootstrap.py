"""The bootstrap over blocks of time: its weights, and the interval of a ratio of counts."""

import numpy as np
from scipy import special

FEWEST_BLOCKS = 4
MOST_BLOCKS = 2000  # more are joined, to bound the memory of the replicates


def neighbour_weights(blocks: int, replicates: int, random: np.random.Generator) -> np.ndarray:
    """Return each block's weight in each replicate: 2 and 0, at random, for two neighbours.

    Drawing blocks from the whole recording would count as noise the way in which a crowd builds
    up and clears, which a repeat of the experiment would repeat.
    """
    position = np.arange(blocks) - random.integers(2, size=(replicates, 1))
    pair, side = position // 2, position % 2
    kept = np.take_along_axis(random.integers(2, size=(replicates, blocks + 1)), pair, axis=1)
    alone = (position < 0) | ((side == 0) & (np.arange(blocks) == blocks - 1))
    return np.where(alone, 1.0, 2.0 * (kept == side))


def count_ratio(
    observed: np.ndarray, expected: np.ndarray, *, encounter: float, replicates: int, seed: int
) -> tuple[float, float, float]:
    """Return Σ observed / Σ expected and the ends of its 95% interval, NaN if there are none.

    `encounter` is the number of samples that one more pair of people could have added.
    """
    occupied = observed + expected > 0
    observed, expected, blocks = observed[occupied], expected[occupied], int(occupied.sum())
    total, total_expected = float(observed.sum()), float(expected.sum())
    ratio = total / total_expected if total_expected else np.nan
    if not total_expected or blocks < FEWEST_BLOCKS:
        return ratio, np.nan, np.nan
    starts = np.arange(0, blocks, 1 + blocks // MOST_BLOCKS)
    residuals = np.add.reduceat(observed - ratio * expected, starts)
    weights = neighbour_weights(len(residuals), replicates, np.random.default_rng(seed))
    low, high = _count_interval(total, float(np.var(weights @ residuals)), encounter, blocks // 2)
    return ratio, low / total_expected, high / total_expected


def _count_interval(
    count: float, variance: float, encounter: float, dof: int
) -> tuple[float, float]:
    """Return Fay and Feuer's gamma interval for an overdispersed count, with Student's tails.

    Its upper end allows for one more encounter than was seen. The replicates' own percentiles
    would make a certain zero of a short recording that happens to hold none.
    """
    tail = special.ndtr(special.stdtrit(dof, 0.025))

    def quantile(mean: float, variance: float, level: float) -> float:
        return float(special.gammaincinv(mean**2 / variance, level) * variance / mean)

    variance = max(variance, count)  # never less than a Poisson count's
    low = quantile(count, variance, tail) if count else 0.0
    return low, quantile(count + encounter, variance + encounter**2, 1 - tail)
