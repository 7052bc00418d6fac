"""The authors' own τ samples."""

import numpy as np
import pandas as pd

from pedlaw.measure.energy import energy_table, histogram
from pedlaw.measure.settings import TauBins
from pedlaw.support.files import PathLike

FPS = 25.0  # of the recordings that nearly all of the samples come from


def read_samples(path: PathLike) -> np.ndarray:
    return np.loadtxt(path, ndmin=1)


def published_energy(observed: np.ndarray, scrambled: np.ndarray, bins: TauBins) -> pd.DataFrame:
    table = energy_table([histogram(observed, bins)], [histogram(scrambled, bins)], bins, fps=FPS)
    table.attrs |= {"tau_samples": len(observed), "scrambled_samples": len(scrambled)}
    return table


def ks_distance(ours: np.ndarray, theirs: np.ndarray) -> float:
    """Return the Kolmogorov–Smirnov distance between two sets of samples."""
    from scipy import stats  # slow to import, and the energy needs none of it

    return float(stats.ks_2samp(ours, theirs, method="asymp").statistic) if len(ours) else np.nan
