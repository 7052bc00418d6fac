"""Drift is told from the law: a steady crowd, beside the same crowd made to speed up."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import pedlaw
from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.density import drift_warning
from pedlaw.measure.drift import all_steady, steadiness, too_short
from pedlaw.support.locations import RESOURCES
from pedlaw.trajectories.kinematics import kinematics_of
from tests.synthetic import independent_walkers


@pytest.fixture(scope="module")
def crowd():
    run = pedlaw.simulate(RESOURCES / "steady/crossing_streams.yaml", model="moussaid")
    filled = run.data.query("frame >= 200").reset_index(drop=True)
    return pedlaw.Trajectories(data=filled, fps=run.fps)


def sped_up(walk, first, last):
    """The same tracks, played at a pace that rises evenly from `first` to `last`."""
    start, end = walk.data["frame"].min(), walk.data["frame"].max()
    shown = start + np.cumsum(np.linspace(first, last, round(2 * (end - start) / (first + last))))
    tracks = []
    for person, track in walk.data.groupby("id"):
        (frame,) = np.nonzero((shown >= track["frame"].min()) & (shown <= track["frame"].max()))
        places = {axis: np.interp(shown[frame], track["frame"], track[axis]) for axis in "xy"}
        tracks.append(pd.DataFrame({"id": person, "frame": frame, **places}))
    return replace(walk, data=pd.concat(tracks, ignore_index=True))


def test_a_steady_crowd_has_one_exponent(crowd):
    found = pedlaw.analyze(crowd, scrambles=20)
    assert (found.steady, found.law_rests_on, found.warnings) == (True, "exponent", ())
    assert found.exponent_local == pytest.approx(found.exponent, abs=0.1)
    low, high = found.exponent_local_ci
    assert low < found.exponent_local < high
    assert found.controls["drift"].exponent == found.exponent_local
    assert f"scrambling within 20 s  {found.exponent_local:.2f}" in found.verdict


def test_the_same_crowd_speeding_up_is_not_steady_though_its_density_is(crowd):
    faster = sped_up(crowd, 0.8, 1.2)
    assert drift_warning(kinematics_of(faster)) is None
    summary = pedlaw.analyze(faster, scrambles=3).summary()
    assert summary["steady"] is False
    assert "speed drifts" in " ".join(summary["warnings"])
    assert "not steady" in summary["verdict"]
    assert summary["controls"]["drift"]["exponent"] == summary["exponent_local"]


def test_blocks_take_out_an_energy_that_drift_alone_makes():
    # Slow walkers and then fast ones, who all ignore each other. Only a baseline that pairs the
    # slow with the fast has collisions that are not like the recorded ones.
    slow = independent_walkers(people=1500, seconds=60).data
    slow = slow.assign(x=slow["x"] / 3 + slow["frame"] / 10)  # a stream of 1 m/s in x
    slow["x"] -= slow.groupby("id")["frame"].transform("min") / 10
    fast = slow.assign(id=slow["id"] + 1500, frame=slow["frame"] + 600)
    fast["x"] += fast.groupby("id").cumcount() / 10
    found = pedlaw.analyze(pd.concat([slow, fast]), fps=10, scrambles=2)
    assert found.evidence.close_calls_high < 0.9
    assert found.local_evidence.close_calls == pytest.approx(1, abs=0.1)


def test_a_few_people_who_differ_in_speed_are_no_drift():
    person, age = np.divmod(np.arange(800), 100)
    speed = np.array([0.4, 1.4, 0.8, 1.8] * 2)[person]
    data = {
        "id": person,
        "frame": person // 2 * 100 + age,
        "x": speed * age / 10,
        "y": 3.0 * person,
    }
    walk = pedlaw.Trajectories(data=pd.DataFrame(data), fps=10)
    assert steadiness(kinematics_of(walk), DriftControl(speed_factor=1.01)).steady


def test_too_short_a_recording_gets_null_and_the_reason(crowd):
    summary = pedlaw.analyze(crowd, end=2.95, scrambles=1).summary()
    for name in ("steady", "exponent_local", "exponent_local_ci", "anticipation_shifted"):
        assert summary[name] is None
    assert summary["exponent_local_reason"].endswith("it lasts 2.9 s, and 40 s are needed")
    assert summary["anticipation_shifted_reason"].endswith("and 20 s are needed")
    assert summary["controls"]["drift"] == {"exponent": None, "status": "unknown"}
    assert "Whether the crowd is steady is unknown" in " ".join(summary["notes"])


def test_pooled_scenes_are_judged_together(crowd):
    brief = replace(crowd, data=crowd.data.query("frame < 500"))
    assert too_short([crowd, brief], 40) is None
    assert "scenes of at most 30 s" in too_short([crowd, *[brief] * 3], 40)
    scenes = ([True, True], [True, None], [None, False])
    assert [all_steady(some) for some in scenes] == [True, None, False]
