"""Readings that look right and are not, each beside a control that must draw no warning."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest
import scipy.io

from pedlaw.support.errors import PedlawError
from pedlaw.support.notes import warnings_in
from pedlaw.trajectories.reading import read_scenes, read_trajectories
from pedlaw.trajectories.scenes import notes_of
from tests.trajectories.samples import assert_same, grid, lines, notes

FPS, PEOPLE, FRAMES, PIXEL = 10, 16, 60, 0.02


def walkers(seed=0, speed=1.25):
    """People who cross a square in straight lines, each in their own direction."""
    random = np.random.default_rng(seed)
    person, age = np.divmod(np.arange(PEOPLE * FRAMES), FRAMES)
    heading = np.exp(2j * np.pi * random.random(PEOPLE))[person]
    middle = (random.uniform(17, 23, (PEOPLE, 2)) @ [1, 1j])[person]
    place = (middle + heading * speed * (age - FRAMES / 2) / FPS).round(4)
    frame = age + 5 * person
    return pd.DataFrame({"id": person + 1, "frame": frame, "x": place.real, "y": place.imag})


CLEAN = walkers()


def assert_clean(found, expected=CLEAN):
    assert_same(found, expected, FPS, tolerance=1e-6)
    assert not found.warnings


def the_warning(found):
    [warning] = warnings_in(notes_of(found if isinstance(found, list) else [found]))
    return warning


def advised(message, option):
    """The value that a message gives for an option, as a shell would pass it on."""
    return shlex.split(re.search(rf"--{option} ('[^']*'|\S*[^\s.;,])", message)[1])[0]


def with_copies(data, offsets, noise=0.0):
    """Each person's track at each offset. The ids of a person's copies follow each other."""
    random = np.random.default_rng(1)
    copies = (
        data.assign(
            id=len(offsets) * data["id"] + number,
            x=data["x"] + offset.real + random.normal(0, noise, len(data)),
            y=data["y"] + offset.imag + random.normal(0, noise, len(data)),
        )
        for number, offset in enumerate(offsets)
    )
    return pd.concat(copies)


def widened(data, template="{axis}{id}"):
    table = data.pivot(index="frame", columns="id").sort_index(axis=1, level="id")
    table.columns = [template.format(axis=axis, id=person) for axis, person in table.columns]
    return table.reset_index()


def save_each(folder, tables):
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    return folder


# One body


@pytest.mark.parametrize("noise", [0, 0.02])
def test_body_parts_draw_a_warning_whose_advice_leaves_one_point_each(read, noise):
    parts = with_copies(CLEAN, [0j, -0.2 + 0j, 0.2 + 0j], noise)
    warning = the_warning(read(parts, fps=FPS))
    assert "48 tracks move as one body" in warning
    found = read(parts, fps=FPS, where=advised(warning, "where"))
    assert (found.pedestrians, found.warnings) == (PEOPLE, ())


def test_markers_in_a_wide_table_are_chosen_by_the_end_of_their_names(read):
    markers = with_copies(CLEAN, [0j, 0.09 + 0j, 0.09j])
    markers["id"] = [f"cap {n // 3} {('crown', 'front', 'left')[n % 3]}" for n in markers["id"]]
    wide = widened(markers, "{id}_{axis}")
    where = advised(the_warning(read(wide, fps=FPS)), "where")
    assert where == "id=* crown"
    assert_clean(read(wide, fps=FPS, where=where))


@pytest.mark.parametrize("offsets", [[0j, 0.45 + 0j], [0j, 0.4j, 0.8j, 1.2j]])
def test_friends_side_by_side_and_a_queue_in_step_are_people(read, offsets):
    assert not read(with_copies(CLEAN, offsets), fps=FPS).warnings


def test_people_who_stand_close_together_are_people(read):
    standing = with_copies(CLEAN[CLEAN["id"] < 5].eval("x = id\ny = 3"), [0j, 0.25j], 0.005)
    assert not read(pd.concat([CLEAN, standing.eval("id = id + 100")]), fps=FPS).warnings


def test_a_long_recording_is_checked_by_a_sample(read, monkeypatch):
    monkeypatch.setattr("pedlaw.trajectories.tidying.companions.MOST_SAMPLES", 100)
    long = CLEAN.eval("frame = frame + 100 * id")
    assert "one body" in the_warning(read(with_copies(long, [0j, 0.1j]), fps=FPS))
    assert_clean(read(long, fps=FPS), long)


def test_a_cart_among_the_files_of_people(tmp_path):
    people = {f"p{n}": rows.drop(columns="id") for n, rows in CLEAN.groupby("id")}
    cart = widened(with_copies(CLEAN[CLEAN["id"] == 1], [3j, 3.25j, 3.5j]))
    found = read_scenes(save_each(tmp_path, people | {"v1": cart}), fps=FPS)
    assert the_warning(found).startswith("v1.csv: 3 tracks move as one body")


def test_cameras_that_hold_the_same_people(tmp_path):
    second = with_copies(CLEAN[CLEAN["x"] > 19], [0.03j], 0.01).eval("id = id + 50")
    files = {"cam1": CLEAN[CLEAN["x"] < 21], "cam2": second, "other": walkers(seed=1)}
    warning = the_warning(read_scenes(save_each(tmp_path, files), fps=FPS))
    assert "The scenes 'cam1.csv', 'cam2.csv' hold the same people" in warning
    (tmp_path / "cam2.csv").unlink()
    assert not warnings_in(notes_of(read_scenes(tmp_path, fps=FPS)))


# Heights


def test_two_floors(read, tmp_path):
    floors = CLEAN.assign(Z=3.0 * (CLEAN["id"] % 2))
    warning = the_warning(read(floors, fps=FPS))
    scenes = read_scenes(tmp_path / "walk.dat", fps=FPS, scene=advised(warning, "scene"))
    assert [(scene.pedestrians, scene.warnings) for scene in scenes] == [(8, ())] * 2
    assert_clean(read(floors, fps=FPS, scene="none"))
    assert len(read_scenes(floors.rename(columns={"Z": "floor"}), fps=FPS)) == 2


def test_two_floors_of_people_who_differ_in_height(read):
    floors = CLEAN.assign(z=3 * (CLEAN["id"] % 2) + 1.5 + CLEAN["id"] / 50)
    floors[["x", "y", "z"]] *= 100
    warning = the_warning(read(floors, fps=FPS, unit="cm"))
    lowest = read(floors, fps=FPS, unit="cm", where=advised(warning, "where"))
    assert (lowest.pedestrians, lowest.warnings) == (8, ())


@pytest.mark.parametrize(
    "height",
    [
        0.6 * CLEAN["x"],
        (0.6 * (CLEAN["x"] - 18)).clip(0, 3),
        3.0 * (CLEAN["x"] > 20),
        0.05 * (CLEAN["frame"] - 5 * CLEAN["id"]),
        1.1 + CLEAN["id"] / 20,
        "unknown",
    ],
    ids=["ramp", "stairs", "terrace", "climbers", "heads", "words"],
)
def test_stairs_are_people(read, height):
    assert_clean(read(CLEAN.assign(z=height), fps=FPS))


def test_a_single_file_on_stairs_keeps_its_plane(read):
    file = CLEAN.eval("x = (frame - 5 * id) / 10\ny = 2 + id / 100")
    for height in ("0.65 * x", "1.1 + id / 20 + sin(frame) / 20"):
        assert_clean(read(file.eval(f"z = {height}"), fps=FPS), file)


Y_IS_UP = CLEAN.assign(y=1.6 + CLEAN["id"] / 80 + 0.02 * np.sin(CLEAN["frame"]), z=CLEAN["y"])


def test_y_is_up(read):
    assert_clean(found := read(Y_IS_UP, fps=FPS))
    assert "y was taken as the height" in notes(found)
    assert read(Y_IS_UP, fps=FPS, columns="y=y").data["y"].max() < 2
    warning = the_warning(read(Y_IS_UP, fps=FPS, columns="id,frame,x,y"))
    assert_clean(read(Y_IS_UP, fps=FPS, columns=advised(warning, "columns")))


@pytest.mark.parametrize("across", ["id / 14 + sin(frame / 8) / 5", "id / 5"])
def test_y_is_up_in_a_corridor(read, across):
    corridor = CLEAN.eval(f"x = (frame - 5 * id) / 8\ny = {across}")
    assert_clean(read(corridor.eval("z = y\ny = 1.7"), fps=FPS), corridor)


def test_y_is_up_on_two_floors(read):
    assert "--where 'y<3." in the_warning(read(Y_IS_UP.eval("y = y + id % 2 * 3"), fps=FPS))


@pytest.mark.parametrize("columns", [None, "y=z"])
def test_y_is_up_in_a_wide_table_and_in_an_array(read, tmp_path, columns):
    wide = Y_IS_UP.pivot(index="frame", columns="id").swaplevel(axis=1).sort_index(axis=1)
    np.save(tmp_path / "walk.npy", wide.to_numpy().reshape(len(wide), PEOPLE, 3))
    assert_clean(read_trajectories(tmp_path / "walk.npy", fps=FPS, columns=columns))
    wide.columns = [f"{axis}{person}" for person, axis in wide.columns]
    assert_clean(read(wide.reset_index(), fps=FPS, columns=columns))


# Padding


@pytest.mark.parametrize("filler", [0, -1, 9999])
def test_padding_is_the_absent(read, tmp_path, filler):
    np.save(tmp_path / "walk.npy", np.nan_to_num(grid(CLEAN), nan=filler))
    assert_clean(read_trajectories(tmp_path / "walk.npy", fps=FPS))
    assert_clean(found := read(widened(CLEAN).fillna(filler), fps=FPS))
    assert f"({filler}, {filler}) to mean that a person is absent" in notes(found)


@pytest.mark.parametrize("row", [0, 30, FRAMES - 1], ids=["starts", "passes", "ends"])
def test_somebody_at_the_origin_is_kept(read, row):
    moved = CLEAN.copy()
    moved[["x", "y"]] -= CLEAN.loc[3 * FRAMES + row, ["x", "y"]]
    assert_clean(read(widened(moved).fillna(0), fps=FPS), moved)
    assert_clean(read(moved, fps=FPS), moved)


def test_somebody_who_waits_at_the_origin_is_kept(read):
    waits = CLEAN.copy()
    waits[["x", "y"]] -= CLEAN.loc[20, ["x", "y"]]
    waits.loc[:20, ["x", "y"]] = 0.0
    assert_clean(read(waits, fps=FPS), waits)


def test_many_people_at_another_point(read):
    parked = widened(CLEAN)
    parked = parked.fillna({name: -5 * name.startswith("x") for name in parked})
    assert "at exactly (-5, 0) m" in read(parked, fps=FPS).warnings[-1]
    assert_clean(read(parked, fps=FPS, area="0,0,50,50"))


# Boxes


def boxes(data=CLEAN):
    """Boxes in pixels that stand on the positions, and grow towards the camera."""
    x, bottom = data["x"] / PIXEL, data["y"] / PIXEL
    w, h = bottom / 30, bottom / 10
    edges = {"left": x - w / 2, "top": bottom - h, "right": x + w / 2, "bottom": bottom}
    return data[["frame", "id"]].assign(**edges, w=w, h=h, cx=x, cy=bottom - h / 2)


IN_PIXELS = {"fps": FPS, "homography": np.diag([PIXEL, PIXEL, 1])}


@pytest.mark.parametrize(
    ("parts", "names"),
    [
        ("left top right bottom", "x_min y_min x_max y_max"),
        ("left top right bottom", "x1 y1 x2 y2"),
        ("left top w h", "bbox_left bbox_top bbox_w bbox_h"),
        ("cx cy w h", "x_center y_center width height"),
    ],
)
def test_a_detectors_boxes_are_read_at_the_foot(read, parts, names):
    table = boxes()[["frame", "id", *parts.split()]]
    table.columns = ["frame", "id", *names.split()]
    assert_clean(found := read(table, **IN_PIXELS))
    assert "the middle of each box's foot" in notes(found)


def test_a_corner_or_a_centre(read):
    table = boxes()[["frame", "id", "left", "top", "w", "h"]]
    table.columns = ["frame", "id", "x", "y", "w", "h"]
    warning = the_warning(read(table, **IN_PIXELS))
    assert_clean(read(table, **IN_PIXELS, columns=advised(warning, "columns")))
    table[["x", "y"]] = boxes()[["cx", "cy"]]
    assert "--columns cx=x,cy=y" in warning
    assert_clean(read(table, **IN_PIXELS, columns="cx=x,cy=y"))


def test_boxes_with_no_header_are_named_in_order(read, refusal):
    text = lines(boxes(), "{right} {bottom} {left} {top} {id} {frame}")
    assert_clean(read(text, **IN_PIXELS, columns="right,bottom,left,top,id,frame"))
    assert "a box needs" in refusal(text, **IN_PIXELS, columns="right,_,left,top,id,frame")


def test_a_position_beside_a_box_or_a_bodys_size_is_kept(read):
    assert_clean(read(CLEAN.assign(width=0.5, height=1.7), fps=FPS))
    assert_clean(read(CLEAN.join(boxes()[["left", "top", "right", "bottom"]]), fps=FPS))


@pytest.mark.parametrize(
    "ending",
    ["{w},{h},0.9,-1,-1,-1", "{right},{bottom},0.9,-1,-1,-1", "{w},{h},1,1,0.84,-1"],
    ids=["control", "corners", "visibility"],
)
def test_mot_layouts(read, ending):
    text = lines(boxes(), "{frame},{id},{left},{top}," + ending)
    assert_clean(read(text, fps=FPS, scale=PIXEL, format="mot"))


@pytest.mark.parametrize("ending", ["", ",-1", ",-1,-1"])
def test_mot_with_cocos_classes(read, ending):
    bicycles = boxes(walkers(seed=1)).eval("id = id + 50").head(4 * FRAMES)
    rows = pd.concat([boxes().assign(kind=0), bicycles.assign(kind=1)])
    text = lines(rows, "{frame},{id},{left},{top},{w},{h},0.9,{kind}" + ending)
    assert_clean(read(text, fps=FPS, scale=PIXEL, format="mot"))
    assert read(text, fps=FPS, scale=PIXEL, format="mot", where="class=1").pedestrians == 4


def test_stanford_drone_boxes_that_were_interpolated(read):
    rows = boxes().assign(generated=1 * (CLEAN.index % 20 > 0))
    text = lines(rows, '{id} {left} {top} {right} {bottom} {frame} 0 0 {generated} "Pedestrian"')
    assert "95% of the boxes were interpolated" in the_warning(read(text, fps=FPS, scale=PIXEL))
    assert not read(text, fps=FPS, scale=PIXEL, where="generated=0,1").warnings


def test_positions_that_are_held(read):
    held = CLEAN.assign(**{axis: CLEAN[axis].to_numpy()[::2].repeat(2) for axis in "xy"})
    assert "are exactly zero" in the_warning(read(held, fps=FPS))
    timed = held.assign(frame=held["frame"] / FPS).rename(columns={"frame": "time"})
    assert not read(timed, fps=FPS / 2).warnings


# Frame rates


@pytest.mark.parametrize("speed", [0.12, 0.23])
def test_a_slow_queue_numbered_by_the_videos_frames(read, speed):
    slow = walkers(speed=4 * speed).eval("frame = 10 * frame")
    assert "--fps 2.5" in the_warning(read(slow, fps=25))
    assert not read(walkers(speed=2).eval("frame = 10 * frame"), fps=2.5).warnings


def test_runners_in_a_file_that_states_its_rate_and_unit_are_only_noted(read):
    found = read(walkers(speed=3).assign(fps=FPS, unit="m"))
    assert "too fast" in notes(found)
    assert not found.warnings


# Tables and arrays that were dead ends


@pytest.mark.parametrize("ending", [".csv", ".parquet"])
def test_sumos_own_table_holds_riders(tmp_path, monkeypatch, ending):
    monkeypatch.setattr("pedlaw.trajectories.formats.parquet.BATCH_ROWS", 7)
    bus = pd.DataFrame({"frame": range(100), "x": 0.85 * np.arange(100), "y": 5.0})
    riders = [bus.assign(id=f"rider{number}", edge="e") for number in range(3)]
    people = CLEAN.astype({"id": str}).assign(edge="e")
    rows = pd.concat([bus.assign(id="bus", lane="e_1"), *riders, people])
    rows = rows.sort_values("frame", kind="stable").add_prefix("vehicle_")
    rows.insert(0, "timestep_time", rows.pop("vehicle_frame") / FPS)
    path = tmp_path / f"fcd{ending}"
    rows.to_csv(path, sep=";", index=False) if ending == ".csv" else rows.to_parquet(path)
    assert_clean(read_trajectories(path))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (
            "# <number> <frame> <x> [in m] <y> [in m] <z> [in m] <rot> [in rad] <id>\n#\n# More.",
            "{id} {frame} {x} {y} 1.7 1.57 0",
        ),
        ("timeStep pedestrianId x-PID1 y-PID1", "{frame} {id} {x} {y}"),
        ("time,frame_id,id,x,y", "{seconds},map,{id},{x},{y}"),
        ("$PEDESTRIAN:NO;SIMSEC;COORDCENT", "{id};{seconds};{x} {y} 0.000"),
    ],
    ids=["angle brackets", "vadere", "ros", "viswalk"],
)
def test_headers(read, header, row):
    assert_clean(read(f"{header}\n{lines(CLEAN.eval('seconds = frame / 10'), row)}", fps=FPS))


def test_a_formats_missing_column_is_not_blamed_on_the_user(refusal):
    message = refusal("$PEDESTRIAN:NO;SIMSEC;SPEED\n1;0.1;1.2\n1;0.2;1.2\n")
    assert message.startswith("has no column 'COORDCENTX'")


def test_a_table_on_its_side(read):
    assert_clean(
        read(CLEAN[["frame", "id", "x", "y"]].T.to_csv(header=False, index=False), fps=FPS)
    )
    text = CLEAN[["frame", "id", "y", "x"]].T.to_csv(header=False, index=False, sep=";", quoting=1)
    text = f"Run 3\n{text}\n\n"
    assert_clean(read(text, fps=FPS, columns="frame,id,y,x"))


def refused_and_read_as_advised(path):
    with pytest.raises(PedlawError) as refused:
        read_trajectories(path, fps=FPS)
    return read_trajectories(path, fps=FPS, columns=advised(str(refused.value), "columns"))


def test_columns_names_matrices(tmp_path):
    x, y = np.nan_to_num(grid(CLEAN)).transpose(2, 0, 1)
    scipy.io.savemat(tmp_path / "named.mat", {"Xgt": x, "Ygt": y, "W": np.ones_like(x)})
    assert_clean(refused_and_read_as_advised(tmp_path / "named.mat"))


@pytest.mark.parametrize("before", [0, 2])
def test_columns_numbers_the_last_axis_of_an_array(tmp_path, before):
    states = np.pad(grid(CLEAN), [(0, 0), (0, 0), (before, 5 - before)], constant_values=0.5)
    np.save(path := tmp_path / "states.npy", states)
    assert_clean(refused_and_read_as_advised(path))
    assert_clean(read_trajectories(path, fps=FPS, columns="_," * before + "x,y"))
    with pytest.raises(PedlawError, match="has entries 1 to 7"):
        read_trajectories(path, fps=FPS, columns="x=7,y=8")


def test_a_format_is_advised_only_if_it_gives_tracks(refusal):
    assert "--format mot" in refusal(lines(boxes(), "{frame} {id} {left} {top} {w} {h}"), fps=FPS)
    assert "--format" not in refusal(lines(boxes(), "{frame} 1 {left} {top} {w} {h}"), fps=FPS)


def test_files_with_no_walkers_or_no_table_are_left_out_of_a_folder(tmp_path):
    people = {f"p{n}": rows.assign(type="ped") for n, rows in CLEAN.groupby("id")}
    cart = CLEAN.head(9).rename(columns={"x": "x_rear", "y": "y_rear"}).assign(type="veh")
    (save_each(tmp_path, people | {"v1": cart}) / "pixels_per_metre.txt").write_text("50.0\n")
    assert_clean(found := read_trajectories(tmp_path, fps=FPS))
    assert re.search(r"Left out .*pixels_per_metre.txt.*\nLeft out .*v1.csv: has no", notes(found))
    cart.assign(type="ped").to_csv(tmp_path / "v1.csv", index=False)
    with pytest.raises(PedlawError, match=r"v1\.csv: has no column"):
        read_trajectories(tmp_path, fps=FPS)
