"""The one rule for the verdict, the level of g, and the camera, on known answers."""

from math import nan

import numpy as np
import pytest

import pedlaw
from pedlaw.measure.camera import Camera, at_half_the_rate, with_twice_the_noise
from pedlaw.measure.energy import energy_table, tau_centres
from pedlaw.measure.fit import fit_window
from pedlaw.measure.settings import TauBins, VerdictRule, WindowRule
from pedlaw.measure.verdicts import Control, judge_law
from pedlaw.robustness.disturbances import at_frame_rate, with_noise
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import overview
from tests.measure.test_verdicts import fitted, unfitted
from tests.synthetic import independent_walkers, simulated


@pytest.mark.parametrize(
    ("found", "control", "law"),
    [
        (fitted(1.2, 0.1), Control(1.69), "departs"),
        (fitted(1.2, 0.1), Control(1.71), "undecided"),
        (fitted(1.2, 0.1), Control(0.69), "undecided"),
        (fitted(2.1, 0.2), Control(2.39), "consistent"),
        (fitted(2.1, 0.2), Control(2.41), "undecided"),
        (fitted(2.1, 0.2), Control(1.79), "undecided"),
        (fitted(1.2, 0.1), Control(nan), "undecided"),
        (fitted(1.2, 0.1), Control(status="not_needed"), "departs"),
        (fitted(1.2, 0.1), Control(1.2, "unknown"), "undecided"),
        (unfitted(0.9), Control(nan), "absent"),
        (unfitted(0.9), Control(2), "undecided"),
        (unfitted(0.9), Control(status="unknown"), "undecided"),
    ],
)
def test_a_verdict_stands_only_if_it_survives_every_control(found, control, law):
    controls = {"harmless": Control(found.exponent), "tried": control}
    overturned = ("tried",) if law == "undecided" else ()
    assert judge_law(found, controls, VerdictRule()) == (law, overturned)


@pytest.mark.parametrize(("level", "dropped"), [(0.6, 0), (1, 0), (np.e, 0.5)])
def test_the_level_and_the_bins_that_it_costs(level, dropped):
    tau = tau_centres(TauBins())
    g = level * np.where(tau < 2, np.exp(-1 / tau.clip(min=0.1) ** 2), 1)
    table = energy_table([1e6 * g], [np.full(len(tau), 1e6)], TauBins(), fps=10)
    fit = fit_window(table, (0.5, 1.5), WindowRule())
    assert (fit.level, fit.dropped_share) == pytest.approx((level, dropped), abs=0.02)


@pytest.mark.parametrize("metres", [0.02, 0.05, 0.15])
@pytest.mark.parametrize("fps", [2.5, 10])
def test_added_noise_is_estimated_and_does_not_inflate_the_speed(metres, fps):
    clean = at_frame_rate(simulated("crossing", "powerlaw", 0), fps)
    noisy = with_noise(clean, metres, seed=0)
    assert Camera.of(clean, 3).noise < 0.005
    assert Camera.of(noisy, 3).noise == pytest.approx(metres, rel=0.1)
    assert overview(noisy)["mean_speed"] == pytest.approx(overview(clean)["mean_speed"], rel=0.03)


def test_the_worse_cameras_have_twice_the_noise_and_half_the_frames():
    clean = independent_walkers(people=200)
    noisy = with_noise(clean, 0.05, seed=0)
    camera, truth, seen = Camera.of(noisy, 3), kinematics_of(clean), kinematics_of(noisy)
    worse = with_twice_the_noise(seen, camera, np.random.default_rng(1))
    errors = [(one.data["vx"] - truth.data["vx"]).std() for one in (seen, worse)]
    assert errors == pytest.approx([camera.velocity_noise, 2 * camera.velocity_noise], rel=0.05)
    slower = at_half_the_rate(truth)
    assert slower.fps == 5
    assert slower.data["vx"].std() == pytest.approx(truth.data["vx"].std(), rel=0.02)


def test_noise_is_named_and_cannot_make_the_papers_result(shared_folder):
    clean, noisy = (
        pedlaw.analyze(shared_folder("faults") / f"{name}.csv.gz", fps=10, scrambles=count)
        for name, count in (("truth", None), ("jitter_5cm", 4))
    )
    assert (clean.law, clean.warnings) == ("departs", ())
    assert noisy.exponent_ci[0] < 2 < noisy.exponent_ci[1]
    assert (noisy.law, noisy.overturned_by) == ("undecided", ("noise",))
    assert "5.0 cm of noise" in noisy.warnings[0]
    assert "control for noise" in noisy.verdict
    assert "--cutoff-hz" in noisy.verdict
    assert len(noisy.verdict.splitlines()) <= 12
    assert noisy.summary()["controls"]["noise"]["exponent"] < noisy.exponent - 0.2


@pytest.mark.parametrize(("fps", "law"), [(2.5, "absent"), (1.25, "undecided")])
def test_too_low_a_frame_rate_gets_no_verdict(fps, law):
    found = pedlaw.analyze(at_frame_rate(independent_walkers(people=1500), fps), scrambles=2)
    assert (found.law, "higher frame rate" in found.verdict) == (law, law == "undecided")
