"""Sway, thinning and cutting do to a track exactly what they say."""

import numpy as np
import pandas as pd
import pytest

import pedlaw
from pedlaw.measure.anticipation import anticipation_of
from pedlaw.measure.settings import AnticipationMethod, Method, Scramble, TauBins
from pedlaw.robustness.disturbances import at_frame_rate, time_slice, with_sway
from pedlaw.robustness.sway import swayed_numbers
from pedlaw.trajectories.table import Trajectories
from tests.synthetic import simulated


def diagonal(frames):
    """Two people who walk at 3 m/s along x and 4 m/s along y, from frame 100."""
    person, step = np.divmod(np.arange(2 * frames), frames)
    columns = {"id": person, "frame": 100 + step, "x": 3 * step / 25 + person, "y": 4 * step / 25}
    return Trajectories(data=pd.DataFrame(columns), fps=25)


def test_sway_is_sideways_and_has_the_size_and_frequency_asked_for():
    walk = diagonal(2500)
    moved = with_sway(walk, rms=0.04, hertz=(0.6, 0.8), seed=0).data - walk.data
    assert (3 * moved["x"] + 4 * moved["y"]).to_numpy() == pytest.approx(0, abs=1e-9)
    across = (0.8 * moved["x"] - 0.6 * moved["y"]).to_numpy().reshape(2, -1)
    assert across.std(axis=1) == pytest.approx(0.04, rel=0.01)
    hertz = np.abs(np.fft.rfft(across)).argmax(axis=1) / 100
    assert 0.6 <= hertz.min() < hertz.max() <= 0.8


@pytest.mark.parametrize(
    ("fps", "phase", "steps"),
    [
        (5, 0, [0, 5, 10]),
        (5, 1 / 3, [1, 6]),
        (10, 0, [0, 2.5, 5, 7.5, 10]),
        (10, 0.5, [1, 3.5, 6, 8.5]),
    ],
)
def test_a_lower_rate_samples_the_same_motion(fps, phase, steps):
    found = at_frame_rate(diagonal(11), fps, phase=phase)
    assert found.fps == fps
    assert found.data["frame"].tolist() == 2 * list(range(len(steps)))
    assert found.data["y"].tolist() == pytest.approx([4 * step / 25 for step in 2 * steps])


def test_a_track_is_not_interpolated_towards_the_next_person():
    assert at_frame_rate(diagonal(8), 10).data["y"].tolist() == pytest.approx(2 * [0, 0.4, 0.8])


def test_the_parts_are_equal_stretches_of_time():
    parts = [
        time_slice(diagonal(8), index, 4).data["frame"].unique().tolist() for index in range(4)
    ]
    assert parts == [[100, 101], [102, 103], [104, 105], [106, 107]]


def test_no_sway_gives_the_plain_measurement_and_some_moves_it():
    runs = [simulated("bottleneck", "powerlaw", seed) for seed in (0, 1)]
    method = Method(scramble=Scramble(count=2), bins=TauBins(width=0.05))
    still, swayed = (
        swayed_numbers(runs, method, AnticipationMethod(), rms=rms, hertz=(0.6, 0.8), seed=0)
        for rms in (0, 0.04)
    )
    plain = pedlaw.analyze(runs, cutoff_hz=0, bin_width=0.05, scrambles=2)
    assert still["exponent"] == pytest.approx(plain.exponent) != swayed["exponent"]
    assert still["anticipation"] == anticipation_of(runs).ratio != swayed["anticipation"]
