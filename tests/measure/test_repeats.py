"""Mixed runs, on walkers who ignore each other in a crowd that fills and empties."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import pedlaw
from pedlaw.measure.bootstrap import Uncertainty, allowing_for_runs
from pedlaw.measure.energy import tau_centres
from pedlaw.measure.fit import Fit
from pedlaw.measure.histograms import TauCounts
from pedlaw.measure.repeats import aligned_runs, count_repeats, doubt_about_repeats, mixed_pairs
from pedlaw.measure.settings import Method, TauBins
from pedlaw.trajectories.kinematics import kinematics_of


def rush(seed, people=150, frames=100, fps=5):
    """People who start on a ring, walk straight through its middle, and leave."""
    random = np.random.default_rng(seed)
    start = random.uniform(6, 10, people) * np.exp(2j * np.pi * random.random(people))
    velocity = (
        -start / 8 * np.exp(random.normal(0, 0.15, people) + 0.2j * random.normal(size=people))
    )
    place = (start[:, None] + velocity[:, None] * np.arange(frames) / fps).ravel()
    person, frame = np.divmod(np.arange(people * frames), frames)
    data = pd.DataFrame({"id": person, "frame": frame, "x": place.real, "y": place.imag})
    return pedlaw.Trajectories(data=data[abs(place) < 10], fps=fps, name=f"run {seed}")


def g_of(table):
    return table["observed"].sum() / table["null"].sum()


def test_independent_walkers_give_1_with_mixed_runs_and_not_with_scrambling():
    runs = [rush(seed, frames=70 - 3 * seed) for seed in range(2)]
    mixed, scrambled = (pedlaw.analyze(runs, scrambles=1, repeats=flag) for flag in (True, False))
    assert (mixed.baseline, scrambled.baseline) == ("repeats", "time_scrambled")
    assert mixed.exponent is None
    for part in ("tau < 2", "tau > 2"):
        assert g_of(mixed.energy.query(part)) == pytest.approx(1, abs=0.1)
    assert g_of(scrambled.energy) > 1.3
    for curve in ("r", "tau_by_v", "tau"):
        assert g_of(mixed.curves[mixed.curves["curve"] == curve]) == pytest.approx(1, abs=0.07)


def test_many_runs_that_each_mix_with_a_few_give_1_too():
    runs = aligned_runs([kinematics_of(rush(seed, people=70, frames=50)) for seed in range(8)])
    counts = count_repeats(runs, Method())
    assert counts.observed.sum() / counts.null.sum() == pytest.approx(1, abs=0.07)


def test_clocks_start_when_people_do():
    walking, waiting = rush(0), rush(1)
    stand = [waiting.data.query("frame == 0").assign(frame=frame) for frame in range(-20, 0)]
    late = pd.concat([*stand, waiting.data]).sort_values(["id", "frame"])
    runs = [kinematics_of(run, cutoff=0) for run in (walking, waiting, replace(waiting, data=late))]
    pd.testing.assert_frame_equal(*(aligned_runs([runs[0], run])[1].data for run in runs[1:]))


@pytest.mark.parametrize(
    ("others", "cause"),
    [
        ([], "single run"),
        ([rush(0)], "is a copy of"),
        ([rush(1, people=60)], "people in view"),
        ([rush(1, frames=20)], "lasts 3.6 s"),
        ([rush(1, fps=10)], "has 10 fps"),
        ([replace(rush(1), data=rush(1).data.eval("x = x + 15"))], "its floor"),
    ],
)
def test_runs_that_are_no_repeats_are_refused_with_the_cause(others, cause):
    with pytest.raises(pedlaw.PedlawError, match=cause):
        aligned_runs([kinematics_of(run) for run in (rush(0), *others)])


def test_runs_at_other_speeds_are_doubted():
    runs = [kinematics_of(rush(seed)) for seed in range(2)]
    slower = replace(runs[1], data=runs[1].data.eval("vx = 0.8 * vx").eval("vy = 0.8 * vy"))
    assert doubt_about_repeats(runs) is None
    assert "m/s in run 1 and at" in doubt_about_repeats([runs[0], slower])


def test_each_folder_is_an_experiment(tmp_path):
    for seed in range(4):
        run = rush(seed, people=20 * (1 + seed // 2), frames=40)
        pedlaw.write_trajectories(run, tmp_path / str(seed // 2) / f"{seed}.csv")
    found = pedlaw.analyze(sorted(tmp_path.glob("*/*.csv")), repeats=True)
    assert "each of 2 experiments" in " ".join(found.notes)


def test_the_work_grows_linearly_with_the_runs():
    assert [len(mixed_pairs(runs)) for runs in (2, 3, 5, 10, 100)] == [1, 3, 10, 20, 200]


def test_leaving_out_a_run_is_counting_the_others():
    runs = aligned_runs([kinematics_of(rush(seed, people=40)) for seed in range(4)])
    others = count_repeats(runs[1:], Method())
    totals = [others.observed.sum(axis=0), others.null.sum(axis=0)]
    assert count_repeats(runs, Method()).without_each_run[0] == pytest.approx(np.array(totals))


@pytest.mark.parametrize(("spread", "half"), [(0, 0.05), (0.1, 4.303 * 0.1 * 2 / 3**0.5)])
def test_runs_that_differ_widen_the_interval(spread, half):
    tau = tau_centres(TauBins()).clip(min=0.1)
    left = np.array([[np.exp(-(tau ** -(2 + k * spread))), tau**0] for k in (-1, 0, 1)])
    counts = TauCounts(TauBins(), 10, 0, 0, *left[1, :, None], *np.ones((3, 1)), False, left)
    fit = Fit(window=(0.5, 2), exponent=2)
    found = allowing_for_runs(Uncertainty(0.02, 1.95, 2.05, 1), [counts], fit)
    assert (found.low, found.high) == pytest.approx((2 - half, 2 + half), abs=1e-3)
