"""Differences between conditions, against SciPy and on values whose truth is known."""

import numpy as np
import pytest
from scipy import stats

from pedlaw.measure.anticipation import AnticipationCounts, pooled_anticipation
from pedlaw.measure.differences import difference, furthest_apart, measured_exponent, measured_ratio
from pedlaw.measure.energy import tau_centres
from pedlaw.measure.estimate import estimate
from pedlaw.measure.histograms import TauCounts
from pedlaw.measure.settings import AnticipationMethod, Bootstrap, Method, TauBins

METHOD = Method(bins=TauBins(width=0.05), bootstrap=Bootstrap(replicates=20))


def ratio_of(values):
    """Runs of equal size, so that the pooled ratio is the mean of `values`."""
    runs = [AnticipationCounts(np.full(8, 100 * v), np.full(8, 100.0), 1) for v in values]
    return measured_ratio(pooled_anticipation(runs, AnticipationMethod(replicates=20)), runs)


def run_with(exponent, random):
    tau = tau_centres(METHOD.bins).clip(min=0.05)
    null = np.full((8, len(tau)), 500.0)
    observed = random.poisson(null * np.exp(-(tau**-exponent))).astype(float)
    return TauCounts(METHOD.bins, 10, 0, 0, observed, null, *np.ones((2, 8)), np.zeros(8))


def exponent_of(exponents, random):
    runs = [run_with(exponent, random) for exponent in exponents]
    return measured_exponent(estimate(runs, METHOD, window=(0.6, 2)), repeats=False)


@pytest.mark.parametrize("comparisons", [1, 3])
def test_runs_of_equal_size_give_welchs_interval(comparisons):
    a, b = [0.3, 0.5, 0.4], [0.9, 0.6, 1.1, 0.8]
    value, margin = difference(ratio_of(a), ratio_of(b), comparisons)
    welch = stats.ttest_ind(b, a, equal_var=False).confidence_interval(1 - 0.05 / comparisons)
    assert (value - margin, value + margin) == pytest.approx(welch)


@pytest.mark.parametrize(
    ("values", "unit"),
    [([0.3], "blocks"), ([0.3, 0.5], "blocks"), ([0.3] * 3, "blocks"), ([0.3, 0.5, 0.4], "runs")],
)
def test_runs_are_resampled_from_three_that_are_no_copies(values, unit):
    assert ratio_of(values).unit == unit


def test_runs_that_vary_hide_a_gap_that_alike_runs_show():
    random = np.random.default_rng(0)
    base, alike, varied = (
        exponent_of(some, random) for some in ([2, 2, 2], [2.5, 2.5, 2.5], [2, 2.5, 3])
    )
    gap, margin = difference(base, alike)
    assert gap == pytest.approx(0.5, abs=0.1)
    assert margin < 0.3 < 0.8 < difference(base, varied)[1]


@pytest.mark.parametrize("runs", [2, 6, 50])
def test_runs_of_one_kind_seldom_disagree_and_an_odd_one_is_found(runs):
    values = np.random.default_rng(0).normal(size=(200, runs, 1))
    intervals = values + np.array([0, -1.96, 1.96])
    assert np.mean([furthest_apart(some) is not None for some in intervals]) < 0.07
    intervals[0, 1] += 9
    assert furthest_apart(intervals[0])[1] == 1
