"""Results of one simulated case, pooled or averaged over its seeds."""

import numpy as np
import pandas as pd

from pedlaw.crowd.observables.over_seeds import mean_over_seeds
from pedlaw.measure.anticipation import AnticipationCounts, pooled_anticipation
from pedlaw.measure.collapse import collapse_test
from pedlaw.measure.energy import energy_table
from pedlaw.measure.fit import Fit, find_power_law, fit_window
from pedlaw.measure.settings import AnticipationMethod, TauBins, WindowRule
from pedlaw.pipeline.numbers import Numbers, only, prefixed
from pedlaw.study.effects import energy_fall, peak_prominences, relation_numbers

WORST_OF = ("remaining", "deepest_overlap", "wall_crossings")


def mean_and_spread(runs: pd.DataFrame) -> Numbers:
    """Return each column's mean over the rows, with the standard deviation as `NAME_sd`.

    Both are NaN if a row has no value.
    """
    numbers: Numbers = {}
    for name in runs.columns:
        numbers[name], numbers[f"{name}_sd"] = map(float, mean_over_seeds(name, runs[name]))
    return numbers


def observable_numbers(runs: pd.DataFrame) -> Numbers:
    """Return each observable's mean and spread over `runs`, which has a row for each `seed`."""
    values = runs.drop(columns="seed")
    worst = values[list(WORST_OF)].max(skipna=False).add_suffix("_max").to_dict()
    return {"seeds": len(values), **mean_and_spread(values), **worst}


def exponent_numbers(
    runs: pd.DataFrame, *, bins: TauBins, rule: WindowRule, fixed: tuple[float, float], fps: float
) -> Numbers:
    """Return the fit to the pooled counts of all seeds, with its spread and standard error.

    `exponent_sd` is the spread of single seeds on the pooled window. `exponent_se` is the
    jackknife error of the pooled fit, which includes the choice of window.
    """
    seeds = [table for _, table in runs.groupby("seed")]

    def pooled_fit(tables: list[pd.DataFrame]) -> Fit:
        observed, null = (
            [table[name].to_numpy() for table in tables] for name in ("observed", "null")
        )
        return find_power_law(energy_table(observed, null, bins, fps=fps), rule)

    def exponents_on(window: tuple[float, float] | None) -> pd.DataFrame:
        found = [window and fit_window(table, window, rule).exponent for table in seeds]
        return pd.DataFrame({"exponent": found}, dtype=float)

    fit = pooled_fit(seeds)
    others = (seeds[:at] + seeds[at + 1 :] for at in range(len(seeds)))
    left_out = pd.Series([pooled_fit(some).exponent for some in others], dtype=float)
    names = ("window_low", "window_high", "exponent", "log_k", "r_squared", "no_power_law")
    return {
        **only((*names, "level", "dropped_share"), fit.numbers()),
        "exponent_sd": exponents_on(fit.window)["exponent"].std(skipna=False),
        "exponent_se": left_out.std(ddof=0, skipna=False) * np.sqrt(len(seeds) - 1),
        **prefixed("fixed_window", mean_and_spread(exponents_on(fixed))),
        **mean_and_spread(pd.DataFrame({"energy_fall": [*map(energy_fall, seeds)]})),
    }


def anticipation_numbers(runs: pd.DataFrame, method: AnticipationMethod) -> Numbers:
    """Return the anticipation ratio of all seeds together. Each has a row of `runs`."""
    rows = runs[["observed", "expected", "per_encounter"]].to_numpy()
    return pooled_anticipation([AnticipationCounts(*row) for row in rows], method).numbers()


def diagram_numbers(runs: pd.DataFrame, seeds: int = 0) -> Numbers:
    """Return the rms distance of the speeds from Weidmann's over density bins, and their slope.

    They are NaN if some of the `seeds` runs filled no bin, and so have no row.
    """
    rows = [relation_numbers(run) for _, run in runs.groupby("seed")]
    rows += [{}] * (seeds - len(rows))
    names = ["weidmann_rms", "speed_slope", "constant_speed_rms"]
    return mean_and_spread(pd.DataFrame(rows, columns=names))


def distance_numbers(runs: pd.DataFrame, r_range: float) -> Numbers:
    """Return how much g(r) depends on the rate of approach, and the peak of its slowest class."""
    rows = [
        {
            "r_by_v_spread": collapse_test(run, "r_by_v", r_range)["spread"],
            "slow_peak": run.loc[
                (run["class"] == run["class"].iloc[0]) & (run["centre"] < r_range), "g"
            ].max(),
        }
        for _, run in runs.groupby("seed")
    ]
    prominence = peak_prominences(runs, r_range).to_numpy()
    return mean_and_spread(pd.DataFrame(rows).assign(slow_peak_prominence=prominence))
