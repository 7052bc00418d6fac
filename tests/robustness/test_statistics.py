"""Each summary of the tests of robustness, on a case worked out by hand."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from pedlaw.measure.counts import TauCounts, count_scenes, pooled_energy
from pedlaw.measure.density import density_and_speed, edie_cells
from pedlaw.measure.energy import energy_table, tau_centres
from pedlaw.measure.fit import Fit
from pedlaw.measure.settings import Bootstrap, CurveBins, Method, Scramble, TauBins
from pedlaw.robustness import bootstrap_coverage, estimators, matched, sensitivity
from pedlaw.robustness.energy_distance import energy_distance
from pedlaw.robustness.single_recordings import across_scenes, single_scene
from tests.synthetic import frames_of, independent_walkers, stored_scene

METHOD = Method(scramble=Scramble(count=3), bootstrap=Bootstrap(replicates=20))
TAU = tau_centres(TauBins())
NAN = np.nan


def test_coverage_counts_the_intervals_that_hold_the_mean(monkeypatch):
    runs = pd.DataFrame(
        {
            "exponent": [1, 2, 3, 6, 3, None],
            "exponent_plus_minus": [2, 2, 2, 2, 2 * np.sqrt(16), NAN],
            "bootstrap_standard_error": [1, 1, 1, 5, NAN, NAN],
            "bootstrap_low": [0, 1, 3, 4, NAN, NAN],
            "bootstrap_high": [2, 3, 4, 8, NAN, NAN],
            "anticipation": [0, 1, 0, 1, 0, 1],
            "anticipation_low": [0, 0, 0, 0, 0.3, NAN],
            "anticipation_high": [1, 1, 1, 0.2, 1, NAN],
            "anticipation_observed": 1,
            "anticipation_expected": [2, 2, 2, 6, 6, 6],
        }
    ).to_dict("records")
    for name, stand_in in {
        "kinematics_of": lambda run: run,
        "estimate_alone": lambda run, _: SimpleNamespace(numbers=lambda: run),
        "anticipation_of": lambda *_: SimpleNamespace(numbers=dict),
        "repeats_coverage": lambda *_: {},
    }.items():
        monkeypatch.setattr(bootstrap_coverage, name, stand_in)
    sd, quartile = np.sqrt(14 / 4), 4 * stats.norm.cdf(-1)
    expected = {
        "runs": 6,
        "fitted": 5,
        "exponent": 3,
        "exponent_sd": sd,
        "bootstrap_se": 2,
        "bootstrap_se_sd": 2,
        "ratio": np.sqrt(7) / sd,
        "robust_ratio": 2 / ((6 - 3 * quartile) - (1 + quartile)),
        "regression_ratio": 2 / sd,
        "coverage": 2 / 4,
        "anticipation": 1 / 4,
        "anticipation_sd": np.sqrt(0.3),
        "anticipation_coverage": 3 / 5,
    }
    assert bootstrap_coverage.bootstrap_coverage(runs, METHOD) == pytest.approx(expected)


def test_each_fold_is_scored_on_the_stretch_that_its_fit_did_not_see(monkeypatch):
    # Block b has 2^b samples, so that a sum tells which blocks it holds.
    observed = np.zeros((6, len(TAU)))
    observed[:, 100] = 2 ** np.arange(6)
    pairs = np.array([30, 30, 5, 10, 35, 10])  # their middles are at 15, 45, 62, 70, 92 and 115
    scene = TauCounts(TauBins(), 1, 0, 0, observed, 2 * observed, pairs, pairs, pairs)
    seen, scores = set(), {"power": 5, "cut_off": 1, "exponential": 2}

    def score(law, train, test):
        seen.add((train.observed.sum(), test.observed.sum(), test.scrambled.sum()))
        return next(scores[name] for name, known in estimators.LAWS.items() if known is law)

    monkeypatch.setattr(estimators, "maximise", lambda law, counts: counts)
    monkeypatch.setattr(estimators, "_best_score", score)
    found = estimators.held_out([scene], 0.4, METHOD, folds=3)
    assert seen == {(62, 1, 6), (49, 14, 84), (15, 48, 288)}
    per_1000 = 1000 / np.array([1, 14, 48])
    assert found == pytest.approx(
        {
            "power_gain": 3 * per_1000.mean(),
            "cut_off_gain": -per_1000.mean(),
            "power_gain_se": 3 * stats.sem(per_1000),
            "cut_off_gain_se": stats.sem(per_1000),
            "folds_used": 3,
        }
    )
    assert estimators.held_out([scene], None, METHOD, folds=3)["folds_used"] == 0


def exact_energy(level=0.0, null=1000.0):
    null = np.full(len(TAU), null)
    observed = null * np.exp(level - 0.8 / TAU.clip(0.01) ** 2)
    return energy_table([observed], [null], TauBins(), fps=10)


@pytest.mark.parametrize("level", [-0.645, 1.355])
def test_a_held_out_stretch_gets_its_own_level(level):
    law, counts = estimators.LAWS["power"], estimators.counts_from(exact_energy(level), 0.4, 3)
    best = estimators.log_likelihood(np.array([level, np.log(0.8), 2]), law, counts)
    fitted = np.array([0.355, np.log(0.8), 2])
    assert estimators._best_score(law, fitted, counts) == pytest.approx(best, rel=1e-12)
    assert np.isnan(estimators._best_score(law, NAN * fitted, counts))
    assert np.isnan(estimators._best_score(law, fitted, counts._replace(observed=0 * counts.tau)))


def test_the_likelihood_has_the_same_keys_with_no_window():
    found = estimators.likelihood_numbers(exact_energy(), 0.4, 3)
    assert (found["power.exponent"], found["power.k"]) == pytest.approx((2, 0.8), abs=1e-3)
    assert estimators.likelihood_numbers(exact_energy(), None, 3) == dict.fromkeys(found)


def test_synthetic_samples_are_as_many_as_the_real_and_agree_in_the_windows_middle(monkeypatch):
    tables, fits = [], iter([Fit(window=(0.6, 2), exponent=3.5), Fit("none"), Fit(exponent=2.9)])
    starts = iter([3, NAN, 3])
    monkeypatch.setattr(estimators, "find_power_law", lambda t, _: tables.append(t) or next(fits))
    monkeypatch.setattr(estimators, "fit_law", lambda _, c: {"exponent": next(starts) + c.tau[0]})
    energy, real = exact_energy(null=1e9), Fit(window=(0.5, 4.5), exponent=2, log_k=np.log(0.8))
    options = {"exponent": 3, "repeats": 3, "seed": 0}
    assert estimators.synthetic_trials(energy, real, METHOD, **options) == pytest.approx(
        {
            "bisquare_bias": 0.2,
            "bisquare_spread": 0.6 / np.sqrt(2),
            "likelihood_bias": 0.55,
            "likelihood_spread": 0.1 / np.sqrt(2),
            "likelihood_converged": 2 / 3,
        }
    )
    assert tables[0]["observed"].sum() == pytest.approx(energy["observed"].sum(), rel=1e-4)
    assert tables[0]["energy"][[75, 150]].tolist() == pytest.approx(
        np.array([8, 1]) * 0.8 / 2.25, rel=1e-3
    )
    assert np.isnan(
        estimators.synthetic_trials(energy, Fit("no"), METHOD, **options)["bisquare_bias"]
    )


def test_energy_is_compared_where_both_have_close_calls_and_g_everywhere():
    people = pd.DataFrame(
        {
            "tau": [0.9, 1.1, 2, 3, 4, 5],
            "observed": [1, 3, 0, 5, 5, 5],
            "null": [3, 5, 9, 10, 10, 10],
        }
    )
    run = pd.DataFrame({"tau": [1, 2, 3, 4, 5], "observed": [1, 1, 0, 8, 99], "null": 4, "seed": 0})
    found = energy_distance(run, people, (1, 4))
    expected = np.log(2) * np.sqrt(2.5), 0.5, np.sqrt((2 * 0.25**2 + 0.5**2 + 1.5**2) / 4)
    names = ("energy_distance", "energy_coverage", "g_distance")
    assert [found[name] for name in names] == pytest.approx(expected)
    assert np.isnan(energy_distance(run, people, (2, 3))["energy_distance"])
    assert np.isnan(energy_distance(run, people, (None, None))["g_distance"])


@pytest.mark.parametrize(
    ("distances", "nearest"),
    [({5: 0.2, 10: 0.1, None: 0.3}, 10), ({5: NAN, 10: 0.2, None: 0.1}, None), ({5: NAN}, None)],
)
def test_the_whole_scene_is_matched_where_it_is_nearest(distances, nearest):
    assert matched.nearest_method(METHOD, distances).scramble.block_seconds == nearest


@pytest.fixture(scope="module")
def scene():
    return frames_of(independent_walkers(people=150, seconds=30, fps=5))


def test_stored_scrambles_give_the_same_distances(scene):
    stored = [stored_scene(scene, METHOD, keep=2)]
    options = {"scrambles": 2, "block_seconds": [5]}
    fresh, reused = (
        matched.distances_by_block([scene], TAU, METHOD, **options, stored=some)
        for some in (None, stored)
    )
    assert fresh == reused
    assert list(fresh) == [5, None]


@pytest.mark.parametrize(("seconds", "status"), [(5, "inferred"), (None, "as in the paper")])
def test_the_matched_numbers_say_which_null_they_are_of(scene, seconds, status):
    distances = {5: 0.1, None: 0.2}
    found = matched.matched_numbers(
        [scene],
        METHOD.with_scramble(block_seconds=seconds),
        distances,
        curve_bins=CurveBins(),
        collapse={"r_range": 2, "tau_range": 2},
        paper_window=(0.4, 2.4),
    )
    assert status in found["status"]
    assert (found["ks_null"], found["ks_by_block.5"]) == (distances[seconds], 0.1)
    assert (found["window_high"], found["ks_by_block.whole"]) == (2.4, 0.2)


def test_a_single_scene_has_its_screening_time_and_the_bins_it_needs(scene):
    found = single_scene(scene.kinematics, METHOD, cell=1, seconds=4)
    density, speed = density_and_speed(edie_cells(scene.kinematics, cell=1, seconds=4))
    assert found["screening_time"] == pytest.approx(1 / (speed * np.sqrt(density)))
    assert (found["bin_width"], found["drifts"]) == (0.1, 0)


def test_an_interval_that_ends_on_2_holds_it_and_a_correlation_needs_three_scenes():
    scenes = pd.DataFrame(
        {
            "in_paper": [False, False, False, False, True],
            "exponent": [1, 1.5, 2.5, 4, 9],
            "bootstrap_low": [0, 1, 2, 3, 8],
            "bootstrap_high": [1.9, 2, 3, 5, 10],
            "window_high": [1, 3, 2, 2, NAN],
            "screening_time": [1, 2, 3, 4, 5],
            "drifts": 1,
        }
    )
    found = across_scenes(scenes)
    names = ("below_2", "above_2", "lowest", "highest")
    assert [found[f"unseen.{name}"] for name in names] == [1, 1, 1, 4]
    assert (found["paper_scenes_drifting"], found["screening.scenes"]) == (1, 4)
    three = across_scenes(scenes[:3].assign(window_high=[1, 2, 2]))
    assert (three["screening.rank_correlation"], three["screening.p"]) == pytest.approx(
        (0.75**0.5, 1 / 3)
    )
    for untestable in (scenes[:2], scenes.assign(window_high=2)):
        assert np.isnan(across_scenes(untestable)["screening.rank_correlation"])


def test_each_variant_changes_what_its_name_says(scene, monkeypatch):
    counts = dict(zip("ab", count_scenes([scene, scene], METHOD), strict=True))
    whole = pooled_energy(list(counts.values()))["observed"].sum()

    def described(table, rule):
        return Fit(f"{table['observed'].sum() / whole:g} at {rule.alpha}", window=(1, 2))

    monkeypatch.setattr(sensitivity, "find_power_law", described)
    monkeypatch.setattr(sensitivity, "fit_window", lambda _, ends, rule: Fit(f"{ends}"))
    refits = sensitivity._refits(counts, METHOD, (3, 4), [0.01], fitted=None)
    assert {value: fit.reason for _, value, fit in refits} == {
        "": "1 at 0.05",
        "as densities": "1 at 0.05",
        "α = 0.01": "1 at 0.01",
        "the paper's": "(3, 4)",
        "starts 0.2 s later": "(1.2, 2)",
        "ends 0.2 s earlier": "(1, 1.8)",
        "ends 0.2 s later": "(1, 2.2)",
        "a": "0.5 at 0.05",
        "b": "0.5 at 0.05",
    }
    choices = {
        "radii": [],
        "bin_widths": [],
        "null_blocks": [9],
        "cutoffs": [0, 0.5],
        "cutoffs_hz": [1],
    }
    methods = sensitivity._methods(METHOD.with_scramble(seed=5), choices)
    assert {value: method.scramble for _, value, method in methods} == {
        "9 s blocks": Scramble(count=3, seed=5, block_seconds=9),
        "one scramble": Scramble(count=1, seed=5),
        "3 scrambles": Scramble(count=3, seed=5),
        "next seed": Scramble(count=3, seed=6),
    }
    assert {value: change for _, value, change in sensitivity._kinematics("central", choices)} == {
        "none": {"cutoff": 0},
        "0.5": {"cutoff": 0.5},
        "1 Hz": {"cutoff": None, "cutoff_hz": 1},
        "backward": {"difference": "backward"},
        "forward": {"difference": "forward"},
    }


def test_the_ranges_leave_out_variants_with_no_power_law_and_count_them():
    rows = [
        ("as written", "", 0.5),
        ("disc radius", "0.1 m", 2),
        ("disc radius", "0.2 m", 1),
        ("disc radius", "0.3 m", NAN),
        ("filter cutoff", "0.3", NAN),
        ("filter cutoff", "0.3 Hz", 3),
        ("left out", "50 Hz", 2),
    ]
    found = sensitivity.sensitivity_numbers(
        pd.DataFrame(rows, columns=["choice", "value", "exponent"])
    )
    assert found == {
        "by_cutoff_hz.0.3": 3,
        "variants": 7,
        "not_found": 2,
        "lowest": 0.5,
        "highest": 3,
        "radius_not_found": 1,
        "radius_lowest": 1,
        "radius_highest": 2,
    }


def test_the_synthetic_null_is_a_mean_over_scrambles(monkeypatch):
    tables = []
    monkeypatch.setattr(estimators, "find_power_law", lambda t, _: tables.append(t) or Fit("no"))
    real = Fit(window=(0.5, 4.5), exponent=2, log_k=np.log(0.8))
    estimators.synthetic_trials(exact_energy(null=6), real, METHOD, exponent=2, repeats=1, seed=0)
    null = tables[0]["null"]
    assert null.mean() == pytest.approx(6, abs=0.15)
    assert null.var() == pytest.approx(6 / 3, rel=0.15)
