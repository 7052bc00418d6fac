"""What is particular to the formats of public data sets, trackers and array libraries."""

import io
import pickle
import zlib

import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io

from pedlaw.trajectories.reading import read_trajectories
from tests.trajectories import samples
from tests.trajectories.samples import FPS, assert_same, crowd, grid, lines, notes, timed, widened


@pytest.fixture
def written(tmp_path):
    """The bytes that a writer, or a function of a file, leaves."""

    def content(write, *arguments, **keywords):
        write(path := tmp_path / "written", *arguments, **keywords)
        return path.read_bytes()

    return content


def saved(save, *arguments, **keywords):
    save(file := io.BytesIO(), *arguments, **keywords)
    return file.getvalue()


def test_drone_boxes_of_the_lost_and_of_cyclists_are_left_out(written, read, refusal):
    others = '1 0 0 9 9 14 1 0 1 "Pedestrian"\n9 0 0 9 9 3 0 0 1 "Biker" "fast"\n'
    content = written(samples.stanford_drone, crowd()) + others.encode()
    assert_same(read(content, fps=FPS, scale=samples.PIXEL), crowd())
    corners = read(content, fps=FPS, scale=samples.PIXEL, columns="id,x,y,_,_,frame")
    assert_same(corners, crowd().eval("x = x - 0.25\ny = y - 0.375"))
    assert read(content, fps=FPS, scale=samples.PIXEL, where="label=Biker").pedestrians == 1
    assert "--scale" in refusal(content, fps=FPS)


@pytest.mark.parametrize(
    "rest", ["1,-1,-1,-1", "0,-1,-1,-1", "0.93,0,0,0", "1,1,0.8", "0.9,0,-1,-1"]
)
def test_mot_without_world_positions_gives_the_middle_of_the_foot(rest, read, refusal):
    boxes = crowd().eval("x = 50 * x - 20\ny = 50 * y - 100")
    content = lines(boxes, "{frame},{id},{x},{y},40,100," + rest)
    assert_same(read(content, fps=FPS, scale=0.02), crowd())
    assert "--homography or --scale" in refusal(content, fps=FPS)


def test_mot_ground_truth_marks_other_classes_and_ignored_boxes(read):
    content = lines(crowd(), "{frame},{id},{x},{y},40,100,1,1,0.5")
    content += "3,8,5,5,90,40,0,3,1\n4,8,6,5,90,40,0,3,1\n3,9,5,5,40,100,0,1,1\n"
    assert read(content, fps=FPS, scale=1).pedestrians == 4
    assert read(content, fps=FPS, scale=1, where="class=3").data["id"].tolist() == [8, 8]


def test_mot_world_positions_are_not_scaled_and_minus_one_is_none(written, read):
    content = written(samples.mot, crowd())
    assert_same(read(content, fps=FPS, scale=0.02), crowd())
    header = b"frame,id,bb_left,bb_top,bb_width,bb_height,conf,x,y,z\n"
    assert_same(read(header + content + b"30,1,5,5,40,100,1,-1,-1,-1\n", fps=FPS), crowd())


@pytest.mark.parametrize(
    ("template", "name"),
    [
        ("{frame},{id},{x},{y},40,100,1", "mot"),
        ("{id} 1 2 3 4 {frame} 0 0 1 7", "stanford_drone"),
        ("{t},{id},{x},{y},1700,1250,0.1,0.2", "atc"),
        ("{Index},{x},{y},{y},{x},{x},{x}", "wide"),
    ],
)
def test_a_doubtful_layout_is_refused_with_its_likely_format(template, name, refusal):
    assert f"--format {name}" in refusal(lines(crowd(), template), fps=FPS)
    assert "--format" not in refusal(lines(crowd(), "{id},{frame},{x},{y},0.5,0.5"), fps=FPS)


def test_ind_takes_classes_and_rate_from_the_files_beside_it(tmp_path):
    samples.ind(tracks := tmp_path / "07_tracks.csv", crowd(people=5))
    assert "vehicles could not be left out" in notes(read_trajectories(tracks, fps=FPS))
    classes = pd.DataFrame({"trackId": range(1, 6), "numFrames": 12, "width": 0})
    classes["class"] = [*["pedestrian"] * 4, "car"]
    classes.to_csv(tmp_path / "07_tracksMeta.csv", index=False)
    (tmp_path / "07_recordingMeta.csv").write_text(f"recordingId,locationId,frameRate\n7,1,{FPS}\n")
    for source in (tracks, tmp_path):
        assert_same(read_trajectories(source), crowd())


def test_sumo_xml_leaves_out_vehicles_and_their_passengers(written, read):
    others = (
        '<vehicle id="bus" x="1" y="2"/><person id="q" x="1" y="2"/>'
        '<person id="r" x="1" y="3" vehicle="bus"/><container id="box" x="4" y="4"/>'
    )
    found = read(written(samples.sumo_xml, crowd(), others))
    assert_same(found, crowd())
    assert "72 rows not of people on foot ('passenger', 'vehicle', 'container')" in notes(found)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<!DOCTYPE a [<!ENTITY b "1">]><fcd-export>&b;</fcd-export>', "entities are not expanded"),
        ("<fcd-export>&b;</fcd-export>", "undefined entity"),
        ('<?xml version="1.0"?><routes/>', "is XML of 'routes'"),
        ('<fcd-export><timestep time="0"><vehicle id="a"/></timestep></fcd-export>', "'vehicle'"),
        ("<fcd-export>" + "<a>" * 200, "deeper than"),
        ("<fcd-export><!--" + "a\n" * 2 * 10**6, "longer than"),
    ],
    ids=range(6),
)
def test_xml_that_is_not_sumos_people(content, cause, refusal):
    assert cause in refusal(content)


def test_sumo_in_degrees(written, refusal):
    comment = b'<!-- <fcd-output.geo value="true"/> -->\n<fcd-export>'
    content = written(samples.sumo_xml, crowd()).replace(b"<fcd-export>", comment)
    assert "latitude and longitude" in refusal(content)


def test_sumo_csv_from_its_converter_and_from_sumo_itself(read, refusal):
    converted = (
        "timestep_time;vehicle_id;vehicle_x;vehicle_y;person_id;person_x;person_y\n0;;;;;;\n"
    )
    converted += lines(crowd(), "{t};bus;{Index};2;;;\n{t};;;;rider;{Index};2\n{t};;;;{id};{x};{y}")
    assert_same(read(converted), crowd())
    own = "timestep_time;vehicle_id;vehicle_x;vehicle_y;vehicle_lane;vehicle_edge\n"
    assert_same(read(own + lines(crowd(), "{t};bus;0;2;a_0;\n{t};{id};{x};{y};;a")), crowd())
    assert "no people" in refusal("timestep_time;vehicle_id;vehicle_x;vehicle_y\n0;bus;1;2\n")


def test_trajnetpp_views_overlap_and_predictions_are_not_observations(written, read, refusal):
    content = written(samples.trajnetpp, crowd())
    guess = b'{"track": {"f": 20, "p": 1, "x": 9, "y": 9, "prediction_number": 0, "scene_id": 1}}\n'
    assert_same(read(content + content + guess), crowd())
    assert "line 51" in refusal(content + b'{"track": {"f": 20}}\n')
    assert "--fps 2.5" in refusal(content.replace(b'"fps": 2.5', b'"fps": null'))


@pytest.mark.parametrize(
    "template", ["{axis}{id}", "{axis}_p{id}", "P{id}.{axis}", "walker {id} {axis} (m)", "{axis}"]
)
def test_wide_tables_however_their_columns_are_named(template, read):
    table = widened(crowd(), template)
    for found in (
        read(table),
        read(table.to_csv(index=False, na_rep="NaN")),
        read_trajectories(table),
    ):
        assert_same(found, crowd())


def test_wide_tables_with_units_other_columns_or_no_names(read, refusal):
    in_mm = widened(crowd().eval("x = 1000 * x\ny = 1000 * y"), "{axis}{id} [mm]")
    assert_same(read(in_mm.assign(z1=1700, vx1=0.5, vy1=0.5, vel_x=1, vel_y=1)), crowd())
    from_zero = crowd().eval("frame = frame - 2")
    assert_same(read(widened(crowd()).drop(columns="time"), fps=FPS), from_zero)
    assert_same(read(widened(crowd()).to_csv(header=False, index=False), format="wide"), crowd())
    boxes = crowd().rename(columns={"x": "x1", "y": "y1"}).eval("x2 = x1 + 1\ny2 = y1 + 1")
    assert "are in pixels" in refusal(boxes, fps=FPS)


ARRAYS = {
    "table": {"tracks": crowd().to_numpy(), "H": np.eye(3)},
    "table, frame first, on its side": {"a": crowd()[["frame", "id", "x", "y"]].to_numpy().T},
    "grid": {"a": grid(crowd())},
    "people first": {"a": grid(crowd()).swapaxes(0, 1)},
    "coordinates second": {"a": grid(crowd()).swapaxes(1, 2)},
    "with heights": {"a": np.dstack([grid(crowd()), grid(crowd())[..., :1]])},
    "two matrices": {"X": grid(crowd())[..., 0], "Y": grid(crowd())[..., 1]},
    "grid and times": {"xy": grid(crowd())[2:], "t": np.arange(2, 20) / FPS},
    "vectors": {name: column.to_numpy() for name, column in timed(crowd()).items()},
}


@pytest.mark.parametrize("arrays", ARRAYS.values(), ids=ARRAYS)
def test_layouts_of_arrays(arrays, read):
    assert_same(read(saved(np.savez_compressed, **arrays), fps=FPS), crowd())
    assert_same(read(saved(scipy.io.savemat, arrays, do_compression=True), fps=FPS), crowd())


def test_named_fields_in_any_byte_order(read):
    rows = crowd().to_records(index=False).astype([(name, ">f4") for name in crowd()])
    assert_same(read(saved(np.save, rows), fps=FPS), crowd(), tolerance=1e-5)


def test_a_choice_among_arrays_is_asked_for(read, refusal):
    content = saved(np.savez, raw=grid(crowd(people=5)), clean=grid(crowd()))
    assert "--where array=NAME" in refusal(content, fps=FPS)
    assert_same(read(content, fps=FPS, where="array=clean"), crowd())
    assert "but needs a table" in refusal(saved(scipy.io.savemat, {"a": "text", "b": [1, 2]}))


def test_matlab_7_3(tmp_path):
    with h5py.File(path := tmp_path / "a.mat", "w", userblock_size=512) as file:
        file["run/xy"], file["run/fps"] = grid(crowd()).T, [[FPS]]
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    assert_same(read_trajectories(path), crowd())


def test_nothing_is_unpickled(tmp_path, refusal):
    class Touches:
        def __reduce__(self):
            return (tmp_path / "touched").touch, ()

    objects = np.array([Touches()])
    for content in (saved(np.save, objects), saved(np.savez, a=objects), pickle.dumps(objects)):
        assert "unsafe" in refusal(content, fps=FPS)
    assert not (tmp_path / "touched").exists()


def test_arrays_that_announce_more_than_they_hold_or_expand_too_far(refusal):
    content = saved(np.save, np.zeros((10, 4))).replace(
        b"(10, 4), }" + b" " * 8, b"(1000000000, 4), }"
    )
    assert "shorter than its header" in refusal(content)
    assert "expands" in refusal(saved(np.savez_compressed, a=np.zeros(70 * 10**6, np.uint8)))
    packed = zlib.compress(np.array([14, 2**31], "<u4").tobytes())
    header = saved(scipy.io.savemat, {})
    assert "expands" in refusal(header + np.array([15, len(packed)], "<u4").tobytes() + packed)


def test_a_spreadsheets_error_at_the_start_of_a_row_is_counted(written, read):
    first, _, rest = written(samples.atc, crowd()).partition(b",")
    for cell in (b"#N/A", b"NaN"):
        assert "1 row with no time" in notes(read(cell + b"," + rest))
    assert "no time" not in notes(read(first + b"," + rest))


def test_headers_as_a_spreadsheet_leaves_them(written, read):
    header, _, rows = written(samples.sumo_csv, crowd()).decode().partition("\n")
    found = read(header.replace("_", " ").title() + "\ns;-;;;m/s;m;m\n" + rows)
    assert_same(found, crowd())
    assert "SUMO" in notes(found)
    header = "time_ms,object_identifier,x_position_mm,y_position_mm\nms,-,mm,mm\n"
    in_mm = timed(crowd())[["time", "id", "x", "y"]] * [1000, 1, 1000, 1000]
    assert_same(read(header + in_mm.to_csv(header=False, index=False)), crowd())
