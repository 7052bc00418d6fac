import numpy as np
import pandas as pd
import pytest

from pedlaw.measure.collapse import collapse_test
from pedlaw.measure.counts import count_taus, pooled_energy
from pedlaw.measure.curves import null_curves, observed_curves, pair_distribution
from pedlaw.measure.energy import as_densities, energy_table, histogram
from pedlaw.measure.fit import find_power_law
from pedlaw.measure.settings import CurveBins, Scramble, TauBins, WindowRule
from tests.synthetic import frames_of, independent_walkers

COARSE = TauBins(width=0.5, limit=2)


def counted(walkers, **options):
    options = {"radius": 0.1, "bins": TauBins(), "scramble": Scramble(count=5)} | options
    return count_taus(frames_of(walkers), **options)


def test_bins_are_centred_on_multiples_of_their_width():
    tau = np.array([0.24, 0.26, 0.74, 2.24, 2.26, 1e300])
    assert histogram(tau, COARSE).tolist() == [1, 2, 0, 0, 1]


def test_scenes_are_summed_without_rescaling_and_empty_bins_stay_undefined():
    observed = [np.array([0, 1, 2, 3, 1]), np.array([0, 1, 0, 1, 1])]
    table = energy_table(observed, [np.array([5, 8, 4, 4, 0])], COARSE, fps=10)
    expected = [np.nan, np.log(4), np.log(2), 0, np.nan]
    assert table["energy"].tolist() == pytest.approx(expected, nan_ok=True)
    assert as_densities(table)["g"][3] == pytest.approx(21 / 10)


def test_independent_walkers_have_g_of_1():
    walkers = independent_walkers(people=3000, seconds=300)
    energy = pooled_energy([counted(walkers, bins=TauBins(width=0.5, limit=4))])
    assert energy["g"].to_numpy() == pytest.approx(1, abs=0.1)

    frames, bins = frames_of(walkers), CurveBins(r_width=0.5)
    null = null_curves(frames, 0.1, bins, Scramble(count=1))
    curves = pair_distribution([observed_curves(frames, 0.1, bins)], [null])
    assert curves.query("curve == 'r'")["g"].to_numpy() == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("seed", range(12))
def test_independent_walkers_have_no_power_law(seed):
    fit = find_power_law(pooled_energy([counted(independent_walkers(seed=seed))]), WindowRule())
    assert fit.exponent is None
    assert "too few" not in fit.reason


def test_counts_depend_neither_on_threads_nor_on_blocks():
    walkers = independent_walkers(people=200, seconds=40)
    whole, blocked = counted(walkers), counted(walkers, threads=3, block_seconds=2)
    assert len(blocked.observed) == 20
    pd.testing.assert_frame_equal(pooled_energy([whole]), pooled_energy([blocked]))


def test_the_collapse_test_on_two_curves_a_fixed_distance_apart():
    g = np.array([0.0, 1, 2])
    curves = pd.DataFrame(
        {"curve": "c", "class": list("aaabbb"), "centre": [1, 2, 3] * 2, "g": [*g, *(g + 2)]}
    ).assign(null=10)
    found = collapse_test(curves, "c", interaction_range=2.5)
    assert (found["f"], found["dof"], found["spread"]) == pytest.approx((6, 4, np.sqrt(2)))
