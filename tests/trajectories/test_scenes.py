"""Scene columns, folders, parts of one run, and one file a person."""

import numpy as np
import pandas as pd
import pytest

from pedlaw.pipeline.settings.measurement import Recording
from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.reading import input_files, read_scenes, read_trajectories
from pedlaw.trajectories.writing import write_trajectories
from tests.trajectories.samples import FPS, assert_same, crowd, notes, timed

MONDAY, TUESDAY = crowd(), crowd(people=3).eval("y = -y")


def runs(column="run"):
    return pd.concat([MONDAY.assign(**{column: "monday"}), TUESDAY.assign(**{column: "tuesday"})])


@pytest.fixture
def folder(tmp_path):
    def filled(tables):
        (tmp_path / "all").mkdir()
        for name, table in tables.items():
            table.to_csv(tmp_path / "all" / f"{name}.csv", index=False)
        return tmp_path / "all"

    return filled


@pytest.mark.parametrize("column", ["run", "Scene", "recordingId", "video_name", "Trial No."])
def test_a_scene_column_splits_a_table(column):
    first, second = read_scenes(runs(column).sort_values("frame", kind="stable"), fps=FPS)
    assert_same(first, MONDAY)
    assert_same(second, TUESDAY)
    assert second.name == f"DataFrame ({column} tuesday)"


def test_the_option_names_another_column_or_none(refusal):
    assert "--scene" in refusal(runs("day"), fps=FPS)
    assert len(read_scenes(runs("day"), fps=FPS, scene="day")) == 2
    halves = crowd().eval("run = id // 3")
    assert len(read_scenes(halves, fps=FPS)) == 2
    assert_same(read_trajectories(halves, fps=FPS, scene="none"), crowd())


def test_scenes_whose_names_look_alike_are_pointed_out():
    first, _ = read_scenes(runs().replace("tuesday", "Monday."), fps=FPS)
    assert "'run monday' and 'run Monday.' count as two scenes" in notes(first)


def test_two_columns_tell_scenes_together():
    table = pd.concat([runs("scene").assign(video=number) for number in (0, 1)])
    assert [scene.pedestrians for scene in read_scenes(table, fps=FPS)] == [4, 3, 4, 3]


@pytest.mark.parametrize("column", [{"seq": np.arange(48)}, {"run": np.arange(48) % 24 < 9}])
def test_a_counter_or_a_flag_is_no_scene_column(column):
    assert_same(read_trajectories(crowd().assign(**column), fps=FPS), crowd())
    assert len(read_scenes(crowd().eval("video = id // 3").assign(**column), fps=FPS)) == 2


def test_each_scene_has_its_own_rate():
    table = runs().assign(fps=lambda data: np.where(data["run"] == "monday", FPS, 2))
    assert [scene.fps for scene in read_scenes(table)] == [FPS, 2]
    with pytest.raises(PedlawError, match="differ in frame rate"):
        read_trajectories(table)


@pytest.mark.parametrize("ending", ["parquet", "csv", "txt"])
def test_one_table_keeps_its_scenes_apart_also_when_stored(ending, tmp_path):
    whole = read_trajectories(runs(), fps=FPS)
    assert (whole.pedestrians, len(whole.data)) == (7, 84)
    assert "holds 2 scenes" in notes(whole)
    assert whole.data.groupby("frame")["scene"].nunique().max() == 1
    assert kinematics_of(whole).data["scene"].value_counts().tolist() == [44, 33]
    write_trajectories(whole, path := tmp_path / f"whole.{ending}")
    assert_same(read_trajectories(path), whole.data)
    for source in (whole, path):
        assert [scene.pedestrians for scene in read_scenes(source)] == [4, 3]


def test_a_scene_with_no_chosen_row_is_left_out_and_named():
    (only,) = read_scenes(runs(), fps=FPS, area="-9,5,30,30")
    assert "Left out DataFrame (run tuesday): has no row inside --area" in notes(only)


def test_a_folders_files_are_scenes_in_their_natural_order(folder):
    path = folder({"run10": TUESDAY, "run9": MONDAY, "run11": MONDAY.assign(type="car")})
    for name in ("README.md", ".DS_Store"):
        (path / name).write_text("Not trajectories")
    first, second = read_scenes(path, fps=FPS)
    assert (first.name, second.name) == ("run9.csv", "run10.csv")
    assert "'README.md'" in notes(first)
    assert "run11.csv: has no pedestrians" in notes(first)
    assert "--join" not in notes(first)
    assert [file.stem for file in input_files(path, MONDAY)] == ["run9", "run10", "run11"]
    (path / "run12.csv").write_text("id,frame,x,y\n1,2,here,4\n")
    with pytest.raises(PedlawError, match=r"run12\.csv: line 2"):
        read_scenes(path, fps=FPS)


def test_an_empty_folder(tmp_path):
    with pytest.raises(PedlawError, match="is a folder with no file"):
        read_scenes(tmp_path)


@pytest.mark.parametrize("ids", [int, "walker {}".format])
def test_parts_are_joined_on_request_and_pointed_out_otherwise(ids, folder):
    data = timed(crowd()).eval("time = time + 1.7e9").assign(id=crowd()["id"].map(ids))
    early = crowd()["frame"] < 7
    path = folder({"a": data[early].assign(video="a"), "b": data[~early].assign(video="b")})
    assert "--join" in notes(read_scenes(path)[0])
    for source in (path, sorted(path.iterdir())):
        assert_same(read_trajectories(source, join=True), crowd().eval("frame = frame - 2"))


def test_parts_that_cannot_be_one_recording_are_refused(folder):
    path = folder({"a": MONDAY, "b": TUESDAY})
    with pytest.raises(PedlawError, match=r"line 2 of 'b\.csv'.*two places.*line 2 of 'a\.csv'"):
        read_scenes(path, fps=FPS, join=True)
    with pytest.raises(PedlawError, match="differ in their frame rate"):
        read_scenes([MONDAY.assign(fps=2), TUESDAY.assign(fps=3)], join=True)


@pytest.mark.parametrize("without", [["id"], []])
def test_one_file_a_person(without, folder):
    tracks = {f"tag{n}": rows.drop(columns=without) for n, rows in timed(crowd()).groupby("id")}
    found = read_trajectories(folder(tracks))
    assert_same(found, crowd())
    assert "same moment" not in notes(found)


def test_logs_that_all_begin_at_zero_are_pointed_out(refusal):
    logs = [timed(crowd(people=1)).drop(columns="id").eval(f"y = y + {n}") for n in range(3)]
    found = read_trajectories(logs)
    assert found.pedestrians == 3
    assert "same moment" in notes(found)
    assert "give the folder" in refusal(logs[0])


def test_options_may_yield_to_what_a_source_states():
    stated = crowd().assign(fps=FPS, unit="m")
    in_cm = crowd().eval("x = 100 * x").eval("y = 100 * y")
    sources = [stated, in_cm, timed(in_cm)]
    scenes = read_scenes(sources, fps=2, unit="cm", prefer_stated=True)
    for scene, fps in zip(scenes, (FPS, 2, FPS), strict=True):
        assert_same(scene, crowd(), fps)
    assert read_trajectories(stated, fps=2).fps == 2


def test_a_recording_in_the_settings_takes_the_same_options(folder):
    path = folder({"a": runs("day")[::2], "b": runs("day")[1::2]})
    entry = {"file": "all", "fps": FPS, "scene": "day", "join": True, "where": {"id": [1, 2]}}
    entry |= {"scale": 0.5, "start": 0.4, "end": "2", "area": [-9, -9, 9, 9], "format": "csv"}
    arguments = Recording.check(entry, source="settings").arguments(path.with_name)
    first, _ = read_scenes(**arguments)
    assert_same(first, MONDAY.query("id < 3 and 3 <= frame <= 7").eval("x = x / 2\ny = y / 2"))
    for wrong in ({"area": "1,2"}, {"where": "id"}, {"end": 0.1}, {"homography": "H.txt"}):
        with pytest.raises(PedlawError, match=next(iter(wrong))):
            Recording.check(entry | wrong, source="settings")
