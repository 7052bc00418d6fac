"""The anticipation ratio on crowds whose answer is known, and against plain pandas."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from pedlaw.measure import anticipation
from pedlaw.measure.anticipation import (
    AnticipationCounts,
    anticipation_of,
    count_anticipation,
    count_by_horizon,
    pooled_anticipation,
)
from pedlaw.measure.frames import Frames
from pedlaw.measure.recent_motion import recent_motion
from pedlaw.measure.settings import AnticipationMethod, Scramble
from pedlaw.robustness.disturbances import at_frame_rate, with_sway
from pedlaw.trajectories.table import COLUMNS, Trajectories
from tests.synthetic import independent_walkers, simulated

QUICK = AnticipationMethod(most_scrambles=5)


@pytest.fixture(scope="module")
def crowds():
    return {
        model: [simulated("bottleneck", model, seed) for seed in (0, 1)]
        for model in ("powerlaw", "helbing")
    }


@pytest.fixture(scope="module")
def usual_ratios(crowds):
    return {model: anticipation_of(runs, QUICK).ratio for model, runs in crowds.items()}


def with_noise(walk):
    noise = np.random.default_rng(0).normal(0, 0.05, (2, len(walk.data)))
    data = walk.data
    return replace(walk, data=data.assign(x=data["x"] + noise[0], y=data["y"] + noise[1]))


def shifted(walk):
    """Each track moved in time, so that nobody meets those whom they avoided."""
    shifts = np.random.default_rng(0).integers(0, 10 * walk.fps, walk.data["id"].max() + 1)
    return replace(walk, data=walk.data.assign(frame=walk.data["frame"] + shifts[walk.data["id"]]))


def test_the_interval_holds_1_for_walkers_who_ignore_each_other_95_times_in_100():
    found = [
        anticipation_of([independent_walkers(people=150, seconds=60, fps=5, seed=seed)], QUICK)
        for seed in range(60)
    ]
    ratio, low, high = np.array([(one.ratio, one.low, one.high) for one in found]).T
    assert ratio.mean() == pytest.approx(1, abs=0.05)
    assert np.mean((low <= 1) & (high >= 1)) >= 0.88  # 2.5 standard errors under 0.95
    assert np.mean(high - low) < 1.5 * 2 * 1.96 * ratio.std()  # and not by being vast


def test_the_power_law_anticipates_and_the_distance_force_does_not(crowds):
    assert anticipation_of(crowds["powerlaw"]).high < 0.4
    assert anticipation_of(crowds["helbing"]).ratio == pytest.approx(1, abs=0.15)


def test_tracks_that_are_shifted_in_time_do_not_anticipate(crowds):
    assert anticipation_of(list(map(shifted, crowds["powerlaw"]))).ratio == pytest.approx(
        1, abs=0.2
    )


@pytest.mark.parametrize("model", ["powerlaw", "helbing"])
@pytest.mark.parametrize(
    "worsen",
    [
        lambda walk: at_frame_rate(walk, 2.5),
        with_noise,
        lambda walk: with_sway(walk, rms=0.04, hertz=(0.6, 0.8), seed=0),
    ],
    ids=["2.5 fps", "5 cm of noise", "head sway"],
)
def test_the_ratio_is_steady_in_a_worse_recording(crowds, usual_ratios, model, worsen):
    usual = usual_ratios[model]
    worse = anticipation_of(list(map(worsen, crowds[model])), QUICK).ratio
    assert worse != usual
    assert worse == pytest.approx(usual, abs=0.2)


def pairs_in_cells(data):
    both = data.merge(data, on="frame").query("id_x < id_y")
    x = (both["x_y"] - both["x_x"] + 1j * (both["y_y"] - both["y_x"])).to_numpy()
    v = (both["vx_y"] - both["vx_x"] + 1j * (both["vy_y"] - both["vy_x"])).to_numpy()
    a, b, c = abs(v) ** 2, -(x * v.conj()).real, abs(x) ** 2 - 0.3**2
    with np.errstate(invalid="ignore"):
        tau = (b - np.sqrt(b * b - a * c)) / a
    cell = np.floor(abs(x) / 0.1) * 100 + np.floor(abs(v) / 0.2)
    pairs = pd.DataFrame({"frame": both["frame"], "cell": cell, "tau": np.where(tau > 0, tau, 99)})
    return pairs[(abs(x) > 0.3) & (abs(x) < 8) & (abs(v) < 6)]


def test_the_counts_by_block_and_horizon_match_pandas():
    walk = independent_walkers(people=80, seconds=13)
    data = walk.data.assign(frame=walk.data["frame"] + 1003, x=2.5 * walk.data["x"])
    walk = replace(walk, data=data)  # so that pairs are also over 8 m apart, and over 6 m/s
    method = AnticipationMethod(radius=0.15, most_scrambles=3, seed=5, block_seconds=3)
    frames = Frames.of(recent_motion(walk, span=1.2, rate=5))
    frame_of_slot = np.repeat(frames.numbers, frames.sizes)
    null = pd.concat(
        pairs_in_cells(frames.kinematics.data.iloc[mixed.order].assign(frame=frame_of_slot))
        for mixed in frames.scrambles(Scramble(count=3, seed=5))
    )
    seen = pairs_in_cells(frames.kinematics.data)
    block = (seen["frame"] - 1003) // 30
    for horizon, found in zip([2.0, 0.1], count_by_horizon(walk, method, [2.0, 0.1]), strict=True):
        share = seen["cell"].map((null["tau"] < horizon).groupby(null["cell"]).mean())
        observed = ((seen["tau"] < horizon) & share.notna()).groupby(block).sum()
        assert found.observed.tolist() == observed.tolist()
        assert found.expected == pytest.approx(share.groupby(block).sum().to_numpy())
        assert found.per_encounter == max(1, 5 * horizon)
    assert share.isna().any()  # so that cells with no scrambled pair must be left out


def test_large_scenes_get_fewer_scrambles_but_at_least_two(monkeypatch):
    walk = independent_walkers(people=60, seconds=20)
    pairs = Frames.of(recent_motion(walk, span=1.2, rate=5)).pairs

    def expected(most):
        return count_anticipation(walk, AnticipationMethod(most_scrambles=most)).expected.sum()

    two, three = expected(2), expected(3)
    monkeypatch.setattr(anticipation, "SCRAMBLED_PAIRS_ENOUGH", 4 * pairs - 1)
    assert expected(50) == three != two
    monkeypatch.setattr(anticipation, "SCRAMBLED_PAIRS_ENOUGH", 1)
    assert expected(50) == two


def test_scenes_are_summed_and_not_averaged():
    small = AnticipationCounts(np.array([1.0, 1]), np.array([1.0, 1]), 1)
    large = AnticipationCounts(np.array([3.0, 5]), np.array([18.0, 20]), 7.5)
    numbers = pooled_anticipation([small, large], QUICK).numbers()
    assert [numbers[f"anticipation{part}"] for part in ("", "_observed", "_expected")] == [
        *(0.25, 10, 40)
    ]
    assert numbers["anticipation_low"] < 0.25 < numbers["anticipation_high"]
    brief = pooled_anticipation([small, replace(large, per_encounter=1)], QUICK)
    assert brief.high < numbers["anticipation_high"]


def test_scenes_that_follow_each_other_in_one_table_never_mix():
    one = independent_walkers(people=20, seconds=5).data.assign(scene=1)
    other = one.assign(id=one["id"] + 100, frame=one["frame"] + 60, scene=2)
    both = Trajectories(data=pd.concat([one, other], ignore_index=True), fps=10)
    frames = Frames.of(recent_motion(both, span=1.2, rate=5))
    scene, mixed = frames.kinematics.data["scene"].to_numpy(), frames.scrambled(Scramble(), 0)
    assert scene[mixed.order].tolist() == scene[frames.order].tolist()
    assert (mixed.order != frames.order).mean() > 0.9


@pytest.mark.parametrize("rows", [0, 3])
def test_a_scene_with_no_pairs_has_no_ratio(rows):
    walk = independent_walkers(people=5)
    found = anticipation_of([replace(walk, data=walk.data[:rows])])
    assert np.isnan([found.ratio, found.low, found.high]).all()


def test_motion_is_the_least_squares_line_through_the_past_alone():
    frame = np.r_[7:60, 65:100]  # with a gap
    x, y = np.random.default_rng(0).normal(size=(2, len(frame)))
    data = pd.DataFrame({"id": 1, "frame": frame, "x": x + 4e6, "y": y})[COLUMNS]
    found = recent_motion(Trajectories(data=data, fps=25), span=1.2, rate=5).data
    assert found["frame"].tolist() == [37, 42, 47, 52, 57, 97]
    for row in found.itertuples():
        past = data[data["frame"].between(row.frame - 30, row.frame)]
        time = (past["frame"] - row.frame) / 25
        assert [row.vx, row.x - 4e6] == pytest.approx(np.polyfit(time, past["x"] - 4e6, 1))
        assert [row.vy, row.y] == pytest.approx(np.polyfit(time, past["y"], 1))


def test_a_slow_recording_keeps_every_frame_and_looks_back_at_least_one():
    data = pd.DataFrame({"id": 1, "frame": range(3), "x": [0.0, 4, 12], "y": 0.0})
    found = recent_motion(Trajectories(data=data, fps=0.25), span=1.2, rate=5).data
    assert found["vx"].tolist() == pytest.approx([1, 2])
