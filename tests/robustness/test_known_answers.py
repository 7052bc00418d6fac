"""Each test of robustness, on data whose answer is known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import pedlaw
from pedlaw.crowd.observables.lost_time import delays
from pedlaw.measure.counts import TauCounts
from pedlaw.measure.energy import tau_centres
from pedlaw.measure.fit import find_power_law
from pedlaw.measure.pairs import tau_samples
from pedlaw.measure.settings import Method, Scramble, TauBins
from pedlaw.robustness.energy_distance import energy_distance
from pedlaw.robustness.estimators import held_out, synthetic_trials
from pedlaw.robustness.matched import distances_by_block, nearest_method
from pedlaw.robustness.sensitivity import specifications
from pedlaw.robustness.single_recordings import across_local_exponents, across_scenes
from pedlaw.study.ensembles import exponent_numbers
from tests.crowd.scenes import scenario, steady, upright_gate
from tests.synthetic import energy_with, frames_of, simulated

METHOD = Method(scramble=Scramble(count=3))
TAU = tau_centres(TauBins())


@pytest.mark.parametrize("seconds", [2, 8])
def test_the_matched_null_finds_the_block_length_that_made_the_samples(seconds):
    frames = frames_of(simulated("crossing", "powerlaw", 0))
    hidden = Scramble(count=20, seed=99, block_seconds=seconds)
    theirs = np.concatenate([tau_samples(mixed, 0.1) for mixed in frames.scrambles(hidden)])
    distances = distances_by_block([frames], theirs, METHOD, scrambles=20, block_seconds=[2, 8, 30])
    assert nearest_method(METHOD, distances).scramble.block_seconds == seconds


@pytest.mark.parametrize(
    ("energy", "sign"), [(1 / TAU.clip(0.1) ** 2, 1), (4 * np.exp(-1.5 * TAU), -1)]
)
def test_held_out_time_favours_the_true_law(energy, sign):
    null, sizes = np.full((20, len(TAU)), 50.0), np.ones(20)
    observed = np.random.default_rng(0).poisson(null * np.exp(-energy))
    counts = TauCounts(TauBins(), 1, 0, 0, observed, null, sizes, sizes, sizes)
    found = held_out([counts], 0.4, METHOD, folds=5)
    assert sign * found["power_gain"] > 2 * found["power_gain_se"]


def test_both_estimators_are_nearly_unbiased_on_many_samples():
    energy = energy_with(1)
    fit = find_power_law(energy, METHOD.window)
    found = synthetic_trials(energy, fit, METHOD, exponent=2, repeats=5, seed=0)
    assert found.pop("likelihood_converged") == 1
    assert all(0 < abs(value) < 0.1 for value in found.values())
    assert len(found) == 4


def test_each_variant_is_the_plain_analysis_with_that_one_change():
    crowd = simulated("bottleneck", "helbing", 0)  # every seed of it has an exponent
    choices = {
        "scrambles": 3,
        "radii": [0.2],
        "cutoffs": [0],
        "bin_widths": [0.05],
        "null_blocks": [],
        "alphas": [],
    }
    table = specifications(
        {"a": crowd}, [{"difference": "backward"}], METHOD, paper_window=None, choices=choices
    ).set_index("choice")
    for choice, change in {
        "as written": {},
        "disc radius": {"radius": 0.2},
        "filter cutoff": {"cutoff_hz": 0},
        "bin width": {"bin_width": 0.05},
    }.items():
        plain = pedlaw.analyze(crowd, **{"scrambles": 3, "bin_width": 0.01} | change)
        assert table.loc[choice, "exponent"] == pytest.approx(plain.exponent)


def test_a_model_with_twice_the_close_calls_is_ln_2_away():
    people = energy_with(2, size=100_000)
    runs = people.assign(seed=0, observed=2 * people["observed"])
    found = energy_distance(runs, people, (0.8, 2.0))
    assert (found["energy_distance"], found["energy_coverage"]) == pytest.approx((np.log(2), 1))


def test_seeds_are_pooled_and_their_spread_is_that_of_single_fits():
    runs = pd.concat(energy_with(2, size=200_000, seed=seed).assign(seed=seed) for seed in range(6))
    found = exponent_numbers(runs, bins=TauBins(), rule=METHOD.window, fixed=(0.6, 2), fps=1)
    assert found["exponent"] == pytest.approx(2, abs=3 * found["exponent_se"])
    assert 0 < found["exponent_se"] < found["exponent_sd"] < 0.2


def test_a_local_exponent_is_beyond_drift_if_it_misses_2_by_more_than_the_blocks_moved_it():
    local = np.array([1.0, 1.5, 1.5, 2.0, 2.5, np.nan])
    scenes = pd.DataFrame(
        {"in_paper": [True] + 5 * [False], "steady": [True, True, False, False, None, False]}
        | {"exponent": [1.0, 1.4, 1.1, 1.9, 2.5, 1.2], "exponent_local": local}
        | {"exponent_local_low": local - 0.2, "exponent_local_high": local + 0.2}
    )
    found = across_local_exponents(scenes)
    names = ("fitted", "median", "below_2", "above_2", "beyond_drift")
    assert [found[f"unseen.local.{name}"] for name in names] == [4, 1.75, 2, 1, 2]
    assert found["unseen.steady"] == 1


def test_unseen_crowds_are_counted_apart_from_the_papers():
    exponent = np.array([9, 1.0, 2.0, np.nan])
    scenes = pd.DataFrame(
        {"in_paper": [True, False, False, False], "exponent": exponent, "drifts": 1}
    ).assign(
        bootstrap_low=exponent - 0.5,
        bootstrap_high=exponent + 0.5,
        window_high=exponent,
        screening_time=exponent**2,
    )
    found = across_scenes(scenes)
    names = ("scenes", "fitted", "median", "below_2", "above_2")
    assert [found[f"unseen.{name}"] for name in names] == [3, 2, 1.5, 1, 0]
    assert found["screening.rank_correlation"] == pytest.approx(1)


def test_a_straight_walker_at_half_speed_loses_half_the_time_and_none_to_detours():
    walker = {"positions": [(0, 0)], "speed": steady(1), "route": [upright_gate(50)]}
    run = pedlaw.simulate(scenario(walker, duration=12))
    found = delays(replace(run, data=run.data.assign(x=run.data["frame"] / 20)))
    assert found == pytest.approx({"delay_slowing": 5, "delay_detour": 0}, abs=1e-6)
