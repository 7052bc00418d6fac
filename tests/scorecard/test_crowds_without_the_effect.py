"""Controls from crowds: walkers who ignore each other must not reproduce the paper."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

import pedlaw
from pedlaw.crowd.observables.phenomena import observe
from pedlaw.measure.anticipation import anticipation_of
from pedlaw.measure.counts import count_taus, pooled_energy
from pedlaw.measure.curves import null_curves, observed_curves, pair_distribution
from pedlaw.measure.density import weidmann_speed
from pedlaw.measure.fit import Fit
from pedlaw.measure.settings import CurveBins, Scramble, TauBins, WindowRule
from pedlaw.pipeline.numbers import prefixed
from pedlaw.study.effects import close_calls, energy_fall, peak_prominences, relation_numbers
from pedlaw.study.ensembles import diagram_numbers, mean_and_spread
from pedlaw.study.fits import fit_dataset
from pedlaw.study.scenes import curve_numbers
from pedlaw.study.simulated import run_diagram, run_distances
from tests.scorecard.evidence import AGREEING, LAW, verdicts_of
from tests.synthetic import energy_with, frames_of, independent_walkers

SEEDS = range(4)


@cache
def ghosts(scenario):
    duration = {"collective": 5, "evacuation": 20}.get(scenario)
    return [pedlaw.simulate(scenario, model="none", seed=s, duration=duration) for s in SEEDS]


def spread_across_the_neck(run):
    sides = np.linspace(-1, 1, run.pedestrians)
    return replace(run, data=run.data.assign(y=sides[run.data["id"]]))


def verdicts_with(prefix, numbers):
    return verdicts_of(AGREEING | prefixed(prefix, numbers))


def over_seeds(rows):
    table = pd.DataFrame(rows)
    return mean_and_spread(table) | {"seeds": len(table)}


@pytest.mark.parametrize(
    ("scenario", "rows"),
    [
        ("evacuation", ["arch_roundness"]),
        ("hallway", ["lane_order"]),
        ("bottleneck", ["layer_order", "layers"]),
        ("crossing", ["stripe_order", "stripe_angle"]),
        ("collective", ["rotation_order"]),
    ],
)
def test_no_pattern_forms(scenario, rows):
    runs = ghosts(scenario)
    if scenario == "bottleneck":  # the funnel alone would put them in files along the walls
        runs = map(spread_across_the_neck, runs)
    numbers = over_seeds(observe(run, seed=run.seed) for run in runs)
    found = verdicts_with(f"{LAW}.{scenario}", numbers)
    assert [found[f"{LAW}.{scenario}.{row}"] for row in rows] == ["differs"] * len(rows)


def weidmann_verdicts(runs):
    found = verdicts_with(f"{LAW}.bottleneck_100cm", diagram_numbers(runs))
    return [found[f"{LAW}.bottleneck_100cm.{row}"] for row in ("weidmann_rms", "speed_slope")]


@pytest.mark.parametrize("speed", [0.9, 1.0, 1.1])
def test_a_constant_speed_does_not_pass_as_weidmanns_curve_though_its_rms_is_small(speed):
    density = np.arange(0.15, 2, 0.1)  # as in the hallway
    runs = pd.concat(pd.DataFrame({"density": density, "seed": seed}) for seed in SEEDS)
    assert diagram_numbers(runs.assign(speed=speed))["weidmann_rms"] < 0.3
    assert weidmann_verdicts(runs.assign(speed=speed))[0] == "differs"
    following = runs.assign(speed=weidmann_speed(runs["density"]) - 0.1)
    assert weidmann_verdicts(following) == ["reproduced"] * 2
    assert np.isnan(diagram_numbers(following, seeds=len(SEEDS) + 1)["weidmann_rms"])


def test_the_best_constant_speed_is_the_curves_mean():
    extremes = pd.DataFrame({"density": [0.01, 5.4], "speed": 1.0})
    assert relation_numbers(extremes)["constant_speed_rms"] == pytest.approx(1.34 / 2)


def test_a_crowd_that_never_slows_does_not_follow_weidmann():
    boxes = {"cell": 0.5, "seconds": 4, "bin_width": 0.1, "fewest_boxes": 10}
    runs = pd.concat(run_diagram(run, **boxes).assign(seed=run.seed) for run in ghosts("hallway"))
    assert weidmann_verdicts(runs)[0] == "differs"


def test_the_highest_noisy_bin_of_g_is_no_peak():
    runs = pd.concat(
        run_distances(run, radius=0.1, bins=CurveBins(), seed=0).assign(seed=run.seed)
        for run in ghosts("hallway")
    )
    assert (runs.groupby("seed")["g"].max() > 1).all()
    numbers = over_seeds({"slow_peak_prominence": peak_prominences(runs, 2.5)})
    found = verdicts_with(f"{LAW}.hallway", numbers)
    assert found[f"{LAW}.hallway.slow_peak_prominence"] == "differs"


def test_a_peak_is_read_where_the_other_seeds_have_theirs():
    g = {0: [6, 1, 2, 9], 1: [8, 1, 2, 9], 2: [3, 5, 1, 9]}
    runs = pd.concat(
        pd.DataFrame({"class": "slow", "centre": [0.5, 1, 2.2, 3], "g": row, "seed": seed})
        for seed, row in g.items()
    )
    assert peak_prominences(runs, 2.5).tolist() == [3, 4, 3]
    assert peak_prominences(runs[runs["seed"] == 0], 2.5).isna().all()


def test_nobody_anticipates():
    found = verdicts_with("outdoor", anticipation_of([independent_walkers()]).numbers())
    assert found["outdoor.anticipation"] == "differs"


def test_no_curve_collapses_but_the_papers_anova_fires_too_often():
    found = []
    for seed in range(8):
        frames, bins = frames_of(independent_walkers(seed=seed)), CurveBins()
        null = null_curves(frames, 0.1, bins, Scramble(count=3))
        curves = pair_distribution([observed_curves(frames, 0.1, bins)], [null])
        found.append(verdicts_with("outdoor", curve_numbers(curves, r_range=2.5, tau_range=2.5)))
    differing = (pd.DataFrame(found) == "differs").sum()
    assert differing["collapse"] == 8
    assert (differing[["outdoor.r_by_v", "outdoor.r_ahead_by_v"]] > 4).all()
    # Their g(τ) depends on nothing, so a test at 5% would differ once at most.
    assert (differing[["outdoor.tau_by_v", "outdoor.tau_by_theta"]] > 4).all()


def fitted(energy):
    return fit_dataset(energy, WindowRule(), paper_window=None, lead_with_paper_window=False)[0]


def test_a_pure_power_law_does_not_saturate_and_one_with_a_ceiling_does():
    pure = energy_with(2)
    assert fitted(pure)["saturation"] < 1  # the highest E that counts can show is no test
    assert verdicts_with("outdoor", fitted(pure))["outdoor.saturation"] == "differs"
    observed = pure["observed"].clip(lower=pure["null"] * np.exp(-4)).round()
    capped = pure.assign(observed=observed, energy=np.log(pure["null"] / observed))
    assert verdicts_with("outdoor", fitted(capped))["outdoor.saturation"] == "reproduced"


def test_close_calls_are_counted_by_encounter():
    energy = pd.DataFrame({"tau": [0.25, 0.5, 0.75], "observed": [4, 6, 99], "null": 100})
    energy.attrs["fps"] = 10
    found = close_calls(energy, Fit(window=(1, 3), exponent=1, log_k=np.log(0.5)))
    assert list(found.values()) == pytest.approx([2, 20 * (np.exp(-2) + np.exp(-1))])


@pytest.mark.parametrize("exponent", [1, 3])
def test_another_exponent_differs(exponent):
    found = verdicts_with("outdoor", fitted(energy_with(exponent)))
    rows = ["outdoor.exponent", "outdoor.p_against_2", "one_exponent"]
    assert [found[row] for row in rows] == ["differs"] * len(rows)


def level_verdict(energies):
    numbers = over_seeds({"energy_fall": [energy_fall(energy) for energy in energies]})
    return verdicts_with("sim.helbing.hallway", numbers)["sim.helbing.level"]


def test_an_energy_is_level_only_where_enough_walkers_show_it():
    def ignoring(people):
        crowds = (independent_walkers(people, seconds=100, fps=2, seed=seed) for seed in SEEDS)
        method = {"radius": 0.1, "bins": TauBins(), "scramble": Scramble(count=2)}
        return [pooled_energy([count_taus(frames_of(crowd), **method)]) for crowd in crowds]

    assert level_verdict(ignoring(3000)) == "reproduced"
    assert level_verdict(ignoring(60)) == "not tested"
    assert level_verdict(energy_with(1, size=20_000, seed=seed) for seed in SEEDS) == "differs"
