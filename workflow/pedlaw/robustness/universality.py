"""Three answers from the sources' exponents. docs/other-crowds.md states the rule."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy import optimize, stats
from statsmodels.regression.linear_model import WLS
from statsmodels.stats.meta_analysis import combine_effects

from pedlaw.measure.fit import INVERSE_SQUARE
from pedlaw.measure.settings import VerdictRule
from pedlaw.pipeline.numbers import Numbers, prefixed

ALPHA = 0.05
FEWEST_SOURCES = 4
SMALL_SPREAD = 0.25  # 95% of sources then lie within 0.5, halfway to the next whole exponent
WIDEST_SPREAD = 1000.0
FLOWS_THAT_MEET = {"street", "two_way", "crossing"}  # in which lanes can form
FIRST_COLUMNS = ["source", "baseline", "exponent", "low", "high", "level"]
POOLED = ("mean", "mean_low", "mean_high", "new_low", "new_high")
SPREAD = ("spread", "spread_low", "spread_high")
DESCRIPTORS = ("lane_order", "density", "anticipation")


def source_table(rows: Mapping[str, Numbers], rule: VerdictRule) -> pd.DataFrame:
    """Return a row for each source, with whether it `counts`."""
    table = pd.DataFrame([{"source": name, **row} for name, row in rows.items()])
    numeric = [*FIRST_COLUMNS[2:], "standard_error", "binned_samples", "largest_shift"]
    numeric += ["window_low", "window_high", "power_gain", "cut_off_gain", *DESCRIPTORS]
    table = table.reindex(columns=[*dict.fromkeys([*FIRST_COLUMNS, *table, *numeric, "flow"])])
    table = table.astype(dict.fromkeys(numeric, float))
    enough = table["binned_samples"] >= rule.fewest_samples
    return table.assign(counts=enough & (table["standard_error"] > 0))


def answers(table: pd.DataFrame, rule: VerdictRule) -> Numbers:
    """Return the pooled numbers, and yes, no or open to each question."""
    counted = table[table["counts"]]
    controlled = counted.dropna(subset="largest_shift")
    errors = np.hypot(controlled["standard_error"], controlled["largest_shift"])
    plain = random_effects(counted["exponent"], counted["standard_error"])
    wide = random_effects(controlled["exponent"], errors)
    both = (plain, wide)
    one = _answer(
        yes=all(fit["spread_high"] < SMALL_SPREAD for fit in both),
        no=all(fit["spread_low"] > 0 for fit in both),
    )
    misses = [max(f["mean_low"] - INVERSE_SQUARE, INVERSE_SQUARE - f["mean_high"]) for f in both]
    inverse_square = _answer(
        yes=one == "yes" and all(miss <= 0 for miss in misses),
        no=one == "no" or all(miss > rule.margin for miss in misses),
    )
    meeting = counted[counted["flow"].isin(FLOWS_THAT_MEET)].dropna(subset="lane_order")
    return {
        "one_exponent": one,
        "inverse_square": inverse_square,
        **prefixed("pooled", plain),
        **prefixed("with_controls", wide),
        **choose_form(counted),
        **lane_prediction(meeting, plain["spread"]),
        **{
            f"rank_correlation.{name}": counted["exponent"].corr(counted[name], "spearman", 3)
            for name in DESCRIPTORS
        },
    }


def _answer(*, yes: bool, no: bool) -> str:
    return "yes" if yes else "no" if no else "open"


def random_effects(exponents: pd.Series, errors: pd.Series) -> Numbers:
    """Return the `mean`, the `spread` between sources, and the interval for a `new` source.

    The spread is Paule and Mandel's standard deviation, with its Q-profile interval. The mean's
    error is Hartung and Knapp's, but never less than the model's own. Intervals are of 95%.
    """
    values, variances, sources = exponents.to_numpy(), errors.to_numpy() ** 2, len(errors)
    if sources < FEWEST_SOURCES:
        return {"sources": sources} | dict.fromkeys((*POOLED, *SPREAD), np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):  # of I², where all sources agree
        fit = combine_effects(values, variances, method_re="iterated")
    mean, error = fit.mean_effect_re, np.sqrt(max(fit.var_eff_w_re, fit.var_hksj_re))
    of_mean = error * stats.t.isf(ALPHA / 2, sources - 1)
    of_new = np.sqrt(fit.tau2 + error**2) * stats.t.isf(ALPHA / 2, sources - 2)

    def limit(tail: float) -> float:
        def excess(spread: float) -> float:
            weights = 1 / (variances + spread**2)
            q = weights @ (values - np.average(values, weights=weights)) ** 2
            return float(q - stats.chi2.isf(tail, sources - 1))

        return optimize.brentq(excess, 0, WIDEST_SPREAD) if excess(0) > 0 else 0.0

    found = (mean, mean - of_mean, mean + of_mean, mean - of_new, mean + of_new)
    spreads = (np.sqrt(fit.tau2), limit(ALPHA / 2), limit(1 - ALPHA / 2))
    return {"sources": sources} | dict(zip((*POOLED, *SPREAD), (*found, *spreads), strict=True))


def choose_form(sources: pd.DataFrame) -> Numbers:
    """Return the `form` that predicts held-out time best, by signed ranks over the sources."""
    power, cut_off = sources["power_gain"], sources["cut_off_gain"]
    gains = {
        "power_over_exponential": power,
        "cut_off_over_exponential": cut_off,
        "cut_off_over_power": cut_off - power,
    }
    numbers, signs = Numbers(), []
    for name, gain in gains.items():
        gain = gain[gain.abs() > 0]
        p = stats.wilcoxon(gain).pvalue if len(gain) >= FEWEST_SOURCES else np.nan
        rank_sum = (np.sign(gain) * gain.abs().rank()).sum()
        signs.append(np.sign(rank_sum) if p < ALPHA else 0)
        numbers |= prefixed(name, {"sources": len(gain), "wins": (gain > 0).sum(), "p": p})
    form = {1: "power", -1: "exponential", 0: "open"}[signs[0]]
    return numbers | {
        "form": "cut_off" if min(signs[1:]) > 0 else form,
        "power_law": _answer(yes=signs[0] > 0, no=signs[0] < 0),
    }


def lane_prediction(sources: pd.DataFrame, spread: float) -> Numbers:
    """Return the exponent's slope against lane order, and whether it follows 2 − order."""
    order, slope, low, high, p = sources["lane_order"].to_numpy(), np.nan, np.nan, np.nan, np.nan
    if len(np.unique(order)) >= FEWEST_SOURCES:
        weights = 1 / (sources["standard_error"].to_numpy() ** 2 + spread**2)
        fit = WLS(sources["exponent"].to_numpy(), np.c_[np.ones(len(order)), order], weights).fit()
        slope, (low, high) = fit.params[1], fit.conf_int(ALPHA)[1]
        p = float(fit.f_test((np.eye(2), [INVERSE_SQUARE, -1])).pvalue)
    numbers = {"sources": len(order), "slope": slope, "slope_low": low, "slope_high": high, "p": p}
    answer = _answer(yes=p >= ALPHA and high < 0, no=p < ALPHA)
    return prefixed("lanes", numbers) | {"lanes_set_it": answer}


def source_numbers(table: pd.DataFrame) -> Numbers:
    """Return each source's headline numbers, under its name."""
    headline = table.set_index("source")[FIRST_COLUMNS[1:]]
    return {
        f"source.{name}.{key}": value
        for name, row in headline.iterrows()
        for key, value in row.items()
    }
