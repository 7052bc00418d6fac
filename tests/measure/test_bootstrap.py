import numpy as np
import pytest

from pedlaw.measure.bootstrap import bootstrap_exponent, neighbour_weights, replicate_exponents
from pedlaw.measure.counts import TauCounts
from pedlaw.measure.energy import tau_centres
from pedlaw.measure.estimate import estimate
from pedlaw.measure.fit import find_power_law
from pedlaw.measure.settings import Bootstrap, Method, TauBins, WindowRule
from tests.synthetic import energy_with

TAU = tau_centres(TauBins())


def independent_blocks(seed, blocks=40):
    """Poisson counts around g = exp(−1/τ²), with an exact null."""
    null = np.full((blocks, len(TAU)), 10.0)
    observed = np.random.default_rng(seed).poisson(null * np.exp(-1 / TAU.clip(0.01) ** 2))
    sizes = np.ones(blocks)
    return TauCounts(TauBins(), 1, observed.sum(), null.sum(), observed, null, sizes, sizes, sizes)


def test_replicates_are_fitted_as_statsmodels_would():
    tables = [energy_with(2, size=100_000, seed=seed) for seed in range(6)]
    energies = np.array([table["energy"] for table in tables] + [np.zeros(len(TAU))])
    expected = [find_power_law(table, WindowRule()).exponent for table in tables] + [np.nan]
    found = replicate_exponents(TAU, energies, WindowRule())
    assert found == pytest.approx(expected, abs=1e-4, nan_ok=True)


@pytest.mark.parametrize("blocks", [6, 7])
def test_weights_keep_the_total_and_favour_no_block(blocks):
    weights = neighbour_weights(blocks, 4000, np.random.default_rng(0))
    assert (weights.sum(axis=1) == blocks).all()
    assert weights.mean(axis=0) == pytest.approx(1, abs=0.06)


def test_the_standard_error_matches_the_spread_over_independent_samples():
    method = Method(bootstrap=Bootstrap(replicates=100))
    found = [estimate([independent_blocks(seed)], method) for seed in range(40)]
    spread = np.std([one.fit.exponent for one in found], ddof=1)
    error = np.median([one.uncertainty.standard_error for one in found])
    assert 1 / 1.5 < error / spread < 1.5


def test_the_seed_decides_the_interval_and_three_blocks_give_none():
    first, again, other = (
        bootstrap_exponent([independent_blocks(0)], 2, WindowRule(), Bootstrap(seed=seed))
        for seed in (0, 0, 1)
    )
    assert first == again != other
    assert np.isnan(
        bootstrap_exponent([independent_blocks(0, 3)], 2, WindowRule(), Bootstrap()).low
    )
