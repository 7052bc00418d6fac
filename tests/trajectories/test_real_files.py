"""The published recordings and one real file per format, against PedPy and plain NumPy."""

import numpy as np
import pandas as pd
import pytest

from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.reading import read_scenes, read_trajectories
from tests.trajectories.samples import assert_same, notes


@pytest.mark.parametrize(
    ("name", "people", "rows", "fps", "loader"),
    [
        ("petrack.txt", 75, 63_110, 25, "txt"),
        ("archive.h5", 46, 30_701, 25, "ped_data_archive_hdf5"),
        ("jupedsim_v2.sqlite", 75, 65_482, 25, "jupedsim_sqlite"),
        ("vadere.traj", 20, 2_781, 10, "vadere"),
        ("pathfinder.csv", 150, 11_970, 1, "pathfinder_csv"),
        ("pathfinder.json", 11, 152, 1, "pathfinder_json"),
        ("crowdit.csv.gz", 20, 791, 2, "crowdit"),
    ],
)
def test_samples_agree_with_pedpy(name, people, rows, fps, loader, format_samples, tmp_path):
    import pedpy

    found = read_trajectories(format_samples / name)
    assert (found.pedestrians, len(found.data), found.fps) == (people, rows, fps)
    assert not found.warnings

    (copy := tmp_path / name).write_bytes((format_samples / name).read_bytes())
    rate = {"frame_rate": fps} if loader == "vadere" else {}
    theirs = getattr(pedpy, f"load_trajectory_from_{loader}")(trajectory_file=copy, **rate).data
    both = found.data.merge(theirs, on=["id", "frame"])
    apart = np.hypot(both["x_x"] - both["x_y"], both["y_x"] - both["y_y"]) > 1e-9
    assert not apart.any()
    # PedPy keeps each Pathfinder occupant's row after leaving, and drops Vadere's last footsteps.
    assert len(theirs) - len(both) == people * loader.startswith("pathfinder")
    assert (len(both) < rows) == (loader == "vadere")


def test_vadere_ends_within_a_frame_of_the_last_footstep(format_samples):
    steps = pd.read_csv(format_samples / "vadere.traj", sep=" ", comment="#")
    last = steps.groupby("pedestrianId").last()
    found = read_trajectories(format_samples / "vadere.traj").data.groupby("id").last()
    assert (found["frame"] == np.floor(10 * last["endTime-PID1"] + 1e-6)).all()
    assert np.hypot(found["x"] - last["endX-PID1"], found["y"] - last["endY-PID1"]).max() < 0.2


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {}) for name in ("mall.csv", "platform.csv", "sumo_fcd.csv", "sumo_fcd.xml")),
        *((name, {}) for name in ("wide.csv", "one_file_each")),
        *((name, {"fps": 10}) for name in ("classes.csv", "unmatched_detections.csv", "mot.txt")),
        *((name, {"fps": 10}) for name in ("frames_people_xy.npy", "tracks.mat", "two_runs.csv")),
        ("drone_boxes.txt", {"fps": 10, "scale": 0.005}),
        ("in_parts", {"fps": 10, "join": True}),
    ],
)
def test_one_crowd_saved_as_the_public_data_sets_are(name, options, shared_folder):
    clean = pd.read_csv(shared_folder("samples") / "clean.csv")
    scenes = read_scenes(shared_folder("samples") / name, **options)
    assert len(scenes) == 1 + (name == "two_runs.csv")
    assert {(s.pedestrians, len(s.data), s.fps) for s in scenes} == {(8, 320, 10)}
    data = scenes[0].data
    np.testing.assert_allclose(data[["x", "y"]], clean[["x", "y"]], rtol=0, atol=0.003)
    assert (data["frame"] - data["frame"].min()).tolist() == clean["frame"].tolist()


def test_copies_at_other_rates(shared_folder):
    folder = shared_folder("samples")
    found = read_trajectories(folder / "trajnet.ndjson")
    assert (found.pedestrians, len(found.data), found.fps) == (8, 96, 2.5)
    with pytest.raises(PedlawError, match=r"--fps 2\.5 fits"):
        read_trajectories(folder / "step10.txt", fps=25)
    assert "2.3 m/s, which is too fast" in notes(
        read_trajectories(folder / "wrong_rate.txt", fps=2.5)
    )


def test_trajnet(format_samples):
    found = read_trajectories(format_samples / "trajnet_zara03.txt", fps=2.5)
    assert (found.pedestrians, len(found.data), found.track_starts().sum()) == (180, 3600, 180)
    assert found.data.iloc[1].tolist() == [1, 1, 12.42, 7.197]


@pytest.mark.parametrize(
    ("name", "fps"), [("juelich/b250.txt", 25), ("hermes/bo-360-090-090.txt", 16)]
)
def test_laboratory_runs(name, fps, recordings):
    found = read_trajectories(recordings / name, fps=fps, unit="cm", columns="id,frame,x,y")
    np.testing.assert_array_equal(
        found.data, np.loadtxt(recordings / name)[:, :4] / [1, 1, 100, 100]
    )
    assert not found.warnings
    assert_same(read_trajectories(recordings / name, fps=fps, unit="cm"), found.data, fps, 0)
    assert ("0.50 m in one frame was left in: person 38 from frame 2265" in notes(found)) == (
        "b250" in name
    )
    with pytest.raises(PedlawError, match="--unit cm fits"):
        read_trajectories(recordings / name, fps=fps)


@pytest.mark.parametrize(
    ("scene", "people"), [("zara01", 148), ("zara02", 204), ("students03", 434)]
)
def test_ucy(scene, people, recordings):
    splines, matrix = (recordings / "ucy" / scene / name for name in ("annotation.vsp", "H.txt"))
    found = read_trajectories(splines, fps=25, homography=matrix)
    assert found.pedestrians == found.track_starts().sum() == people
    assert not found.warnings
    start, end = np.loadtxt(splines, skiprows=2, max_rows=2, usecols=(0, 1, 2))
    x, y, frame = start + (end - start) * 3 / (end[2] - start[2])
    expected = [1, frame, *(np.loadtxt(matrix) @ [x, y, 1])[:2]]
    assert found.data.iloc[3].tolist() == pytest.approx(expected)


def test_eth_keeps_time_across_its_changes_of_phase(recordings):
    path = recordings / "eth/seq_eth/obsmat.txt"
    found = read_trajectories(path, fps=2.5)
    raw = np.loadtxt(path)
    raw = raw[np.lexsort((raw[:, 0], raw[:, 1]))]
    np.testing.assert_array_equal(found.data[["id", "x", "y"]], raw[:, [1, 2, 4]])
    assert found.track_starts().sum() == 360
    assert not found.warnings
    assert np.abs(found.data["frame"] - raw[:, 0] / 6).max() < 1
    moments = set(zip(raw[:, 0], found.data["frame"], strict=True))
    assert len(moments) == len(set(raw[:, 0])) == found.data["frame"].nunique()
