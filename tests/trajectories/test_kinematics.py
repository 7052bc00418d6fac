from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import signal

from pedlaw.trajectories import filtering
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories, overview


def track(x, *, frames=None, fps=25):
    frames = np.arange(len(x)) if frames is None else frames
    data = pd.DataFrame({"id": 1, "frame": frames, "x": np.asarray(x, float), "y": 0.0})
    return Trajectories(data=data, fps=fps)


@pytest.mark.parametrize(
    ("difference", "frames", "lag"),
    [("backward", range(1, 9), -0.5), ("central", range(1, 8), 0), ("forward", range(8), 0.5)],
)
def test_each_scheme_on_a_parabola(difference, frames, lag):
    data = kinematics_of(track((np.arange(9) / 25) ** 2), cutoff=0, difference=difference).data
    assert data["frame"].tolist() == list(frames)
    assert data["vx"].to_numpy() == pytest.approx(2 * (data["frame"].to_numpy() + lag) / 25)


@pytest.mark.parametrize("hertz", [0.5, 3, 8])
def test_the_filter_has_butterworths_gain_twice_and_no_delay(hertz):
    wave = np.sin(2 * np.pi * hertz * np.arange(500) / 25)
    gain = 1 / (1 + (np.tan(np.pi * hertz / 25) / np.tan(np.pi * 3 / 25)) ** 4)
    filtered = kinematics_of(track(wave), cutoff=0.24).data.set_index("frame")["x"]
    assert filtered.loc[100:399].to_numpy() == pytest.approx(gain * wave[100:400], abs=1e-6)


@pytest.mark.parametrize(("fps", "fraction"), [(25, 0.24), (2.5, 0.8)])
def test_the_usual_cutoff_is_3_hz_but_at_most_0_8_of_nyquist(fps, fraction):
    x = np.random.default_rng(0).normal(size=40)
    expected = signal.filtfilt(*signal.butter(2, fraction), x, padlen=6)
    assert kinematics_of(track(x, fps=fps)).data["x"].to_numpy() == pytest.approx(expected[1:])


def test_nothing_crosses_a_gap():
    standing_twice = track([0] * 20 + [50] * 20, frames=[*range(20), *range(21, 41)])
    data = kinematics_of(standing_twice).data
    assert len(data) == 38
    assert data["vx"].abs().max() < 1e-9


def test_a_track_too_short_to_pad_stays_unfiltered():
    assert kinematics_of(track([0, 1, 0, 1, 0, 1])).data["x"].tolist() == [1, 0, 1, 0, 1]


def test_the_overview():
    facts = overview(track(np.arange(26) * 0.05))
    expected = {"pedestrians": 1, "rows": 26, "fps": 25, "duration": 1, "mean_speed": 1.25}
    assert facts == pytest.approx(expected)
    assert overview(track([0]))["mean_speed"] is None


def test_pedpy_gets_the_same_table():
    converted = track([0, 0.5, 1], fps=2.5).to_pedpy()
    assert (converted.frame_rate, converted.data["x"].tolist()) == (2.5, [0, 0.5, 1])


@pytest.mark.parametrize("cutoff", [0.024, 0.24, 0.8])
def test_tracks_of_any_length_are_filtered_as_scipy_does(cutoff, monkeypatch):
    monkeypatch.setattr(filtering, "LONG_TRACK", 100)
    monkeypatch.setattr(filtering, "ROWS_PER_PASS", 150)
    lengths = [7, 100, 30, 101, 7, 64, 90, 8]
    tracks = [np.random.default_rng(length).normal(size=length).cumsum() for length in lengths]
    starts = np.concatenate([np.arange(length) == 0 for length in lengths])
    expected = [signal.filtfilt(*signal.butter(2, cutoff), track, padlen=6) for track in tracks]
    found = filtering.low_pass(np.concatenate(tracks), starts, cutoff)
    np.testing.assert_allclose(found, np.concatenate(expected), rtol=0, atol=1e-11)


def test_a_table_shows_and_draws_itself():
    walk = replace(track([0, 0.05, 0.1, 0.2], frames=[5, 6, 7, 9]), name="<i>$", notes=("a<b",))
    page = walk._repr_html_()
    assert "&lt;i&gt;$</b>: 1 person in 4 rows" in page
    assert "<li>a&lt;b</li>" in page
    above, counts = walk.plot().axes
    assert [len(path) for path in above.collections[0].get_segments()] == [3, 1]
    assert counts.lines[0].get_ydata().tolist() == [1, 1, 1, 0, 1]
