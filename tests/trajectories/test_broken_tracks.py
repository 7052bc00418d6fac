"""Broken tracks and clocks, each beside a control that must be left alone."""

import shlex

import numpy as np
import pandas as pd
import pytest
import scipy.io

from pedlaw.support.notes import code_of
from pedlaw.trajectories.reading import read_trajectories
from tests.trajectories.samples import assert_same, notes

FPS = 10


def stream(people=60, fps=FPS, speed=1.25):
    """One person a second walks for 4 to 12 s from x = 0, each in a direction of their own."""
    random = np.random.default_rng(0)
    lengths = np.rint(random.uniform(4, 12, people) * fps).astype(int)
    person = np.repeat(np.arange(people), lengths)
    age = np.concatenate([np.arange(length) for length in lengths])
    start, heading = 1j * random.uniform(0, 4, people), np.exp(1j * random.uniform(-1, 1, people))
    place = start[person] + heading[person] * speed * age / fps
    frame = age + np.rint(person * fps).astype(int)
    return pd.DataFrame({"id": person, "frame": frame, "x": place.real, "y": place.imag})


def read(data, fps=FPS, **options):
    return read_trajectories(data, fps=fps, **options)


def warned(found):
    return [code_of(warning) for warning in found.warnings]


@pytest.mark.parametrize("fps", [2.5, 10, 25])
def test_a_periodic_box_is_cut_at_its_edges(fps):
    data = stream(fps=fps)
    found = read(data.eval("x = x % 5"), fps)
    pieces = data.groupby(["id", data["x"] // 5]).size()
    assert sorted(found.data.groupby("id").size()) == sorted(pieces)
    assert warned(found) == warned(read_trajectories(found)) == ["many_cuts"]


def test_resampling_does_not_spread_a_jump_into_a_run():
    data = stream().eval("x = x % 5").eval(f"time = frame / {FPS}").drop(columns="frame")
    found = read(data, fps=25)
    steps = np.hypot(*np.diff(found.data[["x", "y"]], axis=0).T)[~found.track_starts()[1:]]
    assert steps == pytest.approx(1.25 / 25)


@pytest.mark.parametrize(("fps", "noise"), [(1, 0), (2.5, 0), (25, 0), (10, 0.15), (10, 1)])
def test_a_sprinter_a_low_frame_rate_and_noise_are_no_jumps(fps, noise):
    data = pd.concat([stream(fps=fps), stream(1, fps, speed=10).assign(id=60)])
    data[["x", "y"]] += np.random.default_rng(1).normal(0, noise, (len(data), 2))
    assert_same(read(data, fps, unit="m"), data, fps)


def test_a_stray_row_is_a_missed_sample_and_a_glitch_under_a_metre_stays():
    data = stream()
    data.loc[25:, "y"] += 0.9
    spoilt = data.copy()
    spoilt.loc[[3, 6, 13, 14], "x"] += 8
    found = read(spoilt)
    assert_same(found, data, FPS)
    assert not found.warnings
    assert {"bridges", "jumps"} <= set(map(code_of, found.notes))


def test_the_largest_id_leaves_room_for_a_cut():
    data = stream(2).eval("id = id * (2**63 - 1)")
    data.loc[20:, "y"] += 5
    assert list(read(data).data["id"].unique()) == [0, 1, 2**63 - 1]


@pytest.mark.parametrize(
    ("fps", "missed", "bridged"),
    [(10, 1, True), (10, 2, True), (10, 3, False), (2.5, 1, True), (2.5, 2, False), (1, 1, False)],
)
def test_a_missed_sample_or_two_is_bridged_but_no_absence(fps, missed, bridged):
    data = stream(fps=fps)
    rest = data.drop(index=range(2, 2 + missed))
    found = read(rest, fps)
    assert_same(found, data if bridged else rest, fps)
    assert not found.warnings


def test_nobody_is_bridged_to_where_they_could_not_walk():
    data = stream().drop(index=9)
    data.loc[10:, "y"] += 5
    assert_same(read(data), data, FPS)


@pytest.mark.parametrize(("missed", "code"), [(2, "many_bridges"), (3, "many_gaps")])
def test_common_bridges_and_gaps_are_warned_of(missed, code):
    assert warned(read(stream().query(f"frame % 10 >= {missed}"))) == [code]


def test_a_clock_for_each_track_is_warned_of():
    data = stream()
    data["frame"] = data.groupby("id").cumcount()
    assert warned(read(data)) == warned(read(data, end=3)) == ["own_clocks"]


@pytest.mark.parametrize("noise", [0, 0.1])
def test_people_who_start_together_and_clear_of_each_other_are_not(noise):
    """They thin out, and later walk through each other."""
    data = stream(200)
    data["frame"] = data.groupby("id").cumcount()
    data["y"] += data["id"] % 14 / 2 - data.groupby("id")["y"].transform("first")
    data["x"] += data["id"] // 14 / 2
    data[["x", "y"]] += np.random.default_rng(2).normal(0, noise, (len(data), 2))
    assert "own_clocks" not in warned(read(data))


@pytest.mark.parametrize("order", ["id", "time"])
def test_times_of_day_go_on_counting_past_midnight(order):
    data = stream()
    time = pd.Timestamp("2024-01-31 23:59:30") + pd.to_timedelta(100 * data["frame"], "ms")
    timed = data.drop(columns="frame").assign(time=time.dt.strftime("%H:%M:%S.%f"))
    found = read_trajectories(timed.sort_values(order))
    assert_same(found, data.eval("frame = frame + 863700"), FPS)


def test_one_whole_day_stays_in_order():
    data = stream(24).eval("time = frame / 10 + id * 3700").drop(columns="frame")
    found = read_trajectories(data)
    assert found.data["frame"].is_monotonic_increasing


def test_one_person_tracked_twice_is_named_with_the_option_that_mends_it():
    data = stream()
    twin = data.query("id == 7")[:35].assign(id=99)
    [warning] = read(pd.concat([data, twin.eval("x = x + 0.02")])).warnings
    assert "'7' and '99'" in warning
    where = shlex.split(warning.removesuffix(".").partition("--where")[2])
    assert_same(read(pd.concat([data, twin]), where=where), data, FPS)
    assert not read(pd.concat([data, twin.eval("x = x + 0.25")])).warnings


def test_zeros_are_the_absent_even_if_nobody_is_present_twice_in_a_row(tmp_path):
    frame, person = np.mgrid[:120, :8]
    present = (frame + person) % 10 == 0
    matrices = {"X": (1 + person + frame / 8) * present, "Y": (2.0 + person) * present}
    scipy.io.savemat(tmp_path / "a.mat", matrices)
    found = read(tmp_path / "a.mat")
    assert (found.pedestrians, len(found.data)) == (8, present.sum())


@pytest.mark.parametrize("east", [545_000, -8_200_000])
def test_web_mercator_is_warned_of_with_the_scale_that_mends_it(east):
    latitude = np.radians(50)
    north = 6_378_137 * np.log(np.tan(np.pi / 4 + latitude / 2))
    data = stream(speed=1.25 / np.cos(latitude)).eval(f"x = x + {east}\ny = y + {north}")
    [warning] = read(data).warnings
    assert "Web Mercator" in warning
    assert f"--scale {np.cos(latitude):.4f}" in warning
    assert not read(data, scale=np.cos(latitude)).warnings


def test_utm_at_a_walking_speed_gets_only_a_note():
    found = read(stream().eval("x = x + 545000\ny = y + 5500000"))
    assert not found.warnings
    assert "Web Mercator" in notes(found)


def test_a_unit_may_be_glued_to_its_heading():
    data = stream(3)
    columns = {"tracked_object": data["id"], "timestampms": 100 * data["frame"]}
    found = read_trajectories(pd.DataFrame(columns | {"xmm": 1000 * data.x, "ymm": 1000 * data.y}))
    assert_same(found, data, FPS)


@pytest.mark.parametrize("name", ['Ann "A"', '"Ann", A', 'A""nn'])
def test_a_quoted_cell_keeps_its_doubled_quotes(name, tmp_path):
    data = stream(2)
    data.assign(id=data["id"].map({0: name, 1: "Bo"})).to_csv(tmp_path / "a.csv", index=False)
    assert f"'{name}' is 1" in notes(read(tmp_path / "a.csv"))
