"""A second estimator: maximum likelihood on the counts, with the level of g left free.

Given a bin's observed and scrambled pairs together, the number observed is binomial with odds
g / scrambles. No logarithm of E is taken, so no bin is dropped.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import optimize, special

MOST_ITERATIONS = 500


class EnergyLaw(NamedTuple):
    """ln g = c − k · shape(τ, *parameters)."""

    shape: Callable[..., np.ndarray]
    names: tuple[str, ...]
    start: tuple[float, ...]
    bounds: tuple[tuple[float, float], ...]


LAWS = {
    "power": EnergyLaw(lambda tau, p: tau**-p, ("exponent",), (1.0,), ((0.0, 10.0),)),
    "cut_off": EnergyLaw(
        lambda tau, p, rate: tau**-p * np.exp(-rate * tau),
        ("exponent", "inverse_tau0"),
        (1.0, 0.1),
        ((-5.0, 10.0), (0.0, 20.0)),
    ),
    "exponential": EnergyLaw(
        lambda tau, rate: np.exp(-rate * tau), ("rate",), (1.0,), ((0.0, 30.0),)
    ),
}


class Counts(NamedTuple):
    tau: np.ndarray
    observed: np.ndarray
    scrambled: np.ndarray  # summed, not averaged, over the scrambles
    scrambles: int


def counts_from(table: pd.DataFrame, low: float, scrambles: int) -> Counts:
    """Return the bins of a table of E(τ) from `low` seconds up."""
    rows = table[table["tau"] >= low - 1e-9]
    tau, observed, null = (rows[name].to_numpy(dtype=float) for name in ("tau", "observed", "null"))
    return Counts(tau, observed, null * scrambles, scrambles)


def log_likelihood(values: np.ndarray, law: EnergyLaw, counts: Counts) -> float:
    """Return the log-likelihood of the counts. `values` are c, ln k and the law's parameters."""
    level, log_k, *parameters = values
    odds = level - np.exp(log_k) * law.shape(counts.tau, *parameters) - np.log(counts.scrambles)
    terms = counts.observed * special.log_expit(odds) + counts.scrambled * special.log_expit(-odds)
    return float(terms.sum())


def maximise(law: EnergyLaw, counts: Counts) -> np.ndarray:
    """Return the best c, ln k and parameters of the law, or NaN if the search does not converge."""
    samples = max(counts.observed.sum(), 1)
    bounds = [(-10, 10), (-15, 10), *law.bounds]
    result = optimize.minimize(
        lambda values: -log_likelihood(values, law, counts) / samples,
        [0.0, -1.0, *law.start],
        bounds=bounds,
        method="SLSQP",
        options={"ftol": 1e-14, "maxiter": MOST_ITERATIONS},
    )
    # Only the cut-off's rate may end on a bound, as zero there means that it has none.
    stopped = np.isclose(result.x[:3, None], bounds[:3]).any()
    converged = result.success and counts.observed.any() and not stopped
    return np.asarray(result.x) if converged else np.full(len(bounds), np.nan)


def fit_law(name: str, counts: Counts) -> dict[str, float]:
    level, log_k, *parameters = maximise(LAWS[name], counts)
    return {"level": level, "k": np.exp(log_k)} | dict(
        zip(LAWS[name].names, parameters, strict=True)
    )


Law = EnergyLaw  # the released name
