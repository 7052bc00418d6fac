import numpy as np
import pytest
from scipy import stats

from pedlaw.measure.energy import energy_table, tau_centres
from pedlaw.measure.fit import find_power_law, fit_window, fitted_curve
from pedlaw.measure.likelihood import counts_from, fit_law
from pedlaw.measure.settings import TauBins, WindowRule
from pedlaw.measure.window import cluster_tests, find_window
from pedlaw.study.paper import PAPER_GROUPS, paper_values, paper_window
from pedlaw.study.published import published_energy, read_samples
from tests.synthetic import energy_with

RULE = WindowRule()
TAU = tau_centres(TauBins())


def table_of(energy, null=1000.0):
    null = np.full(len(TAU), null)
    return energy_table([null * np.exp(-energy)], [null], TauBins(), fps=10)


@pytest.mark.parametrize("exponent", [1, 2, 3])
def test_samples_with_a_known_exponent_give_it_back(exponent):
    energy = energy_with(exponent)
    assert find_power_law(energy, RULE).exponent == pytest.approx(exponent, abs=0.1)
    found = fit_law("power", counts_from(energy, 0.3, scrambles=1))
    assert found == pytest.approx({"level": 0, "k": 1, "exponent": exponent}, abs=0.05)


def test_the_likelihood_finds_a_free_level_and_a_cut_off():
    energy = table_of(0.4 + 1.5 * np.exp(-TAU / 3) / TAU.clip(0.1) ** 2)
    found = fit_law("cut_off", counts_from(energy, 0.4, scrambles=10))
    expected = {"level": -0.4, "k": 1.5, "exponent": 2, "inverse_tau0": 1 / 3}
    assert found == pytest.approx(expected, abs=0.01)


def test_the_window_tests_are_students_and_fishers():
    energy = np.random.default_rng(0).normal(size=len(TAU))
    energy[45] = np.nan
    clusters = [row[np.isfinite(row)] for row in energy[:800].reshape(40, 20)]
    steps, plateaus = (cluster_tests(TAU, energy, 0.2, run) for run in (2, 3))
    for at in range(38):
        assert steps.p[at] == pytest.approx(stats.ttest_ind(*clusters[at : at + 2]).pvalue)
        assert (plateaus.f[at], plateaus.p[at]) == pytest.approx(
            stats.f_oneway(*clusters[at : at + 3])
        )


def test_the_window_of_a_ramp_between_two_plateaus():
    ripple = 0.01 * (-1) ** np.arange(len(TAU))
    assert find_window(TAU, np.interp(TAU, [0.6, 2], [2, 0]) + ripple, RULE) == (0.6, 2.2)


def test_outliers_and_negative_energies_do_not_move_the_fit():
    energy = 0.7 / TAU.clip(0.1) ** 1.5 * (1 + 0.01 * (-1) ** np.arange(len(TAU)))
    energy[[60, 61, 62]], energy[150] = 9, -0.1
    table = table_of(energy)
    fit = fit_window(table, (0.4, 2.4), RULE)
    assert (fit.exponent, np.exp(fit.log_k), fit.bins) == pytest.approx((1.5, 0.7, 200), abs=1e-3)
    at_1_s = fitted_curve(table, fit).set_index("tau").loc[1.0]
    assert at_1_s["fit_low"] < at_1_s["fit"] == 1 < at_1_s["fit_high"]
    assert at_1_s["energy"] == pytest.approx(1.01, abs=1e-3)


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (table_of(0 * TAU, null=0), "nobody is on a collision course"),
        (table_of(0 * TAU, null=0.1), "too few samples"),
        (table_of(0.01 * (-1) ** np.arange(len(TAU))), "does not change"),
        (table_of((TAU < 0.595) + 0.01 * (-1) ** np.arange(len(TAU))), "makes one step"),
        (table_of(8 - TAU), "does not level off"),
        (table_of(-1 / (1 + TAU.clip(0, 2))), "no rarer than chance"),
        (table_of(1 + TAU.clip(0, 2)), "does not fall"),
    ],
)
def test_no_power_law_comes_with_its_reason_and_no_number(table, reason):
    fit = find_power_law(table, RULE)
    assert reason in fit.reason
    assert fit.numbers()["exponent"] is None


@pytest.mark.parametrize("group", PAPER_GROUPS)
def test_the_authors_samples_give_the_papers_fit(group, recordings):
    files = sorted(recordings.glob(f"published/{group.capitalize()}_ttc*.csv"))
    energy = published_energy(*map(read_samples, files), TauBins())
    found, stated = fit_window(energy, paper_window(group), RULE).numbers(), paper_values()[group]
    assert found["exponent"] == pytest.approx(stated["exponent"], abs=0.03)
    assert found["lower_t"] == pytest.approx(stated["lower_t"], abs=0.005)
