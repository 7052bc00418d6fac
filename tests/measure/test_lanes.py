"""Lanes are told from avoidance: walkers who ignore each other, beside some who do not."""

from dataclasses import replace

import pandas as pd
import pytest

import pedlaw
from pedlaw.measure.anticipation import Anticipation
from pedlaw.measure.control_settings import LaneControl
from pedlaw.measure.lanes import NO_RATIO, beyond_lanes, shifted_in_time
from tests.synthetic import independent_walkers, swapping_lanes


@pytest.mark.parametrize(("period", "pause"), [(60, 0), (30, 0), (30, 6)])
def test_lanes_that_swap_sides_are_not_told_that_they_look_ahead(period, pause):
    found = pedlaw.analyze(swapping_lanes(period=period, pause=pause), scrambles=1)
    assert (found.anticipates, found.beyond_lanes) == (True, False)
    assert found.anticipation_shifted < 0.7
    assert "anticipate? Lanes may explain it." in found.verdict


def test_walkers_who_avoid_each_other_are_beyond_lanes():
    found = pedlaw.analyze(pedlaw.simulate("hallway", duration=40), scrambles=1)
    assert (found.anticipates, found.beyond_lanes) == (True, True)
    assert found.anticipation_ci[1] < found.anticipation_shifted_ci[0]
    lost = (found.anticipation_shifted - found.anticipation) / (1 - found.anticipation)
    assert found.share_beyond_lanes == pytest.approx(lost)
    for words in ("anticipate? Yes.", "% of the effect is beyond lanes."):
        assert words in found.verdict


def test_a_shift_moves_whole_tracks_whatever_their_names_and_keeps_scenes_apart():
    walk = independent_walkers(people=200, seconds=30)
    moved = shifted_in_time(walk, seconds=5, seed=0).data
    shifts = (moved["frame"] - walk.data["frame"]).groupby(moved["id"])
    assert (shifts.nunique() == 1).all()
    assert 90 < shifts.first().max() - shifts.first().min() <= 100
    renamed = replace(walk, data=walk.data.assign(id=-walk.data["id"]))
    assert shifted_in_time(renamed, seconds=5, seed=0).data["frame"].equals(moved["frame"])
    later = walk.data.assign(id=walk.data["id"] + 200, frame=walk.data["frame"] + 300, scene=1)
    both = replace(walk, data=pd.concat([walk.data.assign(scene=0), later], ignore_index=True))
    frames = shifted_in_time(both, seconds=5, seed=0).data.groupby("scene")["frame"]
    assert frames.max()[0] < frames.min()[1]


@pytest.mark.parametrize(
    ("shifted", "half", "answer"), [(0.6, 0.1, True), (0.6, 0.3, False), (0.35, 0.01, False)]
)
def test_the_share_beyond_lanes_must_be_both_significant_and_large(shifted, half, answer):
    found, copy = (Anticipation(at, at - half, at + half, 1, 1) for at in (0.2, shifted))
    assert beyond_lanes(found, copy, LaneControl()) is answer
    assert beyond_lanes(found, NO_RATIO, LaneControl()) is None
