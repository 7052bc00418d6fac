"""The interaction energy E(τ) = ln(null count / observed count)."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from pedlaw.measure.settings import TauBins

FEWEST_NULL_COUNTS = 5


def tau_centres(bins: TauBins) -> np.ndarray:
    """Return the bins' centres: the multiples of their width, from 0 to the limit."""
    return np.round(np.arange(round(bins.limit / bins.width) + 1) * bins.width, 9)


def bin_of(tau: np.ndarray, bins: TauBins) -> np.ndarray:
    """Return each τ's bin. All beyond the limit share one extra bin at the end.

    A τ on an edge goes to the lower bin, as in the authors' tables of E.
    """
    return np.minimum(tau / bins.width + (0.5 - 1e-9), round(bins.limit / bins.width) + 1).astype(
        np.int64
    )


def histogram(tau: np.ndarray, bins: TauBins) -> np.ndarray:
    size = len(tau_centres(bins))
    return np.bincount(bin_of(tau, bins), minlength=size)[:size]


def energy_of(observed: np.ndarray, null: np.ndarray) -> np.ndarray:
    """Return E in units of E₀. It is NaN, never zero or filled in, where either count is zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where((observed > 0) & (null > 0), np.log(null / observed), np.nan)


def energy_table(
    observed: Iterable[np.ndarray], null: Iterable[np.ndarray], bins: TauBins, *, fps: float
) -> pd.DataFrame:
    """Return the scenes' summed counts, not rescaled: `tau`, `observed`, `null`, `g`, `energy`.

    The table's `attrs` keep `fps`, which tells how many samples one encounter yields.
    """
    seen, expected = np.sum(list(observed), axis=0), np.sum(list(null), axis=0)
    energy = energy_of(seen, expected)
    columns = {"observed": seen, "null": expected, "g": np.exp(-energy), "energy": energy}
    table = pd.DataFrame({"tau": tau_centres(bins), **columns})
    table.attrs["fps"] = fps
    return table


def well_sampled(curves: pd.DataFrame) -> pd.DataFrame:
    """Return the curves with g set to NaN in bins that have under five scrambled pairs."""
    return curves.assign(g=curves["g"].where(curves["null"] >= FEWEST_NULL_COUNTS))


def as_densities(table: pd.DataFrame) -> pd.DataFrame:
    """Return the table with the scrambled counts rescaled to the observed total."""
    null = table["null"] * table["observed"].sum() / table["null"].sum()
    energy = energy_of(table["observed"].to_numpy(), null.to_numpy())
    return table.assign(null=null, g=np.exp(-energy), energy=energy)
