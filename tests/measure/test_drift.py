"""Drift is told from the law: a steady crowd, beside the same crowd made to speed up."""

from dataclasses import replace
from math import nan

import numpy as np
import pandas as pd
import pytest

import pedlaw
from pedlaw.measure.control_settings import DriftControl
from pedlaw.measure.density import drift_warning
from pedlaw.measure.drift import all_steady, steadiness, too_short
from pedlaw.measure.settings import VerdictRule
from pedlaw.measure.verdicts import NO_EVIDENCE, judge_law
from pedlaw.support.locations import RESOURCES
from pedlaw.trajectories.kinematics import kinematics_of
from tests.measure.test_verdicts import fitted, unfitted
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


def test_a_steady_crowd_has_one_exponent_and_its_verdict_rests_on_that_as_written(crowd):
    found = pedlaw.analyze(crowd, scrambles=20)
    assert (found.steady, found.law_rests_on, found.warnings) == (True, "exponent", ())
    assert found.exponent_local == pytest.approx(found.exponent, abs=0.1)
    low, high = found.exponent_local_ci
    assert low < found.exponent_local < high
    assert "is steady, so this rests on the exponent as written" in found.verdict
    assert f"within blocks of 20 s, gives 1/τ^{found.exponent_local:.2f}" in found.verdict


def test_the_same_crowd_speeding_up_is_not_steady_though_its_density_is(crowd):
    faster = sped_up(crowd, 0.8, 1.2)
    assert drift_warning(kinematics_of(faster)) is None
    summary = pedlaw.analyze(faster, scrambles=3).summary()
    assert (summary["steady"], summary["law_rests_on"]) == (False, "exponent_local")
    assert "speed drifts" in " ".join(summary["warnings"])
    assert "is not steady, so this rests on the local exponent" in summary["verdict"]
    assert f"1/τ^{summary['exponent_local']:.2f}" in summary["verdict"]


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
    assert summary["exponent_local_reason"] in summary["verdict"]
    assert "Whether the crowd is steady is unknown" in " ".join(summary["notes"])


def test_pooled_scenes_are_judged_together(crowd):
    brief = replace(crowd, data=crowd.data.query("frame < 500"))
    assert too_short([crowd, brief], 40) is None
    assert "scenes of at most 30 s" in too_short([crowd, *[brief] * 3], 40)
    scenes = ([True, True], [True, None], [None, False])
    assert [all_steady(some) for some in scenes] == [True, None, False]


@pytest.mark.parametrize(
    ("written", "local", "steady", "finding"),
    [
        (fitted(1.2, 0.1), fitted(1.3, 0.1), False, ("departs", True, False)),
        (fitted(1.2, 0.1), fitted(1.5, 0.1), False, ("undecided", True, True)),
        (fitted(1.2, 0.1), fitted(1.5, 0.1), True, ("departs", False, False)),
        (fitted(1.2, 0.1), fitted(1.9, 0.1), True, ("undecided", False, True)),
        (fitted(1.7, 0.1), fitted(2, 0.25), False, ("consistent", True, False)),
        (fitted(1.6, 0.1), fitted(2, 0.25), False, ("undecided", True, True)),
        (fitted(1.2, 0.1), fitted(2, 1), False, ("undecided", True, False)),
        (fitted(1.2, 0.1), NO_EVIDENCE, True, ("departs", False, False)),
        (fitted(1.2, 0.1), NO_EVIDENCE, False, ("undecided", False, True)),
        (fitted(1.2, 0.1), NO_EVIDENCE, None, ("undecided", False, True)),
        (fitted(1.2, 0.1), unfitted(0.9), True, ("undecided", False, True)),
        (unfitted(0.9), unfitted(0.9), False, ("absent", True, False)),
        (unfitted(0.9), fitted(2, nan), True, ("undecided", False, True)),
    ],
)
def test_a_verdict_stands_only_where_drift_cannot_explain_it(written, local, steady, finding):
    assert judge_law(written, local, steady, VerdictRule()) == finding
