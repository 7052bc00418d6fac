"""Sources, options, units, and what is said about odd tracks."""

import numpy as np
import pandas as pd
import pytest

from pedlaw.support.errors import (
    EmptySelectionError,
    InsufficientDataError,
    LoadTrajectoryError,
    PedlawError,
)
from pedlaw.trajectories.reading import read_trajectories
from pedlaw.trajectories.table import Trajectories
from tests.trajectories.samples import FPS, assert_same, crowd, notes, timed


def scaled(factor, offset=0):
    return crowd().assign(x=crowd()["x"] * factor + offset, y=crowd()["y"] * factor + offset)


@pytest.mark.parametrize(
    "data",
    [
        crowd(),
        crowd().sample(frac=1, random_state=1),
        crowd().set_index(["id", "frame"]),
        crowd().set_index("id", drop=False),
        crowd().convert_dtypes(),
        crowd().convert_dtypes(dtype_backend="pyarrow"),
        crowd().astype(object),
        crowd().astype(str),
        crowd().astype({"id": "category", "frame": "uint8"}),
        crowd().astype({"id": float}),
        crowd().assign(id=lambda data: data["id"].map({1: 1, 2: "2b", 3: "c", 4: "d"})),
        pd.DataFrame(crowd().to_numpy()),
    ],
)
def test_dataframes_are_read_and_left_alone(data):
    before = data.copy(deep=True)
    found = read_trajectories(data, fps=FPS)
    assert_same(found, crowd())
    found.data.loc[:, "x"] = 0.0
    pd.testing.assert_frame_equal(data, before)


def test_a_dataframe_with_zoned_times():
    data = timed(crowd())
    data["time"] = pd.Timestamp("2024-03-31 01:59:57", tz="Europe/Berlin") + pd.to_timedelta(
        data["time"], unit="s"
    )
    assert_same(read_trajectories(data), crowd().eval("frame = frame - 2"))


def test_pedpys_table():
    import pedpy

    assert_same(read_trajectories(pedpy.TrajectoryData(data=crowd(), frame_rate=FPS)), crowd())


def test_our_own_table_is_checked_and_keeps_its_name_notes_and_columns():
    data = crowd().assign(group=np.arange(48)).drop(index=5)
    own = Trajectories(data=data[::-1], fps=FPS, name="mine", notes=("Simulated.",))
    found = read_trajectories(own)
    assert_same(found, data)
    assert (found.name, found.notes[0]) == ("mine", "Simulated.")
    assert read_trajectories(found).notes == found.notes


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("absent.txt", "absent.txt: no such file"),
        ([], "no trajectories"),
        ("nul\0", "no such file"),
        ([1, 2], "is not a path"),
        (pd.DataFrame(), "DataFrame: "),
        (crowd().iloc[:0], "no rows"),
        (crowd().assign(x=True), "not numbers"),
        (crowd().assign(x=1j), "not a number"),
    ],
)
def test_bad_sources(source, cause):
    with pytest.raises(PedlawError, match=cause):
        read_trajectories(source, fps=FPS)


@pytest.mark.parametrize(
    ("option", "value"),
    [
        *(("fps", value) for value in (0, -1, np.nan, np.inf, "fast", True, 10**400)),
        *(("unit", value) for value in ("ell", "", "px", "s", 3)),
        ("format", "mp4"),
        ("columns", 4),
        *(("scale", value) for value in (0, -1, np.nan, "big")),
        *(("where", value) for value in ("class", "x>big", "absent=1", 3, "")),
        *(("area", value) for value in ("1,2,3", "0,0,0,1", "a,b,c,d", 4, (0, 0, np.nan, 1))),
        *(("start", value) for value in (-1, "noon", np.inf, 1000)),
        ("end", 0),
        ("scene", "absent"),
        ("columns", ""),
        *(("homography", value) for value in ("absent", np.eye(2), np.ones((3, 3)), [[1], 2])),
        ("homography", np.eye(3) * np.nan),
    ],
)
def test_bad_options_are_named(option, value, refusal):
    assert f"--{option}" in refusal(crowd(), **{"fps": FPS, option: value})


@pytest.mark.parametrize(("unit", "factor"), [("cm", 100), ("mm", 1000), ("km", 0.001)])
def test_impossible_speeds_name_the_unit_that_fits(unit, factor, read, refusal):
    assert f"--unit {unit} fits" in refusal(scaled(factor), fps=FPS)
    assert_same(read(scaled(factor), fps=FPS, unit=unit), crowd())


def test_an_assumed_or_doubtful_unit_is_said(read):
    assert "metres were assumed" in notes(read(crowd(), fps=FPS))
    assert "fast for walking" in notes(read(scaled(100), fps=FPS, unit="m"))
    assert "fast for walking" in notes(read(scaled(1 / 0.3048), fps=FPS))
    assert "states 'cm'" in notes(read(crowd().rename(columns={"x": "x/cm"}), fps=FPS, unit="m"))


def test_noise_at_a_high_rate_is_not_taken_for_another_unit(read):
    data = crowd(frames=600, fps=200)
    data["x"] += np.random.default_rng(1).normal(0, 0.05, len(data))
    assert_same(read(data, fps=200), data, 200)


def test_degrees_and_pixels_are_refused(refusal):
    assert "latitude and longitude" in refusal(scaled(1e-5, offset=50.9), fps=FPS)
    assert "latitude and longitude" in refusal(crowd().rename(columns={"x": "lon", "y": "lat"}))
    assert "--homography" in refusal(crowd().rename(columns={"x": "x (px)"}), fps=FPS)
    assert "--homography" in refusal(scaled(40).round(), fps=FPS)


@pytest.mark.parametrize("separator", [" ", ",", ";"])
def test_a_homography_with_perspective(separator, tmp_path, read, refusal):
    to_pixels = np.array([[40, 3, 300], [-2, 35, 200], [0.01, 0.02, 1]])
    u, v, w = to_pixels @ [crowd()["x"], crowd()["y"], np.ones(48)]
    pixels = crowd().assign(x=u / w, y=v / w).rename(columns={"x": "x_px", "y": "y_px"})
    np.savetxt(tmp_path / "H.txt", np.linalg.inv(to_pixels), delimiter=separator)
    assert_same(read(pixels, fps=FPS, homography=tmp_path / "H.txt"), crowd())
    assert "horizon" in refusal(pixels, fps=FPS, homography=[[1, 0, 0], [0, 1, 0], [1, 0, -400]])


def test_identical_rows_are_kept_once(read):
    lost = crowd().iloc[[7]].assign(x=np.nan)
    found = read(pd.concat([lost, crowd(), crowd().iloc[[3, 3]]]), fps=FPS)
    assert_same(found, crowd())
    assert "3 rows given twice" in notes(found)


def test_two_places_at_once_are_refused_in_the_users_terms(refusal):
    data = pd.concat([crowd(), crowd().iloc[[14]].assign(x=9)]).eval("frame = 10 * frame")
    data["id"] = data["id"].map({1: "Zoe", 2: "Ann", 3: "Bo", 4: "Cy"})
    expected = "line 50: person 'Ann' is at two places at frame 60 (see line 16)"
    assert expected in refusal(data, fps=FPS)


def test_jumps_are_named_and_cut(read):
    data = crowd()
    data.loc[18:23, "y"] += 4
    found = read(data.eval("frame = 10 * frame"), fps=FPS)
    data.loc[18:23, "id"] = 5
    assert_same(found, data.sort_values(["id", "frame"]))
    assert "person 2 from frame 90 to frame 100" in notes(found)
    assert "jump" not in notes(read(crowd(), fps=FPS))


def test_notes_stay_few(read):
    data = crowd(people=40, frames=200)
    data["x"] += 20 * (data.index // 25 % 2)
    found = read(data.drop(index=[*range(7, 8000, 100), *range(8, 8000, 100)]), fps=FPS)
    assert "80 gaps" in notes(found)
    assert "280 such jumps" in notes(found)
    assert len(found.notes) <= 11


def test_short_tracks_are_counted(read):
    data = crowd().drop(index=[*range(1, 12), *range(14, 24)])
    found = read(data, fps=FPS)
    assert_same(found, data)
    assert "2 short tracks" in notes(found)
    assert_same(read(crowd(people=1, frames=1), fps=FPS), crowd(people=1, frames=1))


def test_a_height_in_place_of_y_is_pointed_out(read):
    assert "y position never changes" in notes(read(crowd().assign(y=1.0), fps=FPS))


@pytest.mark.parametrize(
    ("content", "options", "kind"),
    [
        ("id,frame,x,y\n1,1,0,0\n1,2,far,0\n", {"fps": FPS}, LoadTrajectoryError),
        (crowd(), {"fps": FPS, "where": "id=-5"}, EmptySelectionError),
        (crowd(), {"fps": FPS, "start": 1e6}, EmptySelectionError),
        ("id,time,x,y\n1,0.5,0,0\n2,0.5,1,0\n", {}, InsufficientDataError),
        (crowd(), {"fps": -1}, PedlawError),
    ],
)
def test_an_error_is_of_its_narrow_kind_and_names_the_file(content, options, kind, read):
    with pytest.raises(PedlawError, match=r"walk\.dat: ") as caught:
        read(content, **options)
    assert caught.type is kind


def test_the_note_on_an_unreadable_time_column_gives_the_reason(read):
    found = read(crowd().assign(time="soon"), fps=FPS)
    assert_same(found, crowd())
    assert "ignored (line 2: time is 'soon', which is not a number)" in notes(found)
