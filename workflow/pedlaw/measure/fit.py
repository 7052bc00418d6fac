"""The power law E = k / τ^p, fitted with Tukey's bisquare, or the reason that none is found."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Self

import numpy as np
import pandas as pd
from scipy import special

from pedlaw.measure.settings import Window, WindowRule
from pedlaw.measure.window import find_window, is_one_cluster, tests_at

FEWEST_SAMPLES = 200
FEWEST_BINS = 5
INVERSE_SQUARE = 2.0
LEVEL_RANGE = (1.5, 3.0)  # times the upper end of the window


@dataclass(frozen=True)
class Fit:
    """A fit of ln E = log_k − exponent · ln τ. Without one, `reason` says why."""

    reason: str | None = None
    window: tuple[float, float] | None = None
    exponent: float | None = None
    log_k: float = np.nan
    covariance: list[list[float]] = field(default_factory=list)
    bins: int = 0
    r_squared: float = np.nan
    window_tests: dict[str, float] = field(default_factory=dict)
    level: float = np.nan  # of g beyond the window, which the fit takes to be 1
    dropped_share: float = np.nan  # of the window's bins, as their energy is not positive

    @classmethod
    def from_numbers(cls, numbers: Mapping[str, Any], prefix: str = "") -> Self:
        """Return the fit that stored `numbers` describe, without its tests of the window."""

        def stored(name: str) -> Any:
            return numbers[prefix + name]

        if stored("exponent") is None:
            return cls(stored("no_power_law"))
        variance = (stored("exponent_plus_minus") / 2) ** 2
        return cls(
            window=(stored("window_low"), stored("window_high")),
            covariance=[[np.nan, np.nan], [np.nan, variance]],
            **{name: stored(name) for name in ("exponent", "log_k", "bins", "r_squared")},
        )

    def numbers(self) -> dict[str, Any]:
        """Return all that is reported of a fit, with the same keys whether found or not."""
        low, high = self.window or (np.nan, np.nan)
        error = t = np.nan
        if self.exponent is not None:
            error = np.sqrt(self.covariance[1][1])
            t = (self.exponent - INVERSE_SQUARE) / error if error else np.nan
        tests = ("lower_t", "lower_dof", "lower_p", "upper_f", "upper_dof", "upper_p")
        return {
            "window_low": low,
            "window_high": high,
            "exponent": self.exponent,
            "exponent_plus_minus": 2 * error,
            "no_power_law": self.reason,
            **{name: asdict(self)[name] for name in ("log_k", "bins", "r_squared")},
            "level": self.level,
            "dropped_share": self.dropped_share,
            "t_against_2": t,
            "p_against_2": 2 * special.stdtr(self.bins - 2, -abs(t)),
            **{name: self.window_tests.get(name, np.nan) for name in tests},
        }


def usable(tau: np.ndarray, energy: np.ndarray, low: Any, high: Any) -> np.ndarray:
    """Return which bins lie in the closed window and have E > 0."""
    return (tau >= low - 1e-9) & (tau <= high + 1e-9) & (energy > 0)


def find_power_law(table: pd.DataFrame, rule: WindowRule, window: Window | None = None) -> Fit:
    """Return the fit on `window` or on the one that the paper's tests find, or the reason for none.

    The window's tests also fire on noise, so a power law counts as found only if the energy
    falls and close calls are rarer than chance allows.
    """
    samples = round(table["observed"].sum())
    if samples == 0:
        return Fit("nobody is on a collision course")
    if samples < FEWEST_SAMPLES:
        return Fit(f"too few samples: {samples} pairs are on a collision course")
    tau, energy = table["tau"].to_numpy(), table["energy"].to_numpy()
    low, high = window or map(float, find_window(tau, energy, rule))
    if np.isnan(low):
        return Fit("the energy does not change with τ")
    if np.isnan(high):
        return Fit(f"the energy does not level off below {tau[-1]:g} s")
    if not window and is_one_cluster(low, high, rule):
        return Fit(f"the energy makes one step at {low:g} s, and is level after it")
    # The search may stop at any cluster, so the level is shared among them (Bonferroni).
    if _chance_of_shortfall(table, low, high) > rule.alpha * rule.cluster_seconds / tau[-1]:
        return Fit("near collisions are no rarer than chance allows")
    fit = fit_window(table, (low, high), rule)
    if fit.exponent is not None and fit.exponent <= 2 * np.sqrt(fit.covariance[1][1]):
        return Fit(f"the energy does not fall between {low:g} and {high:g} s")
    return fit


def fit_window(table: pd.DataFrame, window: tuple[float, float], rule: WindowRule) -> Fit:
    """Return the fit on a given window, without testing that window."""
    from statsmodels.robust.norms import TukeyBiweight  # a second to import
    from statsmodels.robust.robust_linear_model import RLM

    tau, energy = table["tau"].to_numpy(), table["energy"].to_numpy()
    used = usable(tau, energy, *window)
    if used.sum() < FEWEST_BINS:
        return Fit(f"too few bins between {window[0]:g} and {window[1]:g} s show any repulsion")
    log_energy = np.log(energy[used])
    result = RLM(log_energy, _design(tau[used]), M=TukeyBiweight()).fit()
    weights = result.weights
    spread = log_energy - np.average(log_energy, weights=weights)
    return Fit(
        window=window,
        exponent=float(result.params[1]),
        log_k=float(result.params[0]),
        covariance=result.bcov_scaled.tolist(),
        bins=int(used.sum()),
        r_squared=float(1 - weights @ result.resid**2 / (weights @ spread**2)),
        window_tests=tests_at(tau, energy, window, rule.cluster_seconds),
        level=level_of(table, window[1]),
        dropped_share=float(1 - used.sum() / usable(tau, np.ones(1), *window).sum()),
    )


def level_range(window_high: float, limit: float) -> tuple[float, float]:
    """Return 1.5 to 3 times the window's upper end; for a late window, the bins' last quarter."""
    low, high = (factor * window_high for factor in LEVEL_RANGE)
    return min(low, 0.75 * limit), min(high, limit)


def level_of(table: pd.DataFrame, window_high: float) -> float:
    """Return observed over expected counts in the `level_range`; NaN if only E is given."""
    if not {"observed", "null"} <= {*table}:
        return np.nan
    tau = table["tau"].to_numpy()
    beyond = usable(tau, np.ones(1), *level_range(window_high, tau[-1]))
    observed, null = (table[name].to_numpy()[beyond].sum() for name in ("observed", "null"))
    return float(observed / null) if null else np.nan


def fitted_curve(table: pd.DataFrame, fit: Fit) -> pd.DataFrame:
    """Return the energy, the fit and its 95% band, scaled so that the fit has E(1 s) = 1.

    The fit's columns are NaN outside the window. With no fit, the energy stays unscaled.
    """
    curve = table[["tau", "energy"]].assign(fit=np.nan, fit_low=np.nan, fit_high=np.nan)
    if fit.exponent is None or fit.window is None:
        return curve
    inside = usable(curve["tau"].to_numpy(), np.ones(1), *fit.window)
    tau = curve["tau"].to_numpy()[inside]
    error = np.sqrt(np.einsum("ni,ij,nj->n", _design(tau), fit.covariance, _design(tau)))
    margin = np.exp(special.stdtrit(fit.bins - 2, 0.975) * error)
    line = tau**-fit.exponent
    curve.loc[inside, ["fit", "fit_low", "fit_high"]] = np.c_[line, line / margin, line * margin]
    return curve.assign(energy=curve["energy"] / np.exp(fit.log_k))


def _design(tau: np.ndarray) -> np.ndarray:
    return np.column_stack([np.ones(len(tau)), -np.log(tau)])


def _chance_of_shortfall(table: pd.DataFrame, low: float, high: float) -> float:
    """Return the Poisson chance of so few encounters below the middle of the window.

    A pair that holds its course is sampled in every frame on its way through that range, so
    samples are divided by the frames that this takes.
    """
    middle = (low + high) / 2
    close = table[table["tau"] <= middle]
    frames_per_encounter = max(1.0, middle * table.attrs["fps"])
    seen, expected = close[["observed", "null"]].sum() / frames_per_encounter
    return float(special.gammaincc(seen + 1, expected))
