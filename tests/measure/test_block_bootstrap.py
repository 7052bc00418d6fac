"""The interval of a ratio of counts, against closed forms."""

import numpy as np
import pytest
from scipy import stats

from pedlaw.measure.block_bootstrap import count_ratio


def ratio_of(observed, expected, encounter=1.0, seed=0):
    arrays = np.array(observed, dtype=float), np.array(expected, dtype=float)
    return count_ratio(*arrays, encounter=encounter, replicates=10_000, seed=seed)


def tail_for(blocks):
    return stats.norm.cdf(stats.t.ppf(0.025, blocks // 2))


def test_blocks_that_agree_give_poissons_exact_interval_with_students_tails():
    tail = tail_for(10)
    exact = stats.chi2.ppf([tail, 1 - tail], [2 * 30, 2 * 31]) / 2 / 60
    assert ratio_of([3] * 10 + [0] * 5, [6] * 10 + [0] * 5) == pytest.approx((0.5, *exact))


def test_no_count_at_all_allows_for_whole_encounters():
    high = -np.log(tail_for(20)) * 7.5 / 100
    assert ratio_of([0] * 20, [5] * 20, encounter=7.5) == pytest.approx((0, 0, high))


def test_large_counts_give_a_t_interval_from_the_differences_of_neighbours():
    observed = np.array([900, 1100, 950, 1050, 1000]) * 10
    margin = stats.t.ppf(0.975, 2) * np.sqrt((np.diff(observed) ** 2).sum() / 2) / 100_000
    ratio, low, high = ratio_of(observed, [20_000] * 5)
    assert (ratio, (high - low) / 2) == pytest.approx((0.5, margin), rel=0.02)


def test_a_long_recording_has_its_blocks_joined_and_keeps_its_error():
    observed = np.random.default_rng(0).poisson(10, 6000) * 10.0
    _, low, high = count_ratio(observed, np.full(6000, 100.0), encounter=1, replicates=500, seed=0)
    assert (high - low) / 2 == pytest.approx(1.96 / np.sqrt(60_000), rel=0.1)


def test_a_crowd_that_swells_at_one_ratio_adds_no_error():
    swelling = ratio_of([100, 200, 400, 900], [200, 400, 800, 1800])
    assert swelling == pytest.approx(ratio_of([400] * 4, [800] * 4))


def test_the_seed_decides_the_interval():
    found = [ratio_of([90, 10, 50, 70], [99] * 4, seed=seed) for seed in (0, 0, 1)]
    assert found[0] == found[1] != found[2]


def test_three_blocks_give_no_interval_and_nothing_expected_no_ratio():
    assert ratio_of([1, 2, 3, 0], [4, 4, 4, 0]) == pytest.approx((0.5, np.nan, np.nan), nan_ok=True)
    assert np.isnan(ratio_of([1] * 5, [0] * 5)).all()
