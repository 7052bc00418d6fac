"""The likelihood fit beside the paper's fit: on the data, on held-out time, on known answers."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pedlaw.measure.energy import energy_table
from pedlaw.measure.fit import Fit, find_power_law
from pedlaw.measure.histograms import TauCounts
from pedlaw.measure.likelihood import (
    LAWS,
    Counts,
    EnergyLaw,
    counts_from,
    fit_law,
    log_likelihood,
    maximise,
)
from pedlaw.measure.settings import Method
from pedlaw.pipeline.numbers import Numbers, prefixed


def likelihood_numbers(energy: pd.DataFrame, low: float | None, scrambles: int) -> Numbers:
    """Return each law's fit from τ = `low` up, with None or NaN without a window or a fit."""
    numbers: Numbers = {}
    for name, law in LAWS.items():
        empty = dict.fromkeys(("level", "k", *law.names))
        numbers |= prefixed(
            name, fit_law(name, counts_from(energy, low, scrambles)) if low else empty
        )
    return numbers


def held_out(scenes: Sequence[TauCounts], low: float | None, method: Method, folds: int) -> Numbers:
    """Return how much better each power law predicts held-out time than an exponential does.

    The gain is in log-likelihood per 1000 observed samples, with its standard error over folds.
    Each stretch gets its own level of g, as that follows how crowded the stretch is. A fold
    on which either law finds no maximum is left out; `folds_used` is the fewest that remain.
    """
    gains: dict[str, list[float]] = {"power": [], "cut_off": []}
    for fold in range(folds):
        if low is None:
            break
        train, test = (
            counts_from(_stretch(scenes, fold, folds, inside), low, method.scramble.count)
            for inside in (False, True)
        )
        scores = {name: _best_score(law, maximise(law, train), test) for name, law in LAWS.items()}
        for name, found in gains.items():
            found.append(
                1000 * (scores[name] - scores["exponential"]) / max(test.observed.sum(), 1)
            )
    table = pd.DataFrame(gains, dtype=float)
    means, errors = table.mean().add_suffix("_gain"), table.sem().add_suffix("_gain_se")
    return {**means.to_dict(), **errors.to_dict(), "folds_used": table.count().min()}


def _best_score(law: EnergyLaw, values: np.ndarray, test: Counts) -> float:
    """Return the log-likelihood of the held-out counts at their own best level of g."""
    if np.isnan(values).any() or not test.observed.any():
        return np.nan
    levels = values[0] + np.linspace(-1, 1, 401)
    return max(log_likelihood(np.r_[level, values[1:]], law, test) for level in levels)


def _stretch(scenes: Sequence[TauCounts], fold: int, folds: int, inside: bool) -> pd.DataFrame:
    """Return the counts inside, or outside, one of `folds` successive parts of every scene."""
    observed, null = [], []
    for scene in scenes:
        middle_of_block = (np.cumsum(scene.pairs) - scene.pairs / 2) / max(scene.pairs.sum(), 1)
        chosen = ((middle_of_block * folds).astype(int) == fold) == inside
        observed.append(scene.observed[chosen].sum(axis=0))
        null.append(scene.null[chosen].sum(axis=0))
    return energy_table(observed, null, scenes[0].bins, fps=scenes[0].fps)


def synthetic_trials(
    energy: pd.DataFrame, fit: Fit, method: Method, *, exponent: float, repeats: int, seed: int
) -> Numbers:
    """Return both estimators' bias and spread on Poisson counts with g = exp(−k / τ^exponent).

    The baseline's shape and the number of samples are the real data's, and so is E at the middle
    of the window. Real samples are correlated, so the spread is a lower bound.
    """
    found: dict[str, list[float | None]] = {"bisquare": [], "likelihood": []}
    if fit.window and fit.exponent:
        middle, tau = np.sqrt(np.prod(fit.window)), energy["tau"].to_numpy().clip(min=1e-3)
        g = np.exp(-np.exp(fit.log_k) * middle**-fit.exponent * (middle / tau) ** exponent)
        null = energy["null"].to_numpy() * energy["observed"].sum() / (energy["null"] @ g)
        random, scrambles = np.random.default_rng(seed), method.scramble.count
        for _ in range(repeats):
            drawn = [random.poisson(null * g)], [random.poisson(null * scrambles) / scrambles]
            table = energy_table(*drawn, method.bins, fps=0)
            trial = find_power_law(table, method.window)
            found["bisquare"].append(trial.exponent)
            counts = counts_from(table, (trial.window or fit.window)[0], scrambles)
            found["likelihood"].append(fit_law("power", counts)["exponent"])
    errors = pd.DataFrame(found, dtype=float) - exponent
    return {
        **errors.mean().add_suffix("_bias").to_dict(),
        **errors.std().add_suffix("_spread").to_dict(),
        "likelihood_converged": errors["likelihood"].notna().mean(),
    }
